//! Faint voices under sixteen loud ones. The loud ones lie below 300 Hz, and the faint ones above.

use std::f64::consts::TAU;

use testkit::{Audio, Signal, assert_near, db, key_hz};

use super::super::rig::{Rig, joined};
use super::super::takes::{A3, HZ, Take};
use crate::dsp::instruction_sets;
use crate::engine::{Event, Pattern};
use crate::model::Zone;
use crate::model::noise::{centre_hertz, hertz_at};
use crate::patch::{Loop, Param};

const LOUD_KEYS: std::ops::Range<u8> = 32..48;
const LOUD_LEVEL: f64 = 0.1;
const A5: u8 = A3 + 24;

/// An engine whose keys from `A3` up play `faint`, with so many loud notes down.
fn under_loud_notes(faint: &Take, count: usize) -> Rig {
    let loud = Take::steady(&[(1.0, LOUD_LEVEL)]).zone();
    let zones = [(loud, 0..=A3 - 1), (faint.looped(0.3001, 0.3704), A3..=127)];
    let mut rig = Rig::drawn();
    rig.load(0, zones.map(|(zone, keys)| Zone { keys, ..zone }).into());
    rig.set(Param::Voices, 64.0).engine.reset();
    LOUD_KEYS.take(count).for_each(|key| _ = rig.on(key));
    rig
}

/// What the faint notes add to the loud ones.
fn faint_part(faint: &Take, count: usize, play: impl Fn(&mut Rig, bool) -> Audio) -> Audio {
    let [with, without] = [true, false].map(|it| play(&mut under_loud_notes(faint, count), it));
    Audio {
        left: with.left.minus(&without.left),
        right: with.right.minus(&without.right),
    }
}

fn coarse_voices(rig: &Rig) -> usize {
    rig.engine.voices_in_segments()[1]
}

#[test]
fn only_a_voice_3_db_under_the_eighth_loudest_of_over_sixteen_is_rendered_coarsely() {
    for (loud_notes, below_db, expected) in [(16, 4.0, 1), (16, 2.0, 0), (15, 40.0, 0)] {
        let level = LOUD_LEVEL * testkit::gain(-below_db);
        let mut rig = under_loud_notes(&Take::steady(&[(1.0, level)]), loud_notes);
        rig.on(A5).listen(0.09);
        assert_eq!(coarse_voices(&rig), 0, "an attack");
        let most = (0..40).map(|_| {
            rig.listen(0.001);
            coarse_voices(&rig)
        });
        assert_eq!(most.max(), Some(expected), "{loud_notes}, {below_db} dB");
    }
}

/// The right channel has a third of the left's power, and leads it by one radian.
#[test]
fn a_faint_voice_keeps_its_level_its_pitch_and_its_place_on_every_instruction_set() {
    let (level, ratios) = (|t: f64| 0.01 * (-t).exp(), [1.0, 2.01, 3.3, 9.0]);
    let add = |take: Take, ratio| take.numbered(|_| ratio, level);
    let take = (ratios.into_iter().fold(Take::lasting(2.0), add)).stereo(|_, _| (1.5, 1.0));
    for (name, set) in instruction_sets() {
        let audio = faint_part(&take, 16, |rig, is_played| {
            rig.engine.setup.instruction_set = set;
            if is_played {
                rig.on(A5);
            }
            rig.listen_to_both(0.3)
        });
        for (heard, power, lead) in [(audio.left, 1.5f64, -0.5), (audio.right, 0.5, 0.5)] {
            // The recording's phases are 0 at its start, and it rises over the first block.
            let sine = |t: f64, ratio: f64| (TAU * 4.0 * HZ * ratio * t + lead).sin();
            let wave =
                |t| power.sqrt() * level(t) * ratios.map(|it| sine(t, it)).iter().sum::<f64>();
            let expected = Signal::from_fn(heard.sample_rate, 0.3, wave).after(0.01);
            let error_db = db(heard.after(0.01).minus(&expected).peak() / expected.peak());
            assert!(error_db < -35.0, "{name}: {error_db:.1} dB");
        }
    }
}

