//! Hands the levels to the oscillators, for one channel or two.

use super::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub struct WriteOutput;

impl Stage for WriteOutput {
    const ACCESS: Access = Access::new(
        &[Buffer::Filtered, Buffer::Decayed, Buffer::PanGains],
        &[Buffer::Output],
    );
    type State = ();

    fn new(_: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        Some(Self)
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        _: &mut (),
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        let levels = scratch.decayed.get().unwrap_or(&buffers.filtered);
        let [left, right] = &scratch.pan_gains;
        let pan_gains = scratch.has_pan_gains.then_some([&left.row, &right.row]);
        let (start, end, sounding) = buffers.output.swap();
        end.write(simd, levels, pan_gains, buffers.in_band, sounding);
        // A recording rises from silence in its first block. A drawn sound is at its full level at
        // once, and only the envelope shapes its start.
        if pass.is_first && pass.is_recorded {
            start.silence();
        }
        buffers.output.has_moved =
            (pass.is_recorded || !pass.is_first) && end.differ_from(simd, start);
        (buffers.bass).write(simd, pass, scratch.bass.get(), buffers.in_band);
    }
}
