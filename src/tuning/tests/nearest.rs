use super::*;

fn scale(cents: &[f64]) -> String {
    let pitches: String = cents.iter().map(|cents| format!("{cents:.12}\n")).collect();
    format!("\n{}\n{pitches}", cents.len())
}

#[test]
fn the_nearest_pitch_is_the_one_that_a_search_of_all_pitches_finds() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        // Out of order, below the root, beyond the period, and with a period that may fall.
        let mut cents =
            Vec::from_iter((0..random.usize(..9)).map(|_| random.f64() * 4000.0 - 1000.0));
        let period = random.choice([1200.0, 1901.955, 701.955, -1200.0]).unwrap();
        cents.push(period);
        let tuning = tuning(Some(&scale(&cents)), Some("0\n0\n127\n60\n60\n330\n0"));
        let pitches: Vec<f64> = (-20..=20)
            .flat_map(|periods| {
                cents
                    .iter()
                    .map(move |cents| cents + f64::from(periods) * period)
            })
            .map(|cents| 0.75f64.log2() + cents / 1200.0)
            .collect();
        for _ in 0..50 {
            let octaves = random.f64() * 12.0 - 6.0;
            let distance = |pitch: &f64| (pitch - octaves).abs();
            let nearest = pitches
                .iter()
                .min_by(|a, b| distance(a).total_cmp(&distance(b)));
            assert!((tuning.octaves_around(octaves)[0] - nearest.unwrap()).abs() < 1e-9);
        }
    }
}

#[test]
fn a_scale_that_does_not_repeat_pulls_to_its_own_pitches() {
    let tuning = tuning(Some(&scale(&[-300.0, 900.0, 0.0])), None);
    for (octaves, nearest) in [(-9.0, -1.0), (-0.7, -0.75), (9.0, 0.0)] {
        assert!((tuning.octaves_around(octaves)[0] - nearest).abs() < 1e-9);
    }
}

#[test]
fn extreme_scales_give_finite_pitches_that_never_fall() {
    let far_mapping = "1\n0\n127\n-100000\n100000\n1e300\n1000000\n-1000000";
    let scales: [&[f64]; 5] = [
        &[],
        &[1e-12],
        &[2e-6],
        &[120_000.0],
        &[-1e-12, 1200.0, 1200.0],
    ];
    for (cents, mapping) in scales
        .iter()
        .flat_map(|cents| [(cents, None), (cents, Some(far_mapping))])
    {
        let tuning = tuning(Some(&scale(cents)), mapping);
        assert!((0..128).all(|key| (hertz(&tuning, key).unwrap() as f32).is_normal()));
        let sweep = (-5000..=5000).map(|step| f64::from(step) / 100.0);
        let inputs = [f64::NEG_INFINITY]
            .into_iter()
            .chain(sweep)
            .chain([f64::INFINITY]);
        let pitches: Vec<_> = inputs
            .map(|octaves| tuning.octaves_around(octaves)[0])
            .collect();
        assert!(pitches.is_sorted() && pitches.iter().all(|pitch| pitch.is_finite()));
        assert!(tuning.octaves_around(f64::NAN)[0].is_finite());
    }
}

#[test]
fn a_copy_of_the_largest_scale_fits_into_any_tuning() {
    let cents = Vec::from_iter((1..=4096).map(f64::from));
    let mut copy = Tuning::default();
    for original in [tuning(Some(&scale(&cents)), None), Tuning::default()] {
        copy.copy_from(&original);
        assert!(copy == original);
    }
}