#[test]
fn a_faint_voice_makes_no_click_as_it_is_bent_and_as_the_loud_ones_end() {
    let take = Take::lasting(2.0).numbered(|_| 1.0, |t| 0.05 * (-t).exp());
    let audio = faint_part(&take, 16, |rig, is_played| {
        if is_played {
            rig.on(A5);
        }
        let mut parts = vec![rig.listen(0.203)];
        assert_eq!(coarse_voices(rig), usize::from(is_played));
        let (channel, value) = (0, 12_288);
        parts.push(rig.send(Event::Bend { channel, value }).listen(0.3));
        assert_eq!(coarse_voices(rig), usize::from(is_played));
        LOUD_KEYS.skip(8).for_each(|key| _ = rig.off(key));
        parts.push(rig.listen(0.3));
        assert_eq!(coarse_voices(rig), usize::from(is_played));
        parts.push(rig.off(LOUD_KEYS.start).listen(0.4));
        assert_eq!(coarse_voices(rig), 0);
        let left = joined(&parts);
        Audio {
            right: left.clone(),
            left,
        }
    });
    let heard = audio.left.after(0.02);
    let click_db = heard.worst_click(3000.0).db;
    assert!(click_db < -66.0, "{click_db:.1} dB");
    assert_near(heard.after(0.3).pitch_hz(), key_hz(A5 + 1), 0.01, "bent");
}

#[test]
fn a_faint_partial_is_left_out_only_90_db_under_all_voices() {
    let all_db = db(LOUD_LEVEL * 16f64.sqrt());
    let [kept_db, lost_db] = [all_db - 88.0, all_db - 93.0];
    let take = Take::steady(&[(4.0, testkit::gain(kept_db)), (8.0, testkit::gain(lost_db))]);
    let heard = under_loud_notes(&take, 16).on(A5).listen(1.2).after(0.2);
    assert_near(heard.level_db(16.0 * HZ), kept_db, 0.2, "kept");
    assert!(heard.level_db(32.0 * HZ) < lost_db - 20.0);
}

#[test]
fn a_vibrato_that_could_be_heard_is_not_rendered_coarsely() {
    for (level, is_coarse) in [(0.05, false), (1e-4, true)] {
        // A triangle, whose pitch moves as fast at all times.
        let pitch = |t: f64| 4.0 + 0.2 * ((5.0 * t).fract() - 0.5).abs();
        let mut rig = under_loud_notes(&Take::lasting(2.0).numbered(pitch, |_| level), 16);
        rig.on(A5).listen(0.2);
        let times = (0..100).map(|_| {
            rig.listen(0.005);
            coarse_voices(&rig)
        });
        let times: usize = times.sum();
        assert!(
            if is_coarse { times > 90 } else { times < 10 },
            "{level}: {times}"
        );
    }
}

/// Bands 60 to 79 of each of twelve notes, which are transposed by up to eleven semitones.
#[test]
fn the_shared_noise_has_the_power_the_pitch_and_the_place_of_the_voices_own() {
    let (bands, level, keys) = (60..80, 0.001, A3..A3 + 12);
    let take = (Take::lasting(2.0).noise(|band| level * f64::from(bands.contains(&band))))
        .stereo(|_, _| (1.0, 0.0))
        .noise_image(1.5, 0.5);
    let audio = faint_part(&take, 16, |rig, is_played| {
        keys.clone()
            .filter(|_| is_played)
            .for_each(|key| _ = rig.on(key));
        let audio = rig.listen_to_both(1.9);
        assert_eq!(coarse_voices(rig) >= 10, is_played);
        audio
    });
    let (audio, all_db) = (audio.after(0.2), db(level * (12.0 * 20.0 / 2.0f64).sqrt()));
    let side = audio.left.minus(&audio.right);
    assert_near(db(audio.left.rms()), all_db + db(1.5) / 2.0, 0.2, "left");
    assert_near(db(audio.right.rms()), all_db + db(0.5) / 2.0, 0.2, "right");
    assert_near(db(side.rms() / 2.0), all_db + db(0.5), 0.2, "side");

    let (mut power, mut moment) = (0.0, 0.0);
    let range = f64::from(hertz_at(40.0))..f64::from(hertz_at(120.0));
    for point in audio
        .left
        .spectrum()
        .points()
        .filter(|it| range.contains(&it.hz))
    {
        let part = testkit::gain(point.db).powi(2);
        (power, moment) = (power + part, moment + part * point.hz);
    }
    let centre = bands.map(|it| f64::from(centre_hertz(it))).sum::<f64>() / 20.0;
    let transposition = keys.map(|it| key_hz(it) / HZ).sum::<f64>() / 12.0;
    assert_near(
        moment / power / (centre * transposition),
        1.0,
        0.02,
        "centroid",
    );
}

