//! Everything that works round the framework, or adds what it lacks. `docs/contributing/workarounds.md`
//! lists each workaround with its test.

pub mod baseview;
pub mod changes;
pub mod clap;
pub mod due;
pub mod handover;
pub mod message;
pub mod modulation;
mod numbers;
pub mod state_check;
pub mod sysex;
pub mod vst3;
