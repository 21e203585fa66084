//! Splits a stereo partial into one oscillator and the image that places it in the two channels.

use std::f32::consts::TAU;

use realfft::num_complex::Complex32;

use super::grid::Grid;
use super::phasors::Phasors;

/// The fastest that the oscillator's phase is pulled towards that of the partial's usual image.
/// It bounds how far a frozen partial is out of tune.
const PULL_HERTZ: f32 = 1.0;

/// The envelope of the one oscillator: the RMS level of the channels, and their common phase.
///
/// From frame to frame the phase turns as the channels do on average, by power. So it does not
/// jump where one channel or their sum passes through zero. A slow pull ties it to the partial's
/// usual image, so that like images have like weights, and a loop's ends can be crossfaded.
pub fn common_envelope<const N: usize>(
    grid: &Grid,
    first: usize,
    envelope: &[Phasors<N>],
) -> Vec<Complex32> {
    let usual = usual_image(envelope, &grid.widths[first..]);
    let (mut direction, mut earlier) = (Complex32::ONE, usual);
    let common = |(point, width): (&Phasors<N>, &f32)| {
        let level = point.power().sqrt();
        if level < 1e-15 {
            return Complex32::ZERO;
        }
        let point = *point * level.recip();
        direction *= point.dot(&std::mem::replace(&mut earlier, point));
        direction = unit(direction);
        let lag = (point.dot(&usual) * direction.conj()).im;
        direction = unit(direction * Complex32::new(1.0, lag * TAU * PULL_HERTZ * width));
        direction * level
    };
    (envelope.iter().zip(&grid.widths[first..]).map(common)).collect()
}

/// The image with most of the partial's amplitude over time, at unit power and with a real mid.
fn usual_image<const N: usize>(envelope: &[Phasors<N>], widths: &[f32]) -> Phasors<N> {
    let (mut difference, mut shared) = (0.0, Complex32::ZERO);
    for (point, width) in envelope.iter().zip(widths) {
        let (left, right) = (point.0[0], point.0[N - 1]);
        let weight = width / (point.power().sqrt() + 1e-15);
        difference += weight * (left.norm_sqr() - right.norm_sqr());
        shared += right * left.conj() * weight;
    }
    // The first eigenvector of the channels' covariance.
    let angle = (2.0 * shared.norm()).atan2(difference) / 2.0;
    let mut image = Phasors::<N>::ZERO;
    image.0[0] = angle.cos().into();
    image.0[N - 1] = unit(shared) * angle.sin();
    image * (unit(image.0[0] + image.0[N - 1]).conj() * std::f32::consts::SQRT_2)
}

fn unit(point: Complex32) -> Complex32 {
    match point.norm_sqr() {
        ..1e-30 => Complex32::ONE,
        square => point * square.sqrt().recip(),
    }
}

/// The model's four weights, of a left and a right phasor that are relative to the oscillator.
pub fn weights<const N: usize>(relative: Phasors<N>) -> [f32; 4] {
    let (left, right) = (relative.0[0], relative.0[N - 1]);
    let (mid, side) = ((left + right) * 0.5, (left - right) * 0.5);
    [mid.re, mid.im, side.re, side.im]
}
