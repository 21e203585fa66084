//! A SoundFont's samples: 16 or 24 bits in SoundFont 2, and Ogg Vorbis in SoundFont 3.

use std::f32::consts::{FRAC_PI_4, SQRT_2};
use std::ops::Range;
use std::sync::Arc;

use super::riff::{Riff, name_of, u16_at, u32_at};
use crate::analysis::{self, Take};
use crate::file::{self, Fault, MEBIBYTE};
use crate::model::MAX_SECONDS;

const MAX_COMPRESSED_BYTES: u64 = 64 * MEBIBYTE;
/// An Ogg page is shorter than this.
const OGG_PAGE_BYTES: u64 = 1 << 16;
const MAX_RATE_HERTZ: u32 = 1_536_000;

/// The bits of a sample's type.
pub const RIGHT: u16 = 2;
pub const LEFT: u16 = 4;
const COMPRESSED: u16 = 0x10;
pub const IN_ROM: u16 = 0x8000;

#[derive(Clone, Debug)]
pub struct Header {
    pub name: String,
    /// Within the sample data: in frames, or in bytes if it is compressed.
    span: Range<u64>,
    /// In frames from the sample's start.
    pub loop_frames: [i64; 2],
    pub rate: u32,
    pub root: u8,
    pub correction_cents: i8,
    pub kind: u16,
}

impl Header {
    pub fn parse(record: &[u8]) -> Self {
        let [start, end, loop_start, loop_end, rate] =
            [20, 24, 28, 32, 36].map(|at| u32_at(record, at));
        let kind = u16_at(record, 44);
        let loop_origin = if kind & COMPRESSED == 0 {
            start.into()
        } else {
            0
        };
        Self {
            name: name_of(record),
            span: start.into()..end.into(),
            loop_frames: [loop_start, loop_end].map(|it| i64::from(it) - loop_origin),
            rate,
            // 255 marks a sound with no pitch.
            root: if record[40] <= 127 { record[40] } else { 60 },
            correction_cents: record[41] as i8,
            kind,
        }
    }

    fn is_compressed(&self) -> bool {
        self.kind & COMPRESSED != 0
    }

    /// Where its data lies in the file.
    fn bytes(&self, riff: &Riff) -> Result<Range<u64>, Fault> {
        let data = riff.chunk(b"smpl").unwrap_or_default();
        let width = if self.is_compressed() { 1 } else { 2 };
        let [start, end] = [self.span.start, self.span.end].map(|it| data.start + it * width);
        if start >= end.min(data.end) {
            return Err(Fault::new(
                "the sample is empty, or lies outside the file's sound",
            ));
        }
        if !(1..=MAX_RATE_HERTZ).contains(&self.rate) {
            return Err(Fault::new(format!("its sample rate is {} Hz", self.rate)));
        }
        Ok(start..end.min(data.end))
    }

    pub fn frames(&self, riff: &Riff) -> Result<u64, Fault> {
        let Range { start, end } = self.bytes(riff)?;
        if !self.is_compressed() {
            return Ok((end - start) / 2);
        }
        // The last page's header counts the frames up to its end.
        let tail = riff.bytes(end.saturating_sub(OGG_PAGE_BYTES).max(start)..end)?;
        let page = tail.windows(14).rfind(|it| it.starts_with(b"OggS\0"));
        let frames = page.map(|it| u32_at(it, 6).into());
        frames.ok_or_else(|| Fault::new("the compressed sample is not Ogg Vorbis"))
    }

    fn load(&self, riff: &Riff) -> Result<Vec<f32>, Fault> {
        let Range { start, end } = self.bytes(riff)?;
        if self.is_compressed() {
            file::check_size(end - start, MAX_COMPRESSED_BYTES)?;
            let take = analysis::read_bytes(&self.name, riff.bytes(start..end)?)?;
            return Ok(take.channels.into_iter().next().unwrap_or_default());
        }
        // A little more than the longest recording, so that a longer sample shows as such.
        let frames = ((end - start) / 2).min((MAX_SECONDS as u64 + 1) * u64::from(self.rate));
        let high = riff.bytes(start..start + 2 * frames)?;
        let low = match riff.chunk(b"sm24") {
            Some(low) if low.start + self.span.start + frames <= low.end => {
                let start = low.start + self.span.start;
                riff.bytes(start..start + frames)?
            }
            _ => vec![0; frames as usize],
        };
        Ok((high.chunks_exact(2).zip(low))
            .map(|(high, low)| {
                i32::from_le_bytes([0, low, high[0], high[1]]) as f32 / 2f32.powi(31)
            })
            .collect())
    }
}

/// One sample, or two that are mixed to stereo.
#[derive(Debug)]
pub struct Sound {
    pub riff: Arc<Riff>,
    pub first: Header,
    /// The other of a pair, and the pans of both, from −1 to 1.
    pub second: Option<(Header, [f32; 2])>,
}

impl Sound {
    pub fn seconds(&self) -> Result<f32, Fault> {
        Ok(self.first.frames(&self.riff)? as f32 / self.first.rate as f32)
    }

    pub fn load(&self) -> Result<Take, Fault> {
        let mut channels = vec![self.first.load(&self.riff)?];
        if let Some((second, pans)) = &self.second {
            channels.push(second.load(&self.riff)?);
            channels = [-1.0, 1.0]
                .map(|side| mix(&channels, pans.map(|it| it * side)))
                .into();
        }
        let frames = channels[0].len() as i64;
        let [start, end] = self
            .first
            .loop_frames
            .map(|it| it.clamp(0, frames) as usize);
        Ok(Take {
            channels,
            rate: self.first.rate,
            header_root: Some(
                f32::from(self.first.root) - f32::from(self.first.correction_cents) / 100.0,
            ),
            looped: (start < end).then_some([start, end]),
            ..Take::default()
        })
    }
}

/// One channel of the mix. A pan of 1 is towards that channel, and one of 0 gives a gain of 1.
fn mix(samples: &[Vec<f32>], pans: [f32; 2]) -> Vec<f32> {
    let mut mixed = vec![0.0; samples.iter().map(Vec::len).max().unwrap_or(0)];
    for (samples, pan) in samples.iter().zip(pans) {
        let gain = SQRT_2 * (FRAC_PI_4 * (1.0 + pan)).sin();
        (mixed.iter_mut().zip(samples)).for_each(|(sum, value)| *sum += gain * value);
    }
    mixed
}
