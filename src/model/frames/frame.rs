//! A frame as plain numbers, for the analysis and the editor.

use super::PackedFrame;
use crate::dsp::math::WIDE;
use crate::model::NOISE_BANDS;

/// The sound at one moment. From one frame to the next, every number moves in a straight line.
///
/// Each oscillator plays level·sin(2π·turns), where the turns are the integral of its frequency.
/// The recording's `numbered` oscillators come first: oscillator k − 1 holds harmonic k, or the
/// k-th main mode of a sound that has no harmonics. Later oscillators hold all other partials, one
/// after another and in no order of pitch. An oscillator's pitch jumps only between two frames at
/// which it is silent, and a numbered oscillator has a fitting pitch even while silent.
///
/// In stereo, a level is the RMS level of the two channels.
#[derive(Clone)]
pub struct Frame {
    /// Each oscillator's frequency over the recording's `hertz`, above 0. Oscillator k lies at `slot_of(k)`.
    pub ratios: Vec<f32>,
    /// Each oscillator's peak amplitude, laid out as `ratios`.
    pub levels: Vec<f32>,
    /// The peak amplitude of each band's sine: see [`noise`](crate::model::noise).
    pub noise: [f32; NOISE_BANDS],
    /// The pitch of the whole, as a ratio.
    pub pitch: f32,
    /// The amplitude of one sine with the power of all partials and noise.
    pub level: f32,
}

impl From<PackedFrame<'_>> for Frame {
    fn from(packed: PackedFrame) -> Self {
        let slots = 0..packed.index.len() * WIDE;
        Self {
            ratios: slots.clone().map(|slot| packed.ratio(slot)).collect(),
            levels: slots.map(|slot| packed.level_of(slot)).collect(),
            noise: (packed.noise).map(|word| f32::from_bits(word & packed.noise_mask)),
            pitch: packed.pitch,
            level: packed.level,
        }
    }
}
