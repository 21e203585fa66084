//! Partials that are not harmonics: spectral peaks of the residual that last longer than peaks
//! of noise do.

use super::partial::FAINTEST_LEVEL;
use super::ridge::{NOISE_DB, Ridge, STEPS_PER_WINDOW};
use super::{Partial, Residual};
use crate::analysis::grid::{Grid, UNSLOWED_SAMPLES};
use crate::analysis::pitch::TOP_HERTZ;
use crate::analysis::spectrum::{Peak, Periodogram, peaks};

/// A peak's prominence is measured against this many bins on each side.
const REACH_BINS: usize = 20;

/// A ridge becomes a partial once its `evidence` has passed this.
const LEAST_EVIDENCE_DB: f32 = 30.0;

/// A peak this close to a stronger partial is that partial's modulation.
const SIDEBAND_HERTZ: f32 = 12.0;

const TRANSIENT_PARTIALS: usize = 16;
const TRANSIENT_SPACING_HERTZ: f32 = 150.0;

/// The mean of two channels' noise has shallower dips than one channel's, which lowers the
/// prominence of every peak by about this much.
const STEREO_PROMINENCE_DB: f32 = 1.0;

/// A ridge moves no further than this in a step.
const LINK_BINS: f32 = 1.2;

/// New partials, not yet fitted, the strongest first. With `known`, at most `most` sound at once.
pub fn find<const N: usize>(
    residual: &Residual<N>,
    known: &[Partial<N>],
    window: usize,
    most: usize,
) -> Vec<Partial<N>> {
    let (grid, step) = (residual.grid, window / STEPS_PER_WINDOW);
    let mut spectrum = Periodogram::new(window);
    let bin_hertz = spectrum.bin_hertz();
    let (mut open, mut closed) = (Vec::<Ridge>::new(), Vec::new());
    for index in 0..=grid.length() / step {
        let power = spectrum.measure_channels(&residual.channels, index * step);
        let mut found = peaks(power, (2.0 * FAINTEST_LEVEL).powi(2), REACH_BINS);
        found
            .iter_mut()
            .for_each(|it| it.prominence_db += STEREO_PROMINENCE_DB * (N - 1) as f32);
        found.retain(|it| it.prominence_db > 3.0 && it.hertz < TOP_HERTZ);
        drop_sidebands(
            &mut found,
            known,
            grid.frame_at((index * step).max(step)),
            bin_hertz,
        );

        let mut is_taken = vec![false; found.len()];
        open.sort_by(|a, b| b.evidence.total_cmp(&a.evidence));
        for ridge in &mut open {
            let hertz = ridge.hertz();
            let distance = |at: &usize| (found[*at].hertz - hertz).abs();
            let above = found.partition_point(|it| it.hertz < hertz);
            let nearest = (above.saturating_sub(1)..(above + 1).min(found.len()))
                .filter(|at| !is_taken[*at] && distance(at) < LINK_BINS * bin_hertz)
                .min_by(|a, b| distance(a).total_cmp(&distance(b)));
            nearest.inspect(|&at| is_taken[at] = true);
            ridge.extend(nearest.map(|at| found[at]));
        }
        let lost = open.extract_if(.., |it| it.is_lost());
        closed.extend(lost.filter(|it| it.best > LEAST_EVIDENCE_DB));
        for (peak, _) in (found.into_iter().zip(is_taken)).filter(|it| !it.1) {
            if peak.prominence_db > NOISE_DB {
                open.push(Ridge::new(index, peak));
            }
        }
    }
    closed.extend(open.into_iter().filter(|it| it.best > LEAST_EVIDENCE_DB));
    closed.sort_by_cached_key(|it| std::cmp::Reverse(it.strength().to_bits()));

    let mut sounding = vec![0; grid.frames()];
    for frame in (known.iter().filter(|it| it.harmonic.is_none())).flat_map(Partial::frames) {
        sounding[frame] += 1;
    }
    let has_room = |partial: &Partial<N>| {
        let sounding = &mut sounding[partial.frames()];
        let has_room = sounding.iter().all(|&it| it < most);
        sounding
            .iter_mut()
            .for_each(|it| *it += usize::from(has_room));
        has_room
    };
    let partials = closed.iter().filter_map(|it| it.partial(grid, window));
    partials.filter(has_room).collect()
}

/// Brief partials, evenly spaced, for the low frequencies of the attack's transient. Played as
/// noise, it would lose its waveform. Close harmonics model it without these.
pub fn transient<const N: usize>(grid: &Grid) -> Vec<Partial<N>> {
    let frames = grid.frame_at(UNSLOWED_SAMPLES) + 1;
    let partial = |index: usize| {
        let hertz = (index as f32 + 0.5) * TRANSIENT_SPACING_HERTZ;
        Partial::new(0, vec![hertz; frames], 0.5 * TRANSIENT_SPACING_HERTZ)
    };
    (0..TRANSIENT_PARTIALS).map(partial).collect()
}

/// Removes the peaks that lie close to a stronger known partial, whose envelope will model them.
/// As partials of their own, they would go on beating with it in a frozen sound.
fn drop_sidebands<const N: usize>(
    found: &mut Vec<Peak>,
    known: &[Partial<N>],
    frame: usize,
    bin_hertz: f32,
) {
    let reach = bin_hertz.max(SIDEBAND_HERTZ);
    for partial in known.iter().filter(|it| it.frames().contains(&frame)) {
        let at = frame - partial.first;
        let first = found.partition_point(|it| it.hertz < partial.hertz[at] - reach);
        let is_sideband = |it: &&mut Peak| it.hertz < partial.hertz[at] + reach;
        for peak in found[first..].iter_mut().take_while(is_sideband) {
            if peak.power < partial.envelope[at].power() {
                peak.power = 0.0;
            }
        }
    }
    found.retain(|it| it.power > 0.0);
}
