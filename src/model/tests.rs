use std::sync::Arc;

use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::decompress_to_vec_zlib;

use super::bytes::{Reader, Writer};
use super::recording::to_base64;
use super::*;
use crate::dsp::slot_of;

/// Half a second at 100 Hz: a fundamental that bends, and a second oscillator with two tracks.
pub(super) fn curves() -> RecordingCurves {
    let blip = |first: u32, ratio: f32| Track {
        levels: Curve::through_levels(first, [0.0, 0.25, 0.0]),
        ratios: Curve::through(first, [ratio; 3]),
        follows_pitch: false,
        phase: 64,
        ..Track::default()
    };
    let fundamental = Track {
        levels: Curve::through_levels(0, [0.0, 1.0, 0.5, 0.5, 0.5, 0.0]),
        ratios: Curve::through(0, [1.0; 6]),
        follows_pitch: true,
        ..Track::default()
    };
    RecordingCurves {
        hertz: 100.0,
        is_pitched: true,
        attack_seconds: 0.01,
        ending_seconds: 0.3,
        ticks_per_second: 1000,
        ticks: vec![0, 1, 10, 100, 300, 500],
        pitch: Curve::through(0, [1.0, 1.0, 1.0, 1.1, 1.2, 1.2]),
        numbered: 1,
        oscillators: vec![vec![fundamental], vec![blip(0, 2.5), blip(3, 7.0)]],
        noise: vec![Curve::default(), Curve::through_levels(1, [0.1, 0.2])],
        ..RecordingCurves::default()
    }
}

pub(super) fn zone() -> Zone {
    Zone::new(Arc::new(Recording::new(&curves()).unwrap()))
}

#[track_caller]
fn assert_near(value: f32, expected: f32) {
    assert!((value - expected).abs() < 3e-3, "{value} is not {expected}");
}

#[test]
fn every_time_lies_in_the_last_frame_that_has_begun() {
    let (recording, starts) = (zone().recording, &curves().ticks[1..5]);
    for tick in -10..600 {
        let begun = starts.iter().filter(|&&start| start as i32 <= tick).count();
        let seconds = (f64::from(tick) + 0.01) / 1000.0;
        assert_eq!(recording.place(seconds).frame, begun, "tick {tick}");
    }
}

#[test]
fn frames_hold_what_the_curves_say() {
    let recording = zone().recording;
    let place = recording.place(0.15);
    assert_eq!((place.frame, place.fraction), (3, 0.25));
    let [second, fifth] = [1, 4].map(|frame| recording.frame(frame));
    assert_near(fifth.ratios[0], 1.2);
    assert_near(fifth.ratios[slot_of(1)], 7.0);
    assert_near(fifth.levels[slot_of(1)], 0.25);
    assert_near(second.noise[1], 0.1);
    assert_near(second.level, (1.0_f32 + 0.0625 + 0.01).sqrt());
    // A quarter turn at birth, and 1 ms at 250 Hz.
    assert_near(recording.packed(1).turns(slot_of(1)), 0.5);
    assert_eq!(recording.place(9.0).fraction, 1.0);
    assert_eq!(recording.place(f64::NAN), Place::default());
}

#[test]
fn a_recording_that_is_newer_or_too_large_is_refused_by_name() {
    let cause = |bytes: &[u8], room| Recording::from_bytes(bytes.into(), room).unwrap_err().cause;
    assert!(cause(&[3], usize::MAX).contains("newer version"));
    let recording = zone().recording;
    assert!(cause(recording.bytes(), recording.decoded_bytes() - 1).contains("limit of memory"));
}

pub(super) fn mutate(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    let at = random.usize(..bytes.len());
    match random.u8(..8) {
        0 => bytes.truncate(at),
        1 => bytes.insert(at, random.u8(..)),
        2 => drop(bytes.splice(at..=at, [0xff, 0xff, 0xff, 0xff, random.u8(..16)])),
        3 => bytes[at] = random.u8(..),
        _ => bytes[at] ^= 1 << random.u8(..8),
    }
}

/// The checksums would stop nearly every change, so most are made inside the deflated streams.
#[test]
fn whatever_a_fuzzed_text_loads_is_playable() {
    let (text, bytes) = (
        instrument::format_2_text(vec![zone()]),
        stored::write(&curves()),
    );
    let mut blocks = Reader(&bytes[1..]);
    let blocks = std::iter::from_fn(|| blocks.block().ok());
    let streams: Vec<_> = blocks
        .map(|it| decompress_to_vec_zlib(it).unwrap())
        .collect();
    let packed: Vec<_> = streams
        .iter()
        .map(|it| compress_to_vec_zlib(it, 0))
        .collect();
    let (mut random, mut loaded) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..6000 {
        let text = if round % 4 == 0 {
            let mut text = text.clone().into_bytes();
            mutate(&mut text, &mut random);
            String::from_utf8_lossy(&text).into_owned()
        } else {
            let chosen = random
                .usize(..2 * streams.len())
                .saturating_sub(streams.len());
            let (mut stream, mut packed) = (streams[chosen].clone(), packed.clone());
            mutate(&mut stream, &mut random);
            packed[chosen] = compress_to_vec_zlib(&stream, 0);
            let mut bytes = Writer(vec![1]);
            packed.iter().for_each(|block| bytes.block(block));
            format!(
                "{}.{}",
                text.split('.').next().unwrap(),
                to_base64(&bytes.0)
            )
        };
        let Ok(instrument) = Instrument::from_text(&text) else {
            continue;
        };
        loaded += 1;
        let zone = &instrument.zones()[0];
        assert!(zone.ratio_scale().is_normal() && zone.gain.is_normal());
        assert!(zone.recording.times().is_sorted_by(|a, b| a < b));
        for frame in (0..zone.recording.times().len()).map(|it| zone.recording.frame(it)) {
            assert!(frame.ratios.iter().all(|&it| it.is_normal() && it > 0.0));
            let mut levels = frame.levels.iter().chain(&frame.noise);
            assert!(levels.all(|it| (0.0..=16.0).contains(it)));
        }
        assert_eq!(Instrument::from_text(&instrument.text()), Ok(instrument));
    }
    assert!((300..5000).contains(&loaded), "{loaded} loaded");
}
