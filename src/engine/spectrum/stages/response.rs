//! The gain over frequency that the editor draws, from the stages' own formulas.

use fearless_simd::{Level, dispatch};

use super::filter::Filter;
use super::filter_curve::DrawnFilter;
use crate::dsp::Chunks;
use crate::dsp::math::WIDE;
use crate::engine::spectrum::band::HIGHEST_HERTZ;
use crate::engine::spectrum::shield::Shield;
use crate::engine::spectrum::tract::Tract;
use crate::engine::spectrum::units::DECIBELS_PER_DOUBLING;
use crate::patch::{Content, Param, Patch};

/// The gain of the filter, the filter curve, `Formant` and `Keep Bass` together at each frequency,
/// for a note at `note_hertz`.
pub fn filter_gains(patch: &Patch, content: &Content, note_hertz: f32, hertz: &[f32]) -> Vec<f32> {
    let value = |param| patch.value(param);
    let filter = Filter::of_kind(patch.choice(Param::Filter), value, note_hertz.into());
    let curve = DrawnFilter::of_values(value, note_hertz.into());
    let ratios = Vec::from_iter(hertz.iter().map(|hertz| hertz / note_hertz));
    let filtered = by_chunks(&ratios, |chunk, ratios, gains| {
        let octaves = ratios.map(f32::log2);
        if let Some(it) = filter {
            dispatch!(Level::baseline(), simd => it.write_gains(simd, chunk, &octaves, gains));
        }
        if let Some(it) = curve {
            let (curve, gains) = (&content.filter_curve, (gains, true));
            dispatch!(Level::baseline(), simd => it.apply(simd, curve, chunk, &octaves, gains));
        }
    });
    let (sung, shield) = (
        formant_gains(patch, content, note_hertz, &ratios),
        Shield::new(value),
    );
    let gain = |index: usize| {
        let share = shield.map_or(0.0, |shield| shield.at(ratios[index]));
        let shielded = |gain: f32| gain + (1.0 - gain) * share;
        shielded(filtered[index]) * shielded(sung[index])
    };
    (0..hertz.len()).map(gain).collect()
}

/// Scaled as the loudness stage scales them for the drawn harmonics. A recording's spectrum moves,
/// so `Tilt` alone stands for it.
fn formant_gains(patch: &Patch, content: &Content, note_hertz: f32, ratios: &[f32]) -> Vec<f32> {
    let value = |param| patch.value(param) as f32;
    if value(Param::Formant) == 0.0 {
        return vec![1.0; ratios.len()];
    }
    let [amount, vowel, shift] = [Param::Formant, Param::Vowel, Param::FormantShift].map(value);
    let tract = Tract::new(amount, vowel, shift, note_hertz);
    let gains_at = |ratios: &[f32]| {
        by_chunks(ratios, |chunk, ratios, gains| {
            dispatch!(Level::baseline(), simd => tract.write_gains(simd, chunk, (ratios, 1.0), gains));
        })
    };
    let count = value(Param::Partials).min(HIGHEST_HERTZ / note_hertz) as usize;
    let numbers = Vec::from_iter((1..=count).map(|number| number as f32));
    let (mut before, mut after) = (f32::MIN_POSITIVE, f32::MIN_POSITIVE);
    for (index, gain) in gains_at(&numbers).into_iter().enumerate() {
        let bar = |side: usize, bars: &[f32]| match content.recordings[side] {
            Some(_) => 1.0,
            None => bars[index],
        };
        let (a, b) = (bar(0, &content.spectra.a), bar(1, &content.spectra.b));
        let lowered = match (index, index % 2) {
            (0, _) => 0.0,
            (_, 1) => -value(Param::OddEven),
            _ => value(Param::OddEven),
        };
        let level = (a + (b - a) * value(Param::Morph))
            * (1.0 - lowered.max(0.0))
            * numbers[index].powf(value(Param::Tilt) / DECIBELS_PER_DOUBLING);
        before += level.powi(2);
        after += (level * gain).powi(2);
    }
    let loudness = (before / after).sqrt();
    Vec::from_iter(gains_at(ratios).into_iter().map(|gain| gain * loudness))
}

/// `write` gets one chunk of ratios at a time, and gains that begin at 1.
fn by_chunks(ratios: &[f32], write: impl Fn(Chunks, &[f32; WIDE], &mut [f32])) -> Vec<f32> {
    let of_chunk = |ratios: &[f32]| {
        let (mut padded, mut gains) = ([1.0; WIDE], [1.0; WIDE]);
        padded[..ratios.len()].copy_from_slice(ratios);
        write(Chunks::of_slots(0..WIDE), &padded, &mut gains);
        gains.into_iter().take(ratios.len())
    };
    ratios.chunks(WIDE).flat_map(of_chunk).collect()
}
