//! The workarounds for what the framework gets wrong or lacks: a mended framework would let us
//! delete each file here. `docs/contributing/workarounds.md` lists them with their tests.

mod address;
pub mod baseview;
pub mod changes;
pub mod clap;
pub mod handover;
pub mod message;
pub mod modulation;
mod param_encoding;
mod set_position;
pub mod state_check;
pub mod sysex;
pub mod vst3;
