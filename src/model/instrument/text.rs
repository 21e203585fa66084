//! An instrument as one word of a preset or a state, and as the file that such a word may name.

use std::sync::Arc;

use super::format_3::{self, Parsed};
use super::{Instrument, Missing, Storage, StoredFile, cache, format_2};
use crate::file::Fault;
use crate::model::recording::{from_base64, to_base64};
use crate::model::{Recording, Zone};

/// Opens the text of format 3. Format 2 has no colon.
const TEXT_PREFIX: &str = "3:";
const FILE_PREFIX: &[u8] = b"Argand Instrument\n";

/// An instrument with more text than this is kept in a file, unless the user asks otherwise.
const LARGE_BYTES: usize = format_2::MAX_TEXT_BYTES;

/// The most text of one sound's instruments. The framework refuses a CLAP state over 256 MiB.
pub const MAX_EMBEDDED_BYTES: usize = 250_000_000;

impl Instrument {
    /// One word of letters, digits and `+/.,:`.
    pub fn text(&self) -> String {
        match &self.storage.missing {
            Some(missing) => missing.text.clone(),
            None if self.is_written_as_format_2() => format_2::write(self),
            None => TEXT_PREFIX.to_owned() + &to_base64(&format_3::write(self, self.file())),
        }
    }

    /// `read_file` is called if the text names a file whose recordings are not all in use already.
    /// If it fails, or gives other bytes than the file's, the instrument is [`Self::missing`].
    pub fn from_text_and_file(
        text: &str,
        read_file: impl FnOnce(&StoredFile) -> Result<Vec<u8>, Fault>,
    ) -> Result<Self, Fault> {
        check_embedded(text.len())?;
        let Some(base64) = text.strip_prefix(TEXT_PREFIX) else {
            return format_2::read(text);
        };
        let bytes = from_base64(base64)?;
        let parsed = Parsed::new(&bytes)?;
        let unpack_file = |file: &StoredFile| {
            let in_use: Option<Vec<_>> = file.recordings.iter().map(cache::get).collect();
            in_use.map_or_else(
                || parse_file(&read_file(file)?)?.unpack(&file.recordings),
                Ok,
            )
        };
        match parsed.file.as_deref().map(unpack_file).transpose() {
            Ok(_in_use) => parsed.into_instrument(),
            Err(Fault { cause, .. }) => {
                let text = text.to_owned();
                let storage = Storage {
                    origin: parsed.origin,
                    file: parsed.file,
                    missing: Some(Arc::new(Missing { cause, text })),
                    ..Storage::default()
                };
                Self::checked(vec![Zone::new(Arc::new(Recording::silent()?))], storage)
            }
        }
    }

    /// For a text that holds its recordings.
    pub fn from_text(text: &str) -> Result<Self, Fault> {
        Self::from_text_and_file(text, |_| Err(Fault::new("its file was not looked for")))
    }

    /// A missing instrument's zones and their corrections, on the recordings that `replace` gives
    /// for their names. `None` if it lacks one.
    pub fn with_replaced_recordings(
        &self,
        replace: impl Fn(&str) -> Option<Arc<Recording>>,
    ) -> Option<Vec<Zone>> {
        let text = self
            .storage
            .missing
            .as_ref()?
            .text
            .strip_prefix(TEXT_PREFIX)?;
        Parsed::new(&from_base64(text).ok()?)
            .ok()?
            .zones(replace)
            .ok()
    }

    /// The instrument as kept in a file, and that file's bytes.
    pub fn moved_to_file(&self) -> Result<(Self, Vec<u8>), Fault> {
        let mut moved = self.embedded_unchecked()?;
        let bytes = [FILE_PREFIX, &format_3::write(&moved, None)].concat();
        moved.storage.file = Some(Arc::new(StoredFile::of(&moved.recordings)));
        Ok((Self::assemble(moved.zones, moved.storage), bytes))
    }

    /// The instrument as it was when its file was written, embedded.
    pub fn from_file_bytes(bytes: &[u8]) -> Result<Self, Fault> {
        parse_file(bytes)?.into_instrument()
    }

    /// Whether `whole`, read from a file, is what this instrument's text names.
    pub fn is_file_of(&self, whole: &Self) -> bool {
        self.file()
            .is_some_and(|it| it.id == StoredFile::of(&whole.recordings).id)
    }

    /// The instrument with its recordings in its text, so that it needs no file.
    pub fn embedded(&self) -> Result<Self, Fault> {
        let embedded = self.embedded_unchecked()?;
        check_total([&embedded])?;
        Ok(embedded)
    }

    fn embedded_unchecked(&self) -> Result<Self, Fault> {
        let mut copy = self.with_zones(self.zones.clone())?;
        copy.storage.file = None;
        Ok(Self::assemble(copy.zones, copy.storage))
    }

    /// Whether its recordings belong in a file.
    pub fn is_large(&self) -> bool {
        text_bytes(self.recordings.iter()) > LARGE_BYTES
    }

    /// Whether more of them than that lie in its text.
    pub fn has_large_text(&self) -> bool {
        self.embedded_bytes() > LARGE_BYTES
    }

    /// The length of its recordings in [`Self::text`].
    fn embedded_bytes(&self) -> usize {
        let is_in_file = |it: &Recording| {
            self.file()
                .is_some_and(|file| file.recordings.contains(it.digest()))
        };
        text_bytes(self.recordings.iter().filter(|it| !is_in_file(it)))
    }

    fn is_written_as_format_2(&self) -> bool {
        self.storage.is_format_2 && self.file().is_none() && format_2::can_hold(self)
    }
}

fn text_bytes<'a>(recordings: impl Iterator<Item = &'a Arc<Recording>>) -> usize {
    recordings
        .map(|it| (4 * it.stored_bytes()).div_ceil(3))
        .sum()
}

fn parse_file(bytes: &[u8]) -> Result<Parsed<'_>, Fault> {
    let bytes = bytes.strip_prefix(FILE_PREFIX);
    Parsed::new(bytes.ok_or_else(|| Fault::new("this is no instrument of Argand's"))?)
}

/// The oldest format of presets and states that holds these as one sound's A and B.
pub fn first_format<'a>(instruments: impl Iterator<Item = &'a Instrument> + Clone) -> u32 {
    let bytes: usize = instruments.clone().map(Instrument::embedded_bytes).sum();
    match instruments.clone().next() {
        None => 1,
        Some(_) if bytes > format_2::MAX_TEXT_BYTES => 3,
        Some(_)
            if instruments
                .into_iter()
                .all(Instrument::is_written_as_format_2) =>
        {
            2
        }
        Some(_) => 3,
    }
}

/// Refuses instruments that are too large to be one sound's A and B.
pub fn check_total<'a>(instruments: impl IntoIterator<Item = &'a Instrument>) -> Result<(), Fault> {
    // The tables take the rest, which is more than the largest need.
    const TABLE_BYTES: usize = 10_000_000;
    check_embedded(
        TABLE_BYTES
            + instruments
                .into_iter()
                .map(Instrument::embedded_bytes)
                .sum::<usize>(),
    )
}

fn check_embedded(bytes: usize) -> Result<(), Fault> {
    if bytes > MAX_EMBEDDED_BYTES {
        let limit = MAX_EMBEDDED_BYTES / 1_000_000;
        return Err(Fault::new(format!(
            "a preset or project can hold {limit} MB of recordings, and these need more"
        )));
    }
    Ok(())
}
