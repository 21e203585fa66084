//! Writes samples to a WAV file, and measures their peak.

use std::fs::File;
use std::io::BufWriter;

use hound::{SampleFormat, WavSpec, WavWriter};

use super::Outcome;

/// A WAV file counts its bytes in 32 bits, and its header is among them.
const MAX_DATA_BYTES: u64 = u32::MAX as u64 - 128;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Bits {
    #[value(name = "16")]
    Integer16 = 16,
    #[value(name = "24")]
    Integer24 = 24,
    #[value(name = "32")]
    Float32 = 32,
}

impl Bits {
    pub fn name(self) -> &'static str {
        match self {
            Self::Integer16 => "16-bit",
            Self::Integer24 => "24-bit",
            Self::Float32 => "32-bit float",
        }
    }

    /// Refuses more frames than a stereo file can hold.
    pub fn check_length(self, frames: u64, rate_hertz: u32) -> Outcome {
        let max_frames = MAX_DATA_BYTES / (2 * self as u64 / 8);
        if frames <= max_frames {
            return Ok(());
        }
        let minutes = max_frames / u64::from(rate_hertz) / 60;
        Err(format!(
            "too long for WAV, whose limit of 4 GiB is {minutes} minutes at {rate_hertz} Hz, {}",
            self.name()
        )
        .into())
    }
}

#[derive(Clone, Copy, Default)]
pub struct Measures {
    pub frames: u64,
    /// Before any clipping.
    pub peak: f32,
    pub clipped_samples: u64,
}

pub struct Wav<'a> {
    writer: WavWriter<BufWriter<&'a File>>,
    bits: Bits,
    measures: Measures,
}

impl<'a> Wav<'a> {
    pub fn new(file: &'a File, rate_hertz: u32, bits: Bits) -> Outcome<Self> {
        let spec = WavSpec {
            channels: 2,
            sample_rate: rate_hertz,
            bits_per_sample: bits as u16,
            sample_format: match bits {
                Bits::Float32 => SampleFormat::Float,
                _ => SampleFormat::Int,
            },
        };
        Ok(Self {
            writer: WavWriter::new(BufWriter::with_capacity(1 << 16, file), spec)?,
            bits,
            measures: Measures::default(),
        })
    }

    pub fn write(&mut self, left: &[f32], right: &[f32]) -> Outcome {
        self.measures.frames += left.len() as u64;
        (self.bits).check_length(self.measures.frames, self.writer.spec().sample_rate)?;
        for (&left, &right) in left.iter().zip(right) {
            self.write_sample(left)?;
            self.write_sample(right)?;
        }
        Ok(())
    }

    pub fn finish(self) -> Outcome<Measures> {
        self.writer.finalize()?;
        Ok(self.measures)
    }

    /// Integers are rounded, not dithered: silence stays zero, and dither belongs to mastering.
    fn write_sample(&mut self, sample: f32) -> hound::Result<()> {
        self.measures.peak = self.measures.peak.max(sample.abs());
        if self.bits == Bits::Float32 {
            return self.writer.write_sample(sample);
        }
        self.measures.clipped_samples += u64::from(sample.abs() > 1.0);
        let full_scale = 1 << (self.bits as u32 - 1);
        let rounded = (sample * full_scale as f32).round() as i32;
        self.writer
            .write_sample(rounded.clamp(-full_scale, full_scale - 1))
    }
}
