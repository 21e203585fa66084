//! Curves with as few points as keep their error within a tolerance.

use super::grid::Grid;
use crate::model::image::{WEIGHT_BITS, WEIGHT_OF_ONE};
use crate::model::{Curve, ImageCurve, ImagePoint};

/// The furthest frame, from `from` + 1 to `last`, that `fits`. The next one always does.
fn furthest(from: usize, last: usize, mut fits: impl FnMut(usize) -> bool) -> usize {
    let (mut good, mut bad) = (from + 1, last + 1);
    while bad - good > 1 {
        let doubled = good + (good - from);
        let trial = if bad > last {
            doubled.min(last)
        } else {
            (good + bad) / 2
        };
        *(if fits(trial) { &mut good } else { &mut bad }) = trial;
    }
    good
}

/// The tenth percentile of the tolerances, from which the quantisation step is chosen.
fn step_for(tolerances: impl Iterator<Item = f32>) -> f32 {
    let mut tolerances: Vec<f32> = tolerances.collect();
    let tenth = tolerances.len() / 10;
    *tolerances.select_nth_unstable_by(tenth, f32::total_cmp).1
}

/// Through `values` at the frames from `first` on. A value of 0 stays 0.
pub fn values(grid: &Grid, first: usize, values: &[f32], tolerances: &[f32]) -> Curve {
    values_in_steps(grid, first, values, tolerances, f32::MAX)
}

/// The same with a step of at most `most_step`, for values whose mean must be finer than their detail.
pub fn values_in_steps(
    grid: &Grid,
    first: usize,
    values: &[f32],
    tolerances: &[f32],
    most_step: f32,
) -> Curve {
    let mut curve = Curve::with_step(most_step.min(1.5 * step_for(tolerances.iter().copied())));
    let (step, ticks) = (curve.step(), &grid.ticks[first..]);
    let steps = |at: usize| (values[at] / step + 0.5) as i32;
    let mut from = 0;
    loop {
        curve.points.push(((first + from) as u32, steps(from)));
        if from == values.len() - 1 {
            return curve;
        }
        let start = steps(from) as f32 * step;
        from = furthest(from, values.len() - 1, |to| {
            let slope = (steps(to) as f32 * step - start) / (ticks[to] - ticks[from]) as f32;
            (from + 1..to).all(|at| {
                let value = start + slope * (ticks[at] - ticks[from]) as f32;
                (value - values[at]).abs() <= tolerances[at].max(step / 2.0)
            })
        });
    }
}

/// Through `levels`, each to within its tolerance, which is a level too.
pub fn levels(grid: &Grid, first: usize, levels: &[f32], tolerances: &[f32]) -> Curve {
    let roots: Vec<f32> = levels.iter().map(|&it| Curve::value_of_level(it)).collect();
    let tolerances: Vec<f32> = (levels.iter().zip(tolerances).zip(&roots))
        .map(|((level, tolerance), root)| Curve::value_of_level(level + tolerance) - root)
        .collect();
    values(grid, first, &roots, &tolerances)
}

/// Through `images`, whose weights are within ±2. A tolerance is a distance in all four weights.
pub fn images(grid: &Grid, first: usize, images: &[[f32; 4]], tolerances: &[f32]) -> ImageCurve {
    let (ticks, last) = (&grid.ticks[first..], images.len() - 1);
    // The step is a power of two from 0.7 to 1.4 times the tolerance. Over the four weights, the RMS
    // error of rounding is 0.58 of a step.
    let point = |at: usize, before: ImagePoint| {
        let near = &tolerances[at.saturating_sub(1)..=(at + 1).min(last)];
        let step = 1.4 * WEIGHT_OF_ONE * near.iter().fold(1.0, |least, it| it.min(least));
        let step_bits = ((step as u32 | 1).ilog2() as u8).min(WEIGHT_BITS - 2);
        let weight = |n: usize| {
            let old = i32::from(before.weights[n]);
            let rise = (images[at][n] * WEIGHT_OF_ONE) as i32 - old + (1 << step_bits >> 1);
            (old + (rise >> step_bits << step_bits)) as i16
        };
        ImagePoint {
            frame: (first + at) as u32,
            step_bits,
            weights: [weight(0), weight(1), weight(2), weight(3)],
        }
    };
    let (mut points, mut from) = (vec![point(0, ImagePoint::default())], 0);
    while from < last {
        let start = points[points.len() - 1];
        from = furthest(from, last, |to| {
            let [start, end] = [start, point(to, start)]
                .map(|it| it.weights.map(|it| f32::from(it) / WEIGHT_OF_ONE));
            let scale = 1.0 / (ticks[to] - ticks[from]) as f32;
            (from + 1..to).all(|at| {
                let part = (ticks[at] - ticks[from]) as f32 * scale;
                let error = |n: usize| start[n] + (end[n] - start[n]) * part - images[at][n];
                let square =
                    error(0).powi(2) + error(1).powi(2) + error(2).powi(2) + error(3).powi(2);
                square.sqrt() <= tolerances[at]
            })
        });
        points.push(point(from, start));
    }
    ImageCurve(points)
}

