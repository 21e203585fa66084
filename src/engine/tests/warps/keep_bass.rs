use testkit::Signal;

use super::{assert_level, draw, init, sawtooth};
use crate::engine::tests::rig::Rig;
use crate::engine::tests::takes::{A3, HZ, Take};
use crate::patch::Param;

/// The loudest fifth of a second of one partial, less the quietest.
fn swing_db(signal: &Signal, hz: f64) -> f64 {
    let level = |step| {
        signal
            .between(0.05 * f64::from(step), 0.05 * f64::from(step) + 0.2)
            .level_db(hz)
    };
    let levels = Vec::from_iter((0..36).map(level));
    levels.iter().copied().fold(f64::MIN, f64::max)
        - levels.iter().copied().fold(f64::MAX, f64::min)
}

#[test]
fn a_growls_bass_stands_still() {
    let mut rig = init(
        "Partials = 128; Filter = Comb; Cutoff = 200; Slope = 12; Formant = 80 %; Vowel = I;
         Unison = 4; Detune = 25; FM = 1; LFO 1 Rate = 1",
    );
    rig.route(9, "LFO 1", "Vowel", 45.0)
        .route(10, "LFO 1", "Cutoff", 20.0)
        .route(11, "LFO 1", "FM", 5.0);
    let mut swing = |partials| {
        rig.engine.reset();
        swing_db(
            &rig.set(Param::KeepBass, partials)
                .on(33)
                .listen(2.1)
                .after(0.1),
            55.0,
        )
    };
    assert!(swing(0.0) > 10.0);
    let kept = swing(1.0);
    assert!(kept < 0.1, "{kept} dB");
}

#[test]
fn the_lowest_partials_keep_their_level_and_pitch_under_each_stage() {
    for stage in [
        "Filter = High Pass",
        "Curve Depth = 100 %",
        "Formant = 100 %",
        "FM = 4",
        "FM = 4; FM Ratio = 0.73",
        "Hard Sync = 17",
        "Frequency Shift = 90",
        "Unison = 5; Detune = 40; Width = 100 %",
    ] {
        let mut rig = init("Partials = 6; Tilt = -6.0206");
        draw(&mut rig, "100 Hz -20 dB");
        rig.type_in(stage).on(A3).listen(0.1);
        let audio = rig.set(Param::KeepBass, 2.0).listen_to_both(0.7).after(0.2);
        for (hz, level) in [HZ, 2.0 * HZ].into_iter().zip(sawtooth(6)) {
            assert_level(&audio.left, hz, level, stage);
            assert_level(&audio.right, hz, level, stage);
        }
    }
}

#[test]
fn a_fraction_shields_the_next_partial_in_part_and_the_others_are_untouched() {
    let mut rig =
        init("Partials = 4; Tilt = -6.0206; Filter = High Pass; Cutoff = 900; Slope = 12");
    let (open, kept) = (rig.held(A3), rig.set(Param::KeepBass, 1.25).held(A3));
    for ((k, plain), share) in (1..).zip(sawtooth(4)).zip([1.0, 0.25, 0.0, 0.0]) {
        let hz = f64::from(k) * HZ;
        assert_level(
            &kept,
            hz,
            share * plain + (1.0 - share) * open.partial(hz).amplitude,
            k,
        );
    }
}

#[test]
fn a_recordings_bass_is_kept_and_shown_while_the_copies_come_and_go() {
    let mut rig = Rig::playing(&Take::steady(&[(1.0, 0.4), (2.0, 0.1)]).zone());
    rig.type_in("Keep Bass = 1; Detune = 50; Filter = High Pass; Formant = 50 %")
        .on(A3);
    for copies in [3.0, 1.0, 2.0] {
        let signal = rig.set(Param::Unison, copies).listen(0.6).after(0.2);
        assert_level(&signal, HZ, 0.4, copies);
        assert_eq!(rig.snapshot().partials, 1 + copies as usize);
    }
    assert!(rig.off(A3).listen(0.3).after(0.2).first_sound().is_none());
}
