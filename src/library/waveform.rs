//! The waveforms that a library can name in the place of a sample.

use std::f64::consts::{PI, TAU};

use crate::analysis::Take;

/// A2, 110 Hz: low enough to leave high harmonics for the bass.
pub const ROOT: f32 = 45.0;
pub const SECONDS: f32 = 2.0;
const RATE_HERTZ: usize = 44_000;
const PERIOD_FRAMES: usize = RATE_HERTZ / 110;
/// Up to 19.8 kHz.
const HARMONICS: u32 = 180;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Waveform {
    Sine,
    Triangle,
    Square,
    Saw,
    Noise,
}

impl Waveform {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "sine" => Self::Sine,
            "tri" | "triangle" => Self::Triangle,
            "square" => Self::Square,
            "saw" => Self::Saw,
            "noise" | "gnoise" | "white_noise" => Self::Noise,
            _ => return None,
        })
    }

    /// The amplitude of a harmonic's sine. The levels are those measured in sfizz.
    fn amplitude(self, harmonic: u32) -> f64 {
        let n = f64::from(harmonic);
        match (self, harmonic % 2 == 1) {
            (Self::Sine, _) if harmonic == 1 => 1.0,
            (Self::Triangle, true) => 8.0 / (PI * n).powi(2) * (n * PI / 2.0).sin(),
            (Self::Square, true) => 0.815 * 4.0 / (PI * n),
            (Self::Saw, _) => 0.815 * 2.0 / (PI * n),
            _ => 0.0,
        }
    }

    pub fn take(self) -> Take {
        let frames = SECONDS as usize * RATE_HERTZ;
        let samples = if self == Self::Noise {
            let mut random = fastrand::Rng::with_seed(1);
            (0..frames).map(|_| 2.0 * random.f32() - 1.0).collect()
        } else {
            let value = |frame: usize| {
                let phase = TAU * frame as f64 / PERIOD_FRAMES as f64;
                let sine = |n: u32| self.amplitude(n) * (f64::from(n) * phase).sin();
                (1..=HARMONICS).map(sine).sum::<f64>() as f32
            };
            Vec::from_iter((0..PERIOD_FRAMES).map(value)).repeat(frames / PERIOD_FRAMES)
        };
        Take {
            channels: vec![samples],
            rate: RATE_HERTZ as u32,
            header_root: Some(ROOT),
            looped: Some([frames / 4, frames * 3 / 4]),
            ..Take::default()
        }
    }
}
