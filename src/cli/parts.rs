//! Which notes of a song are played, and by which part.

use std::collections::BTreeSet;
use std::fmt::{self, Display};
use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::engine::CHANNELS_PER_PORT;

/// Each part has an engine of its own.
pub const MAX_PARTS: usize = 32;

/// A track and a channel of any port, both counted from 1.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    track: usize,
    channel: usize,
}

impl Place {
    pub fn new(track_index: usize, channel: u8) -> Self {
        Self {
            track: track_index + 1,
            channel: usize::from(channel % CHANNELS_PER_PORT) + 1,
        }
    }
}

/// Some tracks, or some channels.
#[derive(Clone, PartialEq)]
pub struct Selection {
    is_by_track: bool,
    numbers: Vec<RangeInclusive<usize>>,
}

impl Selection {
    pub fn tracks(text: &str) -> Result<Self, String> {
        Self::new(true, text, u16::MAX.into())
            .ok_or_else(|| "expected tracks counted from 1, as in 2 or 2,4-6".to_owned())
    }

    pub fn channels(text: &str) -> Result<Self, String> {
        Self::new(false, text, CHANNELS_PER_PORT.into())
            .ok_or_else(|| "expected channels from 1 to 16, as in 2 or 2,4-6".to_owned())
    }

    /// Reads `track 2` or `channels 1-3`. `None` if it begins with neither word.
    pub fn named(text: &str) -> Option<Result<Self, String>> {
        let text = text.trim().to_lowercase();
        let after = |word| Some(text.strip_prefix(word)?.trim_start_matches('s'));
        (after("track").map(Self::tracks)).or_else(|| after("channel").map(Self::channels))
    }

    fn new(is_by_track: bool, text: &str, most: usize) -> Option<Self> {
        let number = |text: &str| {
            text.trim()
                .parse()
                .ok()
                .filter(|it| (1..=most).contains(it))
        };
        let range = |text: &str| {
            let (first, last) = text.split_once(['-', '–']).unwrap_or((text, text));
            Some(number(first)?..=number(last)?).filter(|it| !it.is_empty())
        };
        let numbers = text.split(',').map(range).collect::<Option<_>>()?;
        Some(Self {
            is_by_track,
            numbers,
        })
    }

    pub fn contains(&self, place: Place) -> bool {
        self.numbers
            .iter()
            .any(|it| it.contains(&self.number_of(place)))
    }

    /// Fails if one of its numbers or ranges has none of the places that have notes.
    pub fn check(&self, places: &BTreeSet<Place>) -> Result<(), String> {
        let used = BTreeSet::from_iter(places.iter().map(|&it| self.number_of(it)));
        let is_empty =
            |range: &&RangeInclusive<usize>| used.range((*range).clone()).next().is_none();
        let Some(empty) = self.numbers.iter().find(is_empty) else {
            return Ok(());
        };
        let empty = Self {
            numbers: vec![empty.clone()],
            ..*self
        };
        Err(match Self::of(self.is_by_track, used) {
            Some(used) => format!("there are no notes in {empty}, only in {used}"),
            None => format!("there are no notes in {empty}, or in any other"),
        })
    }

    pub fn tracks_of(places: &BTreeSet<Place>) -> Option<Self> {
        Self::of(true, places.iter().map(|it| it.track).collect())
    }

    fn of(is_by_track: bool, each: BTreeSet<usize>) -> Option<Self> {
        let mut numbers: Vec<RangeInclusive<usize>> = Vec::new();
        for number in each {
            let before = numbers.pop_if(|range| range.end() + 1 == number);
            numbers.push(before.map_or(number, |range| *range.start())..=number);
        }
        (!numbers.is_empty()).then_some(Self {
            is_by_track,
            numbers,
        })
    }

    fn number_of(&self, place: Place) -> usize {
        if self.is_by_track {
            place.track
        } else {
            place.channel
        }
    }
}

impl Display for Selection {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let text = |range: &RangeInclusive<usize>| match (range.start(), range.end()) {
            (first, last) if first == last => first.to_string(),
            (first, last) => format!("{first}-{last}"),
        };
        let numbers = Vec::from_iter(self.numbers.iter().map(text)).join(",");
        let word = if self.is_by_track { "track" } else { "channel" };
        let plural = if numbers.contains([',', '-']) {
            "s"
        } else {
            ""
        };
        write!(out, "{word}{plural} {numbers}")
    }
}

/// The value of `--part`.
#[derive(Clone)]
pub struct Part {
    pub selection: Selection,
    pub preset: PathBuf,
}

impl Part {
    pub fn read(text: &str) -> Result<Self, String> {
        let usage =
            || "expected tracks or channels and a preset, as in \"track 2=Solo Violin\"".to_owned();
        let (selection, preset) =
            (text.split_once('=').filter(|it| !it.1.trim().is_empty())).ok_or_else(usage)?;
        Ok(Self {
            selection: Selection::named(selection).ok_or_else(usage)??,
            preset: preset.trim().into(),
        })
    }
}