/// The phase that the integral of a curve of ratios must follow.
pub struct Phases<'a> {
    pub first: usize,
    /// At each frame, unwrapped.
    pub turns: &'a [f64],
    /// The same, halfway to each next frame.
    pub halfway_turns: &'a [f64],
    /// In turns.
    pub tolerances: &'a [f32],
    /// The frequency of ratio 1 at each frame.
    pub units: &'a [f32],
}

/// Each ratio is chosen to cancel the error of phase so far, so errors never add up.
pub fn ratios(grid: &Grid, phases: &Phases) -> Curve {
    let Phases {
        first,
        turns,
        halfway_turns,
        tolerances,
        units,
    } = *phases;
    let (ticks, last) = (&grid.ticks[first..], turns.len() - 1);
    let gaps: Vec<f64> = (first..first + last).map(|it| grid.gap(it)).collect();
    // Half a step, held for 20 ms, is then within the tolerance.
    let mut curve = Curve::with_step(step_for(tolerances.iter().copied()) * 100.0 / units[0]);
    let step = f64::from(curve.step());
    let unit = |at: usize| f64::from(units[at]);

    // The phase gained by each frame up to `to`, for a ratio of 1 at `from` and for one at `to`.
    let gains = |from: usize, to: usize| {
        let gaps = &gaps;
        let scale = 1.0 / (ticks[to] - ticks[from]) as f64;
        (from..to).scan((0.0, 0.0), move |sums, at| {
            for end in [at, at + 1] {
                let (late, turns) = (
                    (ticks[end] - ticks[from]) as f64 * scale,
                    unit(end) * gaps[at] / 2.0,
                );
                *sums = (sums.0 + (1.0 - late) * turns, sums.1 + late * turns);
            }
            Some(*sums)
        })
    };
    // The ratio at `to`, in steps, which if held would reach the true phase half a segment later.
    let aim = |from: usize, to: usize, ratio: f64, phase: f64| {
        let (early, mut late) = gains(from, to).last().unwrap_or_default();
        let ahead = (to + (to - from - 1) / 2).min(last);
        late += (to..ahead)
            .map(|at| (unit(at) + unit(at + 1)) * gaps[at] / 2.0)
            .sum::<f64>();
        late += gaps.get(ahead).map_or(0.0, |gap| unit(ahead) * gap / 2.0);
        let target = *halfway_turns.get(ahead).unwrap_or(&turns[last]);
        ((target - phase - ratio * early) / late / step)
            .round()
            .max(1.0)
    };

    let mut steps = ((turns[1] - turns[0]) / (gaps[0] * unit(0) * step))
        .round()
        .max(1.0);
    let (mut from, mut phase) = (0, turns[0]);
    loop {
        curve.points.push(((first + from) as u32, steps as i32));
        if from == last {
            return curve;
        }
        let ratio = steps * step;
        let to = furthest(from, last, |to| {
            let end = aim(from, to, ratio, phase) * step;
            gains(from, to).zip(from + 1..).all(|((early, late), at)| {
                (phase + ratio * early + end * late - turns[at]).abs() <= f64::from(tolerances[at])
            })
        });
        steps = aim(from, to, ratio, phase);
        let (early, late) = gains(from, to).last().unwrap_or_default();
        (from, phase) = (to, phase + ratio * early + steps * step * late);
    }
}
