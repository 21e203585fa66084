//! Pitch and purity.

use std::f64::consts::{LN_2, TAU};
use std::ops::RangeInclusive;

use anyhow::Result;
use testkit::{Circle, Library, cents, key_hz};

use super::plot::{Axis, Curve, draw};
use super::{ALGORITHMS, DEFAULT_INTERVAL, SHORT_WORD, TAYLOR, TWO_POLE};

const PIANO_KEYS: RangeInclusive<u8> = 21..=108;

/// Each piano key's frequency, and how many cents it is off.
pub fn pitch_errors(circle: &mut Circle) -> impl Iterator<Item = (f64, f64)> {
    PIANO_KEYS.map(|key| {
        let hz = circle.strike(key).sine(1.0).pitch_hz();
        (key_hz(key), cents(hz, key_hz(key)).abs())
    })
}

/// The worst spur on any piano key, relative to the fundamental of a note of `partials` harmonics.
pub fn worst_spur_db(circle: &mut Circle, partials: u8) -> String {
    let spurs = PIANO_KEYS.map(|key| {
        let sine = circle.strike(key).sine(1.0);
        let hz = sine.pitch_hz();
        let expected = Vec::from_iter((1..=partials).map(|k| f64::from(k) * hz));
        sine.spectrum().worst_spur(&expected).db - sine.level_db(hz)
    });
    format!("−{:.0}", -spurs.fold(f64::NEG_INFINITY, f64::max))
}

pub fn stride_spurs(library: &Library) -> String {
    let worst = worst_spur_db(Circle::new(library, TAYLOR).among_others(), 2);
    format!("Measured on the keys of a piano, the worst spur of the strides is {worst} dB.\n")
}

pub fn plot_detuning(library: &Library) -> Result<()> {
    let mut curves = Vec::new();
    for colour in [3, 4, 0] {
        let mut circle = Circle::new(library, ALGORITHMS[colour]);
        let errors = pitch_errors(circle.precision(DEFAULT_INTERVAL, SHORT_WORD));
        curves.push(Curve::measured(ALGORITHMS[colour], colour, errors));
    }
    let formula = PIANO_KEYS.map(key_hz).map(|hz| {
        let omega = TAU * hz / 48_000.0;
        let relative = (-f64::from(SHORT_WORD)).exp2() / (2.0 * omega * omega.sin());
        (hz, 1200.0 / LN_2 * relative)
    });
    curves.insert(1, Curve::theory(&format!("{TWO_POLE} formula"), 3, formula));
    let axes = [
        Axis::logarithmic(
            "Frequency, Hz",
            &[27.5, 55.0, 110.0, 220.0, 440.0, 880.0, 1760.0, 4186.0],
        ),
        Axis::logarithmic(
            "Error of pitch, cents",
            &[1e-4, 1e-3, 0.01, 0.1, 1.0, 10.0, 100.0, 1000.0],
        ),
    ];
    draw("pitch", "Each key of a piano at 16 bits", axes, &curves)
}
