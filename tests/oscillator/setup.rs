//! Every combination of algorithm and kernel, so that each test covers them all.

use std::fmt;

pub use testkit::{ALGORITHMS, FULL_DB, assert_near};
use testkit::{Audio, Host, Score, db};

pub const RATE: f64 = 48_000.0;
pub const RATES: [f64; 4] = [44_100.0, RATE, 96_000.0, 192_000.0];

pub const TAYLOR: &str = "Phasor (Taylor)";
pub const EXACT: &str = "Phasor (Exact)";
pub const FREE: &str = "Phasor (Free)";

/// Settings that send the phasors through different code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kernel {
    /// One partial, with time across the SIMD lanes.
    Lone,
    /// Several partials, which stride over many samples at once.
    Striding,
    /// Several partials, one sample at a time, as a short `Renorm Interval` demands.
    Stepping,
}

pub const KERNELS: [Kernel; 3] = [Kernel::Lone, Kernel::Striding, Kernel::Stepping];

#[derive(Clone, Copy)]
pub struct Setup {
    pub algorithm: &'static str,
    pub kernel: Kernel,
}

impl Setup {
    pub fn all() -> impl Iterator<Item = Self> {
        ALGORITHMS.into_iter().flat_map(Self::all_of)
    }

    pub fn all_of(algorithm: &'static str) -> [Self; 3] {
        KERNELS.map(|kernel| Self { algorithm, kernel })
    }

    /// An instance that plays a plain sine. A kernel for several partials gets a second at −104 dB:
    /// too faint to affect a measurement, but not silent, which would select the solo kernel.
    pub fn host(self, sample_rate: f64) -> Host {
        let mut host = Host::new(sample_rate);
        host.set("Algorithm", self.algorithm);
        if self.kernel != Kernel::Lone {
            host.set("Partials", "2")
                .set("Tilt", "-24")
                .set("Odd/Even", "-99.99 %");
        }
        if self.kernel == Kernel::Stepping {
            host.set("Renorm Interval", "16");
        }
        host
    }

    /// An instance that plays this many harmonics.
    pub fn host_with_partials(self, sample_rate: f64, partials: usize) -> Host {
        let mut host = self.host(sample_rate);
        host.set("Partials", partials.to_string())
            .set("Tilt", "-6.02")
            .set("Odd/Even", "0 %");
        host
    }

    /// The frequencies that [`Self::host`] is meant to sound for a note.
    pub fn sounding_hz(self, hz: f64) -> Vec<f64> {
        harmonics(hz, if self.kernel == Kernel::Lone { 1 } else { 2 })
    }

    /// The setups that can play several partials.
    pub fn banks() -> impl Iterator<Item = Self> {
        Self::all().filter(|setup| setup.kernel != Kernel::Lone)
    }
}

impl fmt::Display for Setup {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}, {:?}", self.algorithm, self.kernel)
    }
}

/// The first `count` multiples of a frequency.
pub fn harmonics(hz: f64, count: usize) -> Vec<f64> {
    (1..=count).map(|k| k as f64 * hz).collect()
}

/// A `Quadrature` render as the points (cosine, sine).
pub fn points(audio: &Audio) -> impl Iterator<Item = (f64, f64)> {
    audio
        .left
        .iter()
        .zip(audio.right.iter())
        .map(|(&x, &y)| (x.into(), y.into()))
}

/// The least and the greatest radius of a `Quadrature` render, in dB relative to `Gain`.
pub fn radius_range_db(audio: &Audio) -> (f64, f64) {
    assert!(audio.is_clean());
    let squares = points(audio).map(|(x, y)| x * x + y * y);
    let (least, greatest) = squares.fold((f64::INFINITY, 0.0f64), |(low, high), it| {
        (low.min(it), high.max(it))
    });
    (db(least.sqrt()) - FULL_DB, db(greatest.sqrt()) - FULL_DB)
}

#[test]
fn the_faint_second_partial_does_sound() {
    for setup in Setup::banks() {
        let note = setup
            .host(RATE)
            .render(&Score::new().on(69), 0.3)
            .left
            .after(0.1);
        assert_near(note.level_db(880.0) - FULL_DB, -104.0, 0.5, setup);
    }
}
