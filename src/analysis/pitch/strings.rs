//! Struck strings at the two ends of the range, where the first harmonics tell little.

use super::lines::Lines;
use crate::analysis::spectrum::{Peak, Periodogram, peaks};

const LOW_HERTZ: std::ops::Range<f32> = 20.0..110.0;
const LEAST_MATCHES: usize = 12;

/// A line is a harmonic if it lies this close to one, in fundamentals.
const NEAR: f32 = 0.1;

/// The stiffnesses B that are tried, each 4 % above the last: from 0.00001 to 0.001.
const LEAST_STIFFNESS: f32 = 1e-5;
const STIFFNESSES: i32 = 118;

/// [`high`] looks only above this.
const LOWEST_HIGH_HERTZ: f32 = 1000.0;

/// A low string's strongest partials may be its 10th to 30th, and far from whole multiples. Its
/// pitch is the one whose stretched series holds nearly all strong lines, many as neighbours.
pub fn low(lines: &Lines) -> Option<f32> {
    let mut best: Option<(usize, f32)> = None;
    for stiffness in (0..STIFFNESSES).map(|it| LEAST_STIFFNESS * 1.04_f32.powi(it)) {
        let ratio = |number: f32| number * (1.0 + stiffness * number * number).sqrt();
        let parts = |line: Peak| (1..=30).map(move |it| line.hertz / ratio(it as f32));
        let pitches = lines.strongest.iter().copied().take(2).flat_map(parts);
        for hertz in pitches.filter(|it| LOW_HERTZ.contains(it)) {
            // Bit k is set if harmonic k is there.
            let mut found = 0_u64;
            for line in &lines.strongest {
                let square = (line.hertz / hertz).powi(2);
                let number =
                    (2.0 * square / (1.0 + (1.0 + 4.0 * stiffness * square).sqrt())).sqrt();
                if (number - number.round()).abs() < NEAR && number < 63.0 {
                    found |= 1 << number.round() as u32;
                }
            }
            let [matches, neighbours] =
                [found, found & found << 1].map(|it| it.count_ones() as usize);
            let is_series = matches >= LEAST_MATCHES.max(lines.strongest.len() * 2 / 3)
                && 2 * neighbours >= matches;
            if is_series && best.is_none_or(|it| matches > it.0) {
                best = Some((matches, hertz * ratio(1.0)));
            }
        }
    }
    best.map(|it| it.1)
}

/// A high string is brief, and the knock of its hammer and soundboard may be louder. But the knock
/// is dull, so the string shows as a strong line with an octave, and no other line above it.
pub fn high(samples: &[f32]) -> Option<f32> {
    let mut spectrum = Periodogram::new(2048);
    let power = spectrum.sum(samples, (1024..8192).step_by(512));
    let most = power.iter().fold(0.0, |most, it| it.max(most));
    let mut lines = peaks(&power, 1e-8 * most, 30);
    lines.retain(|it| it.hertz > LOWEST_HIGH_HERTZ && it.prominence_db > 10.0);
    let first = lines.iter().max_by(|a, b| a.power.total_cmp(&b.power))?;
    // So short a string's octave is up to 4 % sharp.
    let number = |line: &Peak| {
        let ratio = line.hertz / first.hertz;
        let whole = (ratio / 1.03).round();
        (-0.015..0.02 * whole)
            .contains(&(ratio / whole - 1.0))
            .then_some(whole)
    };
    let mut above = lines.iter().filter(|it| it.hertz > 1.1 * first.hertz);
    let has_octave = above.clone().any(|it| number(it) == Some(2.0));
    let is_alone = above
        .all(|it| number(it).is_some() || it.prominence_db < 15.0 || it.power < 1e-3 * first.power);
    (has_octave && is_alone && first.power > 0.01 * most).then_some(first.hertz)
}
