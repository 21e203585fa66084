use testkit::db;

use super::{init, sawtooth};
use crate::engine::tests::rig::Rig;
use crate::engine::tests::takes::{A3, HZ, Take};
use crate::model::noise::centre_hertz;
use crate::patch::Param;

/// A partial at 0 Hz is silent.
fn shifted(partials: &[(f64, f64)], shift: f64) -> Vec<(f64, f64)> {
    let moved = partials
        .iter()
        .map(|(ratio, level)| ((ratio * HZ + shift).abs(), db(*level)));
    moved.filter(|(hz, _)| *hz > 0.0).collect()
}

#[test]
fn every_partial_moves_by_the_same_hertz_and_rises_again_beyond_zero() {
    let partials = Vec::from_iter((1..).map(f64::from).zip(sawtooth(4)));
    let mut rig = init("Partials = 4; Tilt = -6.0206");
    rig.on(A3);
    for shift in [3.0, 1500.0, -125.0, -220.0, -500.0, -2000.0, 0.0] {
        let signal = rig.set(Param::FrequencyShift, shift).listen(1.0).after(0.3);
        signal.assert_partials(&shifted(&partials, shift), shift);
    }
}

#[test]
fn a_recordings_partials_and_strays_move() {
    let take = Take::steady(&[(1.0, 0.4), (2.0, 0.1)]).unnumbered(|_| 3.7, |_| 0.2);
    let signal = Rig::playing(&take.zone())
        .set(Param::FrequencyShift, -375.0)
        .held(A3);
    signal.assert_partials(
        &shifted(&[(1.0, 0.4), (2.0, 0.1), (3.7, 0.2)], -375.0),
        "recorded",
    );
}

#[test]
fn a_recordings_noise_moves_and_keeps_its_power() {
    let take = Take::lasting(2.0).noise(|band| if band == 40 { 0.1 } else { 0.0 });
    let mut rig = Rig::playing(&take.zone());
    let (plain, moved) = (
        rig.held(A3),
        rig.set(Param::FrequencyShift, 1000.0).held(A3),
    );
    let hz = moved.spectrum().strongest_between(20.0, 20_000.0).hz;
    assert!(
        (hz / (f64::from(centre_hertz(40)) + 1000.0) - 1.0).abs() < 0.08,
        "{hz}"
    );
    assert!(db(moved.rms() / plain.rms()).abs() < 1.0);
}
