//! The geometry of the Argand plane. A point's `x` is its real part and its `y` the imaginary.

use std::f32::consts::TAU;

use egui::emath::Rot2;
use egui::{Vec2, vec2};

use crate::engine::PartialView;

/// The phasors at the nearest instant, less than half a period away, at which the lowest points
/// at `angle`. Like a stroboscope, this shows hundreds of turns a second as one slow turn.
pub fn strobed(partials: &[PartialView], angle: f32) -> Vec<Vec2> {
    let Some(lowest) = partials.first() else {
        return Vec::new();
    };
    let turns = (angle - lowest.im.atan2(lowest.re)) / TAU;
    let seconds = (turns.round() - turns) / lowest.hertz;
    let later = |partial: &PartialView| turn(partial, seconds) * vec2(partial.re, partial.im);
    partials.iter().map(later).collect()
}

/// The rotation of a partial's phasor in `seconds`. It turns clockwise.
fn turn(partial: &PartialView, seconds: f32) -> Rot2 {
    Rot2::from_angle(-TAU * (partial.hertz * seconds).fract())
}

/// The origin, and then the tip of each partial when they are laid tip to tail.
pub fn chain(partials: &[PartialView], phasors: &[Vec2]) -> Vec<Vec2> {
    let mut tips = vec![Vec2::ZERO];
    for (partial, &phasor) in partials.iter().zip(phasors) {
        tips.push(tips[tips.len() - 1] + partial.level * phasor);
    }
    tips
}

/// The path of the sum, back from now through one period of the lowest partial.
pub fn path(partials: &[PartialView], phasors: &[Vec2]) -> Vec<Vec2> {
    let Some(lowest) = partials.first() else {
        return Vec::new();
    };
    let highest = partials.iter().fold(0.0, |highest, p| p.hertz.max(highest));
    let steps = (8.0 * highest / lowest.hertz).clamp(192.0, 1024.0).round();
    let mut path = vec![Vec2::ZERO; steps as usize + 1];
    for (partial, &phasor) in partials.iter().zip(phasors) {
        // A partial that turns too fast for the steps would draw a slow turn that is not there.
        if 2.0 * partial.hertz < steps * lowest.hertz {
            let step = turn(partial, -1.0 / (steps * lowest.hertz));
            let mut arm = partial.level * phasor;
            for point in &mut path {
                *point += arm;
                arm = step * arm;
            }
        }
    }
    path
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Three harmonics at 1/k that were aligned `seconds` ago.
    fn harmonics(seconds: f32) -> Vec<PartialView> {
        let harmonic = |number: u16| {
            let hertz = 100.0 * f32::from(number);
            let (im, re) = (-TAU * hertz * seconds).sin_cos();
            let level = 1.0 / f32::from(number);
            PartialView {
                number,
                hertz,
                level,
                re,
                im,
            }
        };
        (1..=3).map(harmonic).collect()
    }

    #[test]
    fn the_strobe_shows_one_figure_whenever_the_snapshot_was_taken() {
        for seconds in [0.0, 0.0013, 0.0071, 0.0248] {
            for (k, phasor) in (1u8..).zip(strobed(&harmonics(seconds), 0.7)) {
                assert!((phasor - Vec2::angled(0.7 * f32::from(k))).length() < 1e-4);
            }
        }
    }

    #[test]
    fn the_path_starts_at_the_chain_s_tip_and_follows_the_series() {
        let partials = harmonics(0.0);
        let phasors = strobed(&partials, 0.0);
        let path = path(&partials, &phasors);
        assert!((chain(&partials, &phasors)[3] - path[0]).length() < 1e-5);
        // A quarter of a period ago the sum was j + j²/2 + j³/3.
        assert!((path[path.len() / 4] - vec2(-0.5, 2.0 / 3.0)).length() < 1e-4);
    }
}
