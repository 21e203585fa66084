//! Decodes bytes as text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Fault;

/// Reads UTF-8 and UTF-16, with or without a byte-order mark. Anything else is taken as
/// Windows-1252, which contains Latin-1: a wrong guess can garble a description, but never a
/// number.
pub fn decode(bytes: &[u8]) -> Result<String, Fault> {
    let encoding = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(Fault::new("the encoding is UTF-32: save it as UTF-8"));
        }
        _ if let Some((marked, _)) = Encoding::for_bom(bytes) => marked,
        [1..=0x7f, 0, ..] => UTF_16LE,
        [0, 1..=0x7f, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    let (text, _) = encoding.decode_with_bom_removal(bytes);
    let text = text.trim_end_matches('\0');
    if text.contains('\0') {
        Err(Fault::new("not a text file: it holds NUL bytes"))
    } else if text.starts_with(r"{\rtf") {
        Err(Fault::new("this is rich text (RTF): save it as plain text"))
    } else {
        Ok(text.to_owned())
    }
}
