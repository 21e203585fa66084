//! Reads one file at many positions at once, each through a small buffer of its own.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

const BUFFER_BYTES: u64 = 1024;
const MAX_WARNINGS: usize = 10;

/// The open file, and the warnings about damage found in it so far.
pub struct MidiFile<R> {
    reader: R,
    pub len: u64,
    warnings: Vec<String>,
    unlisted_warnings: usize,
}

impl<R: Read + Seek> MidiFile<R> {
    pub fn new(mut reader: R) -> io::Result<Self> {
        Ok(Self {
            len: reader.seek(SeekFrom::End(0))?,
            reader,
            warnings: Vec::new(),
            unlisted_warnings: 0,
        })
    }

    pub fn into_reader(self) -> R {
        self.reader
    }

    pub fn warn(&mut self, warning: impl FnOnce() -> String) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(warning());
        } else {
            self.unlisted_warnings += 1;
        }
    }

    /// Runs `read` and discards its warnings. For reading ahead, since they will come again.
    pub fn without_warnings(&mut self, read: impl FnOnce(&mut Self)) {
        let (listed, unlisted) = (self.warnings.len(), self.unlisted_warnings);
        read(self);
        self.warnings.truncate(listed);
        self.unlisted_warnings = unlisted;
    }

    pub fn warnings(&self) -> Vec<String> {
        let unlisted = self.unlisted_warnings;
        let more = (unlisted > 0).then(|| format!("and {unlisted} more damaged places"));
        self.warnings.iter().cloned().chain(more).collect()
    }
}

/// A position in a byte range of the file. Reading past the range is an `UnexpectedEof`.
pub struct Cursor {
    pub position: u64,
    pub end: u64,
    buffer: Vec<u8>,
    buffer_start: u64,
}

impl Cursor {
    pub fn new(range: Range<u64>) -> Self {
        Self {
            position: range.start,
            end: range.end,
            buffer: Vec::new(),
            buffer_start: 0,
        }
    }

    pub fn remaining(&self) -> u64 {
        self.end.saturating_sub(self.position)
    }

    pub fn skip(&mut self, bytes: u64) -> io::Result<()> {
        if bytes > self.remaining() {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        self.position += bytes;
        Ok(())
    }

    pub fn byte(&mut self, file: &mut MidiFile<impl Read + Seek>) -> io::Result<u8> {
        let position = self.position;
        self.skip(1)?;
        if position.wrapping_sub(self.buffer_start) >= self.buffer.len() as u64 {
            // A track may claim more bytes than the file has, and then this read fails.
            let available = self.end.min(file.len).saturating_sub(position);
            self.buffer
                .resize(available.clamp(1, BUFFER_BYTES) as usize, 0);
            self.buffer_start = position;
            file.reader.seek(SeekFrom::Start(position))?;
            file.reader.read_exact(&mut self.buffer)?;
        }
        Ok(self.buffer[(position - self.buffer_start) as usize])
    }

    pub fn array<const N: usize>(
        &mut self,
        file: &mut MidiFile<impl Read + Seek>,
    ) -> io::Result<[u8; N]> {
        let mut bytes = [0; N];
        for byte in &mut bytes {
            *byte = self.byte(file)?;
        }
        Ok(bytes)
    }
}
