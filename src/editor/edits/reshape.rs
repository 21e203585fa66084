//! Drawing a spectrum, bar by bar or all at once. `Partials` and `Morph` are moved as needed to
//! make the drawing audible.

use crate::document::Side;
use crate::dsp::MAX_PARTIALS;
use crate::patch::{Content, Param, Patch};
use crate::preset::remove_recording;

/// A level of 1/k falls by this much in each octave.
const SAW_DB_PER_OCTAVE: f64 = -6.02;

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Saw,
    Square,
    Triangle,
    Odd,
    Even,
    Smooth,
    Random,
    Clear,
    Copy,
}

pub const ACTIONS: [(Action, &str, &str); 9] = [
    (Action::Saw, "Saw", "A sawtooth, allowing for Tilt."),
    (
        Action::Square,
        "Square",
        "A square wave, allowing for Tilt.",
    ),
    (
        Action::Triangle,
        "Triangle",
        "A triangle wave, allowing for Tilt.",
    ),
    (Action::Odd, "Odd", "Keeps the odd partials."),
    (
        Action::Even,
        "Even",
        "Keeps the even partials and the first.",
    ),
    (
        Action::Smooth,
        "Smooth",
        "Blends each bar with its neighbours.",
    ),
    (Action::Random, "Random", "Gives each bar a random level."),
    (Action::Clear, "Clear", "Leaves only the first partial."),
    (Action::Copy, "Copy", "Copies this spectrum over the other."),
];

/// The gain that `Tilt` gives to partial `number`.
pub fn tilt_gain(db_per_octave: f64, number: usize) -> f32 {
    10f64.powf(db_per_octave * (number as f64).log2() / 20.0) as f32
}

fn sounding(patch: &Patch) -> usize {
    patch.value(Param::Partials) as usize
}

fn raise_partials(patch: &mut Patch, count: usize) {
    let count = count.max(sounding(patch));
    patch.set_value(Param::Partials, count as f64);
}

/// Sets the level of partial `number`. If it lay beyond `Partials`, the silent bars before it are
/// cleared, so that the sound gains only what was drawn.
pub fn draw_bar(side: Side, number: usize, level: f32, patch: &mut Patch, content: &mut Content) {
    let levels = side.levels_mut(&mut content.spectra);
    levels[number - 1] = level;
    if number > sounding(patch) && level > 0.0 {
        levels[sounding(patch)..number - 1].fill(0.0);
        raise_partials(patch, number);
    }
    side.make_heard(patch, content);
}

impl Action {
    /// `shown` is the number of the last bar in view.
    pub fn apply(
        self,
        side: Side,
        shown: usize,
        seed: u64,
        patch: &mut Patch,
        content: &mut Content,
    ) {
        match self {
            Self::Saw | Self::Square | Self::Triangle => prepare_wave(side, patch),
            Self::Random => raise_partials(patch, shown),
            Self::Odd | Self::Even | Self::Smooth if sounding(patch) == 1 => {
                raise_partials(patch, shown);
            }
            _ => {}
        }
        let target = if self == Self::Copy {
            remove_recording(side.other() as usize, patch, content);
            side.other()
        } else {
            side.make_heard(patch, content);
            side
        };
        let (old, tilt) = (*side.levels(&content.spectra), patch.value(Param::Tilt));
        let mut random = fastrand::Rng::with_seed(seed);
        *target.levels_mut(&mut content.spectra) = std::array::from_fn(|index| {
            let number = index + 1;
            let is_odd = number % 2 == 1;
            let wave = |power: f64| tilt_gain(power * SAW_DB_PER_OCTAVE - tilt, number).min(1.0);
            match self {
                Self::Square | Self::Triangle | Self::Odd if !is_odd => 0.0,
                Self::Even if is_odd && number > 1 => 0.0,
                Self::Saw | Self::Square => wave(1.0),
                Self::Triangle => wave(2.0),
                Self::Odd | Self::Even | Self::Copy => old[index],
                Self::Smooth => {
                    let above = old[number.min(MAX_PARTIALS - 1)];
                    (old[index.saturating_sub(1)] + 2.0 * old[index] + above) / 4.0
                }
                Self::Random if number > 1 => random.f32().powi(2),
                Self::Random | Self::Clear => f32::from(number == 1),
            }
        });
    }
}

/// Resets the parameters that would mute or detune some harmonics of a classic wave.
fn prepare_wave(side: Side, patch: &mut Patch) {
    raise_partials(patch, MAX_PARTIALS);
    side.solo(patch);
    // A bar cannot pass 1, so it cannot make up for a Tilt that is steeper than the wave.
    if patch.value(Param::Tilt) < SAW_DB_PER_OCTAVE {
        patch.set_value(Param::Tilt, SAW_DB_PER_OCTAVE);
    }
    for param in [
        Param::OddEven,
        Param::Structure,
        Param::Stretch,
        Param::ScalePull,
    ] {
        patch.set_position(param, param.default_position());
    }
}
