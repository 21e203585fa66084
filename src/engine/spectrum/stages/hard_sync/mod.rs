//! `Hard Sync`: the spectrum of the wave when it runs faster than the note, which restarts it.

mod harmonics;
mod levels;
mod series;

pub use harmonics::SyncHarmonics;
pub use levels::SyncLevels;
