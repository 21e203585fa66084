//! How loud a zone is, at what pitch, and where.

use std::f64::consts::{PI, TAU};

use testkit::assert_near;

use super::*;
use crate::engine::tests::rig::RATE;
use crate::engine::tests::takes::{A3, HZ};
use crate::model::Crossfade;

fn struck(rig: &mut Rig, key: u8, velocity: u8) -> Signal {
    rig.engine.reset();
    rig.strike(key, f32::from(velocity) / 127.0)
        .listen(0.6)
        .after(0.1)
}

#[test]
fn the_velocity_curve_is_straight_lines_between_its_points() {
    let mut rig = library([sine(1.0, |it| {
        it.velocity_gains = vec![(20, 0.1), (60, 0.9), (100, 0.5)]
    })]);
    for (velocity, gain) in [(1, 0.1), (30, 0.3), (60, 0.9), (90, 0.6), (127, 0.5)] {
        struck(&mut rig, A3, velocity).assert_partials(&[(HZ, db(gain * LEVEL))], velocity);
    }
}

#[test]
fn crossfades_over_velocities_and_keys_keep_the_power_or_the_amplitude() {
    for (is_equal_power, exponent) in [(true, 0.5), (false, 1.0)] {
        let whole = Crossfade {
            is_equal_power,
            ..Crossfade::default()
        };
        let (out, into) = (
            Crossfade {
                fall: [47, 87],
                ..whole
            },
            Crossfade {
                rise: [47, 87],
                ..whole
            },
        );
        let by_velocity = [
            sine(1.0, |it| it.velocity_fade = out),
            sine(2.0, |it| it.velocity_fade = into),
        ];
        let by_key = [
            sine(1.0, |it| it.key_fade = out),
            sine(2.0, |it| it.key_fade = into),
        ];
        // 57 is a quarter of the way.
        let expected = [(1.0, 0.75), (2.0, 0.25)]
            .map(|(ratio, part)| (ratio * HZ, db(LEVEL) + exponent * db(part)));
        struck(&mut library(by_velocity), A3, 57).assert_partials(&expected, "velocities");
        struck(&mut library(by_key), A3, 127).assert_partials(&expected, "keys");
    }
}

#[test]
fn key_tracking_and_tuning_set_the_pitch() {
    for (tracking, tune, semitones) in [
        (0.0, 0.0, 0.0),
        (0.5, 0.0, 6.0),
        (0.0, -3.5, -3.5),
        (1.0, 2.0, 14.0),
    ] {
        let mut rig = library([sine(1.0, |it| {
            (it.key_tracking, it.tune_semitones) = (tracking, tune)
        })]);
        let expected = [(key_hz(f64::from(A3) + semitones), db(LEVEL))];
        rig.held(A3 + 12).assert_partials(&expected, semitones);
    }
}

#[test]
fn zones_that_sound_together_each_have_their_own_pan() {
    let mut rig = library([sine(1.0, |it| it.pan = -1.0), sine(2.0, |it| it.pan = 0.5)]);
    let heard = rig.on(A3).listen_to_both(0.6).after(0.1);
    let level = |turns: f64| db(LEVEL * 2f64.sqrt() * (TAU * turns).sin());
    (heard.left).assert_partials(&[(HZ, level(0.25)), (2.0 * HZ, level(1.0 / 16.0))], "left");
    (heard.right).assert_partials(&[(2.0 * HZ, level(3.0 / 16.0))], "right");
}

/// The gain of the low-pass biquad in Bristow-Johnson's cookbook, from its coefficients.
fn biquad_gain(hertz: f64, cutoff: f64, q: f64) -> f64 {
    let (sin, cos) = (TAU * cutoff / RATE).sin_cos();
    let magnitude = |taps: [f64; 3]| {
        let sum = |wave: fn(f64) -> f64| {
            (0..3)
                .map(|n| taps[n] * wave(TAU * hertz / RATE * n as f64))
                .sum::<f64>()
        };
        sum(f64::cos).hypot(sum(f64::sin))
    };
    let alpha = sin / (2.0 * q);
    magnitude([0.5, 1.0, 0.5].map(|it| it * (1.0 - cos)))
        / magnitude([1.0 + alpha, -2.0 * cos, 1.0 - alpha])
}

#[test]
fn the_low_pass_is_a_samplers_biquad_at_the_cutoff_of_its_key_and_velocity() {
    let partials = [1.0, 9.0, 20.0, 41.0].map(|ratio| (ratio, 0.2));
    for (poles, q) in [(1, 1.0), (2, 0.707), (2, 3.0), (4, 1.0), (6, 0.707)] {
        let low_pass = LowPass {
            hertz: 2000.0,
            velocity_octaves: 2.0,
            octaves_per_key: 1.0 / 3.0,
            poles,
            q,
        };
        let mut rig = library([articulated(Take::steady(&partials).zone(), |it| {
            it.low_pass = Some(low_pass)
        })]);
        // Two octaves up for the velocity, and one down for the three keys below middle C.
        let (heard, cutoff) = (rig.held(A3), 4000.0);
        for (ratio, level) in partials {
            let warped = |hertz: f64| (PI * hertz / RATE).tan();
            let gain = match poles {
                1 => (warped(ratio * HZ) / warped(cutoff)).hypot(1.0).recip(),
                _ => biquad_gain(ratio * HZ, cutoff, q.into()).powi(i32::from(poles) / 2),
            };
            assert_near(
                heard.level_db(ratio * HZ),
                db(level * gain),
                0.05,
                format!("{poles} poles at {ratio}"),
            );
        }
    }
}

#[test]
fn the_low_pass_filters_the_recorded_noise_too() {
    let low_pass = LowPass {
        hertz: 500.0,
        velocity_octaves: 0.0,
        octaves_per_key: 0.0,
        poles: 2,
        q: 0.707,
    };
    let zone = Take::lasting(1.0)
        .noise(|band| if band == 80 { 0.2 } else { 0.0 })
        .zone();
    let [open, filtered] = [None, Some(low_pass)].map(|filter| {
        library([articulated(zone.clone(), |it| it.low_pass = filter)])
            .held(A3)
            .rms()
    });
    let expected = biquad_gain(crate::model::noise::centre_hertz(80).into(), 500.0, 0.707);
    assert_near(db(filtered / open), db(expected), 0.1, "the band");
}
