//! Which part of the engine reads a parameter, and so how it is modulated.

use super::{Param, Section};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reach {
    /// It moves in steps, so nothing modulates it.
    Stepped,
    /// Each voice smooths a value of its own.
    Voice,
    /// It sets the times and rates of a voice's envelopes, LFOs or glide. A jump in it cannot
    /// click, and it must be right on a note's first sample, so it is not smoothed.
    Timing,
    /// The matrix itself reads it.
    Macro,
    Amount,
    /// It acts on the sum of the voices, and so has one value for all notes.
    Shared,
}

impl Param {
    pub fn reach(self) -> Reach {
        use Section::*;
        if !self.is_continuous() {
            return Reach::Stepped;
        }
        match self.declaration().section {
            Oscillator | Spectrum | Ratios | Filter | Unison | Output | Recording | Noise
            | Warp => Reach::Voice,
            Envelope | Playing | Controller | ModEnvelope | Envelope3 | Lfo | MoreLfos => {
                Reach::Timing
            }
            Macros => Reach::Macro,
            Matrix | LaterSlots => Reach::Amount,
            Chorus | Delay | Reverb | Sympathy | Drive | Arpeggio => Reach::Shared,
        }
    }

    /// Whether a host can modulate it on one note.
    pub fn is_per_voice(self) -> bool {
        matches!(self.reach(), Reach::Voice | Reach::Macro)
    }
}
