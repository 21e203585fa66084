use std::f64::consts::TAU;

use testkit::{assert_near, db};

use super::{assert_refused, frozen_at, harmonic_db, import_as, preset_of};
use crate::import::{Imported, ReadAs};
use crate::model::TableKind;
use crate::patch::Param;
use crate::preset::remove_recording;

const FRAMES: usize = 9;
const HARMONICS: usize = 60;

/// A sawtooth under a comb that moves with the frame. The levels span 60 dB.
fn level(frame: usize, number: usize) -> f64 {
    let comb = 0.51 + 0.49 * (0.21 * (frame * number) as f64).cos();
    0.2 * if number == 1 { 1.0 } else { comb } / number as f64
}

fn cycle(frame: usize, size: usize) -> impl Iterator<Item = f32> {
    (0..size).map(move |at| {
        let turns = at as f64 / size as f64;
        let wave = |k: usize| level(frame, k) * (TAU * k as f64 * turns + (k * k) as f64).sin();
        (1..=HARMONICS).map(wave).sum::<f64>() as f32
    })
}

fn table(size: usize) -> Vec<f32> {
    (0..FRAMES).flat_map(|frame| cycle(frame, size)).collect()
}

fn chunk(name: &[u8], data: &[u8]) -> Vec<u8> {
    [name, &(data.len() as u32).to_le_bytes(), data].concat()
}

fn float_bytes(samples: &[f32]) -> Vec<u8> {
    samples.iter().flat_map(|it| it.to_le_bytes()).collect()
}

fn wav(samples: &[f32], more: &[u8]) -> Vec<u8> {
    let format = [3 | 1 << 16, 44_100, 4 * 44_100, 4 | 32 << 16].map(u32::to_le_bytes);
    let (format, data) = (
        chunk(b"fmt ", &format.concat()),
        chunk(b"data", &float_bytes(samples)),
    );
    chunk(b"RIFF", &[b"WAVE", &format[..], more, &data].concat())
}

fn surge(size: u32, count: u16, flags: u16, data: &[u8]) -> Vec<u8> {
    [
        b"vawt",
        &size.to_le_bytes()[..],
        &count.to_le_bytes(),
        &flags.to_le_bytes(),
        data,
    ]
    .concat()
}

fn kind_of(samples: &[f32], read_as: ReadAs) -> &'static str {
    let imported = import_as("sound.wav", &wav(samples, &[]), read_as).unwrap();
    match (imported.bars, TableKind::of(&imported.instrument)) {
        (Some(_), _) => "cycle",
        (None, Some(_)) => "table",
        (None, None) => "recording",
    }
}

#[test]
fn position_finds_each_frame_of_every_format_within_a_tenth_of_a_decibel() {
    let words = table(2048)
        .into_iter()
        .map(|it| (it * 32_768.0).round() as i16);
    let words = Vec::from_iter(words.flat_map(i16::to_le_bytes));
    let surge_chunk = chunk(b"srge", &[1, 256].map(u32::to_le_bytes).concat());
    for (name, bytes) in [
        ("plain.wav", wav(&table(2048), &[])),
        (
            "serum.wav",
            wav(&table(300), &chunk(b"clm ", b"<!>300 01000000 wavetable ")),
        ),
        ("surge.wav", wav(&table(256), &surge_chunk)),
        ("floats.WT", surge(128, 9, 0, &float_bytes(&table(128)))),
        ("words.wt", surge(2048, 9, 12, &words)),
    ] {
        let preset = preset_of(name, &bytes);
        let settings = [Param::Speed, Param::Blend, Param::Humanize];
        assert_eq!(settings.map(|it| preset.patch.value(it)), [0.0; 3]);
        let unit_db = harmonic_db(&frozen_at(&preset, 0.0), 1) - db(level(0, 1));
        for frame in [0, 1, 5, FRAMES - 1] {
            let tone = frozen_at(&preset, frame as f64 / (FRAMES - 1) as f64);
            for number in 1..=HARMONICS {
                let (case, wanted) = (format!("{name}, {frame}, {number}"), level(frame, number));
                assert_near(harmonic_db(&tone, number) - unit_db, db(wanted), 0.1, case);
            }
        }
    }
}

