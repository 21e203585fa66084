//! Plays a song's events on its parts, each on its sample, and passes their sum on in blocks.

use super::Outcome;
use super::instrument::Instrument;
use super::midi::Action;

const BLOCK_FRAMES: usize = 1024;

/// `S` takes each block's left and right samples.
pub struct Player<S> {
    /// `None` for a part that has no notes.
    pub parts: Vec<Option<Instrument>>,
    rate_hertz: f64,
    frames: u64,
    block: [[f32; BLOCK_FRAMES]; 2],
    part_block: [[f32; BLOCK_FRAMES]; 2],
    sink: S,
}

impl<S: FnMut(&[f32], &[f32]) -> Outcome> Player<S> {
    pub fn new(parts: Vec<Option<Instrument>>, rate_hertz: f64, sink: S) -> Self {
        Self {
            parts,
            rate_hertz,
            frames: 0,
            block: [[0.0; BLOCK_FRAMES]; 2],
            part_block: [[0.0; BLOCK_FRAMES]; 2],
            sink,
        }
    }

    pub fn play(&mut self, seconds: f64, part: usize, action: &Action) -> Outcome {
        self.play_until(seconds)?;
        if let Some(instrument) = &mut self.parts[part] {
            instrument.play(action);
        }
        Ok(())
    }

    /// Plays to the end, releases whatever is still held, and plays the tail to its last sample.
    pub fn finish(mut self, end_seconds: f64) -> Outcome {
        self.play_until(end_seconds)?;
        self.parts
            .iter_mut()
            .flatten()
            .for_each(Instrument::release_all);
        // Silence is held back until sound follows it, as it may between two echoes.
        let mut silent_frames = 0;
        while !self.parts.iter().flatten().all(Instrument::is_silent) {
            self.render(BLOCK_FRAMES);
            let [left, right] = &self.block;
            if let Some(last) = (0..BLOCK_FRAMES).rfind(|&at| left[at] != 0.0 || right[at] != 0.0) {
                while silent_frames > 0 {
                    let zeros = &[0.0; BLOCK_FRAMES][..silent_frames.min(BLOCK_FRAMES)];
                    (self.sink)(zeros, zeros)?;
                    silent_frames -= zeros.len();
                }
                (self.sink)(&left[..=last], &right[..=last])?;
                silent_frames = BLOCK_FRAMES - 1 - last;
            } else {
                silent_frames += BLOCK_FRAMES;
            }
        }
        Ok(())
    }

    fn play_until(&mut self, seconds: f64) -> Outcome {
        let end = (seconds * self.rate_hertz).round() as u64;
        while self.frames < end {
            let frames = (end - self.frames).min(BLOCK_FRAMES as u64) as usize;
            self.render(frames);
            (self.sink)(&self.block[0][..frames], &self.block[1][..frames])?;
        }
        Ok(())
    }

    fn render(&mut self, frames: usize) {
        self.block
            .iter_mut()
            .for_each(|sums| sums[..frames].fill(0.0));
        for instrument in self.parts.iter_mut().flatten() {
            let [left, right] = &mut self.part_block;
            instrument.render(&mut left[..frames], &mut right[..frames]);
            for (sums, samples) in self.block.iter_mut().zip(&self.part_block) {
                (sums.iter_mut().zip(&samples[..frames])).for_each(|(sum, sample)| *sum += sample);
            }
        }
        self.frames += frames as u64;
    }
}
