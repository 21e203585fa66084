use testkit::{assert_near, db, gain};

use super::{assert_level, draw, init, sawtooth};
use crate::engine::filter_gains;
use crate::engine::tests::rig::Rig;
use crate::engine::tests::takes::{A3, HZ, Take};
use crate::patch::Param;

const CURVE: &str = "330 Hz +6 dB; 1320 Hz -18 dB; 2640 Hz +3 dB; 3520 Hz 0 dB";

fn drawn_db(hz: f64) -> f64 {
    let points = [(330.0, 6.0), (1320.0, -18.0), (2640.0, 3.0), (3520.0, 0.0)];
    let hz = hz.clamp(330.0, 3520.0);
    let ends = points.windows(2).find(|ends| hz <= ends[1].0).unwrap();
    ends[0].1 + (ends[1].1 - ends[0].1) * (hz / ends[0].0).ln() / f64::ln(ends[1].0 / ends[0].0)
}

#[test]
fn the_gain_is_the_curves_times_its_depth_at_the_shifted_frequency() {
    let mut rig = init("Partials = 64; Tilt = -6.0206");
    rig.on(A3).listen(0.01);
    draw(&mut rig, CURVE);
    for (depth, shift) in [
        (1.0, 0.0),
        (-0.5, 0.0),
        (0.7, 19.0),
        (1.0, -12.0),
        (0.0, 5.0),
    ] {
        rig.set(Param::CurveDepth, depth)
            .set(Param::CurveShift, shift);
        let signal = rig.listen(0.5).after(0.2);
        for (hz, level) in (1..).map(|k| f64::from(k) * HZ).zip(sawtooth(64)) {
            let expected = level * gain(depth * drawn_db(hz / (shift / 12.0).exp2()));
            assert_level(&signal, hz, expected, format_args!("{depth}, {shift}"));
        }
    }
}

#[test]
fn it_equalises_a_recordings_partials_and_noise_after_the_filter() {
    let take = Take::steady(&[(1.0, 0.2), (6.0, 0.2)]);
    let mut rig = Rig::playing(&take.zone());
    draw(&mut rig, CURVE);
    let signal = rig
        .type_in("Curve Depth = 100 %; Filter = Low Pass; Cutoff = 1320; Slope = 96")
        .held(A3);
    assert_level(&signal, HZ, 0.2 * gain(6.0), "boosted");
    assert_level(&signal, 6.0 * HZ, 0.2 * gain(-21.01), "cut twice");

    let mut rig = Rig::playing(
        &Take::lasting(2.0)
            .noise(|band| if band > 90 { 0.01 } else { 0.0 })
            .zone(),
    );
    draw(&mut rig, "100 Hz 0 dB; 1 kHz -12 dB");
    let (plain, cut) = (rig.held(A3), rig.set(Param::CurveDepth, 1.0).held(A3));
    assert_near(db(cut.rms() / plain.rms()), -12.0, 0.05, "the noise");
}

#[test]
fn the_editors_curve_is_what_filter_formant_curve_and_keep_bass_do_to_the_sound() {
    let mut rig = init("Partials = 24; Odd/Even = -30 %");
    let plain = rig.held(A3);
    draw(&mut rig, CURVE);
    rig.type_in("Filter = High Pass; Slope = 9; Formant = 60 %; Vowel = E; Curve Depth = 80 %; Keep Bass = 1.5");
    let (shaped, hertz) = (
        rig.held(A3),
        Vec::from_iter((1..=24).map(|k| k as f32 * HZ as f32)),
    );
    for (&hz, gain) in hertz
        .iter()
        .zip(filter_gains(&rig.patch, &rig.content, HZ as f32, &hertz))
    {
        let hz = f64::from(hz);
        assert_level(
            &shaped,
            hz,
            plain.partial(hz).amplitude * f64::from(gain),
            "shaped",
        );
    }
}
