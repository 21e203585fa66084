use std::f32::consts::TAU;

use super::*;

#[test]
fn the_work_stops_at_the_first_refusal() {
    let sine = (0..8000).map(|n| (TAU * 220.0 * n as f32 / 16_000.0).sin());
    let take = Take {
        channels: vec![sine.collect()],
        rate: 16_000,
        ..Take::default()
    };
    for limit in [0.0, 0.1, 0.3, 0.5, 0.7, 0.9, 1.0] {
        let mut refusals = 0;
        let outcome = analyze(take.clone(), MOST_BYTES_PER_SECOND, &mut |fraction| {
            refusals += u32::from(fraction >= limit);
            refusals == 0
        });
        assert!(
            matches!(outcome, Err(Error::Cancelled)) && refusals == 1,
            "at {limit}"
        );
    }
}

#[test]
fn any_samples_give_an_instrument_or_are_called_silent() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..240 {
        let length = 2_f32.powf(13.0 * random.f32()) as usize;
        let (scale, turns) = (10_f32.powi(random.i32(-6..=38)), 0.5 * random.f32().powi(4));
        let sample = |n: usize| match round % 6 {
            0 => random.f32() - 0.5,
            1 => f32::from(n == length / 2),
            2 => f32::from(n > length / 3),
            3 => (TAU * turns * n as f32).sin(),
            4 => (turns * n as f32).fract(),
            _ => (TAU * turns * (n * n) as f32 / length as f32).sin(),
        };
        let take = Take {
            channels: vec![(0..length).map(sample).map(|it| it * scale).collect()],
            rate: [8000, 44_100, 44_100, 192_000][random.usize(..4)],
            header_root: random.bool().then(|| random.u8(1..128).into()),
            looped: random
                .bool()
                .then(|| [0; 2].map(|_| random.usize(..2 * length))),
            ..Take::default()
        };
        match analyze(take, MOST_BYTES_PER_SECOND, &mut |_| true) {
            Ok(it) => assert!(lay_out(vec![it]).zones[0].gain.is_normal(), "round {round}"),
            Err(error) => assert!(
                format!("{error:?}").contains("silent"),
                "round {round}: {error:?}"
            ),
        }
    }
}
