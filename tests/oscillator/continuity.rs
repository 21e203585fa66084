//! Whatever `Frequency` and `Algorithm` do in mid-note, phase and level carry on.

use std::f64::consts::TAU;

use testkit::{Audio, Host, Score, gain};

use crate::setup::*;

/// The angle that a `Quadrature` render turns through from each sample to the next.
fn turns(audio: &Audio) -> Vec<f64> {
    let turn = |((x0, y0), (x1, y1)): ((f64, f64), (f64, f64))| {
        (x0 * y1 - y0 * x1).atan2(x0 * x1 + y0 * y1)
    };
    points(audio).zip(points(audio).skip(1)).map(turn).collect()
}

/// Plays A4 while `change` takes it from one frequency to another between 0.1 s and 1.2 s.
/// The level must hold, and the turn per sample must move only toward its goal: a break in phase
/// shows as one sample's angle that differs from its neighbours'.
fn assert_continuous(host: &mut Host, from_hz: f64, to_hz: f64, change: &Score, case: &str) {
    let mut play = |output| {
        host.set("Output", output)
            .set("Frequency", format!("{from_hz} Hz"))
            .reset();
        host.render(&change.clone().at(0.0).on(69), 1.3).after(0.05)
    };
    let circle = play("Quadrature");
    let (least, greatest) = radius_range_db(&circle);
    assert!(
        -0.1 < least && greatest < 0.1,
        "{case}: {least} to {greatest} dB"
    );

    let turns = turns(&circle);
    assert_near(turns[0], TAU * from_hz / RATE, 1e-4, case);
    assert_near(turns[turns.len() - 1], TAU * to_hz / RATE, 1e-4, case);
    let direction = (to_hz - from_hz).signum();
    // While the pitch moves, the phase may be off by the same distance that 0.1 dB allows
    // in radius. At a steady pitch no such error is allowed.
    let tolerance = if from_hz == to_hz {
        1e-4
    } else {
        gain(0.1) - 1.0
    };
    for (n, pair) in turns.windows(2).enumerate() {
        let backward = (pair[0] - pair[1]) * direction;
        assert!(
            backward < tolerance,
            "{case}: {backward} rad out of line at sample {n}"
        );
    }

    let stereo_error = play("Stereo").left.minus(&circle.right).peak() / gain(FULL_DB);
    assert!(
        stereo_error < 0.01,
        "{case}: Stereo strays by {stereo_error} from the sine"
    );
}

#[test]
fn sweeping_frequency_over_its_whole_range_keeps_phase_and_level() {
    for setup in Setup::all() {
        let host = &mut setup.host(RATE);
        for (from, to) in [(10.0, 20_000.0), (20_000.0, 10.0)] {
            let sweep =
                Score::new()
                    .at(0.1)
                    .sweep("Frequency", format!("{from}"), format!("{to}"), 1.0);
            assert_continuous(
                host,
                from,
                to,
                &sweep,
                &format!("{setup}, {from} to {to} Hz"),
            );
        }
    }
}

#[test]
fn a_jump_of_frequency_keeps_phase_and_level() {
    for setup in Setup::all() {
        let host = &mut setup.host(RATE);
        for (from, to) in [
            (10.0, 20_000.0),
            (20_000.0, 10.0),
            (440.0, 660.0),
            (12_100.0, 11_900.0),
        ] {
            let jump = Score::new()
                .at_sample(10_007)
                .set("Frequency", format!("{to}"));
            assert_continuous(
                host,
                from,
                to,
                &jump,
                &format!("{setup}, {from} to {to} Hz"),
            );
        }
    }
}

#[test]
fn a_switch_between_any_two_algorithms_keeps_phase_and_level() {
    for setup in Setup::all() {
        let host = &mut setup.host(RATE);
        for next in ALGORITHMS
            .into_iter()
            .filter(|&next| next != setup.algorithm)
        {
            let switch = Score::new()
                .set("Algorithm", setup.algorithm)
                .at_sample(10_007)
                .set("Algorithm", next);
            for hz in [27.5, 440.0, 15_000.0] {
                assert_continuous(
                    host,
                    hz,
                    hz,
                    &switch,
                    &format!("{setup} to {next}, {hz} Hz"),
                );
            }
        }
    }
}

#[test]
fn switching_algorithms_under_a_rich_chord_makes_no_click() {
    let mut score = Score::new().chord([45, 52, 61]);
    let pairs = ALGORITHMS
        .iter()
        .flat_map(|&from| ALGORITHMS.map(|to| [from, to]));
    for (index, algorithm) in pairs.flatten().enumerate() {
        score = score
            .at_sample(4800 + 499 * index)
            .set("Algorithm", algorithm);
    }
    for setup in &Setup::all_of(TAYLOR)[1..] {
        let chord = setup
            .host_with_partials(RATE, 40)
            .render(&score, 0.7)
            .left
            .after(0.05);
        let click = chord.worst_click(11_200.0);
        assert!(click.db < -90.0, "{setup}: {click:?}");
    }
}

#[test]
fn moving_to_another_kernel_in_mid_note_makes_no_click() {
    let changes = [
        ("Renorm Interval", "16"),
        ("Partials", "2"),
        ("Renorm Interval", "256"),
        ("Word Length", "23"),
        ("Partials", "1"),
        ("Word Length", "24"),
    ];
    let mut score = Score::new().on(69);
    for (index, (name, text)) in changes.into_iter().enumerate() {
        score = score.at(0.1013 * (index + 1) as f64).set(name, text);
    }
    for algorithm in ALGORITHMS {
        let mut host = Setup {
            algorithm,
            kernel: Kernel::Striding,
        }
        .host(RATE);
        host.set("Partials", "1");
        let click = host.render(&score, 0.8).left.after(0.05).worst_click(880.0);
        assert!(click.db < -90.0, "{algorithm}: {click:?}");
    }
}
