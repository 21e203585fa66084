//! Gives every track an oscillator: the numbered partials first, and the others packed above them.

use std::cmp::Reverse;

use super::grid::{Grid, UNSLOWED_SAMPLES};
use super::partials::Partial;
use crate::dsp::MAX_PARTIALS;
use crate::model::Track;

/// The main modes of a sound with no harmonics are within 35 dB of the strongest, and at least a
/// semitone apart.
const MOST_MAIN_MODES: usize = 32;
const FAINTEST_MAIN_MODE: f32 = 3e-4;
const SEMITONE: f32 = 1.06;

/// A partial below this fraction of the pitch is a resonance of the body or the room, not a main mode.
const LOWEST_MAIN_MODE: f32 = 0.45;

/// The number, less one, of each partial that has one.
pub fn numbers<const N: usize>(
    partials: &[Partial<N>],
    grid: &Grid,
    pitch_hertz: Option<f32>,
) -> Vec<Option<usize>> {
    let mut numbers: Vec<_> = partials.iter().map(|it| it.harmonic).collect();
    if numbers.iter().any(Option::is_some) {
        return numbers;
    }
    let hertz = |index: usize| partials[index].hertz[partials[index].hertz.len() / 2];
    let mut by_energy: Vec<(usize, f32)> = (partials.iter().map(|it| it.energy(grid)))
        .enumerate()
        .filter(|it| grid.ticks[partials[it.0].frames().end - 1] > 2 * UNSLOWED_SAMPLES)
        .filter(|it| hertz(it.0) > LOWEST_MAIN_MODE * pitch_hertz.unwrap_or(0.0))
        .collect();
    by_energy.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut main = Vec::<usize>::new();
    for &(index, energy) in &by_energy {
        let is_apart =
            |&other: &usize| !(1.0 / SEMITONE..SEMITONE).contains(&(hertz(index) / hertz(other)));
        let is_strong = energy > FAINTEST_MAIN_MODE * by_energy[0].1;
        if is_strong && main.len() < MOST_MAIN_MODES && main.iter().all(is_apart) {
            main.push(index);
        }
    }
    main.sort_by(|&a, &b| hertz(a).total_cmp(&hertz(b)));
    for (number, index) in main.into_iter().enumerate() {
        numbers[index] = Some(number);
    }
    numbers
}

/// Takes each partial's number and tracks, the strongest first. Returns the oscillators, and how many of
/// them are numbered.
pub fn pack(partials: Vec<(Option<usize>, Vec<Track>)>) -> (Vec<Vec<Track>>, usize) {
    let sounding = partials.iter().filter(|it| !it.1.is_empty());
    let numbered = sounding.filter_map(|it| it.0).max().map_or(0, |it| it + 1);
    let mut oscillators = vec![Vec::new(); numbered];
    let mut others = Vec::new();
    for (number, tracks) in partials.into_iter().filter(|it| !it.1.is_empty()) {
        match number {
            Some(number) => oscillators[number] = tracks,
            None => others.extend(tracks),
        }
    }
    // Taken from the last to end backwards, tracks need no more oscillators than sound at once, and
    // those that last longest lie together, so that the other chunks fall silent.
    let span = |track: &Track| track.levels.span().unwrap_or_default();
    others.sort_by_key(|it| Reverse(span(it).1));
    for track in others {
        let is_free = |oscillator: &Vec<Track>| {
            oscillator
                .last()
                .is_none_or(|it| span(it).0 > span(&track).1)
        };
        match oscillators[numbered..].iter().position(is_free) {
            Some(free) => oscillators[numbered + free].push(track),
            None if oscillators.len() < MAX_PARTIALS => oscillators.push(vec![track]),
            None => {}
        }
    }
    oscillators[numbered..]
        .iter_mut()
        .for_each(|it| it.reverse());
    (oscillators, numbered)
}
