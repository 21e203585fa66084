//! What is played: a MIDI file, or one note.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::midi::{self, Action, Song, TimedAction};
use super::pairing::{Ending, Pairing, ReadAhead};
use super::{Outcome, values, warn};
use crate::engine::{CHANNELS_PER_PORT, Event, Pattern};
use crate::file::Fault;

/// Channel 10 of each port, counted from 0.
const DRUM_CHANNEL: u8 = 9;

#[derive(clap::Args)]
#[group(skip)]
pub struct Options {
    /// A standard MIDI file (.mid, .rmi)
    #[arg(required_unless_present = "note")]
    pub song: Option<PathBuf>,
    /// Play one note in place of a file: A4, C#3, or a key from 0 to 127
    #[arg(long, conflicts_with = "song", value_parser = values::key)]
    note: Option<u8>,
    /// How long the note is held; its release follows
    #[arg(long, conflicts_with = "song", default_value = "2", value_parser = values::seconds)]
    seconds: f64,
    /// How hard the note is struck, 1 to 127
    #[arg(long, conflicts_with = "song", default_value = "127")]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=127))]
    velocity: u8,
    /// Leave out channel 10, where General MIDI has its drums
    #[arg(long)]
    skip_drums: bool,
}

pub struct Score<'a> {
    /// The length up to the last event, without the release tail.
    pub seconds: f64,
    options: &'a Options,
    song: Option<(Song<File>, &'a Path)>,
    pairing: Pairing,
}

impl<'a> Score<'a> {
    /// Reads the song through once, so that its errors are reported before rendering starts.
    pub fn open(options: &'a Options) -> Outcome<Self> {
        let mut score = Self {
            seconds: options.seconds,
            options,
            song: None,
            pairing: Pairing::default(),
        };
        if let Some(path) = &options.song {
            let song = score
                .read_ahead(path)
                .map_err(|fault| fault.in_file(path))?;
            score.song = Some((song, path));
        }
        Ok(score)
    }

    pub fn play(&mut self, mut play: impl FnMut(TimedAction) -> Outcome) -> Outcome {
        if let Some(key) = self.options.note {
            let event = midi::note_on(0, key, self.options.velocity);
            play(TimedAction {
                seconds: 0.0,
                action: Action::Play { track: 0, event },
            })?;
        }
        let Some((song, path)) = &mut self.song else {
            return Ok(());
        };
        while let Some(mut timed) = self
            .options
            .next_action(song)
            .map_err(|fault| fault.in_file(path))?
        {
            match key_stroke(&timed.action) {
                Some((track, key, Stroke::Down)) => self.pairing.note_on(track, key),
                Some((track, key, Stroke::Up)) => match self.pairing.note_off(track, key) {
                    Ending::Key => {}
                    Ending::EarlierStrikes => timed.action = Action::EndEarlierStrikes(key),
                    Ending::Nothing => continue,
                },
                None => {}
            }
            play(timed)?;
        }
        Ok(())
    }

    fn read_ahead(&mut self, path: &Path) -> Result<Song<File>, Fault> {
        let mut song = Song::open(path)?;
        let (mut ahead, mut is_empty) = (ReadAhead::default(), true);
        while let Some(timed) = self.options.next_action(&mut song)? {
            match key_stroke(&timed.action) {
                Some((track, key, Stroke::Down)) => {
                    ahead.note_on(track, key);
                    is_empty = false;
                }
                Some((track, key, Stroke::Up)) => ahead.note_off(track, key),
                None => {}
            }
        }
        (self.seconds, self.pairing) = (song.seconds(), ahead.finish());
        let no_notes = is_empty.then(|| "there are no notes to play".to_owned());
        for warning in song.warnings().into_iter().chain(no_notes) {
            warn(Fault::new(warning).in_file(path));
        }
        song.rewind()
    }
}

impl Options {
    /// The next event that `--skip-drums` does not leave out.
    fn next_action(&self, song: &mut Song<File>) -> Result<Option<TimedAction>, Fault> {
        loop {
            let timed = song.next_action()?;
            let stroke = timed.as_ref().and_then(|timed| key_stroke(&timed.action));
            if !(self.skip_drums
                && stroke.is_some_and(|(_, (channel, _), _)| is_for_drums(channel)))
            {
                return Ok(timed);
            }
        }
    }
}

enum Stroke {
    Down,
    Up,
}

/// The track, the channel and key, and what happens to that key.
fn key_stroke(action: &Action) -> Option<(usize, (u8, u8), Stroke)> {
    let &Action::Play { track, event } = action else {
        return None;
    };
    let (notes, stroke) = match event {
        Event::NoteOn { note, .. } => (Pattern::from(note), Stroke::Down),
        Event::NoteOff { notes, .. } => (notes, Stroke::Up),
        _ => return None,
    };
    Some((track, (notes.channel?, notes.key?), stroke))
}

pub fn is_for_drums(channel: u8) -> bool {
    channel % CHANNELS_PER_PORT == DRUM_CHANNEL
}
