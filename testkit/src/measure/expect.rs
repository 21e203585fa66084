//! Assertions on measurements. NaN fails them all.

use std::fmt::Display;

use super::{Signal, cents, key_hz};
use crate::FULL_DB;

const PITCH_TOLERANCE_CENTS: f64 = 0.01;
const LEVEL_TOLERANCE_DB: f64 = 0.05;

/// A partial that is expected below this level is only required to be faint.
const FAINT_DB: f64 = -90.0;

/// Fails unless a measurement lies within a tolerance of its expected value.
#[track_caller]
pub fn assert_near(measured: f64, expected: f64, tolerance: f64, case: impl Display) {
    assert!(
        (measured - expected).abs() <= tolerance,
        "{case}: measured {measured}, expected {expected} ± {tolerance}"
    );
}

impl Signal {
    /// Fails unless these partials sound, given as (hertz, dB), each within 0.01 cent and 0.05 dB,
    /// and nothing else comes above −90 dB.
    #[track_caller]
    pub fn assert_partials(&self, expected: &[(f64, f64)], case: impl Display) {
        let mut loud_hz = Vec::new();
        for &(hz, db) in expected.iter().filter(|(_, db)| *db > FAINT_DB - 1.0) {
            let case = format_args!("{case}, at {hz:.2} Hz");
            let error_cents = cents(self.pitch_near(hz), hz);
            assert_near(
                self.level_db(hz),
                db,
                LEVEL_TOLERANCE_DB,
                format_args!("{case}, dB"),
            );
            assert_near(
                error_cents,
                0.0,
                PITCH_TOLERANCE_CENTS,
                format_args!("{case}, cents"),
            );
            loud_hz.push(hz);
        }
        let spur = self.spectrum().worst_spur(&loud_hz);
        assert!(spur.db < FAINT_DB, "{case}: there is also {spur:?}");
    }

    /// The same for sines at [`FULL_DB`] on these keys, which may be fractional.
    #[track_caller]
    pub fn assert_keys(&self, keys: &[f64], case: impl Display) {
        let sines = Vec::from_iter(keys.iter().map(|&key| (key_hz(key), FULL_DB)));
        self.assert_partials(&sines, case);
    }

    /// Fails unless the two differ, sample by sample, by less than −70 dB of the expected peak.
    #[track_caller]
    pub fn assert_alike(&self, expected: &Self, case: impl Display) {
        let error_db = super::db(self.minus(expected).peak() / expected.peak());
        assert!(error_db < -70.0, "{case}: they differ by {error_db:.1} dB");
    }
}