#[test]
fn a_cycle_of_any_length_becomes_the_drawn_spectrum() {
    for size in [127, 600, 2048, 4096, 10_007] {
        let preset = preset_of("cycle.wav", &wav(&Vec::from_iter(cycle(3, size)), &[]));
        assert!(preset.content.recordings[0].is_none());
        assert_eq!(preset.patch.value(Param::Partials), HARMONICS as f64);
        let tone = frozen_at(&preset, 0.0);
        for number in 2..=HARMONICS {
            let measured = harmonic_db(&tone, number) - harmonic_db(&tone, 1);
            assert_near(measured, db(level(3, number) / level(3, 1)), 0.1, size);
        }
    }
}

#[test]
fn drum_hits_and_notes_stay_recordings_whatever_their_length() {
    let mut random = fastrand::Rng::with_seed(1);
    for length in [900, 2048, 4096, 8192] {
        let mut sound = |wave: fn(f64, f64) -> f64, fall: f64| {
            Vec::from_iter((0..length).map(|at| {
                let envelope = (-fall * f64::from(at) / f64::from(length)).exp();
                (envelope * wave(f64::from(at) / 44_100.0, random.f64() - 0.5)) as f32
            }))
        };
        let kick = |time: f64, _| (TAU * (50.0 * time + 3.0 - 3.0 * (-50.0 * time).exp())).sin();
        let snare = |time: f64, noise| noise + 0.5 * (TAU * 190.0 * time).sin();
        let sounds = [
            sound(kick, 5.0),
            sound(snare, 5.0),
            sound(|_, noise| noise, 1.0),
            sound(|time, _| (TAU * 880.0 * time).sin(), 0.0),
        ];
        for (index, samples) in sounds.iter().enumerate() {
            assert_eq!(
                kind_of(samples, ReadAs::Found),
                "recording",
                "{length}, {index}"
            );
        }
    }
}

#[test]
fn a_narrow_pulse_is_a_cycle_and_unlike_shapes_are_a_table() {
    let shape = |wave: fn(f32) -> f32| (0..2048_u16).map(move |at| wave(f32::from(at) / 2048.0));
    let pulse = || shape(|turns| f32::from(turns < 0.03) - 0.03);
    assert_eq!(kind_of(&Vec::from_iter(pulse()), ReadAs::Found), "cycle");
    let square = shape(|turns| f32::from(turns < 0.5) - 0.5);
    let shapes = shape(|turns| turns - 0.5).chain(square).chain(pulse());
    assert_eq!(kind_of(&Vec::from_iter(shapes), ReadAs::Found), "table");
}

#[test]
fn the_user_settles_doubt_and_is_told_of_samples_left_over() {
    assert_eq!(kind_of(&table(2048), ReadAs::Recording), "recording");
    assert_eq!(kind_of(&table(500), ReadAs::Found), "recording");
    assert_eq!(kind_of(&table(500), ReadAs::Wavetable(500)), "table");
    assert_eq!(kind_of(&table(500), ReadAs::Cycle), "cycle");
    let read = |size| import_as("t.wav", &wav(&table(500), &[]), ReadAs::Wavetable(size));
    assert!(read(512).unwrap().warnings[0].contains("last 404 samples"));
    for (size, cause) in [
        (0, "not 0"),
        (4, "up to 1024 frames"),
        (5000, "less than a cycle"),
    ] {
        assert!(read(size).err().unwrap().contains(cause));
    }
}

#[test]
fn bad_wavetables_are_refused_with_the_cause() {
    let data = float_bytes(&table(128));
    for (bytes, cause) in [
        (b"RIFF".to_vec(), "no wavetable"),
        (b"vawt".to_vec(), "cut short"),
        (surge(128, 10, 0, &data), "cut short"),
        (surge(u32::MAX, u16::MAX, 0, &data), "limit"),
        (surge(128, 9, 1, &data), "holds a sample"),
        (surge(128, 0, 0, &data), "less than a cycle"),
        (surge(4, 1, 0, &[0; 16]), "silent"),
        (surge(4, 1, 0, &[0xff; 16]), "not numbers"),
    ] {
        assert_refused("bad.wt", &bytes, cause);
    }
}

#[test]
fn speed_comes_back_when_the_wavetable_goes() {
    let mut replaced = preset_of("table.wav", &wav(&table(2048), &[]));
    let mut removed = replaced.clone();
    Imported::built_in("tabla")
        .unwrap()
        .put_on(0, &mut replaced)
        .unwrap();
    remove_recording(0, &mut removed.patch, &mut removed.content);
    assert_eq!(
        [replaced, removed].map(|it| it.patch.value(Param::Speed)),
        [1.0; 2]
    );
}
