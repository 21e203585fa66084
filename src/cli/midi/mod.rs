//! Standard MIDI files, read as they play: memory depends on the number of tracks alone.
//!
//! `midly` is not used: it forgets running status at a meta or SysEx event, which real files
//! carry across, and its errors give no position.

mod bytes;
mod clock;
mod layout;
mod message;
mod ports;
mod sysex;
mod track;

pub use message::note_on;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::ops::Range;
use std::path::Path;

use crate::engine::{Event, PORTS};
use crate::file::{Fault, check_size};
use bytes::MidiFile;
use clock::Clock;
use layout::Layout;
use ports::Ports;
use track::{Item, Track};

const MAX_BYTES: u64 = 32 << 20;
const MAX_EVENTS: u64 = 2_000_000;
pub const MAX_HOURS: f64 = 12.0;

/// An action, and its time from the start of the song.
#[derive(Debug, PartialEq)]
pub struct TimedAction {
    pub seconds: f64,
    pub action: Action,
}

#[derive(Debug, PartialEq)]
pub enum Action {
    Play {
        track: usize,
        event: Event,
    },
    /// Replaces a note-off on this channel and key, where a later note keeps the key down.
    EndEarlierStrikes((u8, u8)),
    SysEx {
        ports: Range<u8>,
        bytes: Vec<u8>,
    },
    Tempo {
        beats_per_minute: f64,
        song_beats: f64,
    },
}

/// Within a tick, SysEx and meta events come before channel messages. The order of the tracks is
/// arbitrary, and one track's reset must not undo another's controllers.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Priority {
    System,
    Channel,
}

/// Gives the events of all tracks in order of time.
pub struct Song<R> {
    file: MidiFile<R>,
    tracks: Vec<Track>,
    /// Format 2: each track begins when the one before has ended.
    sequential: bool,
    started_tracks: usize,
    /// The next item of each playing track, by tick, then by priority, then by track.
    queue: BinaryHeap<Reverse<(u64, Priority, usize, Item)>>,
    ports: Ports,
    clock: Clock,
    events: u64,
}

impl Song<File> {
    pub fn open(path: &Path) -> Result<Self, Fault> {
        let file = crate::file::open(path)?;
        if file.metadata()?.is_file() {
            return Self::new(file);
        }
        // A pipe can be read only once, and only in order.
        let mut copy = tempfile::tempfile()?;
        io::copy(&mut file.take(MAX_BYTES + 1), &mut copy)?;
        Self::new(copy)
    }
}

impl<R: Read + Seek> Song<R> {
    pub fn new(reader: R) -> Result<Self, Fault> {
        let mut file = MidiFile::new(reader)?;
        check_size(file.len, MAX_BYTES)?;
        let layout = Layout::read(&mut file)?;
        Ok(Self {
            file,
            tracks: (1..).zip(layout.tracks).map(Track::new).collect(),
            sequential: layout.sequential,
            started_tracks: 0,
            queue: BinaryHeap::new(),
            ports: Ports::default(),
            clock: Clock::new(layout.division),
            events: 0,
        })
    }

    pub fn rewind(self) -> Result<Self, Fault> {
        Self::new(self.file.into_reader())
    }

    /// The time reached so far. After the last event, the length of the song.
    pub fn seconds(&self) -> f64 {
        self.clock.seconds()
    }

    /// Warnings about damage so far that did not stop the reading.
    pub fn warnings(&self) -> Vec<String> {
        self.file.warnings()
    }

    pub fn next_action(&mut self) -> Result<Option<TimedAction>, Fault> {
        let action = loop {
            let Some(Reverse((tick, _, track, item))) = self.queue.pop() else {
                if self.started_tracks == self.tracks.len() {
                    return Ok(None);
                }
                break self.start_tracks()?;
            };
            self.clock.advance_to(tick);
            self.check_limits(track)?;
            let has_ended = item == Item::End;
            // This comes before `enqueue`, which may read an event that changes the track's port.
            let action = self.action_of(track, item);
            if !has_ended {
                self.enqueue(track)?;
            }
            if let Some(action) = action {
                break action;
            }
        };
        let seconds = self.seconds();
        Ok(Some(TimedAction { seconds, action }))
    }

    fn action_of(&mut self, track: usize, item: Item) -> Option<Action> {
        Some(match item {
            Item::Message(bytes) => Action::Play {
                track,
                event: message::event_of(self.port_of(track), bytes)?,
            },
            Item::SysEx(bytes) => {
                let ports = if self.tracks[track].is_conductor() {
                    0..PORTS
                } else {
                    let port = self.port_of(track);
                    port..port + 1
                };
                Action::SysEx { ports, bytes }
            }
            Item::Tempo(microseconds) => self.clock.set_tempo(microseconds),
            Item::Other | Item::End => return None,
        })
    }

    fn port_of(&mut self, track: usize) -> u8 {
        let track = &mut self.tracks[track];
        self.ports.find(track.port.as_ref()).unwrap_or_else(|| {
            if !std::mem::replace(&mut track.shares_a_port, true) {
                let cause = format!("past the limit of {PORTS} ports, the track shares the last");
                self.file.warn(|| track.locate(&cause));
            }
            PORTS - 1
        })
    }

    fn start_tracks(&mut self) -> Result<Action, Fault> {
        let first = self.started_tracks;
        self.started_tracks = if self.sequential {
            first + 1
        } else {
            self.tracks.len()
        };
        for track in first..self.started_tracks {
            self.tracks[track].find_first_port(&mut self.file);
            self.enqueue(track)?;
        }
        Ok(self.clock.restart())
    }

    fn enqueue(&mut self, track: usize) -> Result<(), Fault> {
        let (tick, item) = self.tracks[track].next_item(&mut self.file)?;
        let priority = match item {
            Item::SysEx(_) | Item::Tempo(_) | Item::Other => Priority::System,
            _ => Priority::Channel,
        };
        self.queue.push(Reverse((tick, priority, track, item)));
        Ok(())
    }

    fn check_limits(&mut self, track: usize) -> Result<(), Fault> {
        self.events += 1;
        let cause = if self.events > MAX_EVENTS {
            format!("the song has more than the limit of {MAX_EVENTS} events")
        } else if self.seconds() > MAX_HOURS * 3600.0 {
            format!("the song lasts longer than the limit of {MAX_HOURS} hours")
        } else {
            return Ok(());
        };
        Err(Fault::new(self.tracks[track].locate(&cause)))
    }
}

#[cfg(test)]
mod tests;
