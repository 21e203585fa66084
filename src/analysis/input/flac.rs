//! FLAC frames, found by their checksums and handed to the decoder one by one. `symphonia`'s own
//! reader refuses a file for a faulty tag, and drops frames that differ from the stream's header or
//! that a tag follows.

use symphonia::core::checksum::{Crc8Ccitt, Crc16Ansi};
use symphonia::core::codecs::audio::well_known::CODEC_ID_FLAC;
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder};
use symphonia::core::io::Monitor;
use symphonia::core::packet::Packet;

use super::chunks::big_endian;
use super::decode::{decoder, explain};
use super::decoded::{Decoded, check_length};
use super::mp3::is_tag;
use super::sampler::{self, Header};
use super::{cut_short, damaged};
use crate::file::Fault;

const MARKER: &[u8] = b"fLaC";

/// By a frame's codes from 1.
const RATES_HERTZ: [u32; 11] = [
    88_200, 176_400, 192_000, 8000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 96_000,
];

/// Each change needs a new decoder.
const MOST_FORMATS: usize = 1000;

/// The stream's header, `STREAMINFO`. A frame may overrule its rate and channels.
#[derive(Clone, Copy, PartialEq)]
struct Format {
    rate: u32,
    channels: u8,
    bits: u8,
    /// 0 if it is not known.
    frames: u64,
}

impl Format {
    fn of_stream(bytes: &[u8]) -> Option<Self> {
        let fields = u64::from_be_bytes(*bytes.get(18..)?.first_chunk()?);
        Some(Self {
            rate: (fields >> 44) as u32,
            channels: (fields >> 41 & 7) as u8 + 1,
            bits: (fields >> 36 & 31) as u8 + 1,
            frames: fields & ((1 << 36) - 1),
        })
    }

    /// The format of the frame that begins here, if its header is valid.
    fn of_frame(self, bytes: &[u8]) -> Option<Self> {
        let &[
            0xff,
            0xf8 | 0xf9,
            codes @ 0x10..=0xff,
            layout @ 0..0xb0,
            number,
            ..,
        ] = bytes
        else {
            return None;
        };
        let size_bytes = [6, 7]
            .iter()
            .position(|&it| it == codes >> 4)
            .map_or(0, |it| it + 1);
        let at = 4 + (number.leading_ones() as usize).max(1) + size_bytes;
        let (rate, rate_bytes) = match usize::from(codes & 15) {
            0 => (self.rate, 0),
            12 => (1000 * big_endian(bytes, at, 1)?, 1),
            13 => (big_endian(bytes, at, 2)?, 2),
            14 => (10 * big_endian(bytes, at, 2)?, 2),
            code => (*RATES_HERTZ.get(code - 1)?, 0),
        };
        let mut checksum = Crc8Ccitt::new(0);
        checksum.process_buf_bytes(bytes.get(..=at + rate_bytes)?);
        (checksum.crc() == 0).then_some(Self {
            rate,
            channels: if layout < 0x80 { (layout >> 4) + 1 } else { 2 },
            ..self
        })
    }

    /// One that takes blocks of any size.
    fn decoder(self) -> Result<Box<dyn AudioDecoder>, Fault> {
        let fields = u64::from(self.rate) << 44
            | u64::from(self.channels - 1) << 41
            | u64::from(self.bits - 1) << 36;
        let header = [
            &[0, 16, 0xff, 0xff][..],
            &[0; 6],
            &fields.to_be_bytes(),
            &[0; 16],
        ]
        .concat();
        let mut parameters = AudioCodecParameters::new();
        decoder(
            parameters
                .for_codec(CODEC_ID_FLAC)
                .with_extra_data(header.into()),
            false,
        )
    }
}

/// The length by the header.
pub fn seconds(start: &[u8]) -> Option<f64> {
    let format = Format::of_stream(start).filter(|it| it.frames > 0)?;
    Some(format.frames as f64 / f64::from(format.rate))
}

