//! Recordings laid out across the keys and velocities.

mod cache;
mod format_2;
mod format_3;
mod origin;
mod table;
#[cfg(test)]
mod tests;
mod text;

pub use origin::{Origin, StoredFile};
#[cfg(test)]
pub use text::MAX_EMBEDDED_BYTES;
pub use text::{check_total, first_format};

#[cfg(test)]
pub(super) use tests::format_2_text;

use std::collections::HashSet;
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use sha2::{Digest as _, Sha256};

use super::modes::unnumbered_slots;
use super::neighbours::{self, Neighbours};
use super::recording::check_decoded;
use super::{MAX_DECODED_BYTES, MAX_RECORDINGS, MAX_ZONES, Recording, Zone};
use crate::dsp::slots_for;
use crate::file::Fault;

/// A SHA-256.
type Digest = [u8; 32];

const KEYS: usize = 128;

/// A clone shares the recordings, and a comparison reads only a digest.
#[derive(Clone)]
pub struct Instrument {
    zones: Vec<Zone>,
    /// Each once, in the order of the zones.
    recordings: Vec<Arc<Recording>>,
    /// For each key, the zones whose range holds it.
    zones_by_key: Vec<Vec<u16>>,
    /// The zones that have no articulation.
    plain_zones: Vec<u16>,
    neighbours: Vec<Neighbours>,
    most_slots: SlotCounts,
    storage: Storage,
    digest: Digest,
}

/// How many of a voice's slots a recording's two kinds of oscillator need.
#[derive(Clone, Copy, Default)]
pub struct SlotCounts {
    pub numbered: usize,
    pub unnumbered: usize,
}

/// How an instrument is saved. Edits of its zones leave this alone.
#[derive(Clone, Default)]
struct Storage {
    /// It was read in format 2, and is written so while that can hold it.
    is_format_2: bool,
    origin: Option<Arc<Origin>>,
    file: Option<Arc<StoredFile>>,
    missing: Option<Arc<Missing>>,
}

/// An instrument whose file could not be read.
struct Missing {
    cause: String,
    /// Saved again as it came.
    text: String,
}

impl Instrument {
    /// Refuses too few or too many zones, and recordings past the limit of memory. A field that is
    /// out of its range is brought into it.
    pub fn new(zones: Vec<Zone>) -> Result<Self, Fault> {
        Self::checked(zones, Storage::default())
    }

    /// Other zones, saved as this instrument is.
    pub fn with_zones(&self, zones: Vec<Zone>) -> Result<Self, Fault> {
        if self.missing().is_some() {
            return Err(Fault::new("the instrument is missing: find it first"));
        }
        Self::checked(zones, self.storage.clone())
    }

    fn checked(mut zones: Vec<Zone>, storage: Storage) -> Result<Self, Fault> {
        check_zone_count(zones.len())?;
        for zone in &mut zones {
            zone.tidy();
            zone.recording = cache::share(&zone.recording);
        }
        let instrument = Self::assemble(zones, storage);
        check_recording_count(instrument.recordings.len())?;
        check_decoded(instrument.decoded_bytes(), MAX_DECODED_BYTES)?;
        Ok(instrument)
    }

    fn assemble(zones: Vec<Zone>, storage: Storage) -> Self {
        let (mut seen, mut recordings) = (HashSet::new(), Vec::new());
        let mut zones_by_key = vec![Vec::new(); KEYS];
        let mut digest = Sha256::new();
        for (index, zone) in zones.iter().enumerate() {
            if seen.insert(zone.recording.digest()) {
                recordings.push(zone.recording.clone());
            }
            for key in zone.keys.clone() {
                zones_by_key[usize::from(key)].push(index as u16);
            }
            digest.update(zone.recording.digest());
            digest.update(table::zone_bytes(zone));
        }
        storage.file.iter().for_each(|it| digest.update(it.id()));
        storage
            .missing
            .iter()
            .for_each(|it| digest.update(&it.text));
        let most = |slots: fn(&Recording) -> usize| {
            (recordings.iter()).fold(0, |most, it| slots(it).max(most))
        };
        Self {
            most_slots: SlotCounts {
                numbered: most(|it| slots_for(it.numbered)),
                unnumbered: most(|it| unnumbered_slots(it).len()),
            },
            plain_zones: (0..zones.len() as u16)
                .filter(|&it| zones[usize::from(it)].articulation.is_none())
                .collect(),
            neighbours: neighbours::find(&zones, &zones_by_key),
            digest: digest.finalize().into(),
            zones,
            recordings,
            zones_by_key,
            storage,
        }
    }

