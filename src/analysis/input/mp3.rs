//! MP3 frames, picked out from among tags and padding and handed to the decoder as clean streams.

use super::decode::decode_bytes;
use super::decoded::{Decoded, READ_SECONDS};
use super::kind::tag_bytes;
use crate::file::Fault;

/// By the header's index, for MPEG-1 and for MPEG-2 and 2.5.
const KILOBITS_PER_SECOND: [[usize; 14]; 2] = [
    [
        32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320,
    ],
    [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
];

/// This many frames in a row do not occur by chance.
const RUN_FRAMES: usize = 4;

/// Each needs a decoder of its own.
const MOST_STREAMS: usize = 1000;

#[derive(Clone, Copy)]
struct Frame {
    bytes: usize,
    samples: usize,
    /// The rate, and whether it is mono.
    format: (usize, bool),
}

impl Frame {
    /// A whole frame of layer 3.
    fn at(bytes: &[u8]) -> Option<Self> {
        let &[0xff, second @ 0xe0..=0xff, third, fourth, ..] = bytes else {
            return None;
        };
        let halvings = match second & 0x1e {
            0x1a => 0,
            0x12 => 1,
            0x02 => 2,
            _ => return None,
        };
        let rate = [44_100, 48_000, 32_000].get(usize::from(third >> 2 & 3))? >> halvings;
        let index = usize::from(third >> 4).checked_sub(1)?;
        let kilobits = KILOBITS_PER_SECOND[usize::from(halvings > 0)].get(index)?;
        let samples = if halvings == 0 { 1152 } else { 576 };
        let frame = Self {
            bytes: samples * kilobits * 125 / rate + usize::from(third >> 1 & 1),
            samples,
            format: (rate, fourth >> 6 == 3),
        };
        (frame.bytes <= bytes.len()).then_some(frame)
    }
}

/// The frames of one format that follow one another from the first byte, and the bytes after them.
fn run(mut bytes: &[u8]) -> (usize, &[u8]) {
    let (first, mut count) = (Frame::at(bytes).map(|it| it.format), 0);
    while let Some(frame) =
        Frame::at(bytes).filter(|it| Some(it.format) == first && count < RUN_FRAMES)
    {
        (bytes, count) = (&bytes[frame.bytes..], count + 1);
    }
    (count, bytes)
}

pub fn has_run(bytes: &[u8]) -> bool {
    run(bytes).0 == RUN_FRAMES
}

/// Whether frames begin here: a run of them, or the few that are all of a brief sound.
pub fn begins(bytes: &[u8]) -> bool {
    let (count, rest) = run(bytes);
    count == RUN_FRAMES || count > 0 && (rest.is_empty() || is_tag(rest))
}

pub fn is_tag(bytes: &[u8]) -> bool {
    [&b"TAG"[..], b"ID3", b"APETAGEX", b"LYRICS"]
        .iter()
        .any(|it| bytes.starts_with(it))
}

pub fn decode(mut bytes: &[u8]) -> Result<Decoded, Fault> {
    let (mut streams, mut format, mut seconds) = (Vec::<Vec<u8>>::new(), None, 0.0);
    let (mut is_in_step, mut is_in_tag, mut has_gap, mut is_damaged) = (false, false, false, false);
    // A little more is taken, since the encoder's delay is still to be cut off.
    while !bytes.is_empty() && seconds < f64::from(READ_SECONDS + 1) {
        let follows = |it: &Frame| is_in_step && format == Some(it.format);
        let Some(frame) = Frame::at(bytes).filter(|it| follows(it) || begins(bytes)) else {
            is_in_tag |= is_tag(bytes);
            has_gap |= !is_in_tag && bytes[0] != 0 && format.is_some();
            is_in_step = false;
            bytes = &bytes[tag_bytes(bytes).unwrap_or(1).min(bytes.len())..];
            continue;
        };
        let (taken, rest) = bytes.split_at(frame.bytes);
        // An encoder begins each file with a frame that gives its length and delay.
        let is_heading = [13, 21, 36]
            .iter()
            .any(|&at| matches!(taken.get(at..at + 4), Some(b"Xing" | b"Info")));
        if format != Some(frame.format) || is_heading {
            streams.push(Vec::new());
        }
        if streams.len() > MOST_STREAMS {
            return Err(super::damaged(&format!(
                "its format changes more than {MOST_STREAMS} times"
            )));
        }
        streams
            .last_mut()
            .into_iter()
            .for_each(|it| it.extend(taken));
        seconds += frame.samples as f64 / frame.format.0 as f64;
        is_damaged |= has_gap;
        (bytes, format, is_in_step, is_in_tag, has_gap) =
            (rest, Some(frame.format), true, false, false);
    }
    let mut whole = Decoded::default();
    for stream in streams {
        whole.append(decode_bytes(stream, None)?);
    }
    if is_damaged {
        whole.warn("the file is damaged, and what lay between two of its frames is left out");
    }
    Ok(whole)
}
