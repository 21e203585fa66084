//! One take to one recording.

use super::grid::Grid;
use super::loudness::Loudness;
use super::partials::{Floor, Residual};
use super::parts::Parts;
use super::progress::Progress;
use super::signal::Signal;
use super::{Error, kick, noise, partials, pitch};
use crate::model::Recording;

/// The key on which the first unpitched sound goes.
pub const C4: u8 = 60;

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
    progress: Progress,
) -> Result<Note, Error> {
    let samples = &signal.samples;
    match signal.stereo.clone() {
        Some(channels) => analyze_channels(channels, samples, hint, bytes_per_second, progress),
        None => analyze_channels([samples.clone()], samples, hint, bytes_per_second, progress),
    }
}

/// The pitch is found in `samples`, and the channels share it.
fn analyze_channels<const N: usize>(
    channels: [Vec<f32>; N],
    samples: &[f32],
    hint: pitch::Hint,
    bytes_per_second: usize,
    mut progress: Progress,
) -> Result<Note, Error> {
    let both = channels[0].iter().zip(&channels[N - 1]);
    let loudness = match N {
        1 => Loudness::new(samples),
        _ => Loudness::new(&Vec::from_iter(
            both.map(|(a, b)| (0.5 * (a * a + b * b)).sqrt()),
        )),
    };
    let grid = Grid::new(samples.len(), loudness.attack_end());
    let mut pitch = pitch::find(samples, &grid, &loudness, hint, progress.part(0.0, 0.1))?;
    // A kick is played as a drum, unless its header tunes it. Its pitch still guides the partials.
    let is_kick = kick::is_kick(samples, &loudness);
    let is_pitched = pitch.hertz.is_some() && (!is_kick || hint.deliberate_root().is_some());
    let dies_away =
        is_kick || loudness.dies_away() || loudness.is_one_shot(pitch.harmonics.is_some());
    let mut residual = Residual::new(channels, &grid);
    let partials = partials::extract(&mut residual, &mut pitch, progress.part(0.1, 0.7))?;
    let parts = Parts {
        grid: &grid,
        floor: &Floor::new(&residual.channels),
        hertz: pitch.hertz,
        path: pitch.harmonics.map(|it| it.path),
        is_pitched,
        partials,
        noise: noise::measure(&residual.channels, &grid, progress.part(0.7, 0.85))?,
        ending_seconds: loudness.ending_seconds(),
    };
    let recording = parts.recording(bytes_per_second, progress.part(0.85, 1.0))?;
    Ok(Note {
        recording,
        is_pitch_clear: pitch.is_clear,
        dies_away,
        level: loudness.level(),
    })
}
