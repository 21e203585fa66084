//! All that was found in a take, and how it is thinned until it fits its budgets.

use super::decimation::{self, Decimation};
use super::grid::{Grid, UNSLOWED_SAMPLES};
use super::noise::Noise;
use super::note::C4;
use super::partials::{Floor, Partial};
use super::progress::Progress;
use super::signal::RATE_HERTZ;
use super::tracks::TrackBuilder;
use super::{Error, MOST_BYTES_PER_SECOND, noise_curves, oscillators, thin};
use crate::model::{Recording, RecordingCurves, hertz_of_key};

/// The path of the pitch is stored to within 0.1 cent.
const PATH_TOLERANCE: f32 = 6e-5;

/// A sound shorter than this may take as many bytes as one of this length.
const LEAST_BUDGET_SECONDS: f32 = 0.05;

/// Under a budget below the most, the frames may take this many bytes for each byte of text.
const MEMORY_PER_TEXT_BYTE: f32 = 4.0;

const MOST_COARSENESS: f32 = 1000.0;

pub struct Parts<'a, const N: usize> {
    pub grid: &'a Grid,
    pub floor: &'a Floor,
    /// `None` for an unpitched sound.
    pub hertz: Option<f32>,
    /// The fundamental at each frame in hertz, if there are harmonics.
    pub path: Option<Vec<f32>>,
    pub is_pitched: bool,
    pub partials: Vec<Partial<N>>,
    pub noise: Noise,
    pub ending_seconds: f32,
}

impl<const N: usize> Parts<'_, N> {
    /// The finest recording whose text takes no more than `bytes_per_second`.
    pub fn recording(
        &self,
        bytes_per_second: usize,
        mut progress: Progress,
    ) -> Result<Recording, Error> {
        let grid = self.grid;
        let seconds = grid.seconds(grid.frames() - 1).max(LEAST_BUDGET_SECONDS);
        let budget = bytes_per_second as f32 * seconds;
        let memory_budget = MEMORY_PER_TEXT_BYTE * budget;
        let decimation = (bytes_per_second < MOST_BYTES_PER_SECOND)
            .then(|| Decimation::new(grid, &self.partials, &self.noise.powers));
        let mut kept = decimation
            .as_ref()
            .map(|it| it.frames_within(memory_budget));
        let (mut coarseness, mut done) = (1.0, 0.0);
        loop {
            let next = (done + 2.0) / 3.0;
            let curves = match kept.as_ref().filter(|it| it.len() < grid.frames()) {
                Some(kept) => {
                    (self.at(kept, &grid.at(kept))).curves(coarseness, progress.part(done, next))
                }
                None => self.curves(coarseness, progress.part(done, next)),
            };
            let recording = Recording::new(&curves?).map_err(Error::Take)?;
            let excess = (4 * recording.stored_bytes()).div_ceil(3) as f32 / budget;
            let memory_excess = recording.decoded_bytes() as f32 / memory_budget;
            let mut is_done = excess <= 1.0 || coarseness > MOST_COARSENESS;
            if !is_done {
                coarseness *= (1.2 * excess.powf(1.5)).min(6.0);
            }
            if let (Some(decimation), Some(kept), true) =
                (&decimation, &mut kept, memory_excess > 1.0)
            {
                let fewer =
                    decimation.frames_within(0.97 * decimation.estimate(kept) / memory_excess);
                if fewer.len() < kept.len() {
                    (*kept, is_done) = (fewer, false);
                }
            }
            if is_done {
                return Ok(recording);
            }
            done = next;
        }
    }

    /// The same parts at the `kept` frames, of which `grid` is made.
    fn at<'a>(&'a self, kept: &[usize], grid: &'a Grid) -> Parts<'a, N> {
        let noise = |powers: &Vec<_>| decimation::noise_at(self.grid, powers, kept);
        let partial = |it| decimation::partial_at(it, self.grid, kept);
        Parts {
            grid,
            path: (self.path.as_ref()).map(|path| kept.iter().map(|&it| path[it]).collect()),
            partials: self.partials.iter().filter_map(partial).collect(),
            noise: Noise {
                powers: noise(&self.noise.powers),
                left_and_side: (self.noise.left_and_side.as_ref())
                    .map(|it| it.each_ref().map(noise)),
            },
            ..*self
        }
    }

    fn curves(&self, coarseness: f32, mut progress: Progress) -> Result<RecordingCurves, Error> {
        let grid = self.grid;
        let hertz = self.hertz.unwrap_or(hertz_of_key(C4.into()));
        let ticks: Vec<u32> = grid.ticks.iter().map(|&it| it as u32).collect();
        let mut pitches = vec![1.0; grid.frames()];
        let pitch = self.path.as_ref().map(|path| {
            let ratios: Vec<f32> = path.iter().map(|it| it / hertz).collect();
            let curve = thin::values(grid, 0, &ratios, &vec![PATH_TOLERANCE; ratios.len()]);
            curve.trace(&ticks, |frame, ratio| pitches[frame] = ratio);
            curve
        });
        let builder = TrackBuilder::new(grid, self.floor, hertz, pitches, coarseness);
        let mut tracks = Vec::new();
        let numbers = oscillators::numbers(&self.partials, grid, self.hertz);
        for (number, partial) in numbers.into_iter().zip(&self.partials) {
            progress.reach(tracks.len(), self.partials.len())?;
            tracks.push((number, builder.tracks(partial)));
        }
        let (oscillators, numbered) = oscillators::pack(tracks);
        Ok(RecordingCurves {
            hertz,
            is_pitched: self.is_pitched,
            is_stereo: N == 2,
            attack_seconds: grid.attack_end.max(UNSLOWED_SAMPLES).min(grid.length()) as f32
                / RATE_HERTZ,
            ending_seconds: self.ending_seconds,
            ticks_per_second: RATE_HERTZ as u32,
            ticks,
            pitch: pitch.unwrap_or_default(),
            numbered,
            oscillators,
            noise: noise_curves::levels(grid, &self.noise.powers, coarseness),
            noise_images: noise_curves::images(grid, &self.noise, coarseness),
        })
    }
}
