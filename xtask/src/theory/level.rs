//! How far |z| strays from 1.

use anyhow::{Result, ensure};
use testkit::{Circle, Library, db, proved_level_error};

use super::plot::{Axis, Curve, draw};
use super::{A4, ALGORITHMS, DEFAULT_INTERVAL, FULL_WORD, TAYLOR, two_digits};
use crate::record;

fn error_axis() -> Axis {
    let ticks = &[1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1.0, 10.0];
    Axis::logarithmic("Worst error of level, dB", ticks)
}

/// Renders `seconds` more, and returns the greatest distance of |z| from 0 dB.
pub fn worst_db(circle: &mut Circle, seconds: f64) -> f64 {
    let (least, greatest) = circle.radius_range(seconds);
    db(greatest).max(-db(least))
}

/// The proved bound in decibels. It is taken below 1, where an error counts for more of them.
fn bound_db(interval: u32, bits: u32) -> f64 {
    -db(1.0 - proved_level_error(interval, bits))
}

/// Plots 20 ms of the three phasors, at a word length so short that each correction shows.
pub fn plot_corrections(library: &Library) -> Result<()> {
    let curve = |(colour, algorithm): (usize, &&str)| {
        let (mut circle, mut levels) = (Circle::new(library, algorithm), Vec::new());
        circle.precision(DEFAULT_INTERVAL, 10).strike(60);
        circle.watch(0.02, |radius| levels.push(db(radius)));
        let milliseconds = (0..).map(|sample| 10.0 + f64::from(sample) / 48.0);
        Curve::measured(algorithm, colour, milliseconds.zip(levels).step_by(2))
    };
    let axes = [
        Axis::linear("Time, ms", &[10.0, 15.0, 20.0, 25.0, 30.0]),
        Axis::linear("|z|, dB", &[-5.0, -4.0, -3.0, -2.0, -1.0, 0.0, 1.0]),
    ];
    let title = "Middle C at 10 bits, corrected every 256 samples";
    let curves = Vec::from_iter(ALGORITHMS[..3].iter().enumerate().map(curve));
    draw("corrections", title, axes, &curves)
}

/// Plots an hour of each algorithm, and returns the worst error of each in dB.
pub fn plot_drift(library: &Library) -> Result<Vec<f64>> {
    let times = || (0..=40).map(|step| 0.1 * 36_000f64.powf(f64::from(step) / 40.0));
    let curve = |(colour, algorithm): (usize, &&str)| {
        let (mut circle, mut now, mut worst) = (Circle::new(library, algorithm), 0.0, 0f64);
        circle.strike(A4);
        let points = times().map(|seconds| {
            worst = worst.max(worst_db(&mut circle, seconds - now));
            now = seconds;
            (seconds, worst)
        });
        Curve::measured(algorithm, colour, points)
    };
    let mut curves = Vec::from_iter(ALGORITHMS.iter().enumerate().map(curve));
    let ends = Vec::from_iter(
        curves
            .iter()
            .flat_map(|it| it.points.last())
            .map(|end| end.1),
    );

    let bound = bound_db(DEFAULT_INTERVAL, FULL_WORD);
    curves.push(Curve::theory(
        "Proved bound",
        0,
        times().map(|at| (at, bound)),
    ));
    let axes = [
        Axis::logarithmic("Time, s", &[0.1, 1.0, 10.0, 60.0, 600.0, 3600.0]),
        error_axis(),
    ];
    draw("drift", "An hour of A4 at full word length", axes, &curves)?;
    Ok(ends)
}

/// Plots the worst key's error beside the proved bound, and returns a table of some points.
pub fn plot_bound(library: &Library) -> Result<String> {
    let mut circle = Circle::new(library, TAYLOR);
    let (mut curves, mut rows) = (Vec::new(), Vec::new());
    for (colour, bits) in [FULL_WORD, 20, 16, 12, 8].into_iter().enumerate() {
        let (mut measured, mut proved) = (Vec::new(), Vec::new());
        for interval in (0..=12).map(|power| 1u32 << power) {
            circle.precision(interval, bits);
            let errors = (0..=127).map(|key| worst_db(circle.strike(key), 0.4));
            let (worst, bound) = (errors.fold(0.0, f64::max), bound_db(interval, bits));
            ensure!(
                worst <= bound,
                "the bound fails at {bits} bits and {interval} samples"
            );
            measured.push((f64::from(interval), worst));
            proved.push((f64::from(interval), bound));
            if interval == DEFAULT_INTERVAL {
                let [bound, worst] = [bound, worst].map(two_digits);
                rows.push([bits.to_string(), bound, worst]);
            }
        }
        curves.push(Curve::measured(
            &format!("{bits} bits"),
            colour,
            measured.into_iter(),
        ));
        curves.push(Curve::theory("", colour, proved.into_iter()));
    }
    let axes = [
        Axis::logarithmic(
            "Renorm Interval, samples",
            &[1.0, 4.0, 16.0, 64.0, 256.0, 1024.0, 4096.0],
        ),
        error_axis(),
    ];
    let title = "The Taylor phasor: worst of 128 keys (solid) and proved bound (dashed)";
    draw("bound", title, axes, &curves)?;
    let head = [
        "Word length, bits",
        "Proved bound, dB",
        "Worst of 128 keys, dB",
    ];
    Ok(record::table(head, rows))
}
