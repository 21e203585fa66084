//! What the model holds is what comes out.

use std::f64::consts::TAU;

use testkit::{Signal, assert_near, db, key_hz};

use super::{PLAIN, at_pitch};
use crate::dsp::Algorithm;
use crate::engine::tests::rig::{RATE, Rig};
use crate::engine::tests::takes::{A3, HZ, Take};
use crate::model::noise::centre_hertz;
use crate::model::{NOISE_BANDS, Zone};
use crate::patch::{Choice, Param};

#[test]
fn partials_that_cross_swell_and_die_give_their_formula_under_every_algorithm() {
    /// The ratio at the start, its change each second, and the level.
    type Line = (f64, f64, fn(f64) -> f64);
    let lines: [Line; 3] = [
        (1.0, 4.0, |t| 0.3 * (-3.0 * t).exp()),
        (2.0, -1.0, |t| 0.1 + 0.2 * t),
        (9.5, -16.0, |t| 0.2 * (0.4 - t).max(0.0)),
    ];
    let [first, second, other] = lines;
    let take = (Take::lasting(0.5).numbered(|t| first.0 + first.1 * t, first.2))
        .numbered(|t| second.0 + second.1 * t, second.2)
        .unnumbered(|t| other.0 + other.1 * t, other.2);
    let expected = Signal::from_fn(RATE, 0.5, |t| {
        let sine = |(ratio, slope, level): Line| {
            level(t) * (TAU * HZ * (ratio + slope * t / 2.0) * t).sin()
        };
        lines.map(sine).iter().sum()
    });
    for &algorithm in Algorithm::ALL {
        let mut rig = Rig::playing(&take.zone());
        let heard = (rig.choose(Param::Algorithm, algorithm as usize).on(A3)).listen(0.5);
        let error_db = db(heard.minus(&expected).after(0.001).peak() / expected.peak());
        assert!(error_db < -55.0, "{algorithm:?}: {error_db:.1} dB");
    }
}

#[test]
fn a_partial_that_is_born_late_has_its_recorded_phase() {
    let rise = |t: f64| 0.5 * ((t - 0.1) / 0.01).clamp(0.0, 1.0);
    let mut take = Take::lasting(0.7).unnumbered(|_| 3.3, rise);
    take.0.oscillators[0][0].phase = 64;
    let heard = Rig::playing(&take.zone()).on(A3).listen(0.7);
    assert!(heard.between(0.0, 0.099).peak() == 0.0);
    let expected = Signal::from_fn(RATE, 0.7, |t| rise(t) * (TAU * 3.3 * HZ * t).cos());
    // Phases are kept in 256ths of a turn.
    assert!(heard.minus(&expected).after(0.12).peak() < 0.5 * TAU / 256.0);
}

#[test]
fn a_recorded_vibrato_has_no_sidebands_at_the_rate_of_blocks() {
    let take =
        Take::lasting(1.0).numbered(|t| 20.0 * (1.0 + 0.03 * (TAU * 6.0 * t).sin()), |_| 1.0);
    let heard = Rig::playing(&take.zone()).held(A3);
    let far = (heard.spectrum()).strongest_where(|hz| (hz - 20.0 * HZ).abs() > 1200.0);
    assert!(far.db < -90.0, "{far:?}");
}

#[test]
fn two_octaves_up_or_down_the_pitch_is_right_and_nothing_aliases() {
    let partials: Vec<_> = (1..=90).map(|k| (f64::from(k), 0.01)).collect();
    // Two octaves up, partials 25 and 26 lie in the fade at the top of the band.
    let clear_of_fade = |&(ratio, level): &(f64, f64)| match ratio as u32 {
        25 | 26 => (ratio, 0.0),
        _ => (ratio, level),
    };
    let partials: Vec<_> = partials.iter().map(clear_of_fade).collect();
    let mut rig = Rig::playing(&Take::steady(&partials).zone());
    for key in [A3 - 24, A3, A3 + 24] {
        let mut expected = at_pitch(key_hz(key), &partials);
        expected.retain(|&(hz, _)| hz < 22_000.0);
        rig.held(key).assert_partials(&expected, key);
    }
}

fn noise_below(hz: f32) -> (Zone, f64) {
    let count = (0..NOISE_BANDS)
        .filter(|&band| centre_hertz(band) < hz)
        .count();
    let take = Take::lasting(2.0).noise(|band| if band < count { 0.02 } else { 0.0 });
    (take.zone(), 0.02 * (count as f64 / 2.0).sqrt())
}

