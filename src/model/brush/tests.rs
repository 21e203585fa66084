use testkit::{assert_near, db};

use super::*;
use crate::dsp::slot_of;
use crate::model::{NOISE_BANDS, Track, Zone};

const FRAMES: u32 = 101;
const NOISE_LEVEL: f32 = 0.001;

fn level(frame: usize) -> f32 {
    Curve::level_of_value(0.75 - 0.0025 * frame as f32)
}

/// A second of four harmonics that die away, over flat noise. The pitch leaps from 100 Hz to 150 Hz
/// at 0.8 s. Two zones share it.
fn instrument() -> Instrument {
    let line = |fineness, from, to| Curve {
        fineness,
        points: vec![(0, from), (FRAMES - 1, to)],
    };
    let track = |number| Track {
        levels: line(4, 3, 2),
        ratios: line(0, number, number),
        follows_pitch: true,
        ..Track::default()
    };
    let recording = Recording::new(&RecordingCurves {
        hertz: 100.0,
        ticks_per_second: 100,
        ticks: (0..FRAMES).collect(),
        pitch: Curve::through(0, (0..FRAMES).map(|it| if it < 80 { 1.0 } else { 1.5 })),
        numbered: 4,
        oscillators: (1..=4).map(|number| vec![track(number)]).collect(),
        noise: vec![Curve::through_levels(0, [NOISE_LEVEL; FRAMES as usize]); NOISE_BANDS],
        ..RecordingCurves::default()
    });
    Instrument::new(vec![Zone::new(Arc::new(recording.unwrap())); 2]).unwrap()
}

fn stroke(gain: f32, seconds: [f32; 2], hertz: [f32; 2]) -> Stroke {
    Stroke {
        areas: vec![Area { seconds, hertz }; 2],
        gain,
        paints_partials: true,
        paints_noise: true,
    }
}

fn paint(stroke: &Stroke) -> Arc<Recording> {
    let painted = instrument().painted(1, stroke).unwrap().unwrap();
    assert_eq!(painted.recordings().len(), 1);
    painted.zones()[0].recording.clone()
}

#[test]
fn a_stroke_scales_the_partials_that_lie_under_it_once_and_no_others() {
    for gain in [0.0, 0.1, 4.0] {
        let painted = paint(&stroke(gain, [0.305, 0.895], [280.0, 320.0]));
        for (frame, index) in (0..FRAMES as usize).flat_map(|it| (0..4).map(move |k| (it, k))) {
            let is_under = matches!((frame, index + 1), (30..80, 3) | (80..=90, 2));
            let wanted = level(frame) * if is_under { gain } else { 1.0 };
            let found = painted.frame(frame).levels[slot_of(index)];
            assert!(
                (found - wanted).abs() <= 1e-3 * wanted,
                "{gain}, {frame}, {index}"
            );
        }
    }
}

#[test]
fn a_band_of_noise_loses_the_share_of_its_power_that_is_erased() {
    let [low, bottom, top] = [10.0, 20.0, 21.0].map(noise::hertz_at);
    let mut erasing = stroke(0.0, [0.4, 0.6], [low, bottom.midpoint(top)]);
    erasing.paints_partials = false;
    let painted = paint(&erasing);
    let (during, after) = (painted.frame(50), painted.frame(70));
    assert_eq!(during.noise[10..20], [0.0; 10]);
    for (found, wanted_db) in [
        (during.noise[9], 0.0),
        (during.noise[20], -3.01),
        (after.noise[15], 0.0),
    ] {
        assert_near(db((found / NOISE_LEVEL).into()), wanted_db, 0.02, "noise");
    }
    assert_eq!(
        during.levels,
        instrument().zones()[0].recording.frame(50).levels
    );
}

#[test]
fn a_stroke_over_nothing_changes_nothing() {
    let mut between = stroke(0.0, [0.0, 0.5], [120.0, 180.0]);
    between.paints_noise = false;
    assert!(instrument().painted(0, &between).unwrap().is_none());
}
