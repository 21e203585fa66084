//! The delay line, and a way to change its length while it sounds.

use super::Run;
use super::ramp::Fade;
use crate::dsp::{BLOCK, Block};

const CROSSFADE_SECONDS: f64 = 0.04;

/// A ring of past samples. What has not been written since it was cleared reads as zero, so
/// clearing takes no time, and the system need not supply the memory until it is used.
pub struct Line {
    samples: Vec<f32>,
    next: usize,
    is_full: bool,
}

impl Line {
    /// It has room for a block more than the longest delay.
    pub fn new(longest_delay: usize) -> Self {
        Self {
            samples: vec![0.0; longest_delay + BLOCK],
            next: 0,
            is_full: false,
        }
    }

    pub fn clear(&mut self) {
        (self.next, self.is_full) = (0, false);
    }

    /// Appends at most a block of samples.
    #[inline(always)]
    pub fn write(&mut self, input: &[f32]) {
        let room = &mut self.samples[self.next..];
        if input.len() < room.len() {
            copy(&mut room[..input.len()], input);
            self.next += input.len();
        } else {
            let (last, wrapped) = input.split_at(room.len());
            room.copy_from_slice(last);
            self.samples[..wrapped.len()].copy_from_slice(wrapped);
            (self.next, self.is_full) = (wrapped.len(), true);
        }
    }

    /// Reads forwards from `age` samples ago. The newest has the age 1, and `out` must end there
    /// or sooner.
    #[inline(always)]
    pub fn read(&self, age: usize, out: &mut [f32]) {
        if let Some(start) = self.next.checked_sub(age) {
            return copy(out, &self.samples[start..start + out.len()]);
        }
        let before_the_seam = age - self.next;
        let (older, newer) = out.split_at_mut(before_the_seam.min(out.len()));
        if self.is_full {
            let start = self.samples.len() - before_the_seam;
            copy(older, &self.samples[start..start + older.len()]);
        } else {
            older.fill(0.0);
        }
        if !newer.is_empty() {
            newer.copy_from_slice(&self.samples[..newer.len()]);
        }
    }
}

/// A whole block, as most runs are, is copied without a call.
#[inline(always)]
pub fn copy(to: &mut [f32], from: &[f32]) {
    match (<&mut Block>::try_from(&mut *to), <&Block>::try_from(from)) {
        (Ok(to), Ok(from)) => *to = *from,
        _ => to.copy_from_slice(from),
    }
}

/// Lines whose delays are whole numbers of samples, so that they lose nothing. New delays are
/// reached by a crossfade, which bends no pitch.
pub struct Lines<const N: usize> {
    lines: [Line; N],
    old_delays: [usize; N],
    delays: [usize; N],
    crossfade: Fade,
}

impl<const N: usize> Lines<N> {
    pub fn new(longest_delays: [usize; N], sample_rate: f64) -> Self {
        Self {
            lines: longest_delays.map(Line::new),
            old_delays: longest_delays,
            delays: longest_delays,
            crossfade: Fade::new(CROSSFADE_SECONDS, sample_rate),
        }
    }

    pub fn restart(&mut self, delays: [usize; N]) {
        self.lines.iter_mut().for_each(Line::clear);
        (self.old_delays, self.delays) = (delays, delays);
        self.crossfade.finish();
    }

    /// Call it once per block: a change waits for the crossfade before it to end.
    pub fn set_target(&mut self, delays: [usize; N]) {
        if !self.crossfade.is_finished() {
            return;
        }
        self.old_delays = self.delays;
        if delays != self.delays {
            self.delays = delays;
            if self.has_reached_a_tap() {
                self.crossfade.start();
            }
        }
    }

    fn has_reached_a_tap(&self) -> bool {
        (self.lines.iter().zip(self.delays).zip(self.old_delays))
            .any(|((line, new), old)| line.is_full || line.next > new.min(old))
    }

    /// In samples. They glide during a crossfade.
    pub fn delays(&self) -> [f64; N] {
        let share = self.crossfade.value();
        std::array::from_fn(|n| {
            (1.0 - share) * self.old_delays[n] as f64 + share * self.delays[n] as f64
        })
    }

    pub fn longest_delay(&self) -> usize {
        (self.delays.into_iter().chain(self.old_delays)).fold(0, usize::max)
    }

    pub fn write(&mut self, input: &[Block; N], run: Run) {
        for (line, input) in self.lines.iter_mut().zip(input) {
            line.write(&input[run.clone()]);
        }
    }

    /// The delayed sound of a run that is yet to be written, as in a loop. Every delay must be at
    /// least a block.
    pub fn read(&mut self, out: &mut [Block; N], run: Run) {
        self.read_older(out, run, 0);
    }

    /// Delays a run in place, by any number of samples.
    pub fn delay(&mut self, sound: &mut [Block; N], run: Run) {
        self.write(sound, run.clone());
        self.read_older(sound, run.clone(), run.len());
    }

    fn read_older(&mut self, out: &mut [Block; N], run: Run, extra_age: usize) {
        for ((line, delay), out) in self.lines.iter().zip(self.delays).zip(&mut *out) {
            line.read(delay + extra_age, &mut out[run.clone()]);
        }
        if self.crossfade.is_finished() {
            return;
        }
        let (shares, old) = (&mut [0.0; BLOCK], &mut [0.0; BLOCK]);
        self.crossfade.advance(&mut shares[run.clone()]);
        for ((line, delay), out) in self.lines.iter().zip(self.old_delays).zip(out) {
            line.read(delay + extra_age, &mut old[run.clone()]);
            for n in run.clone() {
                out[n] = out[n] * shares[n] + old[n] * (1.0 - shares[n]);
            }
        }
    }
}