#[test]
fn noise_has_its_recorded_level_times_the_control_and_moves_with_the_key() {
    let (zone, rms) = noise_below(2000.0);
    let mut rig = Rig::playing(&zone);
    for (key, amount, top_hz) in [(A3, 1.0, 2000.0), (A3, 2.0, 2000.0), (A3 + 12, 0.5, 4000.0)] {
        let heard = rig.set(Param::Noise, amount).held(key);
        assert_near(db(heard.rms()), db(rms * amount), 0.5, "level");
        let [inside, outside] =
            [0.8, 1.5].map(|part| (heard.spectrum().strongest_between(part * top_hz, 20_000.0)).db);
        assert!(inside - outside > 40.0, "{inside} and {outside} dB");
    }
    assert!(rig.set(Param::Noise, 0.0).held(A3).peak() == 0.0);
}

#[test]
fn noise_two_octaves_up_leaves_the_band_in_silence() {
    let take = Take::lasting(2.0).noise(|band| f64::from(centre_hertz(band) > 6500.0) * 0.05);
    assert!(Rig::playing(&take.zone()).held(A3 + 24).peak() == 0.0);
}

#[test]
fn frozen_noise_is_still_noise() {
    let mut rig = Rig::playing(&noise_below(8000.0).0);
    let heard = (rig.set(Param::Speed, 0.0).set(Param::Position, 0.5).on(A3)).listen(4.0);
    // Among a few thousand Rayleigh draws the highest lies 10 dB over the mean. Steady sines
    // would stand out by 17 dB and more.
    let spectrum = heard.spectrum();
    let within = || (spectrum.points()).filter(|point| (2000.0..4000.0).contains(&point.hz));
    let mean =
        within().map(|it| testkit::gain(it.db).powi(2)).sum::<f64>() / within().count() as f64;
    let excess_db = spectrum.strongest_between(2000.0, 4000.0).db - db(mean.sqrt());
    assert!(excess_db < 12.0, "{excess_db:.1} dB");
    assert!(super::level_range_db(&heard, 0.25) < 1.0);
}

#[test]
fn key_and_velocity_choose_the_zone_whose_root_and_gain_apply() {
    let zone = |ratio: f64, keys, velocities| Zone {
        keys,
        velocities,
        ..Take::steady(&[(ratio, 0.5)]).zone()
    };
    let high = Zone {
        root: 81.0,
        gain: 0.5,
        ..zone(3.0, 70..=127, 0..=127)
    };
    let zones = vec![zone(1.0, 0..=69, 0..=63), zone(2.0, 0..=69, 64..=127), high];
    let mut rig = Rig::drawn();
    rig.load(0, zones).set(Param::Velocity, 0.0);
    let cases = [
        (A3, 0.2, 1.0, 0.5),
        (A3, 0.9, 2.0, 0.5),
        (81, 0.5, 3.0, 0.25),
    ];
    for (index, (key, velocity, ratio, level)) in cases.into_iter().enumerate() {
        rig.engine.reset();
        let heard = rig.strike(key, velocity).listen(0.5).after(0.1);
        heard.assert_partials(&at_pitch(HZ, &[(ratio, level)]), index);
        let playheads = rig.snapshot().playheads;
        assert_eq!(
            (playheads.len(), playheads[0].side, playheads[0].zone),
            (1, 0, index)
        );
        assert_near(playheads[0].seconds.into(), 0.5, 0.001, "playhead");
    }
}

#[test]
fn a_key_struck_again_and_again_has_the_same_level_and_no_click() {
    let decaying = |take: Take, &(ratio, level): &(f64, f64)| {
        take.numbered(
            |_| ratio,
            |t| level * (t / 0.02).min(1.0) * (-4.0 * t).exp(),
        )
    };
    let mut rig = Rig::playing(
        &(PLAIN.iter().fold(Take::lasting(2.0), decaying))
            .marked(0.02, 0.02)
            .zone(),
    );
    let strikes = [0.3, 0.11, 0.173, 0.4, 0.11].map(|seconds| rig.on(A3).listen(seconds));
    let level_db = |strike: &Signal| db(strike.between(0.05, 0.1).rms());
    for strike in &strikes {
        assert_near(level_db(strike), level_db(&strikes[0]), 0.2, "level");
    }
    super::assert_no_click(&crate::engine::tests::rig::joined(&strikes), "strikes");
}
