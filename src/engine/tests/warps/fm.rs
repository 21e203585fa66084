use std::f64::consts::{PI, SQRT_2, TAU};

use testkit::Signal;

use super::{assert_level, init, sawtooth};
use crate::engine::tests::rig::{RATE, Rig};
use crate::engine::tests::takes::{A3, HZ, Take};
use crate::patch::Param;

/// Compares with the carriers, as (ratio, level), phase-modulated sample by sample. The partials
/// after the eighth are left as they are.
#[track_caller]
fn assert_is_fm(signal: &Signal, partials: &[(f64, f64)], index: f64, ratio: f64) {
    let expected = Signal::from_fn(RATE, signal.seconds(), |seconds| {
        let angle = TAU * HZ * seconds;
        let sine = |(n, (carrier, level)): (usize, &(f64, f64))| {
            let index = if n < 8 { index } else { 0.0 };
            level * (carrier * angle + index * (ratio * angle).sin()).sin()
        };
        partials.iter().enumerate().map(sine).sum()
    });
    let lines = |&(carrier, _): &(f64, f64)| {
        (-32..=32).map(move |k| (carrier + f64::from(k) * ratio).abs() * HZ)
    };
    let mut hertz = Vec::from_iter(
        partials
            .iter()
            .flat_map(lines)
            .filter(|hz| (20.0..21_000.0).contains(hz)),
    );
    hertz.sort_by(f64::total_cmp);
    hertz.dedup_by(|a, b| (*a - *b).abs() < 1e-6);
    let case = format!("index {index}, ratio {ratio}");
    for &hz in &hertz {
        assert_level(signal, hz, expected.partial(hz).amplitude, &case);
    }
    let spur = signal.spectrum().worst_spur(&hertz);
    assert!(spur.db < -90.0, "{case}: there is also {spur:?}");
}

#[test]
fn a_sine_gets_bessels_lines_at_any_ratio_even_where_they_fold_and_coincide() {
    let mut rig = init("");
    for ratio in [SQRT_2, PI / 2.0, 0.37, 3.0, 1.0, 2.0, 0.5, 2.0 / 3.0, 0.125] {
        for index in [0.3, 2.19, 2.404_826, 6.9, 12.4, 20.0] {
            rig.set(Param::Fm, index).set(Param::FmRatio, ratio);
            assert_is_fm(&rig.held(A3), &[(1.0, 1.0)], index, ratio);
        }
    }
}

/// J₀(1) to J₂(1), from Abramowitz and Stegun's table 9.1.
#[test]
fn the_levels_are_those_of_the_tables() {
    let signal = init("FM = 1; FM Ratio = 5").held(A3);
    for (ratio, level) in [
        (1.0, 0.765_198),
        (4.0, 0.440_051),
        (6.0, 0.440_051),
        (11.0, 0.114_903),
    ] {
        assert_level(&signal, ratio * HZ, level, "index 1");
    }
}

#[test]
fn lines_that_coincide_have_the_same_sum_wherever_the_controls_have_been() {
    let mut rig = init("FM = 1; FM Ratio = 1.37; Scatter = 100 %");
    rig.on(A3).listen(0.123);
    for (index, ratio) in [
        (5.0, 1.0),
        (5.0, 2.0),
        (0.0, 0.5),
        (3.0, 0.5),
        (3.0, SQRT_2),
    ] {
        rig.set(Param::Fm, index).set(Param::FmRatio, ratio);
        assert_is_fm(&rig.listen(0.7).after(0.2), &[(1.0, 1.0)], index, ratio);
    }
}

#[test]
fn each_of_a_sawtooths_lowest_partials_is_a_carrier() {
    let partials = Vec::from_iter((1..).map(f64::from).zip(sawtooth(12)));
    let mut rig = init("Partials = 12; Tilt = -6.0206; FM = 2.5");
    for ratio in [1.0, 1.5, 3.0] {
        assert_is_fm(
            &rig.set(Param::FmRatio, ratio).held(A3),
            &partials,
            2.5,
            ratio,
        );
    }
}

#[test]
fn a_recordings_partials_are_carriers() {
    for (partials, ratio) in [
        ([(1.0, 0.4), (2.0, 0.2)], 1.0),
        ([(1.0, 0.4), (2.3, 0.2)], 3.7),
    ] {
        let mut rig = Rig::playing(&Take::steady(&partials).zone());
        rig.set(Param::Fm, 1.5).set(Param::FmRatio, ratio);
        assert_is_fm(&rig.held(A3), &partials, 1.5, ratio);
    }
}

#[test]
fn lines_above_the_band_do_not_alias() {
    let signal = init("FM = 20; FM Ratio = 7").held(93);
    let lines = [1.0, 6.0, 8.0, 13.0].map(|ratio| ratio * 1760.0);
    assert!(signal.level_db(lines[2]) > -30.0);
    assert!(signal.spectrum().worst_spur(&lines).db < -100.0);
}
