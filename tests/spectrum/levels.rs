//! `Tilt`, `Odd/Even`, the drawn spectra and `Damping`.

use testkit::{Score, gain};

use crate::{A2, A2_HZ, FLAT, draw, harmonics, held, host, scaled, sharing_power};

#[test]
fn tilt_is_the_slope_in_decibels_per_octave() {
    for tilt in [-24.0, -12.0, -6.02, -1.5, 0.0, 6.0] {
        let mut host = host(&[("Partials", "20"), ("Tilt", &tilt.to_string())]);
        let expected = sharing_power(&harmonics(A2_HZ, 20, |k| gain(tilt * k.log2())));
        held(&mut host, A2).left.assert_partials(&expected, tilt);
    }
}

#[test]
fn odd_even_lowers_one_family_and_spares_the_fundamental() {
    let cases = [
        ("-100 %", 1.0, 0.0),
        ("-25 %", 1.0, 0.75),
        ("60 %", 0.4, 1.0),
        ("100 %", 0.0, 1.0),
    ];
    for (text, odd, even) in cases {
        let mut host = host(&[FLAT, ("Partials", "9"), ("Odd/Even", text)]);
        let level = |k: f64| match k as u32 {
            1 => 1.0,
            k if k % 2 == 1 => odd,
            _ => even,
        };
        let expected = sharing_power(&harmonics(A2_HZ, 9, level));
        held(&mut host, A2).left.assert_partials(&expected, text);
    }
}

#[test]
fn morph_blends_the_drawn_spectra_and_tilt_multiplies_them() {
    let (a, b) = (
        [1.0, 0.0, 0.5, 0.01, 0.0, 1.0],
        [0.0, 1.0, 0.25, 0.0, 0.0, 1.0],
    );
    let mut host = host(&[("Partials", "5"), ("Tilt", "-3")]);
    draw(&mut host, "a", &a);
    draw(&mut host, "b", &b);
    for morph in [0.0, 0.3, 1.0] {
        let bar = |index: usize| a[index] + morph * (b[index] - a[index]);
        let level = |k: f64| bar(k as usize - 1) * gain(-3.0 * k.log2());
        let expected = sharing_power(&harmonics(A2_HZ, 5, level));
        held(host.set("Morph", morph), A2)
            .left
            .assert_partials(&expected, morph);
    }
}

#[test]
fn a_spectrum_drawn_lower_is_quieter_and_an_empty_one_is_silent() {
    let mut host = host(&[FLAT, ("Partials", "8")]);
    draw(&mut host, "a", &[0.25, 0.125]);
    draw(&mut host, "b", &[]);
    let full = sharing_power(&[(A2_HZ, 2.0), (2.0 * A2_HZ, 1.0)]);
    for (morph, height) in [(0.0, 0.25), (0.5, 0.125)] {
        let audio = held(host.set("Morph", morph), A2);
        audio
            .left
            .assert_partials(&scaled(&full, |_| height), morph);
    }
    assert!(held(host.set("Morph", 1.0), A2).is_silent());
}

#[test]
fn damping_takes_decibels_in_proportion_to_time_and_a_power_of_frequency() {
    let struck = sharing_power(&harmonics(440.0, 4, |_| 1.0));
    for curve in [0.0, 0.5, 1.0, 2.0] {
        let mut host = host(&[FLAT, ("Partials", "4"), ("Damping", "10 dB/s")]);
        host.set("Damping Curve", curve.to_string());
        // The second strike restores the partials that had decayed.
        let audio = host.render(&Score::new().on(69).at(1.5).on(69), 2.0);
        for (seconds, since_strike) in [(0.2, 0.2), (1.2, 1.2), (1.7, 0.2)] {
            let left = |hz: f64| gain(-10.0 * since_strike * (hz / 1000.0).powf(curve));
            let moment = audio.left.between(seconds - 0.05, seconds + 0.05);
            moment.assert_partials(
                &scaled(&struck, left),
                format_args!("{curve} at {seconds} s"),
            );
        }
    }
}
