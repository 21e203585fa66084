//! The pitch of a struck sound that has modes and no harmonics.

use std::ops::Range;

use super::lines::Lines;
use crate::analysis::spectrum::Peak;

/// After this many samples (0.2 s), a stroke's noise has gone and its tone is left.
const STROKE_SAMPLES: usize = 8192;

/// The share of the power after the stroke that one mode must have to be the pitch.
const LEAST_SHARE: f32 = 0.2;

const HIGHEST_KETTLEDRUM_HERTZ: f32 = 400.0;
const LOWEST_METAL_BAR_HERTZ: f32 = 500.0;

/// A bar's mode stands at least this far out of the spectrum around it.
pub const BAR_PROMINENCE_DB: f32 = 30.0;

/// A tubular bell is heard an octave below its fourth mode. A thin tube's third to sixth modes lie
/// as 49 : 81 : 121 : 169, and a real one's a little closer.
pub fn strike_note(lines: &Lines) -> Option<f32> {
    let is_fourth = |line: &&Peak| {
        let others = [0.59..0.64, 1.46..1.51, 1.98..2.1];
        (400.0..2000.0).contains(&line.hertz)
            && others
                .into_iter()
                .all(|it| line_at_ratio(lines, line.hertz, it, 1e-3).is_some())
    };
    // Higher modes lie so close that some fit by chance.
    let fourths = lines.strongest.iter().take(10).filter(is_fourth);
    fourths.map(|it| it.hertz / 2.0).reduce(f32::min)
}

/// The pitch that was `fitted` to the lines, or else the mode that dominates after the stroke.
/// A kettledrum's second mode is a fifth above its pitch, and often outlasts the first.
pub fn main_mode(samples: &[f32], fitted: Option<f32>) -> Option<f32> {
    let ring = Lines::new(samples.get(STROKE_SAMPLES..).unwrap_or_default());
    let ringing = || (ring.top_share() > LEAST_SHARE).then(|| ring.strongest[0].hertz);
    let hertz = fitted.or_else(ringing)?;
    let first =
        line_at_ratio(&ring, hertz, 0.65..0.7, 0.01).filter(|_| hertz < HIGHEST_KETTLEDRUM_HERTZ);
    first.or(Some(hertz))
}

/// A hard mallet can make an upper mode of a metal bar the strongest. The pitch is still the first
/// mode: a sharp line well below `hertz`, within 15 dB of the strongest, with no other under it.
pub fn first_of_bar(lines: &Lines, hertz: f32) -> f32 {
    let least = lines.strongest.first().map_or(0.0, |it| 0.03 * it.power);
    let strong = lines.strongest.iter().filter(|it| it.power > least);
    let first = strong.min_by(|a, b| a.hertz.total_cmp(&b.hertz));
    let is_bar = |it: &&Peak| {
        (LOWEST_METAL_BAR_HERTZ..hertz / 1.5).contains(&it.hertz)
            && it.prominence_db > BAR_PROMINENCE_DB
    };
    first.filter(is_bar).map_or(hertz, |it| it.hertz)
}

/// A line at some ratio to `hertz`, with at least a part of the strongest line's power.
fn line_at_ratio(lines: &Lines, hertz: f32, ratios: Range<f32>, least_part: f32) -> Option<f32> {
    let least = least_part * lines.strongest.first()?.power;
    let fits = |it: &&Peak| it.power > least && ratios.contains(&(it.hertz / hertz));
    lines.strongest.iter().find(fits).map(|it| it.hertz)
}
