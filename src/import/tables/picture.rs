//! A picture as harmonics: time runs to the right, and harmonic k is row k from the bottom.

use std::ops::Range;

use super::pixels::Pixels;
use crate::analysis::table::Harmonic;

/// A larger picture is averaged down to these.
const MOST_FRAMES: usize = 512;
const MOST_HARMONICS: usize = 256;

/// A picture that is mostly brighter than this is a drawing on paper.
const PAPER: f32 = 0.9;

/// Anything darker is silent, so that JPEG's ripples around a line are.
const BLACK: f32 = 0.02;

/// The frames, and a line about them.
pub fn frames(pixels: &Pixels) -> (Vec<Vec<Harmonic>>, String) {
    let [width, height] = pixels.size();
    let (frames, harmonics) = (width.min(MOST_FRAMES), height.min(MOST_HARMONICS));
    let is_inverted = is_dark_on_light(pixels);
    let ink = |x, y| {
        let (brightness, opacity) = pixels.at(x, height - 1 - y);
        opacity
            * if is_inverted {
                1.0 - brightness
            } else {
                brightness
            }
    };
    // Squaring undoes the screen's gamma. As with drawn bars, a full column is a sawtooth.
    let level = |x, y| {
        Some(ink(x, y))
            .filter(|&it| it > BLACK)
            .map_or(0.0, |it| it * it)
    };
    let harmonic = |frame: usize, index: usize| {
        let (columns, rows) = (part(frame, frames, width), part(index, harmonics, height));
        let count = columns.len() * rows.len() * (index + 1);
        let row_sum = |y| columns.clone().map(|x| level(x, y)).sum::<f32>();
        Harmonic {
            level: rows.map(row_sum).sum::<f32>() / count as f32,
            turns: 0.0,
        }
    };
    let frame = |frame| (0..harmonics).map(|it| harmonic(frame, it)).collect();
    let sounding = if is_inverted { "dark" } else { "bright" };
    (
        (0..frames).map(frame).collect(),
        format!(
            "a picture of {frames} frames and {harmonics} harmonics, whose {sounding} parts sound"
        ),
    )
}

/// The pixels of one of `parts` equal parts of `length`.
fn part(index: usize, parts: usize, length: usize) -> Range<usize> {
    index * length / parts..(index + 1) * length / parts
}

/// Whether it has dark marks on white, or only dark marks on nothing.
fn is_dark_on_light(pixels: &Pixels) -> bool {
    let [width, height] = pixels.size();
    let (mut white, mut lit) = (0, 0);
    for (brightness, opacity) in (0..height).flat_map(|y| (0..width).map(move |x| pixels.at(x, y)))
    {
        white += usize::from(brightness * opacity > PAPER);
        lit += usize::from(brightness * opacity > BLACK);
    }
    let all = width * height;
    let has_gaps = || (0..height).any(|y| (0..width).any(|x| pixels.at(x, y).1 < 1.0));
    (all / 2 + 1..all).contains(&white) || lit == 0 && has_gaps()
}
