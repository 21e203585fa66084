//! Keeps the drive's harmonics within hearing at high sample rates, so that it sounds as it does at
//! 48 kHz: a Chebyshev lowpass of the tenth order, which is 53 dB down at 24 kHz.

use std::f64::consts::PI;

const CORNER_HERTZ: f64 = 19_000.0;
const RIPPLE_DB: f64 = 0.1;
const SECTIONS: usize = 5;

/// Up to this rate, the filters of the oversampling are enough.
const HIGHEST_PLAIN_RATE: f64 = 50_000.0;

#[derive(Clone, Copy)]
struct Section {
    gain: f64,
    feedback: [f64; 2],
    state: [f64; 2],
}

#[derive(Clone, Copy)]
pub struct Lowpass([Section; SECTIONS]);

impl Lowpass {
    /// `None` where it is not needed.
    pub fn new(sample_rate: f64) -> Option<Self> {
        let order = 2.0 * SECTIONS as f64;
        let spread = (10_f64.powf(RIPPLE_DB / 10.0) - 1.0).sqrt().recip().asinh() / order;
        let corner = (PI * CORNER_HERTZ / sample_rate).tan();
        // The bilinear transform of one pair of poles.
        let section = |index: usize| {
            let (sin, cos) = ((index as f64 + 0.5) * PI / order).sin_cos();
            let damping = 2.0 * corner * spread.sinh() * sin;
            let square = (corner * (spread.sinh() * sin).hypot(spread.cosh() * cos)).powi(2);
            let scale = (1.0 + damping + square).recip();
            Section {
                gain: square * scale,
                feedback: [2.0 * (square - 1.0), 1.0 - damping + square].map(|it| it * scale),
                state: [0.0; 2],
            }
        };
        (sample_rate > HIGHEST_PLAIN_RATE).then(|| Self(std::array::from_fn(section)))
    }

    #[inline(always)]
    pub fn filter(&mut self, mut sample: f64) -> f64 {
        for Section {
            gain,
            feedback,
            state,
        } in &mut self.0
        {
            let input = *gain * sample;
            sample = input + state[0];
            *state = [
                2.0 * input - feedback[0] * sample + state[1],
                input - feedback[1] * sample,
            ];
        }
        sample
    }
}
