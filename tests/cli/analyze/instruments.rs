//! Pitches, roots, keys, velocity layers and sides.

use testkit::{assert_near, cents, db, key_hz};

use super::*;

fn hit(decay: f64) -> Signal {
    noise(0.5, |time| 0.2 * (-decay * time).exp())
}

#[test]
fn the_pitch_is_found_across_the_keyboard_even_with_no_fundamental() {
    for (key, name, amplitudes) in [
        (21, "A0", &REED[..]),
        (40, "E2", &[0.0, 0.2, 0.2, 0.1, 0.1, 0.05, 0.05]),
        (64, "E4", &[0.02, 0.4, 0.05, 0.1]),
        (72, "C5", &[0.5]),
        (108, "C8", &[0.5, 0.05]),
    ] {
        let (_, printed) = Sandbox::with_analysed(&plucked(key_hz(key), amplitudes), &[]);
        assert!(
            printed.contains(&format!("take.wav: {name} +0 cents")),
            "{printed}"
        );
    }
}

#[test]
fn a_root_moves_the_keys_and_not_the_analysis() {
    let (sandbox, printed) = Sandbox::with_analysed(&held(217.0, 1.0), &["--root", "C6"]);
    assert!(
        printed.contains("(217.0 Hz); as recorded on C6"),
        "{printed}"
    );
    for (note, hertz) in [("C6", 217.0), ("C7", 434.0)] {
        let heard = sandbox.play(note, 1.0, &[]).between(0.2, 0.8);
        assert_near(cents(heard.pitch_hz(), hertz), 0.0, 0.1, note);
    }
}

#[test]
fn a_headers_root_decides_only_where_the_sound_does_not() {
    let sandbox = Sandbox::new();
    sandbox.write("clear.wav", sampler_wav(&held(220.0, 0.5), 69, None));
    sandbox.write("unclear.wav", sampler_wav(&hit(8.0), 38, None));
    let printed = sandbox.analyze(&["clear.wav", "unclear.wav"]);
    assert!(printed.contains("clear.wav: A3 +0 cents"), "{printed}");
    assert!(
        printed.contains("unclear.wav: D2 +0 cents (73.4 Hz), as its header says"),
        "{printed}"
    );
}

#[test]
fn unpitched_sounds_go_on_successive_keys_from_c4() {
    let (sandbox, decays) = (Sandbox::new(), [5.0, 20.0, 10.0]);
    let names = ["a.wav", "b.wav", "c.wav"];
    names
        .iter()
        .zip(decays)
        .for_each(|(name, decay)| sandbox.record(name, &hit(decay)));
    assert_eq!(sandbox.analyze(&names).matches("unpitched").count(), 3);
    for (note, decay) in ["C4", "C#4", "D4"].into_iter().zip(decays) {
        let heard = sandbox.play(note, 0.5, &[]);
        let fall_db = db(heard.between(0.1, 0.15).rms() / heard.between(0.3, 0.35).rms());
        assert_near(fall_db, db((0.2 * decay).exp()), 1.5, note);
    }
}

#[test]
fn a_kick_is_unpitched_and_the_printed_keys_do_not_overlap() {
    let sandbox = Sandbox::new();
    sandbox.record("kick.wav", &kick());
    sandbox.record("snare.wav", &hit(20.0));
    sandbox.record("bass.wav", &plucked(55.0, &[0.5, 0.1]));
    let printed = sandbox.analyze(&["kick.wav", "snare.wav", "bass.wav"]);
    for line in [
        "kick.wav: unpitched; as recorded on C4; key C4;",
        "snare.wav: unpitched; as recorded on C#4; key C#4;",
        "bass.wav: A1 +0 cents (55.0 Hz); keys C-1 to B3, D4 to G9;",
    ] {
        assert!(printed.contains(line), "{printed}");
    }
    let heard = sandbox.play("C4", 0.4, &[]).between(0.1, 0.3);
    assert_near(cents(heard.pitch_near(52.0), 52.0), 0.0, 10.0, "the kick");
}

#[test]
fn each_recording_covers_the_keys_near_it_and_all_are_equally_loud() {
    let sandbox = Sandbox::new();
    sandbox.record("low.wav", &plucked(key_hz(48), &[0.5, 0.25]));
    sandbox.record("high.wav", &plucked(key_hz(60), &[0.01, 0.002, 0.005]));
    sandbox.analyze(&["high.wav", "low.wav"]);
    let [below, above] = [54, 55].map(|key| {
        sandbox
            .play(&key.to_string(), 1.0, &["--set=Blend=0"])
            .between(0.05, 0.5)
    });
    let second_db = |it: &Signal, key| it.level_db(2.0 * key_hz(key)) - it.level_db(key_hz(key));
    assert_near(second_db(&below, 54), db(0.5), 0.2, "the low take");
    assert_near(second_db(&above, 55), db(0.2), 0.2, "the high take");
    assert_near(
        db(above.rms() / below.rms()),
        0.0,
        0.3,
        "the step between them",
    );
}

