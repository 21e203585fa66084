//! Up to 32 recordings across the keys and velocities.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::bytes::damaged;
use super::recording::{check_decoded, from_base64, to_base64};
use super::{MAX_DECODED_BYTES, MAX_STORED_BYTES, MAX_ZONES, Recording, Zone};
use crate::file::Fault;

/// Neither occurs in base 64.
const BETWEEN_ZONES: char = ',';
const AFTER_HEADING: char = '.';

/// Room for the longest heading. Sizes count it in full, so no correction can pass the limit.
const HEADING_BYTES: usize = 600;

/// Cloning and comparing are cheap, as the recordings are shared.
#[derive(Clone, Debug, PartialEq)]
pub struct Instrument {
    zones: Vec<Zone>,
}

impl Instrument {
    /// Refuses too few or too many zones, and recordings past the limits of size. A field that is
    /// out of its range is brought into it.
    pub fn new(mut zones: Vec<Zone>) -> Result<Self, Fault> {
        check_count(zones.len())?;
        zones.iter_mut().for_each(Zone::tidy);
        let decoded = zones.iter().map(|zone| zone.recording.decoded_bytes());
        check_decoded(decoded.sum(), MAX_DECODED_BYTES)?;
        let instrument = Self { zones };
        check_total([&instrument])?;
        Ok(instrument)
    }

    /// There is at least one.
    pub fn zones(&self) -> &[Zone] {
        &self.zones
    }

    /// A copy with one zone's root, ranges, gain or loop changed. Its recording stays.
    pub fn corrected(&self, index: usize, correct: impl FnOnce(&mut Zone)) -> Self {
        let mut copy = self.clone();
        if let Some(zone) = copy.zones.get_mut(index) {
            let recording = zone.recording.clone();
            correct(zone);
            zone.recording = recording;
            zone.tidy();
        }
        copy
    }

    /// The index of the zone that plays a key, which may have a fraction, at a velocity from 0 to 1.
    /// Where none covers it, the nearest does; where several do, the one with the nearest root.
    pub fn zone_for(&self, key: f32, velocity: f32) -> usize {
        let outside = |value: f32, range: &RangeInclusive<u8>| {
            let [least, most] = [*range.start(), *range.end()].map(f32::from);
            (least - value.round()).max(value.round() - most).max(0.0) as u32
        };
        let distance = |zone: &Zone| {
            (
                outside(key, &zone.keys),
                outside(velocity * 127.0, &zone.velocities),
                ((zone.root - key).abs() * 100.0) as u32,
            )
        };
        let nearest = (0..self.zones.len()).min_by_key(|&index| distance(&self.zones[index]));
        nearest.unwrap_or(0)
    }

    /// What `Partials` must be for every partial to sound.
    pub fn oscillators(&self) -> usize {
        (self.zones.iter()).fold(1, |most, zone| most.max(zone.recording.oscillators))
    }

    /// Whether `Loop` should be on at first: at least half of the zones sustain.
    pub fn sustains(&self) -> bool {
        2 * self.zones.iter().filter(|zone| zone.sustains).count() >= self.zones.len()
    }

    /// No less than the length of `text`.
    pub fn stored_bytes(&self) -> usize {
        let bytes = |zone: &Zone| (4 * zone.recording.stored_bytes()).div_ceil(3) + HEADING_BYTES;
        self.zones.iter().map(bytes).sum()
    }

    /// One word of letters, digits and `+/.,`.
    pub fn text(&self) -> String {
        let mut text = String::with_capacity(self.stored_bytes());
        for zone in &self.zones {
            text.extend((!text.is_empty()).then_some(BETWEEN_ZONES));
            text += &zone.heading();
            text.push(AFTER_HEADING);
            text += &to_base64(zone.recording.bytes());
        }
        text
    }

    pub fn from_text(text: &str) -> Result<Self, Fault> {
        check_stored(text.len())?;
        check_count(text.split(BETWEEN_ZONES).count())?;
        let mut room_bytes = MAX_DECODED_BYTES;
        let zones = text.split(BETWEEN_ZONES).map(|zone| {
            let (heading, recording) =
                (zone.split_once(AFTER_HEADING)).ok_or_else(|| damaged("it is cut short"))?;
            let recording = Recording::from_bytes(from_base64(recording)?, room_bytes)?;
            room_bytes -= recording.decoded_bytes();
            Zone::from_heading(heading, Arc::new(recording))
        });
        Self::new(zones.collect::<Result<_, Fault>>()?)
    }
}

/// Refuses instruments that are too large to be one sound's A and B.
pub fn check_total<'a>(instruments: impl IntoIterator<Item = &'a Instrument>) -> Result<(), Fault> {
    check_stored(instruments.into_iter().map(Instrument::stored_bytes).sum())
}

fn check_stored(bytes: usize) -> Result<(), Fault> {
    if bytes > MAX_STORED_BYTES {
        let limit = MAX_STORED_BYTES / 1_000_000;
        return Err(Fault::new(format!(
            "one sound's recordings may total {limit} MB, and these need more; \
             use fewer or shorter ones"
        )));
    }
    Ok(())
}

/// Refuses too few or too many recordings for one instrument.
pub fn check_count(zones: usize) -> Result<(), Fault> {
    if !(1..=MAX_ZONES).contains(&zones) {
        return Err(Fault::new(format!(
            "an instrument takes from 1 to {MAX_ZONES} recordings, not {zones}"
        )));
    }
    Ok(())
}
