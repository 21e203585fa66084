//! Each algorithm plays any number of partials, each in tune and at its level.

use testkit::{Score, cents, db};

use crate::setup::*;

/// Low enough for 1024 harmonics to lie below the fade at 91 % of Nyquist.
const FUNDAMENTAL_HZ: f64 = 20.0;

#[test]
fn every_count_of_partials_gives_that_many_harmonics_of_a_sawtooth() {
    for setup in Setup::banks() {
        // Around the widths of the SIMD vectors, where a loop's tail could go missing.
        for count in [1, 2, 3, 7, 8, 9, 15, 16, 17, 33, 65, 1023, 1024] {
            let case = format!("{setup}, {count} partials");
            let mut host = setup.host_with_partials(RATE, count);
            host.set("Frequency", format!("{FUNDAMENTAL_HZ} Hz"));
            let note = host.render(&Score::new().on(69), 0.55).left.after(0.05);

            let peaks = note.spectrum().peaks_above(FULL_DB - 90.0);
            assert_eq!(peaks.len(), count, "{case}");

            // The partials together have the power of one sine at `Gain`.
            let power: f64 = (1..=count).map(|k| (k as f64).powi(-2)).sum();
            for k in [1, count.div_ceil(2), count].map(|k| k as f64) {
                let hz = k * FUNDAMENTAL_HZ;
                assert_near(
                    note.level_db(hz),
                    FULL_DB - db(k * power.sqrt()),
                    0.05,
                    &case,
                );
            }
            let top_hz = count as f64 * FUNDAMENTAL_HZ;
            assert_near(cents(note.pitch_near(top_hz), top_hz), 0.0, 0.01, &case);
        }
    }
}
