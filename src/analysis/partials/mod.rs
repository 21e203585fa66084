//! Finds the partials, and subtracts them from the samples one by one. The residual is the noise.
//!
//! Each partial is fitted by least squares to the residual of all others, in several rounds. That
//! separates neighbours which one window could not resolve, and no window smears the attack.

mod carrier;
mod floor;
mod harmonics;
mod modes;
mod partial;
mod residual;
mod ridge;
mod smoother;

use super::grid::Grid;
use super::pitch::{self, Pitch};
use super::progress::{Cancelled, Progress};
use super::signal::RATE_HERTZ;
pub use carrier::carrier_turns;
pub use floor::Floor;
pub use partial::Partial;
pub use residual::Residual;

/// The most partials at once that are not harmonics.
const MOST_MODES: usize = 256;

/// The long window resolves close modes, and the short one finds brief modes.
const MODE_WINDOW_SAMPLES: [usize; 2] = [8192, 2048];

/// Harmonics further apart than this miss much of the attack's transient, which lies between them.
const SPARSE_HERTZ: f32 = 600.0;

/// The fitted phases move the pitch by at most this part of it: 10 cents.
const MOST_CORRECTION: f32 = 0.006;

/// Also refines the pitch and its path.
pub fn extract<const N: usize>(
    residual: &mut Residual<N>,
    pitch: &mut Pitch,
    mut progress: Progress,
) -> Result<Vec<Partial<N>>, Cancelled> {
    residual.remove_subsonics(0.2);
    let mut partials = Vec::new();
    if let (Some(hertz), Some(harmonics)) = (&mut pitch.hertz, &mut pitch.harmonics) {
        if harmonics.move_together {
            let amplitudes = harmonics::refine(harmonics, *hertz, residual);
            *hertz = pitch::centre(residual.grid, &harmonics.path, &amplitudes, *hertz);
        }
        partials = harmonics::partials(harmonics, *hertz);
        residual.fit_narrowband(
            &mut partials,
            (*hertz / 8.0).min(20.0),
            progress.part(0.05, 0.2),
        )?;
        residual.fit(&mut partials, progress.part(0.2, 0.45))?;
    }
    for (index, window) in MODE_WINDOW_SAMPLES.into_iter().enumerate() {
        let mut progress = progress.part(0.45, 0.65);
        let mut progress = progress.share(index, MODE_WINDOW_SAMPLES.len());
        let mut modes = modes::find(residual, &partials, window, MOST_MODES);
        residual.fit_narrowband(
            &mut modes,
            RATE_HERTZ / window as f32,
            progress.part(0.0, 0.4),
        )?;
        residual.fit(&mut modes, progress.part(0.4, 1.0))?;
        partials.append(&mut modes);
    }
    if pitch.harmonics.is_none() || pitch.hertz > Some(SPARSE_HERTZ) {
        let mut transient = modes::transient(residual.grid);
        transient
            .iter_mut()
            .for_each(|it| it.fit_narrowband(residual, 0.8 * it.bandwidth_hertz));
        partials.append(&mut transient);
    }
    residual.fit(&mut partials, progress.part(0.65, 1.0))?;
    if !pitch.harmonics.as_ref().is_some_and(|it| it.move_together) {
        pitch.hertz = pitch
            .hertz
            .map(|it| refined_pitch(it, &partials, residual.grid));
    }
    residual.remove_subsonics(0.01);
    residual.fade_out_end();
    Ok(partials)
}

/// The pitch of a decaying note, read from its spectrum, can be a few cents out. This corrects it by
/// the frequencies that the fitted phases give.
fn refined_pitch<const N: usize>(hertz: f32, partials: &[Partial<N>], grid: &Grid) -> f32 {
    let (mut sum, mut all) = (0.0, f32::MIN_POSITIVE);
    for partial in partials {
        let expected = match partial.harmonic {
            Some(0..8) => partial.hertz[0],
            Some(_) => continue,
            None => hertz,
        };
        let (found, amplitude) = partial.sustained_hertz(grid);
        let error = found / expected - 1.0;
        if error.abs() < MOST_CORRECTION {
            (sum, all) = (sum + amplitude * error, all + amplitude);
        }
    }
    hertz * (1.0 + sum / all)
}
