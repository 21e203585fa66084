//! What is played: a MIDI file, or one note.

use std::collections::{BTreeSet, HashMap};
use std::fs::File;
use std::path::{Path, PathBuf};

use super::midi::{self, Action, Song, TimedAction};
use super::pairing::{Ending, Pairing, ReadAhead};
use super::parts::{Part, Place, Selection};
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
    /// Play only these tracks, counted from 1: 2, or 2,4-6
    #[arg(long, value_name = "NUMBERS", conflicts_with = "note", value_parser = Selection::tracks)]
    track: Option<Selection>,
    /// Play only these channels, from 1 to 16
    #[arg(long, value_name = "NUMBERS", conflicts_with = "note", value_parser = Selection::channels)]
    channel: Option<Selection>,
}

pub struct Score<'a> {
    /// The length up to the last event, without the release tail.
    pub seconds: f64,
    /// Where the notes are that each part plays. The last is for those that no `--part` names.
    pub places: Vec<BTreeSet<Place>>,
    options: &'a Options,
    parts: &'a [Part],
    song: Option<(Song<File>, &'a Path)>,
    pairings: Vec<Pairing>,
}

impl<'a> Score<'a> {
    /// Reads the song through once, so that its errors are reported before rendering starts.
    pub fn open(options: &'a Options, parts: &'a [Part]) -> Outcome<Self> {
        let mut score = Self {
            seconds: options.seconds,
            places: vec![BTreeSet::new(); parts.len() + 1],
            options,
            parts,
            song: None,
            pairings: Vec::new(),
        };
        if let Some(path) = &options.song {
            let song = score
                .read_ahead(path)
                .map_err(|fault| fault.in_file(path))?;
            score.song = Some((song, path));
        }
        Ok(score)
    }

    /// `play` takes a time, the index of a part, and an action. Only notes belong to one part: a
    /// channel's controllers may be written in any track.
    pub fn play(mut self, mut play: impl FnMut(f64, usize, &Action) -> Outcome) -> Outcome {
        if let Some(key) = self.options.note {
            let event = midi::note_on(0, key, self.options.velocity);
            play(0.0, 0, &Action::Play { track: 0, event })?;
        }
        let Some((mut song, path)) = self.song.take() else {
            return Ok(());
        };
        let mut open_notes = HashMap::new();
        while let Some(TimedAction { seconds, action }) =
            song.next_action().map_err(|fault| fault.in_file(path))?
        {
            let Some((track, key, stroke)) = key_stroke(&action) else {
                (0..=self.parts.len()).try_for_each(|part| play(seconds, part, &action))?;
                continue;
            };
            let own_part = self.part_of(track, key.0);
            let open: &mut u32 = open_notes.entry((track, key)).or_default();
            // A note-off that ends nothing in its own track may be meant for another's note.
            let is_for_all = matches!(stroke, Stroke::Up) && *open == 0;
            *open = match stroke {
                Stroke::Down => *open + 1,
                Stroke::Up => open.saturating_sub(1),
            };
            for (part, pairing) in self.pairings.iter_mut().enumerate() {
                match stroke {
                    _ if own_part != Some(part) && !is_for_all => {}
                    Stroke::Down => {
                        pairing.note_on(track, key);
                        play(seconds, part, &action)?;
                    }
                    Stroke::Up => match pairing.note_off(track, key) {
                        Ending::Key => play(seconds, part, &action)?,
                        Ending::EarlierStrikes => {
                            play(seconds, part, &Action::EndEarlierStrikes(key))?
                        }
                        Ending::Nothing => {}
                    },
                }
            }
        }
        Ok(())
    }

    /// `None` for notes that are left out.
    fn part_of(&self, track: usize, channel: u8) -> Option<usize> {
        let place = Place::new(track, channel);
        let is_played = !(self.options.skip_drums && is_for_drums(channel))
            && self.options.selections().all(|it| it.contains(place));
        let named = self
            .parts
            .iter()
            .position(|it| it.selection.contains(place));
        is_played.then_some(named.unwrap_or(self.parts.len()))
    }

    fn read_ahead(&mut self, path: &Path) -> Result<Song<File>, Fault> {
        let mut song = Song::open(path)?;
        let mut aheads = Vec::from_iter(self.places.iter().map(|_| ReadAhead::default()));
        let mut with_notes = BTreeSet::new();
        while let Some(timed) = song.next_action()? {
            let Some((track, key, stroke)) = key_stroke(&timed.action) else {
                continue;
            };
            let place = Place::new(track, key.0);
            with_notes.extend(matches!(stroke, Stroke::Down).then_some(place));
            match (self.part_of(track, key.0), stroke) {
                (Some(part), Stroke::Down) => {
                    aheads[part].note_on(track, key);
                    self.places[part].insert(place);
                }
                (Some(part), Stroke::Up) => aheads[part].note_off(track, key),
                (None, _) => {}
            }
        }
        self.seconds = song.seconds();
        self.pairings = aheads.into_iter().map(ReadAhead::finish).collect();
        let no_notes = (self.places.iter().all(BTreeSet::is_empty))
            .then(|| "there are no notes to play".to_owned());
        for warning in song.warnings().into_iter().chain(no_notes) {
            warn(Fault::new(warning).in_file(path));
        }
        (self
            .options
            .selections()
            .chain(self.parts.iter().map(|it| &it.selection)))
        .try_for_each(|it| it.check(&with_notes))
        .map_err(Fault::new)?;
        song.rewind()
    }
}

impl Options {
    fn selections(&self) -> impl Iterator<Item = &Selection> {
        self.track.iter().chain(&self.channel)
    }
}

#[derive(Clone, Copy)]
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
