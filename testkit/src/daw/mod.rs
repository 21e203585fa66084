//! Hosts that are built as a DAW is: a UI thread, an audio thread and an embedded window at once.
//!
//! ```no_run
//! use testkit::daw::{Call, Format, Message, Track, isolated};
//!
//! isolated(|| {
//!     let mut track = Track::new(Format::Vst3);
//!     track.automate("Cutoff").send(Message::On(60)).open_window();
//!     track.drag((112, 302), (112, 262));
//!     track.close_window();
//!     assert!(matches!(track.take_calls()[0], Call::Begin(_)));
//! });
//! ```
//!
//! A callback on the wrong thread, or any other breach of the format's rules, fails the test.

mod audio;
mod clap;
mod frame;
mod isolation;
mod journal;
mod track;
mod ui_loop;
mod vst3;
mod window;

pub use self::vst3::{Queue, Vst3, set_up as vst3_set_up, with_process_data};
pub use audio::Message;
pub use clap::Clap;
pub use isolation::{isolated, outcome_of};
pub use journal::Call;
pub use track::Track;

use std::any::Any;

/// A kind of host.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    /// CLAP.
    Clap,
    /// VST3. On Linux, the window's frame offers `IRunLoop`. So does the factory's context, in the
    /// standard profile.
    Vst3,
    /// VST3 in a host that gives a plugin no way to reach the UI thread on Linux.
    Vst3WithoutRunLoop,
}

/// Width and height, or a place counted from the top left, in pixels.
pub type Pixels = (u32, u32);

/// What the UI thread asks of an instance, in either format. Positions run from 0 to 1.
trait Plugin: Any {
    fn parameters(&mut self) -> Vec<Automatable>;
    fn position(&mut self, id: u32) -> f64;
    /// Shows the plugin an edit that the user has made in the host's own controls. The audio
    /// thread gets the same value with its next buffer.
    fn show_edit(&mut self, _id: u32, _position: f64) {}
    fn activate(&mut self, sample_rate: f64) -> Box<dyn audio::Processor>;
    /// The processor has been dropped by now.
    fn deactivate(&mut self);
    fn save_state(&mut self) -> Vec<u8>;
    fn load_state(&mut self, state: &[u8]) -> bool;
    fn open_window(&mut self, parent: usize, scale: Option<f64>);
    fn close_window(&mut self);
    fn window_size(&mut self) -> Pixels;
    fn resize_window(&mut self, size: Pixels);
    /// Runs what the plugin has asked to have run on this thread.
    fn idle(&mut self);
}

/// A parameter that a host can automate.
#[derive(Clone, Debug)]
pub struct Automatable {
    /// The same in both formats.
    pub id: u32,
    /// As the host lists it.
    pub name: String,
    /// A position from 0 to 1.
    pub default: f64,
}
