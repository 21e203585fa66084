//! Users' files: reading within a size limit, decoding text, and writing atomically.

mod decode;
mod error;
mod replace;
mod walk;

pub use decode::decode;
pub use error::{Fault, FileError, quoted, suggestion};
pub use replace::Draft;
pub use walk::{has_extension, walk};

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub const MEBIBYTE: u64 = 1 << 20;

/// The size limit of a scale or mapping, and of a preset without its recordings.
pub const MAX_TEXT_BYTES: u64 = MEBIBYTE;

/// Reads a text file in any common encoding and hands it to `parse`.
pub fn load<T>(path: &Path, parse: impl FnOnce(&str) -> Result<T, Fault>) -> Result<T, FileError> {
    load_within(path, MAX_TEXT_BYTES, parse)
}

/// As [`load`], with another limit.
pub fn load_within<T>(
    path: &Path,
    max_bytes: u64,
    parse: impl FnOnce(&str) -> Result<T, Fault>,
) -> Result<T, FileError> {
    let read = || {
        // Reading stops just past the limit, so an endless stream is refused as quickly as any.
        let bytes = first_bytes(path, max_bytes + 1)?;
        check_size(bytes.len() as u64, max_bytes)?;
        parse(&decode::decode(&bytes)?)
    };
    read().map_err(|fault| fault.in_file(path))
}

/// The text in the first `count` bytes of a file, and whether the file ended before them. If it did
/// not, the last line may be cut short.
pub fn first_text(path: &Path, count: u64) -> Result<(String, bool), Fault> {
    let bytes = first_bytes(path, count)?;
    Ok((decode::decode(&bytes)?, (bytes.len() as u64) < count))
}

fn first_bytes(path: &Path, count: u64) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    open(path)?.take(count).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub fn open(path: &Path) -> Result<File, Fault> {
    if path.is_dir() {
        return Err(Fault::new("this is a folder, not a file"));
    }
    Ok(File::open(path)?)
}

/// The trimmed lines with their numbers, whether they end in LF, CRLF or CR.
pub fn lines(text: &str) -> Result<impl Iterator<Item = (usize, &str)>, Fault> {
    lines_within(text, MAX_TEXT_BYTES)
}

/// As [`lines`], with another limit.
pub fn lines_within(
    text: &str,
    max_bytes: u64,
) -> Result<impl Iterator<Item = (usize, &str)>, Fault> {
    check_size(text.len() as u64, max_bytes)?;
    // Byte-order marks survive pasting and joining, and DOS ended its files with Ctrl-Z.
    let invisible = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}');
    let lines = (text.lines())
        .flat_map(|line| line.trim_end_matches('\r').split('\r'))
        .map(move |line| line.trim_matches(invisible));
    Ok((1..).zip(lines))
}

/// Users' text on one line, with no control characters.
pub fn one_line(text: &str) -> String {
    let breaks = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    text.replace(breaks, " ").trim().to_owned()
}

/// A name in lower case without spaces or punctuation, so that `odd_even` matches `Odd/Even`.
pub fn spelling(name: &str) -> String {
    let letters = name.chars().filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

pub fn check_size(bytes: u64, max_bytes: u64) -> Result<(), Fault> {
    if bytes > max_bytes {
        let limit = max_bytes / MEBIBYTE;
        return Err(Fault::new(format!("larger than the limit of {limit} MiB")));
    }
    Ok(())
}

#[cfg(test)]
mod tests;
