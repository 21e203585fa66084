//! The levels of the synced wave's harmonics.
//!
//! Every partial of the wave feeds every harmonic, and the whole sum would take quadratic time. So
//! only the lowest partials are summed. The others are taken from a synced sawtooth, scaled by how
//! far the wave lies above a sawtooth at the partials nearest to the harmonic. That is exact for a
//! sawtooth, for any wave of few partials, and for any wave at a whole-numbered speed.

use std::array::from_fn;

use super::super::prelude::*;
use super::series::{Sines, sawtooth};
use crate::dsp::math::{WIDE, flush, interpolate, splat};
use crate::dsp::{Chunks, GROUP, MAX_PARTIALS, Row, slot_of};

const SUMMED: usize = 8;

/// What rounding leaves of a harmonic that cancels lies below this part of the wave's level.
const LEAST_HARMONIC: f32 = 1e-6;

#[derive(Clone, Copy, PartialEq)]
pub struct SyncLevels {
    /// The wave's frequency over the note's.
    speed: f32,
}

impl Stage for SyncLevels {
    const ACCESS: Access = Access::new(&[Buffer::Unfiltered], &[Buffer::Unfiltered]);
    type State = ();

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        let semitones = controls.value(Param::HardSync) as f32;
        (semitones > 0.0).then(|| Self {
            speed: (semitones / 12.0).exp2(),
        })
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
        let chunks =
            Chunks::of_first(buffers.synced_harmonics) & buffers.numbered & buffers.in_band;
        let chunks = chunks.without(buffers.sidebands.chunks());
        let (levels, numbers) = (&mut buffers.unfiltered.levels, &pass.setup.tables.numbers);
        let lowest: [f32; SUMMED] = from_fn(|index| match chunks.contains(slot_of(index)) {
            true => levels[slot_of(index)],
            false => 0.0,
        });
        let has_more = pass.tone.count > SUMMED;
        if has_more {
            self.write_heights(simd, pass, levels, chunks, &mut scratch.temporary);
        }
        let (sines, zero) = (Sines::new(simd, self.speed), splat(simd, 0.0));
        let least = (LEAST_HARMONIC * scratch.supplied.level).max(1e-15);
        for at in chunks.iter() {
            let h = numbers.wide(simd, at);
            let (mut height, mut re, mut im) = (zero, zero, zero);
            if has_more {
                height = interpolate(
                    scratch.temporary.as_slice(),
                    (h * self.speed.recip()).max(SUMMED as f32 + 1.0) - 1.0,
                );
                let saw = sawtooth(h, self.speed);
                (re, im) = (saw.0 * height, saw.1 * height);
            }
            let mut im_over_h = zero;
            for (index, &level) in lowest.iter().enumerate().take(pass.tone.count) {
                let (excess, x) = (
                    height.mul_add(-1.0 / (index + 1) as f32, level),
                    sines.cycles[index],
                );
                let weight = excess / ((-h + x) * (h + x));
                re = weight.mul_add(sines.real[index], re);
                im_over_h = weight.mul_add(sines.imaginary[index], im_over_h);
            }
            let (re, im) = (
                flush(re.abs(), least),
                flush(im_over_h.mul_add(h, im).abs(), least),
            );
            let mut level = re.mul_add(re, im * im).sqrt();
            if pass.is_fading() {
                level *= scratch.staying.wide(simd, at);
            }
            levels.set_wide(at, level);
        }
        scratch.supplied.is_reshaped = true;
    }
}

impl SyncLevels {
    /// Each partial's level times its number, which is constant for a sawtooth. They are written in
    /// the order of their numbers, as far as the harmonics of `chunks` reach.
    #[inline(always)]
    fn write_heights<S: Simd>(
        self,
        simd: S,
        pass: Pass,
        levels: &Row,
        chunks: Chunks,
        heights: &mut Row,
    ) {
        let harmonics = (Chunks::COUNT - chunks.0.leading_zeros() as usize + 1) * WIDE;
        let reach = (harmonics as f32 / self.speed) as usize + 2;
        for group in (0..reach.min(MAX_PARTIALS + 1)).step_by(GROUP) {
            let mut halves = [splat(simd, 0.0); 2];
            for (half, at) in halves.iter_mut().zip([group, group + WIDE]) {
                if at < MAX_PARTIALS && chunks.contains(at) {
                    *half = levels.wide(simd, at) * pass.setup.tables.numbers.wide(simd, at);
                }
            }
            let [odd, even] = halves;
            heights.set_wide(group, odd.zip_low(even));
            heights.set_wide(group + WIDE, odd.zip_high(even));
        }
    }
}
