//! Where the partials lie: structures, `Stretch` and `Scale Pull`.

use testkit::{Host, Score, assert_near, cents, key_hz};

use crate::{A2, A2_HZ, FLAT, draw, held, host, set_field, sharing_power};

/// The roots of cos β·cosh β = 1 and = −1, from SciPy's `brentq`. A beam's modes go as β².
const FREE_BEAM: [f64; 6] = [
    4.730_040_74,
    7.853_204_62,
    10.995_607_84,
    14.137_165_49,
    17.278_759_66,
    20.420_352_25,
];
const CLAMPED_BEAM: [f64; 6] = [
    1.875_104_07,
    4.694_091_13,
    7.854_757_44,
    10.995_540_73,
    14.137_168_39,
    17.278_759_53,
];

/// The zeros of all Bessel functions in order, over the first, from SciPy's `jn_zeros`.
const MEMBRANE: [f64; 8] = [
    1.0,
    1.593_340_5,
    2.135_548_8,
    2.295_417_3,
    2.653_066_4,
    2.917_295_5,
    3.155_464_8,
    3.500_147_5,
];
const HIGH_MEMBRANE: [(usize, f64); 3] = [
    (100, 11.909_464_7),
    (500, 26.425_368_8),
    (1024, 37.799_929_8),
];

fn beam(roots: [f64; 6]) -> [f64; 6] {
    roots.map(|root| (root / roots[0]).powi(2))
}

fn stiff_string(b: f64, k: f64) -> f64 {
    k * ((1.0 + b * k * k) / (1.0 + b)).sqrt()
}

/// Plays as many equal partials as there are ratios.
#[track_caller]
fn assert_ratios(host: &mut Host, key: u8, hz: f64, ratios: &[f64]) {
    host.set_all(&[FLAT])
        .set("Partials", ratios.len().to_string());
    let partials: Vec<_> = ratios.iter().map(|ratio| (ratio * hz, 1.0)).collect();
    let case = host.text("Structure");
    held(host, key)
        .left
        .assert_partials(&sharing_power(&partials), case);
}

#[test]
fn each_structure_rings_at_the_modes_of_its_body() {
    let bar = beam(FREE_BEAM);
    let golden_squared = (3.0 + 5f64.sqrt()) / 2.0;
    let plate = [
        (1, 1),
        (2, 1),
        (1, 2),
        (3, 1),
        (2, 2),
        (4, 1),
        (3, 2),
        (1, 3),
    ]
    .map(|(m, n)| (f64::from(m * m) + golden_squared * f64::from(n * n)) / (1.0 + golden_squared));
    // Hum, prime, minor third, fifth, nominal, tenth, eleventh, twelfth and double octave.
    let bell = [0.5, 1.0, 1.2, 1.5, 2.0, 2.5, 8.0 / 3.0, 3.0, 4.0];
    let bodies: [(&str, &[f64]); 6] = [
        ("Bar", &bar),
        ("Tine", &beam(CLAMPED_BEAM)),
        ("Marimba", &[1.0, 4.0, 10.0, 10.0 * bar[3] / bar[2]]),
        ("Membrane", &MEMBRANE),
        ("Plate", &plate),
        ("Bell", &bell),
    ];
    for (structure, ratios) in bodies {
        // High enough to resolve the plate's modes, and low enough to hear the tine's.
        let key = if structure == "Plate" { 69 } else { 57 };
        assert_ratios(
            &mut host(&[("Structure", structure)]),
            key,
            key_hz(key),
            ratios,
        );
    }
}

#[test]
fn the_membrane_is_right_up_to_its_last_mode() {
    let mut host = host(&[FLAT, ("Structure", "Membrane"), ("Partials", "1024")]);
    let mut bars = [0.0; 1024];
    HIGH_MEMBRANE
        .iter()
        .for_each(|&(number, _)| bars[number - 1] = 1.0);
    draw(&mut host, "a", &bars);
    let expected = sharing_power(&HIGH_MEMBRANE.map(|(_, ratio)| (ratio * A2_HZ, 1.0)));
    held(&mut host, A2)
        .left
        .assert_partials(&expected, "membrane");
}

