use testkit::{Signal, assert_near};

use super::init;
use crate::engine::tests::rig::Rig;
use crate::engine::tests::takes::{A3, HZ, Take};
use crate::patch::Param;

fn level_at(signal: &Signal, hz: f64, seconds: f64) -> f64 {
    signal
        .between(seconds - 0.03, seconds + 0.03)
        .partial(hz)
        .amplitude
}

#[test]
fn a_level_follows_the_filter_with_the_time_constant_of_blur() {
    for blur in [0.3, 10.0] {
        // A partial is 3 dB down at the cutoff.
        let mut rig = init("Filter = Low Pass; Slope = 96; Cutoff = 20");
        rig.set(Param::Blur, blur).on(A3).listen(0.05);
        let signal = rig.set(Param::Cutoff, HZ).listen(1.0);
        for seconds in [0.2, 0.5, 0.9] {
            // The cutoff itself takes about 25 ms to arrive.
            let rise = |delay: f64| 0.5f64.sqrt() * (1.0 - ((delay - seconds) / blur).exp());
            let level = level_at(&signal, HZ, seconds);
            assert!(
                (rise(0.035)..rise(0.015)).contains(&level),
                "{blur} s, at {seconds} s: {level}"
            );
        }
    }
}

#[test]
fn a_recorded_partial_rises_slowly_and_rings_on_at_its_pitch_after_it_has_ended() {
    let level = |seconds: f64| {
        if (0.1..0.6).contains(&seconds) {
            0.4
        } else {
            0.0
        }
    };
    let take = Take::lasting(0.8)
        .numbered(|_| 1.0, |_| 0.0)
        .numbered(|_| 2.1, level);
    let mut rig = Rig::playing(&take.zone());
    let signal = rig.set(Param::Blur, 0.5).on(A3).listen(1.5);
    let reached = 0.4 * (1.0 - (-1.0f64).exp());
    for (seconds, expected) in [
        (0.35, 0.4 * (1.0 - (-0.5f64).exp())),
        (1.1, reached / 1f64.exp()),
    ] {
        assert_near(
            level_at(&signal, 2.1 * HZ, seconds),
            expected,
            0.002,
            seconds,
        );
    }
    assert_near(signal.after(0.9).pitch_hz(), 2.1 * HZ, 0.1, "the pitch");
}

#[test]
fn noise_lags_too() {
    let mut rig = init("Breath = 100 %; Blur = 0.5 s; Filter = High Pass; Slope = 96; Cutoff = 20");
    let mut plain = init("Breath = 100 %; Filter = High Pass; Slope = 96; Cutoff = 20");
    rig.on(A3).listen(4.0);
    plain.on(A3).listen(4.0);
    let falling = rig.set(Param::Cutoff, 20_000.0).listen(0.6).after(0.42);
    let steady = plain.listen(0.6).after(0.42);
    assert_near(
        falling.rms() / steady.rms(),
        (-1.0f64).exp(),
        0.03,
        "after one time constant",
    );
}

#[test]
fn a_partial_that_is_bent_out_of_the_band_does_not_linger() {
    let mut rig = init("Blur = 5 s");
    rig.on(117).listen(0.1);
    assert!(
        rig.set(Param::Transpose, 36.0)
            .listen(0.2)
            .after(0.1)
            .first_sound()
            .is_none()
    );
}

/// The synced sine's strong harmonic lies above the band, so its faint ones are raised to the power
/// of a sine. In neither of the two sounds is any partial louder than that.
#[test]
fn a_partial_that_returns_to_the_band_is_no_louder_than_a_full_sine() {
    let mut rig = Rig::drawn();
    rig.set(Param::Partials, 1.0).set(Param::Blur, 2.0);
    rig.set(Param::HardSync, 47.99)
        .set(Param::Frequency, 2000.0);
    rig.on(69).listen(0.1);
    let heard = rig.set(Param::Frequency, 500.0).listen(0.3);
    let loudest = heard
        .after(0.1)
        .spectrum()
        .strongest_between(20.0, 20_000.0);
    assert!((-3.0..0.1).contains(&loudest.db), "{} dB", loudest.db);
}
