//! `Vibrato`, `Extend`, `Humanize` and `Sympathy`.

use testkit::{Signal, assert_near, cents, db, key_hz};

use super::{PLAIN, assert_no_click, level_range_db, swing_cents};
use crate::engine::Event;
use crate::engine::tests::rig::Rig;
use crate::engine::tests::takes::{A3, HZ, Take};
use crate::model::noise::width_hertz;
use crate::patch::Param;

#[test]
fn vibrato_scales_the_swing_of_pitch_and_level_from_none_to_double() {
    let mut rig = Rig::playing(&Take::with_vibrato(5.5, 0.0).zone());
    for amount in [0.0, 0.5, 1.0, 2.0] {
        rig.set(Param::Vibrato, amount).engine.reset();
        let heard = rig.on(A3).listen(1.5).after(0.4);
        assert_near(
            swing_cents(&heard),
            amount * Take::VIBRATO_CENTS,
            2.0,
            amount,
        );
        let tremolo = amount * Take::TREMOLO;
        let range_db = db((1.0 + tremolo) / (1.0 - tremolo));
        assert_near(level_range_db(&heard, 2.0 / HZ), range_db, 0.3, amount);
    }
}

#[test]
fn a_slowed_or_frozen_note_keeps_its_vibrato_s_rate() {
    let mut rig = Rig::playing(&Take::with_vibrato(5.5, 0.0).zone());
    rig.choose(Param::KeepVibratoRate, 1)
        .set(Param::Position, 0.3);
    for speed in [0.0, 0.3] {
        rig.set(Param::Speed, speed).engine.reset();
        let heard = rig.on(A3).listen(3.2).after(0.2);
        assert_near(swing_cents(&heard), Take::VIBRATO_CENTS, 2.0, speed);
        let sideband = heard.pitch_between(HZ + 3.0, HZ + 8.0);
        assert_near(sideband - HZ, 5.5, 0.1, speed);
        assert_no_click(&heard, speed);
    }
}

#[test]
fn a_recording_with_no_vibrato_is_left_alone() {
    let mut rig = Rig::playing(&Take::steady(&PLAIN).zone());
    let plain = rig.held(A3);
    assert!(rig.set(Param::Vibrato, 2.0).held(A3)[..] == plain[..]);
}

fn power_db(signal: &Signal, low_hz: f64, high_hz: f64) -> f64 {
    let spectrum = signal.spectrum();
    let points = spectrum
        .points()
        .filter(|it| (low_hz..high_hz).contains(&it.hz));
    db(points
        .map(|it| testkit::gain(2.0 * it.db))
        .sum::<f64>()
        .sqrt())
}

#[test]
fn extend_continues_a_sawtooth_that_is_played_two_octaves_down() {
    let saw = Vec::from_iter((1..=96).map(f64::from).map(|k| (k, 0.3 / k)));
    let mut rig = Rig::playing(&Take::steady(&saw).zone());
    let (hz, own_key) = (HZ / 4.0, rig.set(Param::Partials, 96.0).held(A3));
    assert!(rig.held(A3 - 24).level_db(100.0 * hz) < -100.0);
    let heard = rig.set(Param::Extend, 1.0).held(A3 - 24);
    for k in [10.0, 90.0, 100.0, 200.0, 350.0] {
        assert_near(heard.level_db(k * hz), db(0.3 / k), 0.7, k);
    }
    assert!(rig.held(A3)[..] == own_key[..]);
}

#[test]
fn extend_continues_the_noise_and_leaves_what_was_there() {
    let white = Take::lasting(2.0).noise(|band| 1e-3 * f64::from(width_hertz(band)).sqrt());
    let mut rig = Rig::playing(&white.zone());
    let [plain, extended] = [0.0, 1.0].map(|it| rig.set(Param::Extend, it).held(A3 - 24));
    let below = power_db(&plain, 1000.0, 4000.0);
    assert_near(power_db(&extended, 1000.0, 4000.0), below, 0.7, "below");
    assert!(power_db(&plain, 9000.0, 12_000.0) < below - 40.0);
    // Two octaves above what is copied, at the least fall of 3 dB in each.
    assert_near(
        power_db(&extended, 9000.0, 12_000.0),
        below - 6.2,
        1.0,
        "above",
    );
}

