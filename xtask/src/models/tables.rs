//! The built-in wavetables and pictures, each from a formula.

use std::f64::consts::{PI, TAU};
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::note::Note;
use crate::project;

/// Shapes are drawn this finely, so that their aliases are faint, and then cut to `HARMONICS`.
const FINE_SAMPLES: usize = 8192;
const HARMONICS: usize = 200;
const CYCLE_SAMPLES: usize = 512;
const FRAMES: usize = 48;
const PICTURE_SIZE: [u32; 2] = [256, 64];

/// Each takes the place in the table, from 0 to 1, and then the other coordinate.
#[derive(Clone, Copy)]
pub enum Formula {
    /// Of the phase in turns: a sample.
    Wave(fn(f64, f64) -> f64),
    /// Of the harmonic's number: its level.
    Spectrum(fn(f64, f64) -> f64),
    /// Of the row, from 1 at the bottom: a brightness from 0 to 1.
    Picture(fn(f64, f64) -> f64),
}

pub const TABLES: [(&str, Formula); 8] = [
    ("fold-table", Formula::Wave(folded_sine)),
    ("growl-table", Formula::Wave(clipped_modulation)),
    ("resonance-table", Formula::Wave(windowed_sine)),
    ("stairs-table", Formula::Wave(quantised_sine)),
    ("prism-table", Formula::Spectrum(changing_series)),
    ("vowel-table", Formula::Spectrum(vowels)),
    ("rain-picture", Formula::Picture(rain)),
    ("ripple-picture", Formula::Picture(ripples)),
];

/// A sine through a wavefolder. The offset brings in even harmonics.
fn folded_sine(place: f64, turns: f64) -> f64 {
    let sine = (TAU * turns).sin();
    0.6 * sine + ((1.0 + 13.0 * place) * sine + 0.7 * place).sin()
}

/// Phase modulation by the second and seventh harmonics, clipped, over a steady fundamental.
fn clipped_modulation(place: f64, turns: f64) -> f64 {
    let angle = TAU * turns;
    let bend = 3.5 * place * (2.0 * angle).sin() + 1.6 * place * place * (7.0 * angle).sin();
    angle.sin() + 0.8 * ((1.5 + 3.0 * place) * (3.0 * angle + bend).sin()).tanh()
}

/// A sine that rises through four octaves and fades in each cycle, like a filter's ringing.
fn windowed_sine(place: f64, turns: f64) -> f64 {
    let ringing = (TAU * (0.5 + 4.0 * place).exp2() * turns).sin();
    (1.0 - turns) * (0.6 + ringing)
}

/// Two sines, held for ever fewer steps in a cycle.
fn quantised_sine(place: f64, turns: f64) -> f64 {
    let steps = 40.0 * 0.1_f64.powf(place);
    let angle = TAU * ((turns * steps).floor() + 0.5) / steps;
    angle.sin() + 0.4 * (2.0 * angle).sin()
}

/// Through five series: octaves, Fibonacci's numbers, squares, primes and multiples of three.
fn changing_series(place: f64, number: f64) -> f64 {
    let k = number as u32;
    let members = [
        k.is_power_of_two(),
        [1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144].contains(&k),
        k.isqrt().pow(2) == k,
        (2..k).all(|divisor| !k.is_multiple_of(divisor)),
        k == 1 || k.is_multiple_of(3),
    ];
    between(members.map(f64::from), place) / number.powf(0.85)
}

/// Three resonances that pass through u, o, a, e and i, for a voice at 130 Hz.
fn vowels(place: f64, number: f64) -> f64 {
    let formants = [
        ([320.0, 480.0, 760.0, 500.0, 290.0], 1.0),
        ([760.0, 860.0, 1180.0, 1850.0, 2250.0], 0.6),
        ([2400.0, 2500.0, 2600.0, 2600.0, 3000.0], 0.25),
    ];
    let resonance = |(centres, level): ([f64; 5], f64)| {
        level / (1.0 + ((130.0 * number - between(centres, place)) / 110.0).powi(2))
    };
    formants.map(resonance).iter().sum::<f64>() + 0.4 / number.powi(2)
}

/// Drops that fade to the right, strewn by two irrational steps, over a dim fundamental.
fn rain(place: f64, row: f64) -> f64 {
    let drop = |index: u32| {
        let [start, height] =
            [0.754_877_666, 0.569_840_291].map(|it| (it * f64::from(index)).fract());
        let is_here = row == (2.0 * 16_f64.powf(height)).round();
        f64::from(is_here) * (-22.0 * (place - start).rem_euclid(1.0)).exp()
    };
    (0..56)
        .map(drop)
        .fold(0.4 * f64::from(row == 1.0), f64::max)
}

