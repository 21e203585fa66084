//! The drive of one channel.
//!
//! The curve is scaled to the input's level, so the tone is the same at any level. Its output is
//! split into a multiple of the input, and the rest. Only the rest goes through the filters of the
//! oversampling, so the sound itself is not delayed.

use std::f64::consts::TAU;

use super::halfband::Halfband;
use super::lowpass::Lowpass;

/// Each of the two poles that average a power. At 40 Hz they leave a ripple of 2 %.
const AVERAGE_SECONDS: f64 = 0.015;
const PEAK_RELEASE_SECONDS: f64 = 0.04;

/// The level is that of a sine of the same power, or this much of the peak if that is more. The
/// peak follows an attack at once, and plays no part in a steady sine, which it would modulate.
const PEAK_SHARE: f64 = 0.8;

/// Each of the two poles that round the level's corners. Together they lag about as the
/// oversampled input does.
const ROUNDING_SECONDS: f64 = 50e-6;

/// The corners of the highpass filters: one before the power is measured, and one at the end.
const OFFSET_HERTZ: [f64; 2] = [10.0, 5.0];

const MOST_MAKE_UP: f64 = 4.0;

/// Added to the input (−500 dB) so that no state becomes denormal, and no power zero.
const FLOOR: f64 = 1e-25;

#[derive(Clone, Copy, Default)]
struct Average([f64; 2]);

impl Average {
    #[inline(always)]
    fn add(&mut self, value: f64, speed: f64) -> f64 {
        self.0[0] += speed * (value - self.0[0]);
        self.0[1] += speed * (self.0[0] - self.0[1]);
        self.0[1]
    }
}

#[derive(Clone, Copy)]
pub struct Channel {
    /// These reject 71 dB from 0.535 of the sample rate upwards.
    outer: [Halfband<6>; 2],
    /// Between twice and four times the rate. These reject 84 dB.
    inner: [Halfband<3>; 2],
    lowpass: Option<Lowpass>,
    rounding_speed: f64,
    average_speed: f64,
    peak_decay: f64,
    offset_speeds: [f64; 2],
    offsets: [f64; 2],
    peak: f64,
    level: Average,
    input_power: Average,
    output_power: Average,
    /// Of the oversampled input: its square, and its product with the curve's output.
    square: Average,
    product: Average,
}

impl Channel {
    pub fn new(sample_rate: f64) -> Self {
        let speed = |seconds: f64| 1.0 - (-1.0 / (seconds * sample_rate)).exp();
        Self {
            outer: [Halfband::new(0.035); 2],
            inner: [Halfband::new(0.23); 2],
            lowpass: Lowpass::new(sample_rate),
            rounding_speed: speed(ROUNDING_SECONDS),
            average_speed: speed(AVERAGE_SECONDS),
            peak_decay: 1.0 - speed(PEAK_RELEASE_SECONDS),
            offset_speeds: OFFSET_HERTZ.map(|hertz| speed(1.0 / (TAU * hertz))),
            offsets: [0.0; 2],
            peak: 0.0,
            level: Average::default(),
            input_power: Average::default(),
            output_power: Average::default(),
            square: Average::default(),
            product: Average::default(),
        }
    }

    /// What to add to the sample. `curve` maps four values at which 1 is the input's level.
    #[inline(always)]
    pub fn change(&mut self, sample: f64, curve: impl Fn([f64; 4]) -> [f64; 4]) -> f64 {
        let (input, speed) = (sample + FLOOR, self.average_speed);
        let power = self.input_power.add(input * input, speed);
        self.peak = input.abs().max(self.peak * self.peak_decay);
        let level = (2.0 * power).sqrt().max(PEAK_SHARE * self.peak);
        let level = self.level.add(level, self.rounding_speed) + FLOOR;

        let [[a, b], [c, d]] = self.outer[0]
            .double(input)
            .map(|it| self.inner[0].double(it));
        let (fine, scale) = ([a, b, c, d], level.recip());
        let shaped = curve(fine.map(|it| it * scale)).map(|it| it * level);
        let dot = |other: [f64; 4]| (0..4).map(|n| fine[n] * other[n]).sum::<f64>();
        let linear_gain = self.product.add(dot(shaped), speed)
            / (self.square.add(dot(fine), speed) + FLOOR * FLOOR);
        let rest = |n: usize| shaped[n] - linear_gain * fine[n] + FLOOR;
        let halved = [0, 2].map(|n| self.inner[1].halve([rest(n), rest(n + 1)]));
        let rest = self.outer[1].halve(halved);
        let rest = self.lowpass.as_mut().map_or(rest, |it| it.filter(rest));

        let output = linear_gain * input + self.without_offset(0, rest);
        let output_power = self.output_power.add(output * output, speed) + FLOOR * FLOOR;
        let make_up = (power / output_power).sqrt().min(MOST_MAKE_UP);
        self.without_offset(1, make_up * output - input)
    }

    #[inline(always)]
    fn without_offset(&mut self, index: usize, sample: f64) -> f64 {
        self.offsets[index] += self.offset_speeds[index] * (sample - self.offsets[index]);
        sample - self.offsets[index]
    }
}
