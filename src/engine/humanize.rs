//! How one strike differs from the next under `Humanize`.
//!
//! Each size is a standard deviation at 100 %. Two strikes then differ as the two takes of nine
//! cello notes do that `docs/blending.md` describes.

use std::sync::LazyLock;

use crate::dsp::{MAX_PARTIALS, seeded_bipolar};

const PITCH_CENTS: f64 = 2.0;
const LEVEL_DB: f64 = 1.2;
const ATTACK_OCTAVES: f64 = 0.3;
pub const PARTIAL_DB: f32 = 2.3;
const TILT_DB_PER_OCTAVE: f64 = 0.75;

/// A bowed note's phases are all chance. These are smaller, so that a pluck keeps its edge.
const PHASE_TURNS: f32 = 0.2;

/// Steps of this part of a range land far from the last.
const GOLDEN: f64 = 0.618_034;

/// Normal random numbers, from which a strike takes a row at an offset of its own.
static DEVIATES: LazyLock<[f32; 2 * MAX_PARTIALS]> = LazyLock::new(|| {
    std::array::from_fn(|index| {
        (0..3)
            .map(|it| seeded_bipolar(3 * index as u64 + it) as f32)
            .sum()
    })
});

/// The chance of one strike.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Variation(pub u64);

impl Variation {
    /// Call it once off the audio thread.
    pub fn prepare() {
        LazyLock::force(&DEVIATES);
    }

    pub fn semitones(self, amount: f64) -> f64 {
        amount * PITCH_CENTS / 100.0 * self.spread(GOLDEN, 0.0)
    }

    pub fn gain(self, amount: f64) -> f64 {
        10f64.powf(amount * LEVEL_DB / 20.0 * self.spread(0.414_214, 0.0))
    }

    /// Multiplies the speed of a recording's attack.
    pub fn pace(self, amount: f64) -> f64 {
        (amount * ATTACK_OCTAVES * self.spread(0.732_051, 0.0)).exp2()
    }

    /// At 100 %.
    pub fn tilt_db_per_octave(self) -> f32 {
        (TILT_DB_PER_OCTAVE * self.spread(0.645_751, 0.0)) as f32
    }

    /// Added to `Scatter`, for the phases of drawn partials.
    pub fn scatter(self, amount: f64) -> f64 {
        amount * f64::from(PHASE_TURNS) * self.spread(0.316_625, 0.0)
    }

    /// Added to the start phase of a recording's oscillator.
    pub fn turns(self, amount: f32, slot: usize) -> f32 {
        amount * PHASE_TURNS * self.spread(GOLDEN, DEVIATES[slot].abs().into()) as f32
    }

    /// A normal deviate for each slot.
    pub fn row(self) -> &'static [f32] {
        let draw = seeded_bipolar(self.0 ^ 1 << 56).abs();
        &DEVIATES[(draw * (MAX_PARTIALS - 1) as f64) as usize..]
    }

    /// Evenly distributed, with a variance of 1. It moves by an irrational `step` of its range from
    /// one note to the next, so that two strikes in a row are never alike by chance.
    fn spread(self, step: f64, start: f64) -> f64 {
        (((self.0 as u32 as f64) * step + start).fract() - 0.5) * 12f64.sqrt()
    }
}