    /// There is at least one.
    pub fn zones(&self) -> &[Zone] {
        &self.zones
    }

    /// For each zone, those that it may be blended with.
    pub fn neighbours(&self) -> &[Neighbours] {
        &self.neighbours
    }

    /// Each once, however many zones play it.
    pub fn recordings(&self) -> &[Arc<Recording>] {
        &self.recordings
    }

    /// The indices of the zones whose range of keys holds `key`.
    pub fn zones_on_key(&self, key: u8) -> &[u16] {
        (self.zones_by_key.get(usize::from(key))).map_or(&[], Vec::as_slice)
    }

    /// A copy with one zone's root, ranges, gain or loop changed. Its recording stays.
    pub fn corrected(&self, index: usize, correct: impl FnOnce(&mut Zone)) -> Self {
        let mut zones = self.zones.clone();
        if let Some(zone) = zones.get_mut(index).filter(|_| self.missing().is_none()) {
            let recording = zone.recording.clone();
            correct(zone);
            zone.recording = recording;
            zone.tidy();
        }
        Self::assemble(zones, self.storage.clone())
    }

    pub fn has_plain_zones(&self) -> bool {
        !self.plain_zones.is_empty()
    }

    pub fn has_articulations(&self) -> bool {
        self.plain_zones.len() < self.zones.len()
    }

    /// The most that any of its recordings needs.
    pub fn most_slots(&self) -> SlotCounts {
        self.most_slots
    }

    /// Among the zones with no articulation, the index of the one that plays a key, which may have
    /// a fraction, at a velocity from 0 to 1. Where none covers it, the nearest does; where several
    /// do, the one with the nearest root.
    pub fn zone_for(&self, key: f32, velocity: f32) -> Option<usize> {
        let outside = |value: f32, range: &RangeInclusive<u8>| {
            let [least, most] = [*range.start(), *range.end()].map(f32::from);
            (least - value.round()).max(value.round() - most).max(0.0) as u32
        };
        let distance = |&index: &usize| {
            let zone = &self.zones[index];
            (
                outside(key, &zone.keys),
                outside(velocity * 127.0, &zone.velocities),
                ((zone.root - key).abs() * 100.0) as u32,
            )
        };
        let nearest = |zones: &[u16]| {
            (zones.iter().map(|&it| usize::from(it)))
                .filter(|&it| self.zones[it].articulation.is_none())
                .min_by_key(distance)
        };
        nearest(self.zones_on_key(key.round().min(127.0) as u8))
            .or_else(|| nearest(&self.plain_zones))
    }

    /// What `Partials` must be for every partial to sound.
    pub fn oscillators(&self) -> usize {
        (self.recordings.iter()).fold(1, |most, recording| most.max(recording.oscillators))
    }

    /// Whether `Loop` should be on at first: at least half of the zones sustain.
    pub fn sustains(&self) -> bool {
        2 * self.zones.iter().filter(|zone| zone.sustains).count() >= self.zones.len()
    }

    fn decoded_bytes(&self) -> usize {
        self.recordings.iter().map(|it| it.decoded_bytes()).sum()
    }

    /// What a large instrument was imported from.
    pub fn origin(&self) -> Option<&Origin> {
        self.storage.origin.as_deref()
    }

    pub fn with_origin(mut self, origin: Origin) -> Self {
        self.storage.origin = Some(Arc::new(origin));
        self
    }

    /// The file that holds its recordings. With none, they are saved in the preset or project.
    pub fn file(&self) -> Option<&StoredFile> {
        self.storage.file.as_deref()
    }

    /// Why that file could not be read. A missing instrument has one silent zone.
    pub fn missing(&self) -> Option<&str> {
        self.storage.missing.as_ref().map(|it| it.cause.as_str())
    }
}

impl PartialEq for Instrument {
    fn eq(&self, other: &Self) -> bool {
        self.digest == other.digest
    }
}

impl fmt::Debug for Instrument {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_list().entries(&self.zones).finish()
    }
}

pub fn check_zone_count(zones: usize) -> Result<(), Fault> {
    if !(1..=MAX_ZONES).contains(&zones) {
        return Err(Fault::new(format!(
            "an instrument takes from 1 to {MAX_ZONES} zones, not {zones}"
        )));
    }
    Ok(())
}

pub fn check_recording_count(recordings: usize) -> Result<(), Fault> {
    if !(1..=MAX_RECORDINGS).contains(&recordings) {
        return Err(Fault::new(format!(
            "an instrument takes from 1 to {MAX_RECORDINGS} recordings, not {recordings}"
        )));
    }
    Ok(())
}
