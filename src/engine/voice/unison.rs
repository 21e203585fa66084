//! Where the unison copies of a voice stand: their pitch, level, pan and start phase.

use std::f64::consts::{FRAC_PI_4, SQRT_2};

use crate::dsp::{Memo, Smoother, StartPhases};
use crate::engine::spectrum::Tables;

pub const MAX_COPIES: usize = 8;

/// Where each copy's fundamental starts, in turns: at a right angle to the sum of those before it,
/// so that any n copies add up to √n. The level is then right at the strike and with no detune.
const START_TURNS: [f32; MAX_COPIES] = [0.0, 0.25, 0.375, 0.973, 0.3896, 0.4634, 0.0303, 0.9687];

/// How much further on each next partial starts, so that the copies' peaks do not meet. Found by a
/// search for the steadiest power over all numbers of copies, slopes and widths, with no detune.
const TURNS_PER_PARTIAL: [f32; MAX_COPIES] = [0.0, 0.5, 0.78, 0.7, 0.25, 0.34, 0.43, 0.91];

/// How one copy differs from the voice. It glides when the number of copies changes.
#[derive(Clone, Copy, Default)]
pub struct UnisonOffsets {
    /// −1 to 1: the parts of `Detune` and of `Width`.
    detune: Smoother,
    side: Smoother,
    level: Smoother,
    pitch_factor: Memo<f64, f64>,
    gains: Memo<(f32, f64), [f32; 2]>,
}

impl UnisonOffsets {
    /// Tells whether it was still on its way.
    pub fn approach(&mut self, copy: usize, copies: usize, speed: f64) -> bool {
        if copy >= copies {
            return self.level.approach(0.0, speed);
        }
        let even = if copies == 1 {
            0.0
        } else {
            2.0 * copy as f64 / (copies - 1) as f64 - 1.0
        };
        // Equal steps would bring all copies back in phase at a steady beat.
        let detune = even * (0.75 + 0.25 * even * even);
        // Every other pair swaps sides, so that neither speaker has all the flat copies.
        let side = if copy.min(copies - 1 - copy).is_multiple_of(2) {
            even
        } else {
            -even
        };
        let placing_speed = if self.is_silent() { 1.0 } else { speed };
        self.detune.approach(detune, placing_speed)
            | self.side.approach(side, placing_speed)
            | self.level.approach((copies as f64).sqrt().recip(), speed)
    }

    pub fn is_silent(&self) -> bool {
        self.level.value() == 0.0
    }

    pub fn pitch_factor(&mut self, detune_cents: f64) -> f64 {
        let cents = self.detune.value() * detune_cents;
        (self.pitch_factor).get(cents, |cents| (cents / 1200.0).exp2())
    }

    /// Left and right. In the centre both are the copy's level.
    pub fn gains(&mut self, pan: f32, width: f64) -> [f32; 2] {
        let pan = pan + (self.side.value() * width) as f32;
        (self.gains).get((pan, self.level.value()), |(pan, level)| {
            pan_gains(pan, level)
        })
    }
}

/// Left and right, at constant power. Square roots would be cheaper than sines, but infinitely
/// steep at the ends, where a moving pan would tick.
pub fn pan_gains(pan: f32, level: f64) -> [f32; 2] {
    let pan = pan.clamp(-1.0, 1.0);
    let gain = |part: f32| match part {
        1.0 => 1.0,
        _ => SQRT_2 * (f64::from(part) * FRAC_PI_4).sin(),
    };
    [1.0 - pan, 1.0 + pan].map(|part| (gain(part) * level) as f32)
}

pub fn start_phases(copy: usize, scatter: f64, tables: &'static Tables) -> StartPhases {
    StartPhases {
        all: START_TURNS[copy],
        per_partial: TURNS_PER_PARTIAL[copy],
        scatter: scatter as f32,
        scattered: &tables.scattered,
        numbers: &tables.numbers,
    }
}
