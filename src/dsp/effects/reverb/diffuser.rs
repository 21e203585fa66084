//! Turns each sample into 256 echoes. It has no feedback, so it cannot ring, and its rows together
//! carry every frequency at the same power.

use super::rows::{LINES, Rows, SILENCE, hadamard};
use crate::dsp::Block;
use crate::dsp::effects::line::{Lines, copy};
use crate::dsp::effects::{Run, whole_samples};

/// Each stage delays every row by its own time, and then mixes the rows. The times are irregular,
/// with one in each sixteenth of the stage's span.
const STAGE_MILLISECONDS: [[f64; LINES]; 2] = [
    [
        0.0, 0.71, 1.83, 1.29, 2.97, 3.41, 4.57, 3.89, 5.23, 6.37, 7.31, 6.79, 8.53, 9.07, 10.3,
        9.61,
    ],
    [
        11.9, 2.23, 18.7, 7.57, 0.43, 14.3, 21.1, 5.09, 16.9, 9.23, 3.67, 22.9, 12.7, 6.11, 19.9,
        15.4,
    ],
];

pub struct Diffuser {
    stages: [Lines<LINES>; 2],
    delays: [[usize; LINES]; 2],
}

impl Diffuser {
    pub fn new(sample_rate: f64) -> Self {
        let delays =
            STAGE_MILLISECONDS.map(|stage| stage.map(|ms| whole_samples(ms / 1e3, sample_rate)));
        Self {
            stages: delays.map(|delays| Lines::new(delays, sample_rate)),
            delays,
        }
    }

    pub fn restart(&mut self) {
        for (stage, delays) in self.stages.iter_mut().zip(self.delays) {
            stage.restart(delays);
        }
    }

    /// Each row has the mean power of the two channels.
    #[inline(always)]
    pub fn process(&mut self, sound: &[Block; 2], run: Run) -> Rows {
        let mut rows = SILENCE;
        for (index, row) in rows.iter_mut().enumerate() {
            copy(&mut row[run.clone()], &sound[index % 2][run.clone()]);
        }
        for stage in &mut self.stages {
            stage.delay(&mut rows, run.clone());
            hadamard(&mut rows);
        }
        rows
    }

    pub fn memory_samples(&self) -> usize {
        self.stages.iter().map(Lines::longest_delay).sum()
    }
}
