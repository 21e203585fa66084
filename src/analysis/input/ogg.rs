//! Ogg pages, checked and parted into the streams of a chain. `symphonia` would pass over a damaged
//! page in silence, and stop at the end of the first stream.

use std::collections::HashMap;

use symphonia::core::checksum::Crc32;
use symphonia::core::io::Monitor;

use super::chunks::little_endian;
use super::decode::decode_bytes;
use super::decoded::Decoded;
use super::{cut_short, damaged, not_read};
use crate::file::Fault;

const HEADER_BYTES: usize = 27;
const IS_FIRST: u8 = 2;
const IS_LAST: u8 = 4;

/// Each needs a decoder of its own.
const MOST_STREAMS: usize = 1000;

pub fn decode(mut bytes: &[u8]) -> Result<Decoded, Fault> {
    let (mut whole, mut stream, mut streams) = (Decoded::default(), Vec::new(), 0);
    let (mut next_numbers, mut flags) = (HashMap::new(), IS_FIRST);
    // Anything between the pages, such as a tag or padding, is passed over.
    while let Some(start) = bytes.windows(5).position(|it| it == b"OggS\0") {
        let Some(page) = page(&bytes[start..]) else {
            // Of a very long file only the start has been read, and that may be enough.
            whole.append(decode_bytes(stream, None).unwrap_or_default());
            return Some(whole).filter(Decoded::is_full).ok_or_else(cut_short);
        };
        check_page(page)?;
        if page[5] & IS_FIRST != 0 && flags & IS_FIRST == 0 {
            whole.append(decode_bytes(std::mem::take(&mut stream), None)?);
            next_numbers.clear();
            streams += 1;
            if whole.is_full() {
                return Ok(whole);
            } else if streams == MOST_STREAMS {
                return Err(damaged(&format!("it has more than {MOST_STREAMS} streams")));
            }
        }
        let [serial, number] = [14, 18].map(|at| little_endian(page, at, 4).unwrap_or(0));
        let expected = next_numbers.insert(serial, number.wrapping_add(1));
        if expected.is_some_and(|it| it < number) {
            return Err(damaged("a page of it is missing"));
        }
        stream.extend(page);
        (bytes, flags) = (&bytes[start + page.len()..], page[5]);
    }
    whole.append(decode_bytes(stream, None)?);
    if flags & IS_LAST == 0 && !whole.is_full() {
        whole.warn("its end is not marked, so it may be cut short");
    }
    Ok(whole)
}

/// `None` if the bytes end within it.
fn page(bytes: &[u8]) -> Option<&[u8]> {
    let count = usize::from(*bytes.get(HEADER_BYTES - 1)?);
    let segments = bytes.get(HEADER_BYTES..HEADER_BYTES + count)?;
    let body: usize = segments.iter().map(|&it| usize::from(it)).sum();
    bytes.get(..HEADER_BYTES + count + body)
}

fn check_page(page: &[u8]) -> Result<(), Fault> {
    let mut checksum = Crc32::new(0);
    for part in [&page[..22], &[0; 4], &page[26..]] {
        checksum.process_buf_bytes(part);
    }
    let body = &page[HEADER_BYTES + usize::from(page[HEADER_BYTES - 1])..];
    match body {
        _ if little_endian(page, 22, 4) != Some(checksum.crc()) => {
            Err(damaged("a page fails its checksum"))
        }
        _ if page[5] & IS_FIRST == 0 => Ok(()),
        _ if body.starts_with(b"OpusHead") => Err(not_read("Opus")),
        _ if body.starts_with(b"Speex") => Err(not_read("Speex")),
        _ => Ok(()),
    }
}
