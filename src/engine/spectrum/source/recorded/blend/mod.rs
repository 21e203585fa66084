//! `Blend` and `Dynamics`: one note from the recordings around its key and its strength.
//!
//! `shares` says which zones take part and how much, `members` keeps a playhead in each, and `mix`
//! interpolates what they read. `resonances` moves a recording's series to another pitch first.

mod levels;
mod members;
mod mix;
mod resonances;
mod series;
mod shares;

pub use members::Blend;
pub use mix::Mixer;
pub use shares::Aim;

/// Four zones surround a note. Two more can be fading out.
const MOST_MEMBERS: usize = 6;
