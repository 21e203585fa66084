//! Stereo recordings: each partial's level and phase in both channels, and the noise's width.

use std::f64::consts::{PI, SQRT_2, TAU};
use std::fmt::Debug;

use testkit::{Audio, assert_near, db};

use super::{PLAIN, assert_no_click, level_range_db};
use crate::dsp::Algorithm;
use crate::engine::tests::rig::{Rig, joined};
use crate::engine::tests::takes::{A3, HZ, Take};
use crate::patch::{Choice, Loop, Param};

/// For each of `PLAIN`: the left channel's power over the mean, and how far the right is ahead in
/// radians. The last partial cancels in the sum of the channels.
const PLACES: [(f64, f64); 3] = [(1.6, 0.7), (0.3, -2.0), (1.0, PI)];

fn placed() -> Take {
    Take::steady(&PLAIN).stereo(|partial, _| PLACES[partial])
}

/// The same three numbers as `PLAIN` and `PLACES` have: RMS level, left power and phase.
fn measure(audio: &Audio, hz: f64) -> (f64, f64, f64) {
    let [left, right] = [&audio.left, &audio.right].map(|it| it.partial(hz));
    let level = left.amplitude.hypot(right.amplitude) / SQRT_2;
    (
        level,
        (left.amplitude / level).powi(2),
        right.phase - left.phase,
    )
}

#[track_caller]
fn assert_placed(audio: &Audio, hz: f64, (left_power, radians): (f64, f64), case: impl Debug) {
    let (_, heard_power, heard_radians) = measure(audio, hz);
    assert_near(
        heard_power,
        left_power,
        0.02,
        format!("power at {hz} Hz, {case:?}"),
    );
    let error = (heard_radians - radians + PI).rem_euclid(TAU) - PI;
    assert_near(error, 0.0, 0.02, format!("phase at {hz} Hz, {case:?}"));
}

#[track_caller]
fn assert_all_placed(audio: &Audio, hz: f64, case: impl Debug) {
    for ((ratio, _), place) in PLAIN.into_iter().zip(PLACES) {
        assert_placed(audio, ratio * hz, place, &case);
    }
}

fn held(rig: &mut Rig, key: u8) -> Audio {
    rig.engine.reset();
    rig.on(key).listen_to_both(0.6).after(0.1)
}

#[test]
fn each_partial_keeps_its_level_and_place_under_every_algorithm() {
    for &algorithm in Algorithm::ALL {
        let mut rig = Rig::playing(&placed().zone());
        let audio = held(rig.choose(Param::Algorithm, algorithm as usize), A3);
        assert_all_placed(&audio, HZ, algorithm);
        for (ratio, level) in PLAIN {
            assert_near(db(measure(&audio, ratio * HZ).0 / level), 0.0, 0.02, ratio);
        }
    }
}

#[test]
fn the_image_survives_transposition_speed_loops_and_keep_formants() {
    let zone = placed().looped(0.1, 0.3);
    let cases = [
        (Param::Speed, 0.0),
        (Param::Speed, 3.0),
        (Param::Loop, Loop::Forward as usize as f64),
        (Param::Loop, Loop::BackAndForth as usize as f64),
        (Param::KeepFormants, 0.3),
        (Param::Cutoff, 500.0),
    ];
    for (param, value) in cases {
        for (key, hz) in [(A3, HZ), (A3 - 12, HZ / 2.0), (A3 + 12, 2.0 * HZ)] {
            let audio = held(Rig::playing(&zone).set(param, value), key);
            assert_all_placed(&audio, hz, (param, value, key));
        }
    }
}

#[test]
fn unison_copies_keep_the_image_and_spread_keeps_its_phases() {
    let mut rig = Rig::playing(&placed().zone());
    rig.set(Param::Unison, 3.0)
        .set(Param::Width, 0.0)
        .set(Param::Detune, 0.0);
    assert_all_placed(&held(&mut rig, A3), HZ, "unison");

    // `Spread` multiplies each channel by what it does for a mono recording.
    let [mono, stereo] = [Take::steady(&PLAIN), placed()]
        .map(|take| held(Rig::playing(&take.zone()).set(Param::Spread, 0.6), A3));
    for ((ratio, _), (left_power, radians)) in PLAIN.into_iter().zip(PLACES) {
        let spread = measure(&mono, ratio * HZ).1;
        let (left, right) = (left_power * spread, (2.0 - left_power) * (2.0 - spread));
        assert_placed(
            &stereo,
            ratio * HZ,
            (2.0 * left / (left + right), radians),
            "spread",
        );
    }
}

/// Every partial crosses from left to right, while its phases turn apart.
fn moving() -> Take {
    Take::steady(&PLAIN).stereo(|_, t| (1.8 - 0.8 * t, 1.5 * t))
}

#[test]
fn a_moving_image_follows_the_playhead() {
    for (speed, seconds) in [(1.0, 1.5), (0.5, 1.0)] {
        let mut rig = Rig::playing(&moving().zone());
        let audio = rig
            .set(Param::Speed, speed)
            .on(A3)
            .listen_to_both(seconds + 0.05);
        let t = speed * seconds;
        assert_placed(
            &audio.after(seconds - 0.05),
            HZ,
            (1.8 - 0.8 * t, 1.5 * t),
            speed,
        );
    }
}

