//! Argand, an additive synthesizer whose partials are points turning on the unit circle.
//!
//! | Module | Job |
//! |---|---|
//! | `dsp` | oscillators, the SIMD bank, envelope, LFO: numbers in, numbers out |
//! | `patch` | every parameter, declared once, and the drawn spectra |
//! | `file` | reading text as people save it, and writing all or nothing |
//! | `model` | recordings as partials and noise, and their stored form |
//! | `analysis` | sound files to such a model |
//! | `library` | SFZ, SoundFont and DecentSampler libraries as lists of regions |
//! | `import` | files, folders and libraries to an instrument, on every core |
//! | `preset` | the preset format, the factory bank and the user's library |
//! | `tuning` | Scala files to a table of pitches |
//! | `engine` | voices, controllers, modulation, the spectrum: events in, samples out |
//! | `document` | what a project saves besides the parameters |
//! | `loader` | an instance's long work: opening, analysing and saving files on other threads |
//! | `monitor` | the lock-free bridge between the audio thread and the window |
//! | `editor` | the window's contents |
//! | `plugin` | the only bridge to the plugin framework |
//! | `cli` | the `argand` program, with its MIDI reader |

mod analysis;
mod cli;
mod document;
mod dsp;
mod editor;
mod engine;
mod file;
mod import;
mod library;
mod loader;
mod model;
mod monitor;
mod parallel;
mod patch;
mod plugin;
mod preset;
#[cfg(test)]
mod tests;
mod tuning;

#[doc(hidden)]
pub use cli::run_command_line;
pub use dsp::{Algorithm, Oscillator};
#[doc(hidden)]
pub use plugin::{GetPluginFactory, clap_entry};
