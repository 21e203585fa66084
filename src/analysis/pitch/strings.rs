//! The pitch of a low struck string, whose first harmonics are too weak to give it.

use super::lines::Lines;
use crate::analysis::spectrum::Peak;

const LOW_HERTZ: std::ops::Range<f32> = 20.0..110.0;
const LEAST_MATCHES: usize = 12;

/// A line is a harmonic if it lies this close to one, in fundamentals.
const NEAR: f32 = 0.1;

/// The stiffnesses B that are tried, each 4 % above the last: from 0.00001 to 0.001.
const LEAST_STIFFNESS: f32 = 1e-5;
const STIFFNESSES: i32 = 118;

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
