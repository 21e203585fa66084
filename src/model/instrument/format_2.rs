//! An instrument as presets and states of format 2 hold it: `heading.recording,heading.recording`,
//! each part in base 64. A heading has no checksum, so new instruments are not written this way.

use std::sync::Arc;

use sha2::{Digest as _, Sha256};

use super::{Instrument, Storage, cache};
use crate::file::Fault;
use crate::model::bytes::{Reader, Writer, damaged, ensure};
use crate::model::recording::{from_base64, to_base64};
use crate::model::{Recording, Zone};

const BETWEEN_ZONES: char = ',';
const AFTER_HEADING: char = '.';

/// The format's limits.
const MAX_ZONES: usize = 32;
const MAX_DECODED_BYTES: usize = 1_000_000_000;
pub const MAX_TEXT_BYTES: usize = 32_000_000;

/// The analysis that wrote this format gave no zone a gain over 1.5, and nothing could edit one.
const MOST_GAIN: f32 = 1.501;
const LEAST_GAIN: f32 = 0.01;

pub fn can_hold(instrument: &Instrument) -> bool {
    let fits = |zone: &Zone| {
        zone.recording.first_format() == 2
            && zone.articulation.is_none()
            && zone.loop_decibels_per_second == 0.0
            && (LEAST_GAIN..=MOST_GAIN).contains(&zone.gain)
    };
    instrument.zones.len() <= MAX_ZONES && instrument.zones.iter().all(fits)
}

pub fn write(instrument: &Instrument) -> String {
    let mut text = String::new();
    for zone in &instrument.zones {
        text.extend((!text.is_empty()).then_some(BETWEEN_ZONES));
        text += &to_base64(&write_heading(zone));
        text.push(AFTER_HEADING);
        text += &to_base64(zone.recording.bytes());
    }
    text
}

pub fn read(text: &str) -> Result<Instrument, Fault> {
    ensure(text.len() <= MAX_TEXT_BYTES, "it is over 32 MB long")?;
    let parts = Vec::from_iter(text.split(BETWEEN_ZONES).take(MAX_ZONES + 1));
    ensure(parts.len() <= MAX_ZONES, "it has over 32 recordings")?;
    let (mut headings, mut recordings) = (Vec::new(), Vec::new());
    for part in parts {
        let (heading, recording) =
            (part.split_once(AFTER_HEADING)).ok_or_else(|| damaged("it is cut short"))?;
        headings.push(heading);
        recordings.push(from_base64(recording)?);
    }
    let stored = Vec::from_iter((recordings.iter()).map(|it| (Sha256::digest(it).into(), &it[..])));
    let recordings = cache::unpack(&stored, MAX_DECODED_BYTES)?;
    let zones = (headings.into_iter().zip(recordings))
        .map(|(heading, recording)| read_heading(&from_base64(heading)?, recording));
    let storage = Storage {
        is_format_2: true,
        ..Storage::default()
    };
    Instrument::checked(zones.collect::<Result<_, _>>()?, storage)
}

fn write_heading(zone: &Zone) -> Vec<u8> {
    let mut bytes = Writer::default();
    let [start, end] = zone.loop_seconds;
    for number in [zone.root, zone.gain, start, end] {
        bytes.real(number);
    }
    for range in [&zone.keys, &zone.velocities] {
        bytes.0.extend([range.start(), range.end()]);
    }
    bytes.0.push(zone.sustains.into());
    bytes.block(zone.name.as_bytes());
    bytes.0
}

/// Every heading was written with its fields in range, so one that is not has been changed.
fn read_heading(heading: &[u8], recording: Arc<Recording>) -> Result<Zone, Fault> {
    let mut bytes = Reader(heading);
    let mut zone = Zone {
        root: bytes.real()?,
        gain: bytes.real()?,
        loop_seconds: [bytes.real()?, bytes.real()?],
        keys: bytes.byte()?..=bytes.byte()?,
        velocities: bytes.byte()?..=bytes.byte()?,
        sustains: bytes.byte()? != 0,
        name: bytes.text()?,
        ..Zone::new(recording)
    };
    zone.tidy();
    let is_in_range =
        write_heading(&zone) == heading && (LEAST_GAIN..=MOST_GAIN).contains(&zone.gain);
    ensure(is_in_range, "a zone's heading is out of range")?;
    Ok(zone)
}
