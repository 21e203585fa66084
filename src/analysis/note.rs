//! One take to one recording.

use super::grid::{Grid, UNSLOWED_SAMPLES};
use super::loudness::Loudness;
use super::noise::Powers;
use super::partials::{Floor, Partial, Residual};
use super::pitch::Pitch;
use super::progress::Progress;
use super::signal::{RATE_HERTZ, Signal};
use super::tracks::{Tracer, noise_curves};
use super::{Error, kick, noise, oscillators, partials, pitch, thin};
use crate::model::{Recording, RecordingCurves, hertz_of_key};

/// The key on which the first unpitched sound goes.
pub const C4: u8 = 60;

/// The path of the pitch is stored to within 0.1 cent.
const PATH_TOLERANCE: f32 = 6e-5;

/// A sound shorter than this may take as many bytes as one of this length.
const LEAST_BUDGET_SECONDS: f32 = 0.05;

pub struct Note {
    pub recording: Recording,
    pub is_pitch_clear: bool,
    pub dies_away: bool,
    /// Of the recording, whose peak is 1.
    pub level: f32,
}

pub fn analyze(
    signal: &Signal,
    hint: pitch::Hint,
    bytes_per_second: usize,
    mut progress: Progress,
) -> Result<Note, Error> {
    let loudness = Loudness::new(&signal.samples);
    let grid = Grid::new(signal.samples.len(), loudness.attack_end());
    let samples = &signal.samples;
    let mut pitch = pitch::find(samples, &grid, &loudness, hint, progress.part(0.0, 0.1))?;
    // A kick is played as a drum, unless its header tunes it. Its pitch still guides the partials.
    let is_kick = kick::is_kick(samples, &loudness);
    let is_pitched = pitch.hertz.is_some() && (!is_kick || hint.deliberate_root().is_some());
    let dies_away =
        is_kick || loudness.dies_away() || loudness.is_one_shot(pitch.harmonics.is_some());
    let mut residual = Residual::new(samples.clone(), &grid);
    let partials = partials::extract(&mut residual, &mut pitch, progress.part(0.1, 0.75))?;
    let noise = noise::measure(&residual.samples, &grid, progress.part(0.75, 0.85))?;
    let parts = Parts {
        floor: Floor::new(&residual.samples),
        ending_seconds: loudness.ending_seconds(),
        residual,
        pitch,
        is_pitched,
        partials,
        noise,
    };

    let seconds = grid.seconds(grid.frames() - 1).max(LEAST_BUDGET_SECONDS);
    let budget = bytes_per_second as f32 * seconds;
    let (mut coarseness, mut done) = (1.0, 0.85);
    loop {
        let next = (done + 2.0) / 3.0;
        let curves = parts.curves(coarseness, progress.part(done, next))?;
        let recording = Recording::new(&curves).map_err(Error::Take)?;
        let excess = (4 * recording.stored_bytes()).div_ceil(3) as f32 / budget;
        if excess <= 1.0 || coarseness > 1000.0 {
            return Ok(Note {
                recording,
                is_pitch_clear: parts.pitch.is_clear,
                dies_away,
                level: loudness.level(),
            });
        }
        (coarseness, done) = (coarseness * (1.2 * excess.powf(1.5)).min(6.0), next);
    }
}

/// All that was found, before it is thinned.
struct Parts<'a> {
    residual: Residual<'a>,
    floor: Floor,
    pitch: Pitch,
    is_pitched: bool,
    partials: Vec<Partial>,
    noise: Vec<Powers>,
    ending_seconds: f32,
}

impl Parts<'_> {
    fn curves(&self, coarseness: f32, mut progress: Progress) -> Result<RecordingCurves, Error> {
        let grid = self.residual.grid;
        let hertz = self.pitch.hertz.unwrap_or(hertz_of_key(C4.into()));
        let ticks: Vec<u32> = grid.ticks.iter().map(|&it| it as u32).collect();
        let mut path = vec![hertz; grid.frames()];
        let pitch = self.pitch.harmonics.as_ref().map(|harmonics| {
            let ratios: Vec<f32> = harmonics.path.iter().map(|it| it / hertz).collect();
            let curve = thin::values(grid, 0, &ratios, &vec![PATH_TOLERANCE; ratios.len()]);
            curve.trace(&ticks, |frame, ratio| path[frame] = ratio * hertz);
            curve
        });
        let tracer = Tracer {
            residual: &self.residual,
            floor: &self.floor,
            hertz,
            path: &path,
            coarseness,
        };
        let mut tracks = Vec::new();
        let numbers = oscillators::numbers(&self.partials, grid, self.pitch.hertz);
        for (number, partial) in numbers.into_iter().zip(&self.partials) {
            progress.reach(tracks.len(), self.partials.len())?;
            tracks.push((number, tracer.tracks(partial)));
        }
        let (oscillators, numbered) = oscillators::pack(tracks);
        Ok(RecordingCurves {
            hertz,
            is_pitched: self.is_pitched,
            attack_seconds: grid.attack_end.max(UNSLOWED_SAMPLES).min(grid.length()) as f32
                / RATE_HERTZ,
            ending_seconds: self.ending_seconds,
            ticks_per_second: RATE_HERTZ as u32,
            ticks,
            pitch: pitch.unwrap_or_default(),
            numbered,
            oscillators,
            noise: noise_curves(grid, &self.noise, coarseness),
        })
    }
}