pub fn decode(mut bytes: &[u8]) -> Result<(Decoded, Header), Fault> {
    let (mut whole, mut header, mut formats) = (Decoded::default(), None, 0);
    // Files that were joined end to end each begin with the marker.
    while bytes.starts_with(MARKER) && !whole.is_full() {
        let stream = Format::of_stream(bytes).ok_or_else(cut_short)?;
        let (sampler_header, rest) = read_blocks(bytes, stream)?;
        (bytes, header) = (rest, header.or(sampler_header));
        let mut frames = 0;
        while let Some(format) = stream.of_frame(bytes).filter(|_| !whole.is_full()) {
            formats += 1;
            if formats > MOST_FORMATS {
                return Err(damaged(&format!(
                    "its format changes more than {MOST_FORMATS} times"
                )));
            }
            let part = decode_frames(&mut bytes, stream, format)?;
            frames += part.frames() as u64;
            whole.append(part);
        }
        if !whole.is_full() {
            check_length(frames, stream.frames)?.inspect(|it| whole.warn(it));
        }
    }
    Ok((whole, header.unwrap_or_default()))
}

/// A sampler's header, if a block keeps that chunk of a WAV file, and the bytes from the first frame.
fn read_blocks(bytes: &[u8], stream: Format) -> Result<(Option<Header>, &[u8]), Fault> {
    let (mut header, mut at) = (None, MARKER.len());
    while let Some(length) = big_endian(bytes, at + 1, 3).filter(|_| bytes[at] != 0xff) {
        let Some(block) = bytes.get(at + 4..at + 4 + length as usize) else {
            break;
        };
        if let Some(chunk) = block.strip_prefix(b"riffsmpl") {
            header = chunk.get(4..).map(sampler::from_smpl);
        }
        let is_last = bytes[at] >= 0x80;
        at += 4 + block.len();
        if is_last {
            break;
        }
    }
    let first = (at..bytes.len()).find(|&it| stream.of_frame(&bytes[it..]).is_some());
    Ok((header, &bytes[first.unwrap_or(bytes.len())..]))
}

/// Takes frames off the front of `bytes` for as long as they have one format.
fn decode_frames(bytes: &mut &[u8], stream: Format, format: Format) -> Result<Decoded, Fault> {
    let mut part = Decoded::new(format.rate, format.channels.into())?;
    let (mut decoder, mut samples) = (format.decoder()?, Vec::<f32>::new());
    while stream.of_frame(bytes) == Some(format) && !part.is_full() {
        let length = match frame_end(bytes, stream)? {
            End::At(length) => length,
            End::Doubtful => {
                part.warn("its last frame is damaged, or unknown data follows it");
                bytes.len()
            }
            End::Missing => {
                part.warn("its last frame is cut short or damaged, and is left out");
                *bytes = &[];
                break;
            }
        };
        let (frame, rest) = bytes.split_at(length);
        let packet = Packet::new(0, Default::default(), Default::default(), frame);
        let decoded = decoder.decode(&packet).map_err(explain)?;
        decoded.copy_to_vec_interleaved(&mut samples);
        part.push(&samples)?;
        *bytes = rest;
    }
    Ok(part)
}

enum End {
    /// After this many bytes. The last frame takes any tag with it, which the decoder ignores.
    At(usize),
    /// The checksum comes right somewhere, perhaps by chance, and nothing known follows.
    Doubtful,
    Missing,
}

/// A frame ends where its checksum comes right and another frame, a tag or the end follows.
fn frame_end(bytes: &[u8], stream: Format) -> Result<End, Fault> {
    let (mut checksum, mut end) = (Crc16Ansi::new(0), End::Missing);
    for (at, &byte) in bytes.iter().enumerate() {
        checksum.process_byte(byte);
        if checksum.crc() == 0 {
            let rest = &bytes[at + 1..];
            if stream.of_frame(rest).is_some() || rest.starts_with(MARKER) {
                return Ok(End::At(at + 1));
            } else if rest.is_empty() || is_tag(rest) {
                end = End::At(bytes.len());
                break;
            }
            end = End::Doubtful;
        }
    }
    // A picture in a tag may hold one such header by chance, but hardly two.
    let is_like_first = |&at: &usize| {
        bytes[at..].starts_with(&bytes[..3]) && stream.of_frame(&bytes[at..]).is_some()
    };
    match (1..bytes.len()).filter(is_like_first).nth(1) {
        Some(_) => Err(damaged(
            "a frame fails its checksum, or a tag lies between two",
        )),
        None => Ok(end),
    }
}
