//! Drive, chorus, delay and reverb. The last three make only their wet sound; an [`Insert`] mixes
//! that in, and lets the effect rest when it has nothing to do.
//!
//! Settings arrive once per block. The samples of a block may come in several runs, and no sample
//! depends on where the runs were cut.

mod chorus;
mod delay;
mod drive;
mod insert;
mod line;
mod ramp;
mod reverb;

pub use chorus::{Chorus, ChorusSettings};
pub use delay::{Delay, DelaySettings, LONGEST_DELAY_SECONDS};
pub use drive::{Drive, DriveCharacter};
pub use insert::Insert;
pub use reverb::{Reverb, ReverbSettings};

use std::ops::Range;

use super::Block;

/// The samples of a block that one call processes.
type Run = Range<usize>;

pub trait Effect {
    type Settings: Copy + Default;

    /// The only call that allocates.
    fn new(sample_rate: f64) -> Self;

    /// Forgets all sound, and takes these settings at once.
    fn restart(&mut self, settings: &Self::Settings);

    /// Begins a block, through which it moves towards these settings.
    fn begin_block(&mut self, settings: &Self::Settings);

    /// Replaces a run of the left and right input by the wet sound.
    fn process(&mut self, sound: &mut [Block; 2], run: Run);

    /// The longest that sound can stay inside without any of it coming out.
    fn memory_samples(&self) -> usize;
}

/// Zero for NaN and below −300 dB, so that nothing decays into denormal numbers, which are slow.
#[inline(always)]
fn flush(sample: f32) -> f32 {
    if sample.abs() >= 1e-15 { sample } else { 0.0 }
}

fn whole_samples(seconds: f64, sample_rate: f64) -> usize {
    (seconds * sample_rate).round() as usize
}