#[test]
fn humanize_varies_strikes_by_the_measured_amounts_and_is_seeded() {
    let flat = Vec::from_iter((1..=8).map(|k| (f64::from(k), 0.1)));
    let mut rig = Rig::playing(&Take::steady(&flat).zone());
    rig.set(Param::Humanize, 1.0).set(Param::Release, 0.0);
    let mut play = || {
        rig.engine.reset();
        Vec::from_iter((0..40).map(|_| {
            let heard = rig.on(A3).listen(0.3).after(0.05);
            rig.off(A3).listen(0.01);
            heard
        }))
    };
    let strikes = play();
    assert!(strikes.iter().zip(play()).all(|(a, b)| a[..] == b[..]));
    let deviation = |of: &dyn Fn(&Signal) -> f64| {
        let mean = strikes.iter().map(of).sum::<f64>() / 40.0;
        (strikes
            .iter()
            .map(|it| (of(it) - mean).powi(2))
            .sum::<f64>()
            / 40.0)
            .sqrt()
    };
    let level = |it: &Signal, k: f64| it.level_db(it.pitch_near(k * HZ));
    assert_near(
        deviation(&|it| cents(it.pitch_near(HZ), HZ)),
        2.0,
        0.3,
        "pitch",
    );
    assert_near(deviation(&|it| db(it.rms())), 1.2, 0.2, "level");
    let partial_db = deviation(&|it| level(it, 7.0) - level(it, 8.0)) / 2f64.sqrt();
    assert_near(partial_db, 2.3, 0.6, "partials");
}

/// What is left half a second after a staccato note, while `held` is down without a sound.
fn ringing(sympathy: f64, held: Option<u8>, played: u8) -> Signal {
    let mut rig = Rig::drawn();
    rig.set(Param::Partials, 1.0)
        .set(Param::Release, 0.01)
        .set(Param::Sympathy, sympathy);
    held.into_iter().for_each(|key| _ = rig.strike(key, 1e-4));
    rig.listen(0.01);
    rig.on(played).listen(0.3);
    rig.off(played).listen(0.8).after(0.4)
}

#[test]
fn a_held_key_rings_with_the_partials_that_it_shares_and_with_no_others() {
    for (played, number) in [(60, 2.0), (67, 3.0)] {
        let heard = ringing(1.0, Some(48), played);
        assert_near(heard.pitch_hz(), number * key_hz(48), 0.01, played);
        assert!(db(heard.peak()) > -30.0, "{played}: {}", db(heard.peak()));
        assert!(db(ringing(0.0, Some(48), played).peak()) < -120.0);
    }
    assert!(db(ringing(1.0, Some(48), 66).peak()) < -50.0);
    assert!(db(ringing(1.0, None, 60).peak()) < -100.0);
}

#[test]
fn a_string_does_not_answer_itself_and_the_pedal_frees_all_until_it_lifts() {
    let mut rig = Rig::playing(&Take::steady(&PLAIN).zone());
    let dry = rig.held(A3);
    assert!(rig.set(Param::Sympathy, 1.0).held(A3)[..] == dry[..]);

    let pedal = |value| Event::Controller {
        channel: 0,
        number: 64,
        value,
    };
    rig.engine.reset();
    let after_the_note = rig.send(pedal(127)).on(A3).listen(2.6).after(2.1);
    assert!(
        db(after_the_note.peak()) > -40.0,
        "{}",
        db(after_the_note.peak())
    );
    rig.off(A3).send(pedal(0)).listen(1.0);
    assert!(rig.listen(0.1).peak() == 0.0 && rig.engine.is_silent());
}