/// The rings of two stones in a pond.
fn ripples(place: f64, row: f64) -> f64 {
    let ring = |x: f64, y: f64| (PI / 3.5 * (60.0 * (place - x)).hypot(row - y)).cos();
    let height = (0.5 + 0.25 * (ring(0.25, 4.0) + ring(0.8, 22.0))).powi(2);
    height.max(0.55 * f64::from(row == 1.0))
}

/// Along straight lines through `points`, which lie evenly from 0 to 1.
fn between(points: [f64; 5], place: f64) -> f64 {
    let weighted =
        |(index, point): (u8, f64)| point * (1.0 - (4.0 * place - f64::from(index)).abs()).max(0.0);
    (0..).zip(points).map(weighted).sum()
}

/// The levels of a wave's sines and cosines.
fn harmonics_of(wave: impl Fn(f64) -> f64) -> Vec<(f64, f64)> {
    let turns = |sample: usize| (sample as f64 + 0.5) / FINE_SAMPLES as f64;
    let samples = Vec::from_iter((0..FINE_SAMPLES).map(|it| (turns(it), wave(turns(it)))));
    let harmonic = |number: usize| {
        samples.iter().fold((0.0, 0.0), |sums, (turns, sample)| {
            let (sin, cos) = (TAU * number as f64 * turns).sin_cos();
            (sums.0 + sample * sin, sums.1 + sample * cos)
        })
    };
    (1..=HARMONICS).map(harmonic).collect()
}

/// Every frame gets the same power, so that a scan keeps its loudness.
fn wavetable(harmonics_at: impl Fn(f64) -> Vec<(f64, f64)>) -> Vec<u8> {
    let mut samples = Vec::new();
    for frame in 0..=FRAMES {
        let harmonics = harmonics_at(frame as f64 / FRAMES as f64);
        let power: f64 = harmonics.iter().map(|it| it.0 * it.0 + it.1 * it.1).sum();
        samples.extend((0..CYCLE_SAMPLES).map(|sample| {
            let angle = TAU * sample as f64 / CYCLE_SAMPLES as f64;
            let wave = |(number, (sine, cosine)): (u32, &(f64, f64))| {
                let (sin, cos) = (f64::from(number) * angle).sin_cos();
                sine * sin + cosine * cos
            };
            (0.2 * (1..).zip(&harmonics).map(wave).sum::<f64>() / power.sqrt()) as f32
        }));
    }
    let note = Note {
        samples,
        rate: 44_100,
        key: 60,
        looped: None,
    };
    Note::wav(&[note], 1.0)
}

fn write_picture(path: &Path, brightness: fn(f64, f64) -> f64) -> Result<()> {
    let [width, height] = PICTURE_SIZE;
    let pixel = |index: u32| {
        let place = f64::from(index % width) / f64::from(width - 1);
        (255.0 * brightness(place, f64::from(height - index / width))).round() as u8
    };
    let mut writer = png::Encoder::new(File::create(path)?, width, height).write_header()?;
    writer.write_image_data(&Vec::from_iter((0..width * height).map(pixel)))?;
    Ok(writer.finish()?)
}

/// Writes the formula's file beside `preset`, and has `program` make the preset from it.
pub fn make(formula: Formula, program: &Path, preset: &Path) -> Result<()> {
    let mut analyze = Command::new(program);
    analyze.arg("analyze").arg("-o").arg(preset);
    let (picture, sound) = (preset.with_extension("png"), preset.with_extension("wav"));
    match formula {
        Formula::Picture(brightness) => write_picture(&picture, brightness)?,
        Formula::Wave(wave) => {
            fs::write(
                &sound,
                wavetable(|place| harmonics_of(|turns| wave(place, turns))),
            )?;
        }
        Formula::Spectrum(level) => {
            let levels = |place| {
                (1..=HARMONICS)
                    .map(|it| (level(place, it as f64), 0.0))
                    .collect()
            };
            fs::write(&sound, wavetable(levels))?;
        }
    }
    match formula {
        Formula::Picture(_) => analyze.arg(picture),
        _ => analyze
            .arg(sound)
            .arg(format!("--wavetable={CYCLE_SAMPLES}")),
    };
    project::run(&mut analyze, "reading a table")
}
