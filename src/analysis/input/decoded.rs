//! Samples as they come from a decoder, whatever the format.

use super::{check_rate, cut_short};
use crate::analysis::resample::resample;
use crate::analysis::signal::check_numbers;
use crate::file::Fault;
use crate::model::MAX_SECONDS;

/// No more than this is decoded.
pub const READ_SECONDS: u32 = MAX_SECONDS as u32 + 1;

/// A file that has this part of the length in its header is used, with a warning.
const LEAST_PRESENT: f64 = 0.9;

/// A minute of 8 channels at 384 kHz is within this.
const MOST_SAMPLES: usize = 1 << 28;

#[derive(Default)]
pub struct Decoded {
    pub channels: Vec<Vec<f32>>,
    pub rate: u32,
    pub warnings: Vec<String>,
}

impl Decoded {
    pub fn new(rate: u32, channels: usize) -> Result<Self, Fault> {
        check_rate(rate)?;
        Ok(Self {
            channels: vec![Vec::new(); channels.max(1)],
            rate,
            warnings: Vec::new(),
        })
    }

    pub fn frames(&self) -> usize {
        self.channels.last().map_or(0, Vec::len)
    }

    /// Whether as much has been read as can be used.
    pub fn is_full(&self) -> bool {
        self.frames() >= (READ_SECONDS * self.rate).max(1) as usize
    }

    /// The samples need not be a whole number of frames.
    pub fn push(&mut self, interleaved: &[f32]) -> Result<(), Fault> {
        check_numbers(interleaved)?;
        let (count, frames) = (self.channels.len(), self.frames());
        if count * frames > MOST_SAMPLES {
            return Err(Fault::new(format!(
                "it has more than {MOST_SAMPLES} samples in a minute"
            )));
        }
        let next = self.channels.partition_point(|it| it.len() > frames);
        for (offset, channel) in (0..count).map(|it| (it, (next + it) % count)) {
            let samples = interleaved.iter().skip(offset).step_by(count);
            self.channels[channel].extend(samples);
        }
        Ok(())
    }

    /// Joins on a stream of another format. The rate stays, and mono goes to every channel.
    pub fn append(&mut self, next: Self) {
        for warning in &next.warnings {
            self.warn(warning);
        }
        if next.frames() == 0 {
            return;
        } else if self.frames() == 0 {
            (self.channels, self.rate) = (next.channels, next.rate);
            return;
        }
        let stride = f64::from(next.rate) / f64::from(self.rate);
        let room = ((READ_SECONDS * self.rate) as usize).saturating_sub(self.frames());
        let usable = next.frames().min((room as f64 * stride) as usize + 1);
        let converted = next
            .channels
            .iter()
            .map(|it| resample(it[..usable].to_vec(), stride));
        let converted: Vec<Vec<f32>> = converted.collect();
        if self.channels.len() == 1 && converted.len() == 2 {
            self.channels.push(self.channels[0].clone());
        }
        for (channel, more) in self.channels.iter_mut().zip(converted.iter().cycle()) {
            channel.extend(more);
        }
    }

    pub fn warn(&mut self, warning: &str) {
        if !self.warnings.iter().any(|it| it == warning) {
            self.warnings.push(warning.to_owned());
        }
    }
}

/// Compares a length with the one in the header. A small loss gives a warning.
pub fn check_length(present: u64, promised: u64) -> Result<Option<&'static str>, Fault> {
    match present >= promised {
        true => Ok(None),
        false if (present as f64) < LEAST_PRESENT * promised as f64 => Err(cut_short()),
        false => Ok(Some("it is a little shorter than its header says")),
    }
}
