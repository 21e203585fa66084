//! What a sample library asks of a note: which zones sound, and how each of them is played.
//!
//! A voice plays at most one zone of each side, so a note takes a voice for each zone that sounds.

mod play;
mod selection;
mod voice_zones;

pub use play::{EnvelopeTimes, ZoneFilter, ZonePlay};
pub use selection::{Cause, Selection, Selector, Strike};
pub use voice_zones::{SideZone, VoiceZones};