#[test]
fn structure_amount_moves_each_partial_evenly_in_pitch() {
    for percent in [0, 30, 75] {
        let amount = f64::from(percent) / 100.0;
        let between = |(mode, k): (f64, u8)| mode.powf(amount) * f64::from(k).powf(1.0 - amount);
        let ratios: Vec<_> = beam(FREE_BEAM).into_iter().zip(1..).map(between).collect();
        let mut host = host(&[
            ("Structure", "Bar"),
            ("Structure Amount", &format!("{percent} %")),
        ]);
        assert_ratios(&mut host, A2, A2_HZ, &ratios);
    }
}

#[test]
fn stretch_is_a_stiff_strings_inharmonicity() {
    for (b, count) in [(0.0001, 64), (0.004, 32), (0.05, 24)] {
        let ratios: Vec<_> = (1..=count).map(|k| stiff_string(b, k.into())).collect();
        assert_ratios(
            &mut host(&[("Stretch", &b.to_string())]),
            A2,
            A2_HZ,
            &ratios,
        );
    }
}

/// Moves a ratio by `amount` of its way to the nearest of `steps` equal steps to the octave.
fn pulled(ratio: f64, steps: f64, amount: f64) -> f64 {
    let pitch = ratio.log2() * steps;
    ((pitch + amount * (pitch.round() - pitch)) / steps).exp2()
}

#[test]
fn scale_pull_draws_each_partial_to_the_nearest_semitone() {
    for (text, amount) in [("40 %", 0.4), ("100 %", 1.0)] {
        let ratios: Vec<_> = (1..=16).map(|k| pulled(k.into(), 12.0, amount)).collect();
        assert_ratios(&mut host(&[("Scale Pull", text)]), A2, A2_HZ, &ratios);
    }
}

#[test]
fn structure_stretch_and_pull_apply_in_that_order() {
    let place = |(mode, k): (f64, u8)| {
        let k = f64::from(k);
        pulled(mode * stiff_string(0.01, k) / k, 12.0, 0.5)
    };
    let ratios: Vec<_> = beam(FREE_BEAM).into_iter().zip(1..).map(place).collect();
    let settings = [
        ("Structure", "Bar"),
        ("Stretch", "0.01"),
        ("Scale Pull", "50 %"),
    ];
    assert_ratios(&mut host(&settings), A2, A2_HZ, &ratios);
}

#[test]
fn scale_pull_follows_a_loaded_scale_from_whichever_degree_is_played() {
    let mut host = host(&[("Scale Pull", "100 %")]);
    set_field(
        &mut host,
        "scale",
        "Just pentatonic\n5\n9/8\n5/4\n3/2\n5/3\n2/1\n",
    );
    // On the root, harmonic 7 goes to the sixth (20/3). On the third, harmonic 3 (15/4) goes to
    // the root, 5 (25/4) to the fifth, 6 (15/2) to the root and 7 (35/4) to the second.
    let on_root = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 20.0 / 3.0];
    let on_third = [1.25, 2.5, 4.0, 5.0, 6.0, 8.0, 9.0].map(|pitch| pitch / 1.25);
    assert_ratios(&mut host, 60, key_hz(60), &on_root);
    assert_ratios(&mut host, 62, key_hz(60) * 1.25, &on_third);
}

#[test]
fn a_bend_moves_pulled_partials_together() {
    let mut host = host(&[("Scale Pull", "100 %"), ("Partials", "5")]);
    let audio = host.render(&Score::new().on(A2).at(0.1).bend(0, 8192 + 1024), 0.8);
    for key in [45.25, 45.25 + 28.0] {
        let hz = key_hz(key);
        assert_near(
            cents(audio.left.after(0.3).pitch_near(hz), hz),
            0.0,
            0.01,
            key,
        );
    }
}
