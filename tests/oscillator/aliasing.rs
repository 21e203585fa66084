//! Nothing folds back from above the Nyquist frequency.

use testkit::{Score, key_hz};

use crate::setup::*;

#[test]
fn a_thousand_partials_on_the_top_keys_leave_no_alias() {
    for (setup, sample_rate) in Setup::banks().flat_map(|setup| RATES.map(|rate| (setup, rate))) {
        let mut host = setup.host_with_partials(sample_rate, 1024);
        for (key, tilt) in [(108, "0"), (108, "6"), (127, "-6.02"), (127, "6")] {
            let note = host
                .set("Tilt", tilt)
                .reset()
                .render(&Score::new().on(key), 0.3);
            let spectrum = note.left.after(0.1).spectrum();
            let below_nyquist = (sample_rate / 2.0 / key_hz(key)) as usize;
            let alias = spectrum.worst_spur(&harmonics(key_hz(key), below_nyquist));
            let strongest = spectrum.strongest_between(0.0, sample_rate);
            let case = format!("{setup}, key {key} at {sample_rate}");
            assert!(
                strongest.db > -30.0,
                "{case}: the note is only {strongest:?}"
            );
            assert!(alias.db - strongest.db < -100.0, "{case}: {alias:?}");
        }
    }
}

#[test]
fn a_sine_swept_past_nyquist_fades_out_and_never_comes_back_down() {
    // Key 93 sounds two octaves above `Frequency`: from 16 kHz, past 24 kHz at 0.35 s, to 80 kHz.
    let score = Score::new()
        .on(93)
        .at(0.1)
        .sweep("Frequency", "4 kHz", "20 kHz", 1.0);
    for setup in Setup::all() {
        let note = setup
            .host(RATE)
            .set("Frequency", "4 kHz")
            .render(&score, 1.2)
            .left;
        assert_near(
            note.between(0.05, 0.1).level_db(16_000.0),
            FULL_DB,
            0.05,
            setup,
        );
        let (whole, fading) = (
            note.between(0.05, 0.1).rms(),
            note.between(0.33, 0.34).rms(),
        );
        assert!(
            0.0 < fading && fading < whole / 2.0,
            "{setup}: {fading} of {whole}"
        );
        assert_eq!(note.after(0.38).peak(), 0.0, "{setup}");
    }
}
