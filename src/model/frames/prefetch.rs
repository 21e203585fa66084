//! Asks for a frame before it is read. An instrument is far larger than the processor's caches, and
//! a voice would otherwise wait for memory at every frame.

use super::{Frames, SILENT_FLAG};
use crate::dsp::math::WIDE;

impl Frames {
    /// Does nothing for a frame that does not exist.
    #[inline]
    pub fn prefetch(&self, frame: usize) {
        let (Some(noise), chunks) = (self.noise.get(frame), self.slots / WIDE) else {
            return;
        };
        noise.iter().step_by(WIDE).for_each(prefetch);
        for &entry in &self.index[frame * chunks..][..chunks] {
            let lines = &self.lines[(entry & !SILENT_FLAG) as usize..];
            let count = super::unpack::lines_per_row(self.is_stereo);
            lines.iter().take(count).for_each(prefetch);
        }
        (self.index.get((frame + 2) * chunks).into_iter()).for_each(prefetch);
    }
}

#[inline(always)]
fn prefetch<T>(item: &T) {
    let address: *const T = item;
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has SSE, and a prefetch changes nothing but the cache.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: every AArch64 has this instruction, and it changes nothing but the cache.
    unsafe {
        std::arch::asm!("prfm pldl2keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    let _ = address;
}
