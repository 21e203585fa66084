//! Holds the corrected phasors to the bound on their level that `docs/theory.md` proves.

use argand::{Algorithm, Oscillator};
use testkit::{Circle, Library, db, key_hz, proved_level_error};

const INTERVALS: [u32; 8] = [1, 2, 7, 32, 33, 256, 1000, 4096];
const CORRECTED: [(Algorithm, &str); 2] = [
    (Algorithm::PhasorTaylor, "Phasor (Taylor)"),
    (Algorithm::PhasorExact, "Phasor (Exact)"),
];

/// Each of `INTERVALS` at every word length.
fn precisions() -> impl Iterator<Item = (u32, u32)> {
    (8..=24).flat_map(|bits| INTERVALS.map(|interval| (interval, bits)))
}

/// The worst error of level over all keys and four of the longest intervals.
fn scalar_error(algorithm: Algorithm, interval: u32, bits: u32) -> f64 {
    let points = (0..=127).flat_map(|key| {
        Oscillator::new(algorithm, key_hz(key), 48_000.0)
            .with_word_length(bits)
            .with_renorm_interval(interval)
            .take(4 * interval.max(256) as usize)
    });
    let errors = points.map(|(cos, sin)| (f64::from(cos).hypot(sin.into()) - 1.0).abs());
    errors.max_by(f64::total_cmp).unwrap()
}

#[track_caller]
fn assert_bounded(error: f64, (interval, bits): (u32, u32), case: &str) {
    let bound = proved_level_error(interval, bits);
    assert!(
        error <= bound,
        "{case}, every {interval} samples at {bits} bits: {error:e} is over {bound:e}"
    );
}

#[test]
fn the_scalar_oscillator_keeps_the_bound_on_every_key() {
    for (algorithm, name) in CORRECTED {
        for (interval, bits) in precisions() {
            assert_bounded(
                scalar_error(algorithm, interval, bits),
                (interval, bits),
                name,
            );
        }
    }
}

#[test]
fn the_bundle_keeps_the_bound() {
    for (_, name) in CORRECTED {
        let mut circle = Circle::new(Library::under_test(), name);
        for (interval, bits) in precisions() {
            circle.precision(interval, bits);
            for key in (7..=127).step_by(10) {
                let error = circle.strike(key).level_error(0.3);
                assert_bounded(error, (interval, bits), &format!("{name}, key {key}"));
            }
        }
    }
}

#[test]
fn the_strides_keep_the_bound_between_their_steps_too() {
    for (_, name) in CORRECTED {
        let mut circle = Circle::new(Library::under_test(), name);
        for interval in INTERVALS.into_iter().filter(|&interval| interval >= 32) {
            circle.among_others().precision(interval, 24);
            for key in 0..=127 {
                let error = circle.strike(key).level_error(0.2);
                assert_bounded(error, (interval, 24), &format!("{name}, key {key}"));
            }
        }
    }
}

#[test]
fn the_bound_holds_while_the_pitch_moves() {
    let mut circle = Circle::new(Library::under_test(), "Phasor (Taylor)");
    circle.vibrato();
    for (interval, bits) in precisions().filter(|&(interval, _)| interval >= 256) {
        let error = circle.precision(interval, bits).strike(69).level_error(1.0);
        assert_bounded(error, (interval, bits), "vibrato");
    }
}

#[test]
fn the_bound_is_tight_at_short_words_and_the_free_phasor_breaks_it() {
    for (interval, bits) in [(16, 8), (256, 12), (4096, 16)] {
        let bound = proved_level_error(interval, bits);
        assert!(scalar_error(Algorithm::PhasorTaylor, interval, bits) > bound / 2.0);
        assert!(scalar_error(Algorithm::PhasorFree, interval, bits) > bound);
    }
}

#[test]
fn at_the_defaults_the_bound_is_under_a_thousandth_of_a_decibel() {
    assert!(-db(1.0 - proved_level_error(256, 24)) < 0.001);
}
