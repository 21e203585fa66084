//! An instrument as bytes, for presets and states of format 3 and for its own file.
//!
//! ```text
//! version, the table (deflated), the SHA-256 of those, then each embedded recording
//! ```
//!
//! The table holds the SHA-256 of each recording, so every byte is checked.

use std::collections::HashMap;
use std::sync::Arc;

use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::decompress_to_vec_with_limit;
use sha2::{Digest as _, Sha256};

use super::table::{Field, read_zone, zone_bytes};
use super::{Digest, Instrument, Origin, Storage, StoredFile, cache};
use crate::file::Fault;
use crate::model::bytes::{Reader, Writer, damaged, ensure};
use crate::model::{MAX_DECODED_BYTES, MAX_RECORDINGS, MAX_ZONES, Recording, Zone};

const VERSION: u8 = 1;
const DEFLATE_EFFORT: u8 = 1;

/// The most zones, each with the longest name and velocity curve, take a third of this.
const MAX_TABLE_BYTES: usize = 64 << 20;

/// The recordings that `file` holds are only named.
pub fn write(instrument: &Instrument, file: Option<&StoredFile>) -> Vec<u8> {
    let is_embedded =
        |it: &Recording| file.is_none_or(|file| !file.recordings.contains(it.digest()));
    let recordings = instrument.recordings();
    let mut table = Writer::default();
    instrument.origin().cloned().write(&mut table);
    file.map(|it| it.id).write(&mut table);
    table.whole(recordings.len() as u32);
    for recording in recordings {
        (*recording.digest(), is_embedded(recording)).write(&mut table);
    }
    let indices: HashMap<_, _> = recordings.iter().map(|it| it.digest()).zip(0..).collect();
    table.whole(instrument.zones.len() as u32);
    for zone in &instrument.zones {
        table.whole(indices[zone.recording.digest()]);
        table.0.extend(zone_bytes(zone));
    }

    let mut bytes = Writer(vec![VERSION]);
    bytes.block(&compress_to_vec(&table.0, DEFLATE_EFFORT));
    bytes.0.extend(Sha256::digest(&bytes.0));
    for recording in recordings.iter().filter(|it| is_embedded(it)) {
        bytes.block(recording.bytes());
    }
    bytes.0
}

/// An instrument's bytes, with the table checked and nothing unpacked.
pub struct Parsed<'a> {
    pub origin: Option<Arc<Origin>>,
    pub file: Option<Arc<StoredFile>>,
    /// Each recording's digest, with its bytes if it is embedded.
    recordings: Vec<(Digest, Option<&'a [u8]>)>,
    /// The rest of the table.
    zones: Vec<u8>,
}

impl<'a> Parsed<'a> {
    pub fn new(all: &'a [u8]) -> Result<Self, Fault> {
        let mut bytes = Reader(all);
        let (version, deflated) = (bytes.byte()?, bytes.block()?);
        let checksum: Digest = Sha256::digest(&all[..all.len() - bytes.0.len()]).into();
        ensure(
            Digest::read(&mut bytes)? == checksum,
            "its checksum does not match",
        )?;
        if version != VERSION {
            return Err(Fault::new("the instrument needs a newer version of Argand"));
        }
        let table = decompress_to_vec_with_limit(deflated, MAX_TABLE_BYTES)
            .map_err(|_| damaged("it does not unpack"))?;
        let mut table = Reader(&table);
        let (origin, id) = <(Option<Origin>, Option<Digest>)>::read(&mut table)?;
        let mut recordings = Vec::new();
        for _ in 0..table.count(MAX_RECORDINGS)? {
            let (digest, is_embedded) = <(Digest, bool)>::read(&mut table)?;
            ensure(is_embedded || id.is_some(), "it names no file")?;
            recordings.push((digest, is_embedded.then(|| bytes.block()).transpose()?));
        }
        ensure(bytes.0.is_empty(), "something follows its end")?;
        let in_file = recordings.iter().filter(|it| it.1.is_none());
        let file = id.map(|id| StoredFile {
            id,
            recordings: in_file.map(|it| it.0).collect(),
        });
        Ok(Self {
            origin: origin.map(Arc::new),
            file: file.map(Arc::new),
            recordings,
            zones: table.0.into(),
        })
    }

    /// Unpacks these of its recordings, which must be embedded.
    pub fn unpack<'b>(
        &self,
        digests: impl IntoIterator<Item = &'b Digest>,
    ) -> Result<Vec<Arc<Recording>>, Fault> {
        let by_digest: HashMap<_, _> = self.recordings.iter().copied().collect();
        let with_bytes = |digest: &Digest| Some((*digest, (*by_digest.get(digest)?)?));
        let stored: Option<Vec<_>> = digests.into_iter().map(with_bytes).collect();
        let stored = stored.ok_or_else(|| Fault::new("it holds another instrument"))?;
        cache::unpack(&stored, MAX_DECODED_BYTES)
    }

    /// A zone whose recording is neither embedded nor in use takes the one that `by_name` gives.
    pub fn zones(
        &self,
        by_name: impl Fn(&str) -> Option<Arc<Recording>>,
    ) -> Result<Vec<Zone>, Fault> {
        let embedded = self.recordings.iter().filter(|it| it.1.is_some());
        let _in_use = self.unpack(embedded.map(|it| &it.0))?;
        let mut table = Reader(&self.zones);
        let zones = (0..table.count(MAX_ZONES)?).map(|_| {
            let listed = self.recordings.get(table.whole()? as usize);
            // A zone's bytes begin with its name.
            let name = Reader(table.0).text()?;
            let recording = (listed.and_then(|it| cache::get(&it.0).or_else(|| by_name(&name))))
                .ok_or_else(|| damaged("a zone has no recording"))?;
            read_zone(&mut table, recording)
        });
        let zones = zones.collect::<Result<_, _>>()?;
        ensure(table.0.is_empty(), "something follows its zones")?;
        Ok(zones)
    }

    /// The recordings of its file must be in use already.
    pub fn into_instrument(self) -> Result<Instrument, Fault> {
        let zones = self.zones(|_| None)?;
        let storage = Storage {
            origin: self.origin,
            file: self.file,
            ..Storage::default()
        };
        Instrument::checked(zones, storage)
    }
}
