//! Runs a matrix from block to block. It smooths the steps of controllers and the jumps that
//! editing a slot causes, and leaves the movement of envelopes and LFOs as it is.

use std::mem;

use super::{DestinationSet, Matrix};
use crate::dsp::Smoother;
use crate::patch::{Destination, MACROS, Source};

/// What the matrix adds to each destination, by its index.
#[derive(Clone)]
pub struct Sums {
    values: [f64; Destination::INDICES],
    /// All others are 0.
    pub driven: DestinationSet,
}

impl Sums {
    pub fn of(&self, index: usize) -> f64 {
        self.values[index]
    }

    #[inline]
    fn add(&mut self, index: usize, value: f64) {
        self.values[index] += value;
        self.driven.insert(index);
    }

    fn clear(&mut self) {
        for index in mem::take(&mut self.driven).iter() {
            self.values[index] = 0.0;
        }
    }
}

const FIRST_MACRO: usize = Source::CONTROLLERS as usize;
const PRESSURE: usize = FIRST_MACRO + MACROS.len();
const PITCH_BEND: usize = PRESSURE + 1;

/// Where the smoother of a source is kept, if it is one that arrives in steps.
fn smoother_of(source: Source) -> Option<usize> {
    match source {
        Source::Macro(index) => Some(FIRST_MACRO + usize::from(index)),
        Source::Pressure => Some(PRESSURE),
        Source::PitchBend => Some(PITCH_BEND),
        _ => source.controller_number().map(usize::from),
    }
}

#[derive(Clone)]
pub struct Modulator {
    pub sums: Sums,
    /// Whether an envelope or an LFO reaches the sums. If not, only an event can change them.
    pub is_running: bool,
    /// The matrix as it was last run, and its revision; `None` before the first block.
    matrix: Matrix,
    revision: Option<u64>,
    controllers: [Smoother; PITCH_BEND + 1],
    /// Offsets that cancel the jumps which edits of the slots made in the sums. Each decays to 0.
    lags: [Smoother; Destination::INDICES],
    lagging: DestinationSet,
}

impl Modulator {
    pub fn new() -> Self {
        Self {
            sums: Sums {
                values: [0.0; _],
                driven: DestinationSet::default(),
            },
            is_running: false,
            matrix: Matrix::default(),
            revision: None,
            controllers: [Smoother::default(); _],
            lags: [Smoother::default(); _],
            lagging: DestinationSet::default(),
        }
    }

    /// The next run starts from the sources and slots as they then stand.
    pub fn restart(&mut self) {
        self.revision = None;
        for index in mem::take(&mut self.lagging).iter() {
            self.lags[index] = Smoother::default();
        }
    }

    /// Works out the sums, and tells whether a controller or an edit is still on its way.
    /// `revision` changes whenever the matrix does. At a `speed` of 0, no time passes.
    #[inline]
    pub fn run(
        &mut self,
        matrix: &Matrix,
        revision: u64,
        speed: f64,
        raw: impl Fn(Source) -> f64,
    ) -> bool {
        if self.revision != Some(revision) {
            self.take_edit(matrix, &raw);
            self.revision = Some(revision);
        }
        let mut is_moving = false;
        for &source in &matrix.sources {
            if let Some(index) = smoother_of(source) {
                is_moving |= self.controllers[index].approach(raw(source), speed);
            }
        }
        self.sums.clear();
        let value = smoothed(&self.controllers, &raw);
        self.is_running = matrix.evaluate(value, |index, output| self.sums.add(index, output));
        for index in mem::take(&mut self.lagging).iter() {
            // An amount can swing a control through its range twice, so it takes twice as long.
            if self.lags[index].approach(0.0, speed / 2.0) {
                self.sums.add(index, self.lags[index].value());
                self.lagging.insert(index);
            }
        }
        is_moving || !self.lagging.is_empty()
    }

    fn take_edit(&mut self, matrix: &Matrix, raw: &impl Fn(Source) -> f64) {
        let has_run = self.revision.is_some();
        for &source in &matrix.sources {
            if let Some(index) =
                smoother_of(source).filter(|_| !(has_run && self.matrix.uses(source)))
            {
                self.controllers[index] = Smoother::at(raw(source));
            }
        }
        if has_run {
            let value = smoothed(&self.controllers, raw);
            self.sums.clear();
            (self.matrix).evaluate(&value, |index, before| self.sums.add(index, before));
            matrix.evaluate(&value, |index, after| self.sums.add(index, -after));
            for index in self.sums.driven.iter() {
                self.lags[index].shift(self.sums.of(index));
            }
            self.lagging = self.lagging.union(self.sums.driven);
        }
        self.matrix.clone_from(matrix);
    }
}

fn smoothed(controllers: &[Smoother], raw: &impl Fn(Source) -> f64) -> impl Fn(Source) -> f64 {
    move |source| match (source, smoother_of(source)) {
        (Source::Off, _) => 1.0,
        (_, Some(index)) => controllers[index].value(),
        (_, None) => raw(source),
    }
}