#[test]
fn takes_of_one_pitch_become_velocity_layers() {
    let sandbox = Sandbox::new();
    sandbox.record("hard.wav", &plucked(220.0, &[0.4, 0.4]));
    sandbox.record("soft.wav", &plucked(219.0, &[0.05, 0.005]));
    sandbox.record("medium.wav", &plucked(221.0, &[0.2, 0.06]));
    sandbox.analyze(&["hard.wav", "soft.wav", "medium.wav"]);
    for (velocity, second) in [("20", 0.1), ("64", 0.3), ("110", 1.0)] {
        let heard = sandbox
            .play("A3", 1.0, &["--velocity", velocity])
            .between(0.1, 0.6);
        assert_near(
            heard.level_db(440.0) - heard.level_db(220.0),
            db(second),
            0.2,
            velocity,
        );
    }
}

#[test]
fn more_recordings_than_format_2_holds_make_one_instrument() {
    let sandbox = Sandbox::new();
    let names: Vec<String> = (60..93).map(|key| format!("{key}.wav")).collect();
    (60..)
        .zip(&names)
        .for_each(|(key, name)| sandbox.record(name, &held(key_hz(key), 0.2)));
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let printed = sandbox.analyze(&names);
    assert!(printed.contains("33 recordings"), "{printed}");
    assert!(!printed.contains("replaced"), "{printed}");
    assert!(
        sandbox
            .analyze(&names[..1])
            .contains("it replaced the earlier preset")
    );
}

#[test]
fn an_instrument_goes_on_side_b_of_an_existing_preset() {
    let sandbox = Sandbox::new();
    sandbox.record("a.wav", &plucked(220.0, &[0.4, 0.2]));
    sandbox.record("b.wav", &plucked(330.0, &[0.4, 0.04]));
    sandbox.analyze(&["a.wav", "--set", "Pan=-100 %"]);
    sandbox.analyze(&["b.wav", "--preset", "out.argand", "--side", "B"]);
    for (morph, second) in [("Morph=0", 0.5), ("Morph=100 %", 0.1)] {
        let heard = sandbox.play("A3", 1.0, &["--set", morph]).between(0.1, 0.6);
        assert_near(
            heard.level_db(440.0) - heard.level_db(220.0),
            db(second),
            0.2,
            morph,
        );
    }
    assert!(
        sandbox
            .render(&["--preset", "out.argand", "--note", "A3"])
            .right
            .peak()
            < 1e-6
    );
}

#[test]
fn slips_on_the_command_line_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.record("a.wav", &held(220.0, 0.2));
    sandbox
        .run(&["analyze", "a.wav", "-o", "a.wav"])
        .assert_refused("should end in .argand");
    sandbox
        .run_analyze(&["a.wav", "--root", "C4,D4"])
        .assert_refused("one for each recording");
    sandbox
        .run_analyze(&["a.wav", "--set", "Sped=1"])
        .assert_refused("Speed");
    assert_eq!(sandbox.file_count(), 1);
}

#[test]
fn a_sound_file_or_library_in_place_of_an_analysed_sound_points_to_analyze() {
    let sandbox = Sandbox::new();
    sandbox.write("named.argand", "Argand Preset = 2\nRecording A = cello.wav");
    sandbox.write("piano.sfz", "<region> sample=*sine");
    for sound in [
        ["--preset", "named.argand"],
        ["--preset", "piano.sfz"],
        ["--set", "Recording A=cello.wav"],
    ] {
        let render = ["render", "--note", "60", "-o", "out.wav"];
        (sandbox.run(&[&render[..], &sound].concat())).assert_refused("`argand analyze");
    }
}

#[test]
fn an_import_tells_its_keys_and_the_bend_range_that_it_leaves_out() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.sfz",
        "<region> sample=*sine lokey=48 hikey=60 bend_up=1200",
    );
    let printed = sandbox.analyze(&["a.sfz"]);
    assert!(
        printed.contains("on keys C3 to C4") && printed.contains("bend range"),
        "{printed}"
    );
}

#[test]
fn a_new_instrument_arrives_blended_and_a_little_humanized() {
    let sandbox = Sandbox::new();
    sandbox.record("a.wav", &held(220.0, 0.5));
    assert!(
        sandbox
            .run(&["analyze", "a.wav", "-o", "out.argand"])
            .succeeded
    );
    let played = |settings: &[&str]| sandbox.play("A3", 0.3, settings);
    assert!(played(&[])[..] == played(&["--set=Humanize=25"])[..]);
    assert!(played(&[])[..] != played(&["--set=Humanize=0"])[..]);
    let preset = std::fs::read_to_string(sandbox.path("out.argand")).unwrap();
    assert!(preset.contains("\nBlend = 100 %\n"));
}
