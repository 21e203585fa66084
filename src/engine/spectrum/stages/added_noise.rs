//! The noise that Argand adds: `Breath` at its amount, and the burst of `Strike`.

use super::prelude::*;
use crate::dsp::math::{WIDE, flush, load_wide, store_wide};
use crate::engine::spectrum::noise::{Bands, NO_NOISE, SILENT_BAND};
use crate::engine::spectrum::power::Power;
use crate::model::NOISE_BANDS;

/// The burst of `Strike` falls by 60 dB in 0.1 s, and is over at −100 dB.
const BURST_DB_PER_SECOND: f32 = 600.0;
const BURST_OVER: f32 = 1e-5;

#[derive(Clone, Copy, PartialEq)]
pub struct AddedNoise {
    breath: f32,
    strike: f32,
}

impl Stage for AddedNoise {
    const ACCESS: Access = Access::new(&[Buffer::Breath], &[Buffer::Noise]);
    /// The level of one sine with the power of the burst.
    type State = f32;

    /// Never `None`, since a burst outlasts the setting that started it.
    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        Some(Self {
            breath: controls.value(Param::Breath) as f32,
            strike: controls.value(Param::Strike) as f32,
        })
    }

    /// `Strike` counts as it stands when the key is struck.
    #[inline(always)]
    fn advance(burst: &mut f32, Update { new, block, .. }: Update<Self>) -> Change {
        let before = if block.is_first { 0.0 } else { *burst };
        *burst = before;
        if before > 0.0 {
            let level = before * 10f32.powf(-BURST_DB_PER_SECOND / 20.0 / block.blocks_per_second);
            *burst = if level < BURST_OVER { 0.0 } else { level };
        }
        if let (true, Some(new)) = (block.is_struck, new) {
            *burst = burst.max(new.strike);
        }
        Change::moved_if(before > 0.0 || *burst > 0.0)
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        burst: &mut f32,
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        if self.breath == 0.0 && *burst == 0.0 {
            return;
        }
        let (mut burst_levels, to_ratio) = (NO_NOISE, buffers.noise.ratio_per_hertz(pass));
        if *burst > 0.0 {
            write_burst(simd, pass, to_ratio, *burst, &mut burst_levels);
        }
        let powers = scratch.noise.added_powers.set();
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let burst = load_wide(simd, &burst_levels, at);
            let breath = flush(
                load_wide(simd, &buffers.breath, at) * self.breath,
                SILENT_BAND,
            );
            store_wide(powers, at, breath.mul_add(breath, burst * burst));
        }
    }
}

/// Pink noise above the note's pitch, which thins out below, with the power of a sine at `level`.
#[inline(always)]
fn write_burst<S: Simd>(simd: S, pass: Pass, to_ratio: f32, level: f32, levels: &mut Bands) {
    let (bands, mut power) = (&pass.setup.tables.noise, Power::new(simd));
    for at in (0..NOISE_BANDS).step_by(WIDE) {
        let ratio = load_wide(simd, &bands.centres_hertz, at) * to_ratio;
        let density = ratio / ratio.mul_add(ratio, 1.0);
        let level = (density * load_wide(simd, &bands.widths_hertz, at)).sqrt();
        power.add(level);
        store_wide(levels, at, level);
    }
    let factor = level / power.level();
    levels.iter_mut().for_each(|level| *level *= factor);
}
