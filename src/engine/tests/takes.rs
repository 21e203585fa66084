//! Recordings made from formulas, so that what they should sound like is known.

use std::f64::consts::TAU;
use std::sync::Arc;

use crate::model::{
    Curve, ImageCurve, NOISE_BANDS, NoiseImage, Recording, RecordingCurves, Track, Zone,
};

/// The key and the pitch of every take.
pub const A3: u8 = 57;
pub const HZ: f64 = 220.0;

const FRAMES_PER_SECOND: u32 = 1000;

pub struct Take(pub RecordingCurves);

impl Take {
    pub fn lasting(seconds: f64) -> Self {
        Self(RecordingCurves {
            hertz: HZ as f32,
            is_pitched: true,
            ending_seconds: seconds as f32,
            ticks_per_second: FRAMES_PER_SECOND,
            ticks: (0..=(seconds * f64::from(FRAMES_PER_SECOND)).round() as u32).collect(),
            ..RecordingCurves::default()
        })
    }

    /// Two seconds of numbered partials that do not move, given as (ratio, level).
    pub fn steady(partials: &[(f64, f64)]) -> Self {
        (partials.iter()).fold(Self::lasting(2.0), |take, &(ratio, level)| {
            take.numbered(|_| ratio, |_| level)
        })
    }

    /// A second with a bit of everything: vibrato, decay, partials that cross, come and go, and noise.
    pub fn lively() -> Self {
        let vibrato = |t: f64| 1.0 + 0.01 * (TAU * 5.0 * t).sin();
        let harmonic = |take: Self, k: f64| {
            take.numbered(|t| k * vibrato(t), |t| 0.3 / k * (-0.1 * k * t).exp())
        };
        let take = (1..=40).map(f64::from).fold(Self::lasting(1.0), harmonic);
        (take.unnumbered(|t| 1.5 + 3.0 * t, |_| 0.1))
            .unnumbered(|_| 7.3, |t| 0.1 * (TAU * 7.0 * t).sin().max(0.0))
            .noise(|_| 0.002)
            .marked(0.02, 0.9)
    }

    pub const VIBRATO_CENTS: f64 = 30.0;
    pub const TREMOLO: f64 = 0.2;

    /// Two seconds of one partial, whose pitch and level swing from a phase of `turns`.
    pub fn with_vibrato(hz: f64, turns: f64) -> Self {
        let swing = |t: f64| (TAU * (hz * t + turns)).sin();
        let pitch = |t: f64| (Self::VIBRATO_CENTS * swing(t) / 1200.0).exp2();
        let mut take =
            Self::lasting(2.0).numbered(pitch, |t| 0.4 * (1.0 + Self::TREMOLO * swing(t)));
        take.0.pitch = Curve::through(0, take.at_frames(pitch));
        take
    }

    /// Adds the next of the series. Its ratio and level are functions of time in seconds.
    pub fn numbered(mut self, ratio: impl Fn(f64) -> f64, level: impl Fn(f64) -> f64) -> Self {
        self.0.numbered += 1;
        self.unnumbered(ratio, level)
    }

    pub fn unnumbered(mut self, ratio: impl Fn(f64) -> f64, level: impl Fn(f64) -> f64) -> Self {
        let track = Track {
            levels: Curve::through_levels(0, self.at_frames(level)),
            ratios: Curve::through(0, self.at_frames(ratio)),
            ..Track::default()
        };
        self.0.oscillators.push(vec![track]);
        self
    }

    /// Gives each band a level that does not move.
    pub fn noise(mut self, level: impl Fn(usize) -> f64) -> Self {
        let band = |band| Curve::through_levels(0, self.at_frames(|_| level(band)));
        self.0.noise = (0..NOISE_BANDS).map(band).collect();
        self
    }

    /// Places the partials so far. `place` takes an oscillator's index and a time, and gives the
    /// left channel's power over the mean, and how far the right is ahead in radians.
    pub fn stereo(mut self, place: impl Fn(usize, f64) -> (f64, f64)) -> Self {
        let times = self.at_frames(|seconds| seconds);
        for (index, tracks) in self.0.oscillators.iter_mut().enumerate() {
            let image = |&seconds: &f32| {
                let (left_power, radians) = place(index, seconds.into());
                let (left, right) = (left_power.sqrt(), (2.0 - left_power).sqrt());
                let (sum, difference) = ((left + right) / 2.0, (left - right) / 2.0);
                // The left channel lags the oscillator by as much as the right leads it.
                let (sin, cos) = (radians / 2.0).sin_cos();
                [sum * cos, -difference * sin, difference * cos, -sum * sin].map(|it| it as f32)
            };
            tracks[0].image = ImageCurve::through(0, times.iter().map(image));
        }
        self.0.is_stereo = true;
        self.noise_image(1.0, 0.5)
    }

    /// Gives every band of a stereo take one image.
    pub fn noise_image(mut self, left_power: f64, side_level: f64) -> Self {
        let image = NoiseImage {
            left_power: Curve::through(0, self.at_frames(|_| left_power)),
            side_level: Curve::through(0, self.at_frames(|_| side_level)),
        };
        self.0.noise_images = vec![image; self.0.noise.len()];
        self
    }

    /// The same as `lively`, with each partial moving between the channels.
    pub fn lively_in_stereo() -> Self {
        Self::lively().stereo(|index, t| {
            let radians = index as f64 + 5.0 * t;
            (1.0 + radians.sin(), 3.0 * radians.cos())
        })
    }

    /// With its frames so many times as far apart. At 1 they are too close for segments.
    pub fn slowed(mut self, times: u32) -> Self {
        self.0.ticks.iter_mut().for_each(|tick| *tick *= times);
        self.0.ending_seconds *= times as f32;
        self
    }

    pub fn marked(mut self, attack_seconds: f32, ending_seconds: f32) -> Self {
        (self.0.attack_seconds, self.0.ending_seconds) = (attack_seconds, ending_seconds);
        self
    }

    pub fn zone(&self) -> Zone {
        Zone::new(Arc::new(Recording::new(&self.0).unwrap()))
    }

    pub fn looped(&self, start_seconds: f32, end_seconds: f32) -> Zone {
        Zone {
            loop_seconds: [start_seconds, end_seconds],
            ..self.zone()
        }
    }

    fn at_frames(&self, value: impl Fn(f64) -> f64) -> Vec<f32> {
        let seconds = |&tick: &u32| f64::from(tick) / f64::from(FRAMES_PER_SECOND);
        (self.0.ticks.iter().map(seconds))
            .map(|seconds| value(seconds) as f32)
            .collect()
    }
}
