//! How far the level of a loop moves when the engine plays it.

use crate::dsp::smoothstep;
use crate::model::{LoopSpan, Zone};

/// The level is measured over 100 ms, as the sum of ten slices.
const SLICE_SECONDS: f64 = 0.01;
const WINDOW_SLICES: usize = 10;

/// The range of the level over one pass of the loop, including the crossfade and the steadying gain.
pub fn swing_db(zone: &Zone) -> f32 {
    let span = LoopSpan::of(zone);
    let length = span.end - span.start;
    let count = (length / SLICE_SECONDS).round().max(1.0);
    let half = length / count / 2.0;
    let power = |at: f64| {
        let at = at.min(span.end);
        zone.recording.mean_power(at - half, at + half) * span.steadying_gain(zone, at).powi(2)
    };
    let heard = |slice: usize| {
        let since = (2 * slice + 1) as f64 * half;
        let at = span.start - span.early + since;
        if since >= span.crossfade {
            return power(at);
        }
        let new = smoothstep(since / span.crossfade);
        new * power(at) + (1.0 - new) * power(at + length)
    };
    let mut pass: Vec<f64> = (0..count as usize).map(heard).collect();
    (0..WINDOW_SLICES - 1).for_each(|slice| pass.push(pass[slice]));
    let levels = pass
        .windows(WINDOW_SLICES)
        .map(|it| it.iter().sum::<f64>() + 1e-20);
    let (least, most) = levels.fold((f64::MAX, 0.0), |(a, b), it| (it.min(a), it.max(b)));
    (10.0 * (most / least).log10()) as f32
}