#[test]
fn the_shared_noise_ends_with_its_voices_whatever_ends_them() {
    let (channel, number, value) = (0, 120, 0);
    for event in [
        Event::Controller {
            channel,
            number,
            value,
        },
        Event::note_off(Pattern::default()),
    ] {
        let mut rig = under_loud_notes(&Take::lasting(2.0).noise(|_| 0.001), 16);
        rig.set(Param::Release, 0.005).on(A5).listen(0.203);
        assert_eq!(coarse_voices(&rig), 1);
        let tail = rig.send(event).listen(0.1);
        assert!(
            tail.after(0.0051).peak() == 0.0 && rig.engine.is_silent(),
            "{event:?}"
        );
    }
}

#[test]
fn a_faint_voice_keeps_time_through_the_turns_and_jumps_of_a_loop() {
    let faint = Take::steady(&[(1.0, 0.001)]);
    for looping in [Loop::Off, Loop::Forward, Loop::BackAndForth] {
        let [sparse, dense] = [15, 16].map(|count| {
            let mut rig = under_loud_notes(&faint, count);
            rig.choose(Param::Loop, looping as usize).on(A5);
            // A segment that is cut short leaves the playhead waiting at its end.
            rig.listen(1.5);
            rig.set(Param::Tilt, -3.0).listen(0.015);
            rig.snapshot().playheads[count].seconds
        });
        assert_near(dense.into(), sparse.into(), 1e-5, format!("{looping:?}"));
    }
}

/// Strikes, restrikes, releases and bends, with over 30 voices at once.
#[test]
fn dense_playing_is_the_same_in_any_buffers_and_after_a_reset() {
    let zone = Take::lively_in_stereo().slowed(8).looped(0.5, 1.0);
    let play = |rig: &mut Rig, buffer: usize| {
        let (mut random, mut samples, mut most) = (fastrand::Rng::with_seed(1), Vec::new(), 0);
        rig.engine.reset();
        for _ in 0..100 {
            let (key, value) = (random.u8(50..90), random.u16(8000..8400));
            match random.u8(..20) {
                0 => rig.send(Event::Bend { channel: 0, value }),
                1..4 => rig.off(key),
                _ => rig.strike(key, random.f32().max(0.05)),
            };
            let mut channels = [0, 1].map(|_| vec![0.0; 1001]);
            let [left, right] = &mut channels;
            for (left, right) in left.chunks_mut(buffer).zip(right.chunks_mut(buffer)) {
                rig.engine.render(left, right);
            }
            samples.extend(channels.concat().into_iter().map(f32::to_bits));
            most = coarse_voices(rig).max(most);
        }
        assert!(most > 10, "{most} coarse voices");
        samples
    };
    let mut rig = Rig::playing(&zone);
    rig.set(Param::Voices, 64.0).set(Param::Velocity, 1.0);
    let whole = play(&mut rig, 1001);
    assert!(play(&mut rig, 37) == whole && play(&mut rig, 1001) == whole);
}
