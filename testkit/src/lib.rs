//! A CLAP host and measuring tools: a test is a short score and a measurement.
//!
//! ```no_run
//! use testkit::{Host, Score, cents, key_hz};
//!
//! let mut host = Host::new(48_000.0);
//! host.set("Partials", "8").set("Release", "50 ms");
//! let audio = host.render(&Score::new().on(60).at(1.0).off(60), 1.5);
//!
//! assert!(cents(audio.left.between(0.3, 1.0).pitch_hz(), key_hz(60)).abs() < 0.01);
//! assert!(audio.after(1.2).is_silent());
//! ```
//!
//! [`daw`] has hosts with threads and a window, for both formats. A [`Profile`] gives any of
//! the hosts the habits of Bitwig or Reaper.
//!
//! A misused tool panics, which fails the test that called it.

mod circle;
mod clap_window;
pub mod daw;
mod files;
mod heap;
mod host;
mod measure;
mod memory;
mod note;
mod performance;
pub mod places;
mod profile;
mod score;
mod screen;
mod settings;
pub mod sysex;

pub use clack_extensions;
pub use clack_host;
pub use clack_host::events::event_types::NoteExpressionType as Expression;

pub use circle::{Circle, proved_level_error};
pub use files::{files_in, midi_file, midi_tempo, public_data};
pub use heap::{Counting, heap_calls, take_heap_calls};
pub use host::{Buffer, Host, Library, NoteEnd, Parameter, RemotePage, clap_state};
pub use measure::{
    Audio, Click, Distance, Partial, Peak, Signal, Spectrum, assert_near, cents, db, gain, key_hz,
};
pub use memory::{Footprint, resident_megabytes};
pub use note::Note;
pub use performance::Performance;
pub use profile::Profile;
pub use score::{Score, Value};
pub use screen::{Desktop, Display, Picture};
pub use settings::{ALGORITHMS, FULL_DB, Settings};
