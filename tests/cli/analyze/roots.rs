//! Notes whose root is easily mistaken.

use testkit::key_hz;

use super::*;

/// What is printed for a file of that name, with a root in its header unless that is 0.
fn printed(name: &str, signal: &Signal, root: u32) -> String {
    let sandbox = Sandbox::new();
    sandbox.write(name, sampler_wav(signal, root, None));
    sandbox.analyze(&[name])
}

/// Sines as (hertz, amplitude, decay in nepers per second).
fn struck(modes: &[(f64, f64, f64)]) -> Signal {
    Signal::from_fn(RATE, 1.0, |time| {
        let mode = |&(hertz, amplitude, decay): &(f64, f64, f64)| {
            amplitude * (-decay * time).exp() * (TAU * hertz * time).sin()
        };
        held_level(time, 1.0) * modes.iter().map(mode).sum::<f64>()
    })
}

#[test]
fn a_brief_high_string_outranks_its_knock_and_a_string_that_rings_below() {
    let knock = |time: f64| 0.05 * (-30.0 * time).exp();
    for key in [98, 103, 108] {
        let string = (key_hz(key), 0.5, 15.0);
        for other in [(90.0, 0.1, 1.0), (key_hz(key - 12), 0.025, 1.0)] {
            let found = printed("take.wav", &with_noise(&struck(&[string, other]), knock), 0);
            let name = [(98, ": D7"), (103, ": G7"), (108, ": C8")]
                .into_iter()
                .find(|it| it.0 == key);
            assert!(found.contains(name.unwrap().1), "{found}");
        }
    }
}

#[test]
fn a_metal_bar_has_the_pitch_of_its_first_mode_even_if_another_is_louder() {
    // A free bar's modes lie as 1 : 2.756 : 5.404.
    let bar = struck(&[(784.0, 0.15, 2.0), (2161.0, 0.03, 3.0), (4237.0, 0.5, 2.0)]);
    let found = printed("take.wav", &bar, 0);
    assert!(found.contains(": G5 +0 cents"), "{found}");
}

#[test]
fn a_section_that_plays_tremolo_has_the_pitch_of_its_broad_harmonics() {
    // Each stroke of each of six bows starts its harmonics at new phases.
    let section = Signal::from_fn(RATE, 1.5, |time| {
        let player = |number: u32| {
            let strokes = (9.0 + 0.7 * f64::from(number)) * time;
            let mut random = fastrand::Rng::with_seed(1000 * u64::from(number) + strokes as u64);
            let turns = key_hz(40) * (1.0 + 0.02 * (random.f64() - 0.5)) * time + random.f64();
            (TAU / 2.0 * strokes).sin().abs()
                * harmonics(&[0.0, 0.5, 1.0, 0.6, 0.5, 0.4, 0.3, 0.3], turns)
        };
        0.05 * held_level(time, 1.5) * (0..6).map(player).sum::<f64>()
    });
    let found = printed("take.wav", &with_noise(&section, |_| 0.01), 0);
    assert!(found.contains(": E2 "), "{found}");
}

#[test]
fn a_name_or_a_header_chooses_among_the_modes_but_invents_none() {
    let modes = struck(&[
        (key_hz(62), 0.15, 4.0),
        (701.0, 0.5, 4.0),
        (1130.0, 0.3, 4.0),
    ]);
    for (name, root, expected) in [
        ("take.wav", 0, ": F5"),
        ("gong D4.wav", 0, ": D4"),
        ("gong D3.wav", 0, ": D4"),
        ("take.wav", 62, ": D4"),
        ("gong A3.wav", 0, ": F5"),
    ] {
        let found = printed(name, &modes, root);
        assert!(found.contains(expected), "{found}");
    }
}
