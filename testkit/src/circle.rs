//! One oscillator, heard as a point on the unit circle, and the proved bound on its error in level.

use crate::{Host, Library, Score, Signal, gain};

/// Long enough for the attack to end.
const SETTLING_SECONDS: f64 = 0.01;

/// The top of `Gain`, which is the one level that its scale holds exactly.
const GAIN_DB: f64 = 6.0;

/// The most by which |z| of a corrected phasor ever differs from 1: `docs/theory.md` has the proof.
pub fn proved_level_error(interval: u32, bits: u32) -> f64 {
    let unit = (-24f64).exp2();
    let per_step = (-f64::from(bits)).exp2() / 2f64.sqrt() + 6.0 * unit;
    let drift = f64::from(interval.min(1 << (bits - 2))) * per_step;
    drift + 4.0 * drift * drift + 10.0 * unit
}

/// An instance that plays one sine in `Quadrature`.
pub struct Circle {
    /// The instance, for changing further settings.
    pub host: Host,
}

impl Circle {
    /// At 48 kHz.
    pub fn new(library: &Library, algorithm: &str) -> Self {
        let mut host = Host::of(library, 48_000.0);
        host.set("Algorithm", algorithm)
            .set("Output", "Quadrature")
            .set("Gain", 1.0)
            .buffer_sizes(&[4096]);
        Self { host }
    }

    /// Sets `Renorm Interval` and `Word Length`.
    pub fn precision(&mut self, interval: u32, bits: u32) -> &mut Self {
        self.host
            .set("Renorm Interval", interval.to_string())
            .set("Word Length", bits.to_string());
        self
    }

    /// Adds a second partial at −118 dB, so that the kernel for many partials renders the first.
    pub fn among_others(&mut self) -> &mut Self {
        (self.host).set_all(&[
            ("Partials", "2"),
            ("Tilt", "-24"),
            ("Odd/Even", "-99.998 %"),
        ]);
        self
    }

    /// Adds a vibrato of 5 Hz and a semitone each way.
    pub fn vibrato(&mut self) -> &mut Self {
        self.host.set_all(&[
            ("Mod 1 Source", "LFO 1"),
            ("Mod 1 Destination", "Fine Pitch"),
            ("Mod 1 Amount", "100 %"),
        ]);
        self
    }

    /// Resets, plays this key, and renders past the attack.
    pub fn strike(&mut self, key: u8) -> &mut Self {
        (self.host.reset()).render(&Score::new().on(key), SETTLING_SECONDS);
        self
    }

    /// Renders further, and passes on |z| at every sample.
    pub fn watch(&mut self, seconds: f64, mut see: impl FnMut(f64)) {
        let scale = gain(-GAIN_DB);
        self.host.stream(&Score::new(), seconds, |buffer| {
            for (&cos, &sin) in buffer.left.iter().zip(buffer.right) {
                see((f64::from(cos).powi(2) + f64::from(sin).powi(2)).sqrt() * scale);
            }
        });
    }

    /// Renders further, and returns the least and the greatest |z|.
    pub fn radius_range(&mut self, seconds: f64) -> (f64, f64) {
        let (mut least, mut greatest) = (f64::INFINITY, 0f64);
        self.watch(seconds, |radius| {
            assert!(!radius.is_nan(), "a sample is NaN");
            (least, greatest) = (least.min(radius), greatest.max(radius));
        });
        (least, greatest)
    }

    /// Renders further, and returns the greatest distance of |z| from 1.
    pub fn level_error(&mut self, seconds: f64) -> f64 {
        let (least, greatest) = self.radius_range(seconds);
        (1.0 - least).max(greatest - 1.0)
    }

    /// Renders further, and returns the sine.
    pub fn sine(&mut self, seconds: f64) -> Signal {
        self.host.render(&Score::new(), seconds).right
    }
}
