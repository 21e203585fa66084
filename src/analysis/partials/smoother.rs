//! Fits an envelope to a partial's projections by least squares, with a penalty on curvature.
//!
//! It minimises ∫|z − c|² + ∫|c″|²/(2π·B)⁴, which passes a frequency f from the carrier with the
//! gain 1/(1 + (f/B)⁴). Unlike a window, it needs nothing from beyond its ends, so an attack stays
//! sharp, and its frames may be uneven.

use std::f64::consts::TAU;

use realfft::num_complex::{Complex32, Complex64};

use crate::analysis::grid::Grid;
use crate::analysis::phasors::Phasors;

/// Adds an envelope's own projections, which undoes its subtraction from the residual.
pub fn add_projections<const N: usize>(
    grid: &Grid,
    first: usize,
    envelope: &[Phasors<N>],
    projections: &mut [Phasors<N>],
) {
    for (at, pair) in envelope.windows(2).enumerate() {
        let sixth = grid.gap(first + at) as f32 / 6.0;
        projections[at] += (pair[0] * 2.0_f32 + pair[1]) * sixth;
        projections[at + 1] += (pair[0] + pair[1] * 2.0_f32) * sixth;
    }
}

/// The projections are of the frames from `first` on. The envelope is 0 at the first and the last.
pub fn smooth<const N: usize>(
    grid: &Grid,
    first: usize,
    projections: &[Phasors<N>],
    hertz: f32,
) -> Vec<Phasors<N>> {
    let count = projections.len();
    // The diagonal of the normal equations and the two bands above it, by row.
    let mut rows = vec![[0.0; 3]; count + 1];
    let stiffness = (TAU * f64::from(hertz)).powi(-4);
    for at in 1..count - 1 {
        let (before, after) = (grid.gap(first + at - 1), grid.gap(first + at));
        rows[at][0] += (before + after) / 3.0;
        if at + 2 < count {
            rows[at][1] += after / 6.0;
        }
        if at > 1 && at + 2 < count {
            let (a, c) = (1.0 / before, 1.0 / after);
            let (b, weight) = (-a - c, 2.0 * stiffness / (before + after));
            for (sum, term) in rows[at - 1].iter_mut().zip([a, b, c]) {
                *sum += weight * a * term;
            }
            rows[at][0] += weight * b * b;
            rows[at][1] += weight * b * c;
            rows[at + 1][0] += weight * c * c;
        }
    }

    let widen = |it: &Phasors<N>| it.0.map(|it| Complex64::new(it.re.into(), it.im.into()));
    let mut values = Vec::with_capacity(count + 1);
    values.extend(projections.iter().map(widen));
    values.push([Complex64::ZERO; N]);
    for at in 1..count - 1 {
        let [pivot, near, far] = rows[at];
        let inverse = 1.0 / pivot;
        rows[at] = [inverse, near * inverse, far * inverse];
        rows[at + 1][0] -= near * near * inverse;
        rows[at + 1][1] -= near * far * inverse;
        rows[at + 2][0] -= far * far * inverse;
        // The offset keeps a long silence from turning the values denormal.
        values[at] = values[at].map(|it| (it + 1e-24) * inverse);
        for (channel, value) in values[at].into_iter().enumerate() {
            values[at + 1][channel] -= value * near;
            values[at + 2][channel] -= value * far;
        }
    }
    let mut envelope = vec![Phasors::ZERO; count];
    let (mut next, mut after_next) = ([Complex64::ZERO; N], [Complex64::ZERO; N]);
    for at in (1..count - 1).rev() {
        let mut solved = values[at];
        for (channel, value) in solved.iter_mut().enumerate() {
            *value = *value - after_next[channel] * rows[at][2] - next[channel] * rows[at][1];
            envelope[at].0[channel] = Complex32::new(value.re as f32, value.im as f32);
        }
        (next, after_next) = (solved, next);
    }
    envelope
}
