use fearless_simd::{Level, dispatch};
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::decompress_to_vec_zlib;

use super::bytes::{Reader, Writer};
use super::image::WEIGHT_OF_ONE;
use super::tests::{curves, mutate};
use super::*;
use crate::dsp::{GROUP, slot_of};

/// Every track goes from the centre to a side that lies in the cosine.
fn stereo_curves() -> RecordingCurves {
    let mut curves = curves();
    for track in curves.oscillators.iter_mut().flatten() {
        let (first, last) = track.levels.span().unwrap();
        let point = |frame: usize, step_bits, weights: [f32; 4]| ImagePoint {
            frame: frame as u32,
            step_bits,
            weights: weights.map(|it| (it * WEIGHT_OF_ONE) as i16),
        };
        let ends = [
            point(first, 9, image::CENTRE),
            point(last, 10, [0.0, 0.25, 0.5, -1.0]),
        ];
        track.image = ImageCurve(ends.into());
    }
    let image = NoiseImage {
        left_power: Curve::through(1, [0.5, 2.0]),
        side_level: Curve::through(1, [0.25, 0.75]),
    };
    curves.noise_images = vec![NoiseImage::default(), image];
    curves.is_stereo = true;
    curves
}

#[test]
fn mono_is_stored_as_version_1_and_stereo_as_version_2() {
    for (curves, version, format) in [(curves(), 1, 2), (stereo_curves(), 2, 3)] {
        let recording = Recording::new(&curves).unwrap();
        assert_eq!(
            (recording.bytes()[0], recording.first_format()),
            (version, format)
        );
        assert_eq!(stored::read(recording.bytes()), Ok(curves));
    }
}

#[test]
fn frames_hold_the_images_between_their_points() {
    let recording = Recording::new(&stereo_curves()).unwrap();
    let (weights, noise) = dispatch!(Level::new(), simd => (
        recording.packed(4).chunk(0).images(simd).map(|it| it[0]),
        recording.packed(1).noise_image(simd, 0).map(|it| it[1]),
    ));
    // Frame 4 is 0.6 of the way through the fundamental's track.
    let found = weights
        .into_iter()
        .chain(noise)
        .chain([recording.frame(1).noise[1]]);
    for (value, expected) in found.zip([0.4, 0.15, 0.3, -0.6, 0.5, 0.25, 0.1]) {
        assert!((value - expected).abs() < 5e-3, "{value} is not {expected}");
    }
}

#[test]
fn oscillators_take_memory_only_while_they_sound_and_follow_the_pitch_afterwards() {
    let lasting = |frames: usize| {
        let track = |index: usize| {
            vec![Track {
                levels: Curve::through_levels(0, vec![0.01; frames]),
                ratios: Curve::through(0, vec![index as f32 + 1.5; frames]),
                follows_pitch: true,
                ..Track::default()
            }]
        };
        let curves = RecordingCurves {
            hertz: 100.0,
            ticks_per_second: 100,
            ticks: (0..100).collect(),
            pitch: Curve::through(0, (0..100).map(|it| 1.0 + it as f32 / 100.0)),
            oscillators: (0..8 * GROUP).map(track).collect(),
            ..RecordingCurves::default()
        };
        Recording::new(&curves).unwrap()
    };
    let (brief, long) = (lasting(10), lasting(100));
    // Eight bytes for each oscillator and frame, but for one row that the silent frames share.
    assert_eq!(
        long.decoded_bytes() - brief.decoded_bytes(),
        89 * 8 * GROUP * 8
    );
    let frame = brief.frame(50);
    assert!(frame.levels.iter().all(|&it| it == 0.0));
    assert!((frame.ratios[slot_of(40)] - 41.5 * 1.5).abs() < 1e-3);
}

#[test]
fn whatever_fuzzed_stereo_bytes_load_is_playable() {
    let bytes = stored::write(&stereo_curves());
    let mut blocks = Reader(&bytes[1..]);
    let blocks = Vec::from_iter(std::iter::from_fn(|| blocks.block().ok()));
    let (mut random, mut loaded) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..3000 {
        let (chosen, mut bytes) = (random.usize(..blocks.len()), Writer(vec![2]));
        let mut stream = decompress_to_vec_zlib(blocks[chosen]).unwrap();
        mutate(&mut stream, &mut random);
        let changed = compress_to_vec_zlib(&stream, 0);
        for (index, block) in blocks.iter().enumerate() {
            bytes.block(if index == chosen { &changed } else { block });
        }
        let Ok(recording) = Recording::from_bytes(bytes.0, MAX_DECODED_BYTES) else {
            continue;
        };
        loaded += 1;
        for frame in (0..recording.times().len()).map(|it| recording.frame(it)) {
            assert!(frame.ratios.iter().all(|&it| it.is_normal() && it > 0.0));
            let mut levels = frame.levels.iter().chain(&frame.noise);
            assert!(levels.all(|&it| it == 0.0 || it.is_normal() && it <= 16.0));
        }
    }
    assert!((300..2500).contains(&loaded), "{loaded} loaded");
}
