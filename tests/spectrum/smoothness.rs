//! Moving any parameter in mid-note makes no click.

use testkit::clack_extensions::params::ParamInfoFlags;
use testkit::{Audio, Host, Parameter, Score};

use crate::matrix::route;
use crate::{A2, busy_host, draw, set_field};

/// A jump of 1 % in a sine measures −47 dB, and the default attack −40 dB.
const CLICK_DB: f64 = -50.0;

/// No setting that is tried here takes a partial higher.
const HIGHEST_HZ: f64 = 2500.0;

/// These add partials far above `HIGHEST_HZ`, which would pass for clicks. The engine's tests of the
/// warps and of the drive make them jump, and listen above what they add.
const ADDING_PARTIALS: [&str; 4] = ["FM", "Hard Sync", "Frequency Shift", "Drive"];

/// Two notes, with both LFOs, the modulation envelope and the wheel active.
fn sounding_host() -> Host {
    let mut host = busy_host();
    route(&mut host, 1, ["LFO 1", "Level", "30 %"]);
    route(&mut host, 2, ["Mod Envelope", "Tilt", "20 %"]);
    route(&mut host, 3, ["LFO 2", "Cutoff", "20 %"]);
    host.set_all(&[
        ("Attack", "50 ms"),
        ("Mod Sustain", "50 %"),
        ("Partials", "4"),
    ]);
    host.render(
        &Score::new()
            .chord([A2 - 12, A2 - 17])
            .bend(0, 8000)
            .cc(0, 1, 100),
        0.3,
    );
    host
}

fn click_db(audio: &Audio) -> f64 {
    let [left, right] = [&audio.left, &audio.right].map(|channel| {
        channel.worst_click(HIGHEST_HZ).db + testkit::db(channel.peak() / audio.peak())
    });
    assert!(audio.is_clean() && !audio.is_silent());
    left.max(right)
}

/// The positions between which a parameter is tried: its ends, unless partials would pass
/// `HIGHEST_HZ`, or `Word Length` would be so short that its noise is meant to be heard.
fn span(name: &str) -> [f64; 2] {
    match name {
        "Frequency" | "Transpose" => [0.0, 0.7],
        "Partials" => [0.0, 0.02],
        "Word Length" => [0.75, 1.0],
        _ => [0.0, 1.0],
    }
}

#[track_caller]
fn assert_smooth(is_stepped: bool, score: impl Fn(&Parameter) -> (Score, f64)) {
    let mut parameters = busy_host().parameters().to_vec();
    parameters.retain(|it| it.flags.contains(ParamInfoFlags::IS_STEPPED) == is_stepped);
    // Slots 4 to 8 are empty, and run the code of the first three.
    parameters.retain(|it| !(4..=8).any(|slot| it.name.starts_with(&format!("Mod {slot}"))));
    parameters.retain(|it| !ADDING_PARTIALS.contains(&it.name.as_str()));
    let mut clicks = Vec::new();
    for parameter in &parameters {
        let (score, seconds) = score(parameter);
        let click_db = click_db(&sounding_host().render(&score, seconds));
        if click_db > CLICK_DB || click_db.is_nan() {
            clicks.push(format!("{}: {click_db:.1} dB", parameter.name));
        }
    }
    assert!(!parameters.is_empty() && clicks.is_empty(), "{clicks:#?}");
}

/// Jumps to each position in turn, at times that fall on ever new phases.
fn jumps(name: &str, positions: &[f64]) -> (Score, f64) {
    let jump = |(score, seconds): (Score, f64), &position: &f64| {
        (score.at(seconds).set(name, position), seconds + 0.0617)
    };
    positions.iter().fold((Score::new(), 0.01), jump)
}

#[test]
fn sweeping_a_continuous_parameter_from_end_to_end_makes_no_click() {
    assert_smooth(false, |Parameter { name, .. }| {
        let [low, high] = span(name);
        let up = Score::new()
            .set(name, low)
            .at(0.05)
            .sweep(name, low, high, 0.2);
        (up.at(0.26).sweep(name, high, low, 0.2), 0.5)
    });
}

#[test]
fn jumping_a_continuous_parameter_from_end_to_end_makes_no_click() {
    assert_smooth(false, |Parameter { name, .. }| {
        jumps(name, &span(name).repeat(3))
    });
}

#[test]
fn switching_a_stepped_parameter_makes_no_click() {
    assert_smooth(true, |Parameter { name, min, max, .. }| {
        let ([low, high], steps) = (span(name), f64::min(max - min, 23.0));
        let each = (0..=steps as u32).map(|step| low + (high - low) * f64::from(step) / steps);
        jumps(name, &each.chain([low, high, low]).collect::<Vec<_>>())
    });
}

#[test]
fn throwing_the_pitch_through_full_formants_makes_no_click() {
    for name in ["Frequency", "Key Track", "Transpose"] {
        let mut host = sounding_host();
        host.set("Formant", "100 %").skip(0.05);
        let (score, seconds) = jumps(name, &span(name).repeat(3));
        let click_db = click_db(&host.render(&score, seconds));
        assert!(click_db < CLICK_DB, "{name}: {click_db:.1} dB");
    }
}

#[test]
fn a_new_spectrum_or_scale_makes_no_click() {
    let changes: [fn(&mut Host); 2] = [
        |host| draw(host, "a", &[0.0, 0.0, 1.0]),
        |host| {
            set_field(
                host,
                "scale",
                "Seven\n7\n171.\n343.\n514.\n686.\n857.\n1029.\n2/1\n",
            )
        },
    ];
    for (index, change) in changes.into_iter().enumerate() {
        let mut host = sounding_host();
        let before = host.set("Scale Pull", 0.5).render(&Score::new(), 0.1).left;
        change(&mut host);
        let after = host.render(&Score::new(), 0.1).left;
        let joined = testkit::Signal::new([&before[..], &after[..]].concat(), after.sample_rate);
        let click = joined.worst_click(HIGHEST_HZ);
        assert!(
            after.peak() > 0.001 && click.db < CLICK_DB,
            "change {index}: {click:?}"
        );
    }
}