#[test]
fn a_loop_between_unlike_images_keeps_its_power_with_no_click() {
    for looping in [Loop::Forward, Loop::BackAndForth] {
        let mut rig = Rig::playing(&moving().looped(0.2, 1.8));
        rig.choose(Param::Loop, looping as usize)
            .set(Param::Speed, 2.0);
        let Audio { left, right } = rig.on(A3).listen_to_both(2.5).after(0.1);
        let both = left.iter().zip(right.iter()).map(|(a, b)| a.hypot(*b));
        let range_db = level_range_db(
            &testkit::Signal::new(both.collect(), left.sample_rate),
            0.05,
        );
        assert!(range_db < 0.3, "{looping:?}: {range_db:.2} dB");
        [left, right]
            .iter()
            .for_each(|it| assert_no_click(it, looping));
    }
}

#[test]
fn a_morph_keeps_an_image_that_both_sides_have_and_narrows_towards_a_mono_side() {
    let mut rig = Rig::playing(&placed().zone());
    rig.load(1, vec![placed().zone()]).set(Param::Morph, 0.5);
    assert_all_placed(&held(&mut rig, A3), HZ, "both");

    rig.load(1, vec![Take::steady(&PLAIN).zone()]);
    let audio = held(&mut rig, A3);
    // Halfway from opposite phases to equal ones, with no loss of level.
    assert_placed(&audio, 3.0 * HZ, (1.0, PI / 2.0), "halfway");
    assert_near(
        db(measure(&audio, 3.0 * HZ).0 / PLAIN[2].1),
        0.0,
        0.05,
        "level",
    );
}

#[test]
fn recording_width_scales_the_side_and_keeps_every_partials_level() {
    let mut rig = Rig::playing(&placed().zone());
    for width in [0.0, 0.5, 2.0] {
        let audio = held(rig.set(Param::RecordingWidth, width), A3);
        for (ratio, level) in PLAIN {
            assert_near(db(measure(&audio, ratio * HZ).0 / level), 0.0, 0.05, width);
        }
        assert_eq!(audio.left == audio.right, width == 0.0);
    }
    // With equal channels, tan(phase/2) is the side over the mid.
    let mut rig = Rig::playing(&Take::steady(&PLAIN).stereo(|_, _| (1.0, 0.8)).zone());
    for (width, radians) in [(0.5, 0.4), (2.0, 2.0 * (2.0 * 0.4_f64.tan()).atan())] {
        let audio = held(rig.set(Param::RecordingWidth, width), A3);
        assert_placed(&audio, HZ, (1.0, radians), width);
    }
}

#[test]
fn no_change_of_width_strike_or_instrument_clicks() {
    let mut rig = Rig::playing(&placed().zone());
    let mut parts = vec![rig.on(A3).listen_to_both(0.1).after(0.02)];
    let changes: [&dyn Fn(&mut Rig) -> &mut Rig; 7] = [
        &|rig| rig.set(Param::RecordingWidth, 0.0),
        &|rig| rig.set(Param::RecordingWidth, 2.0),
        &|rig| rig.load(0, vec![moving().zone()]),
        &|rig| rig.on(A3),
        &|rig| rig.load(0, vec![Take::steady(&PLAIN).zone()]),
        &|rig| rig.load(0, vec![placed().zone()]),
        &|rig| rig.set(Param::Morph, 1.0).set(Param::Partials, 3.0),
    ];
    for (index, change) in changes.into_iter().enumerate() {
        parts.push(change(&mut rig).listen_to_both(0.2));
        let [before, after] = &parts[index..] else {
            unreachable!()
        };
        assert_no_click(&joined(&[before.left.clone(), after.left.clone()]), index);
        assert_no_click(&joined(&[before.right.clone(), after.right.clone()]), index);
    }
}

#[test]
fn noise_keeps_its_balance_and_correlation() {
    // The left power, the correlation as recorded, `Recording Width`, and the key.
    let cases = [
        (1.0, 0.0, 1.0, A3),
        (1.5, 0.6, 1.0, A3 + 5),
        (0.6, -0.5, 1.0, A3 - 7),
        (1.0, 0.0, 0.5, A3),
    ];
    for (left_power, correlation, width, key) in cases {
        let geometric_mean = f64::sqrt(left_power * (2.0 - left_power));
        let side_power = (1.0 - correlation * geometric_mean) / 2.0;
        let take = Take::lasting(2.0).noise(|band| f64::from(band < 100) * 0.01);
        let take = take
            .stereo(|_, _| (1.0, 0.0))
            .noise_image(left_power, side_power.sqrt());
        let mut rig = Rig::playing(&take.looped(0.2, 0.7));
        rig.choose(Param::Loop, Loop::Forward as usize)
            .set(Param::RecordingWidth, width);
        let Audio { left, right } = rig.on(key).listen_to_both(2.0).after(0.1);

        let power = (left.rms().powi(2) + right.rms().powi(2)) / 2.0;
        let case = format!("{left_power}, {correlation}, {width}");
        assert_near(db(power.sqrt() / (0.01 * 50_f64.sqrt())), 0.0, 0.3, &case);
        assert_near(left.rms().powi(2) / power, left_power, 0.04, &case);
        let heard_side = (left.minus(&right).rms() / 2.0).powi(2) / power;
        assert_near(heard_side, side_power * width * width, 0.02, &case);
    }
}
