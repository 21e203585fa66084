//! `--normalize`: buffers the samples on disk until their peak is known.

use std::fs::File;
use std::io::{BufReader, BufWriter, Read, Seek, Write};
use std::path::Path;

use super::Outcome;

pub const PEAK_DBFS: f64 = -1.0;

pub struct Normalizer {
    /// An unnamed temporary file, which the system removes when the program ends.
    file: BufWriter<File>,
    frames: u64,
    peak: f32,
}

impl Normalizer {
    /// Buffers in the output's folder, since the system's temporary folder may be in memory.
    pub fn beside(output: &Path) -> Outcome<Self> {
        let output = std::path::absolute(output)?;
        Ok(Self {
            file: BufWriter::new(tempfile::tempfile_in(output.parent().unwrap_or(&output))?),
            frames: 0,
            peak: 0.0,
        })
    }

    pub fn push(&mut self, left: &[f32], right: &[f32]) -> Outcome {
        self.frames += left.len() as u64;
        for sample in left.iter().zip(right).flat_map(<[&f32; 2]>::from) {
            self.peak = self.peak.max(sample.abs());
            self.file.write_all(&sample.to_ne_bytes())?;
        }
        Ok(())
    }

    /// Passes every frame to `sink` at its new level. Silence stays silence.
    pub fn finish(self, mut sink: impl FnMut(&[f32], &[f32]) -> Outcome) -> Outcome {
        let gain = 10f64.powf(PEAK_DBFS / 20.0) / f64::from(self.peak.max(f32::MIN_POSITIVE));
        let mut file = BufReader::new(self.file.into_inner()?);
        file.rewind()?;
        let mut frame = [[0; 4]; 2];
        for _ in 0..self.frames {
            file.read_exact(frame.as_flattened_mut())?;
            let [left, right] = frame.map(|it| (f64::from(f32::from_ne_bytes(it)) * gain) as f32);
            sink(&[left], &[right])?;
        }
        Ok(())
    }
}
