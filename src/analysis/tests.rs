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
        let mut sample = |n: usize| match round % 6 {
            0 => random.f32() - 0.5,
            1 => f32::from(n == length / 2),
            2 => f32::from(n > length / 3),
            3 => (TAU * turns * n as f32).sin(),
            4 => (turns * n as f32).fract(),
            _ => (TAU * turns * (n * n) as f32 / length as f32).sin(),
        };
        // Every other take is stereo, with one channel three samples ahead.
        let channel = |ahead: usize| (0..length).map(|n| scale * sample(n + 3 * ahead)).collect();
        let take = Take {
            channels: (0..=round / 6 % 2).map(channel).collect(),
            rate: [8000, 44_100, 44_100, 192_000][random.usize(..4)],
            header_root: random.bool().then(|| random.u8(1..128).into()),
            looped: random
                .bool()
                .then(|| [0; 2].map(|_| random.usize(..2 * length))),
            ..Take::default()
        };
        match analyze(take, MOST_BYTES_PER_SECOND >> (round / 12 % 4), &mut |_| {
            true
        }) {
            Ok(it) => assert!(lay_out(vec![it]).zones[0].gain.is_normal(), "round {round}"),
            Err(error) => assert!(
                format!("{error:?}").contains("silent"),
                "round {round}: {error:?}"
            ),
        }
    }
}

/// Three seconds of 60 harmonics that beat and die away, differently in each channel.
fn struck_strings() -> Take {
    let channel = |channel: f32| {
        let sample = |n: usize| {
            let seconds = n as f32 / 44_100.0;
            let harmonic = |k: f32| {
                let beat = 1.0 + 0.5 * (TAU * seconds * 0.05 * k + channel * k).sin();
                let turns = (110.0 * f64::from(k) * n as f64 / 44_100.0).fract() as f32;
                beat * (-seconds).exp() * (TAU * turns + channel * k * k).sin() / k
            };
            (1..=60).map(|k| harmonic(k as f32)).sum::<f32>()
        };
        (0..3 * 44_100).map(sample).collect()
    };
    Take {
        channels: vec![channel(0.0), channel(1.0)],
        rate: 44_100,
        ..Take::default()
    }
}

#[test]
fn a_low_budget_bounds_the_memory_by_fewer_frames_and_keeps_the_levels() {
    let budget = 35_000;
    let member = analyze(struck_strings(), budget, &mut |_| true).unwrap();
    let recording = &member.zone.recording;
    let per_second = |bytes: usize| bytes as f32 / recording.seconds();
    assert!(per_second(recording.stored_bytes()) <= 0.75 * budget as f32);
    assert!(per_second(recording.decoded_bytes()) <= 4.0 * budget as f32);
    assert!(per_second(recording.times().len()) < 100.0);

    let frame = recording.place(1.5).frame;
    let (seconds, levels) = (
        recording.times()[frame] as f32,
        recording.frame(frame).levels,
    );
    let expected = |k: f32| {
        let beats = [0.0, k].map(|lead| 1.0 + 0.5 * (TAU * seconds * 0.05 * k + lead).sin());
        beats[0].hypot(beats[1]) / k
    };
    for index in 1..60 {
        let found = levels[crate::dsp::slot_of(index)] / levels[0];
        let error_db = 20.0 * (found * expected(1.0) / expected(index as f32 + 1.0)).log10();
        assert!(
            error_db.abs() < 1.5,
            "harmonic {}: {error_db} dB",
            index + 1
        );
    }
}
