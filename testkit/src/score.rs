//! Timed events, written down before any plugin or sample rate is known.

use crate::{Expression, Note};

/// A parameter's value: text as a user types it, or a position from 0 to 1.
#[derive(Clone, Debug)]
pub enum Value {
    /// Read by the plugin, such as `"440 Hz"`.
    Text(String),
    /// A fraction of the parameter's range. It is sent unchecked, NaN included.
    Position(f64),
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<f64> for Value {
    fn from(position: f64) -> Self {
        Self::Position(position)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    On(Note),
    Off(Note),
    Choke(Note),
    Midi([u8; 3]),
    SysEx(Vec<u8>),
    Express(Note, Expression, f64),
    Set(String, Value),
    Sweep {
        name: String,
        from: Value,
        to: Value,
        seconds: f64,
    },
    Modulate(Option<Note>, String, f64),
    Transport(TransportChange),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum TransportChange {
    Tempo(f64),
    PlayFrom(f64),
    Stop,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Time {
    Seconds(f64),
    Sample(usize),
}

/// Events, each at the time last given to [`at`](Self::at), which counts from the start of the
/// render. Times may come in any order; events on one sample keep theirs.
#[derive(Clone, Debug)]
pub struct Score {
    now: Time,
    pub(crate) actions: Vec<(Time, Action)>,
}

impl Default for Score {
    fn default() -> Self {
        Self::new()
    }
}

impl Score {
    /// An empty score, at time 0.
    pub fn new() -> Self {
        Self {
            now: Time::Sample(0),
            actions: Vec::new(),
        }
    }

    /// Puts what follows on the sample nearest to this time.
    pub fn at(self, seconds: f64) -> Self {
        Self {
            now: Time::Seconds(seconds),
            ..self
        }
    }

    /// Puts what follows on this sample.
    pub fn at_sample(self, sample: usize) -> Self {
        Self {
            now: Time::Sample(sample),
            ..self
        }
    }

    /// A CLAP note-on.
    pub fn on(self, note: impl Into<Note>) -> Self {
        self.with(Action::On(note.into()))
    }

    /// Several CLAP note-ons.
    pub fn chord(self, notes: impl IntoIterator<Item = impl Into<Note>>) -> Self {
        notes.into_iter().fold(self, Self::on)
    }

    /// A CLAP note-off.
    pub fn off(self, note: impl Into<Note>) -> Self {
        self.with(Action::Off(note.into()))
    }

    /// A CLAP choke.
    pub fn choke(self, note: impl Into<Note>) -> Self {
        self.with(Action::Choke(note.into()))
    }

    /// A CLAP note expression.
    pub fn express(self, note: impl Into<Note>, kind: Expression, value: f64) -> Self {
        self.with(Action::Express(note.into(), kind, value))
    }

    /// A raw MIDI message.
    pub fn midi(self, bytes: [u8; 3]) -> Self {
        self.with(Action::Midi(bytes))
    }

    /// A System Exclusive message, with its `F0` and `F7`.
    pub fn sysex(self, bytes: impl Into<Vec<u8>>) -> Self {
        self.with(Action::SysEx(bytes.into()))
    }

    /// A MIDI control change. Channels count from 0.
    pub fn cc(self, channel: u8, controller: u8, value: u8) -> Self {
        self.midi([0xB0 | channel, controller, value])
    }

    /// A MIDI pitch bend from 0 to 16383, centred at 8192.
    pub fn bend(self, channel: u8, value: u16) -> Self {
        self.midi([0xE0 | channel, (value & 0x7F) as u8, (value >> 7) as u8])
    }

    /// Automates a parameter to a value.
    pub fn set(self, name: &str, value: impl Into<Value>) -> Self {
        self.with(Action::Set(name.into(), value.into()))
    }

    /// Automates a parameter evenly in position, with a point every 32 samples.
    pub fn sweep(
        self,
        name: &str,
        from: impl Into<Value>,
        to: impl Into<Value>,
        seconds: f64,
    ) -> Self {
        self.with(Action::Sweep {
            name: name.into(),
            from: from.into(),
            to: to.into(),
            seconds,
        })
    }

    /// Offsets a parameter by a fraction of its range, for all notes.
    pub fn modulate(self, name: &str, offset: f64) -> Self {
        self.with(Action::Modulate(None, name.into(), offset))
    }

    /// Offsets a parameter by a fraction of its range, for one note.
    pub fn modulate_note(self, note: impl Into<Note>, name: &str, offset: f64) -> Self {
        self.with(Action::Modulate(Some(note.into()), name.into(), offset))
    }

    /// Sets the host's tempo. The host offers no transport until a score sets one.
    pub fn tempo(self, beats_per_minute: f64) -> Self {
        self.with(Action::Transport(TransportChange::Tempo(beats_per_minute)))
    }

    /// Starts the host's transport, or makes it jump.
    pub fn play_from(self, beats: f64) -> Self {
        self.with(Action::Transport(TransportChange::PlayFrom(beats)))
    }

    /// Stops the host's transport.
    pub fn stop(self) -> Self {
        self.with(Action::Transport(TransportChange::Stop))
    }

    fn with(mut self, action: Action) -> Self {
        self.actions.push((self.now, action));
        self
    }
}
