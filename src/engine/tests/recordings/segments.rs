//! A recording that is rendered a segment at a time sounds as it does block by block.

use testkit::{Audio, db};

use super::super::rig::{Rig, joined};
use super::super::takes::{A3, Take};
use crate::dsp::instruction_sets;
use crate::engine::Event;
use crate::patch::Param;

/// Each step is 1,000 samples, so the events fall anywhere within a segment.
const STEP_SECONDS: f64 = 1000.0 / 48_000.0;

/// What is done before a step, given its number.
type Act = fn(&mut Rig, u16);

/// Returns the sound, and in how many of its 20 steps a segment was under way at the end.
fn play(rig: &mut Rig, act: Act) -> (Audio, usize) {
    let (mut parts, mut in_segments) = ([Vec::new(), Vec::new()], 0);
    rig.on(A3);
    for step in 0..20 {
        act(rig, step);
        let audio = rig.listen_to_both(STEP_SECONDS);
        in_segments += rig.engine.voices_in_segments()[0];
        parts[0].push(audio.left);
        parts[1].push(audio.right);
    }
    let [left, right] = parts.map(|it| joined(&it));
    (Audio { left, right }, in_segments)
}

#[test]
fn segments_leave_the_samples_within_55_db_whatever_cuts_them_short() {
    let acts: [(&str, Act); 5] = [
        ("held", |_, _| {}),
        ("spread in unison", |rig, _| {
            rig.set(Param::Spread, 0.8).set(Param::Unison, 2.0);
        }),
        ("bent", |rig, step| {
            let (channel, value) = (0, 8192 + 1000 * (step / 5));
            rig.send(Event::Bend { channel, value });
        }),
        ("turned down", |rig, step| {
            rig.set(Param::Gain, -f64::from(step / 3));
        }),
        ("struck again more softly", |rig, step| {
            if step == 3 {
                rig.strike(A3, 0.5);
            }
        }),
    ];
    for take in [Take::lively(), Take::lively_in_stereo()] {
        let zone = take.slowed(8).zone();
        for (name, level) in instruction_sets() {
            for (case, act) in acts {
                // So little of `Keep Formants` changes no level, but it allows no segment.
                let [(plain, none), (fast, some)] = [1e-9, 0.0].map(|keep_formants| {
                    let mut rig = Rig::playing(&zone);
                    rig.engine.setup.instruction_set = level;
                    play(rig.set(Param::KeepFormants, keep_formants), act)
                });
                assert!(none == 0 && some >= 3, "{name}, {case}: {none} and {some}");
                for (fast, plain) in [(fast.left, plain.left), (fast.right, plain.right)] {
                    let error_db = db(fast.minus(&plain).peak() / plain.peak());
                    assert!(error_db < -55.0, "{name}, {case}: {error_db:.1} dB");
                }
            }
        }
    }
}
