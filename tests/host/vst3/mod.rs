//! VST3 calls that the hosts in `tests/vst3` cannot be made to send.

mod arpeggio;
mod bypass;
mod change_list;
mod controllers;
mod declarations;
mod events;
pub mod host;
mod learn;
mod life_cycle;
mod notes;
mod playing;
mod system;
