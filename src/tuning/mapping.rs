//! The `.kbm` format: which degree each key plays, and the frequency of one key.

use std::ops::RangeInclusive;

use super::ableton::Reference;
use super::equal_tempered_octaves;
use super::fields::{Fields, decimal, is_split_at_thousands, split_number, whole};
use super::scale::{MAX_NOTES, Scale};
use crate::file::Fault;

const MIDDLE_C: i64 = 60;

const DEGREE_OF_A: i64 = 9;
/// Historical concert pitches lie within a whole tone of 440 Hz, from 392 Hz up.
const CONCERT_PITCH_SPREAD_OCTAVES: f64 = 2.1 / 12.0;

/// Files name keys outside MIDI's range, to put the root of a large scale below the keyboard.
const KEYS: RangeInclusive<i64> = -100_000..=100_000;
const DEGREES: RangeInclusive<i64> = -1_000_000..=1_000_000;

#[derive(Debug)]
pub struct Mapping {
    /// The other keys stay equal-tempered.
    retuned_keys: RangeInclusive<i64>,
    /// The key of the pattern's first entry.
    middle_key: i64,
    reference_key: i64,
    reference_octaves: f64,
    /// The degree whose pitch lies between one pattern and the next; 0 stands for the period.
    formal_octave: i64,
    /// A degree for each key, or `None` for a silent one. If empty, degrees follow key by key.
    pattern: Vec<Option<i64>>,
}

impl Default for Mapping {
    fn default() -> Self {
        Self {
            retuned_keys: KEYS,
            middle_key: MIDDLE_C,
            reference_key: MIDDLE_C,
            reference_octaves: equal_tempered_octaves(MIDDLE_C),
            formal_octave: 0,
            pattern: Vec::new(),
        }
    }
}

impl Mapping {
    /// What a scale gets when no mapping is loaded: its degrees on successive keys.
    pub fn for_scale(scale: &Scale) -> Self {
        let Some(reference) = scale.directives.reference else {
            return Self::default();
        };
        let middle_key = MIDDLE_C - degree_on_middle_c(scale, reference);
        Self {
            middle_key,
            reference_key: middle_key + reference.degree,
            reference_octaves: reference.pitch_octaves,
            ..Self::default()
        }
    }

    pub fn parse(text: &str) -> Result<Self, Fault> {
        let mut fields = Fields::new(text)?;
        let size = fields.take_whole("the size of the map", 0..=MAX_NOTES as i64)?;
        let first_key = fields.take_whole("the first key to retune", KEYS)?;
        let last_key = fields.take_whole("the last key to retune", first_key..=*KEYS.end())?;
        let middle_key = fields.take_whole("the middle key", KEYS)?;
        let reference_line = fields.line();
        let reference_key = fields.take_whole("the reference key", KEYS)?;
        let reference_octaves = fields.take("the reference frequency", frequency_octaves)?;
        let formal_octave = fields.take_whole("the degree of the formal octave", DEGREES)?;
        let mapping = Self {
            retuned_keys: first_key..=last_key,
            middle_key,
            reference_key,
            reference_octaves,
            formal_octave,
            pattern: read_pattern(&mut fields, size, formal_octave)?,
        };
        if mapping.repeat_and_degree(reference_key).is_none() {
            let cause = format!("the reference key {reference_key} is unmapped");
            return Err(Fault::at(reference_line, cause));
        }
        Ok(mapping)
    }

    /// The pitch of a key, or `None` if it is silent.
    pub fn key_octaves(&self, scale: &Scale, key: i64) -> Option<f64> {
        if !self.retuned_keys.contains(&key) {
            return Some(equal_tempered_octaves(key));
        }
        let interval = self.above_root(scale, key)? - self.above_root(scale, self.reference_key)?;
        Some(self.reference_octaves + interval)
    }

    /// How many steps of the scale a key lies above the root, or `None` if it is not retuned.
    pub fn steps_above_root(&self, scale: &Scale, key: i64) -> Option<i64> {
        let (repeats, degree) = self
            .repeat_and_degree(key)
            .filter(|_| self.retuned_keys.contains(&key))?;
        let repeat_steps = match self.formal_octave {
            0 => scale.degrees.len() as i64,
            degree => degree,
        };
        Some(repeats * repeat_steps + degree)
    }

    /// The pitch of degree 0.
    pub fn root_octaves(&self, scale: &Scale) -> f64 {
        self.reference_octaves - self.above_root(scale, self.reference_key).unwrap_or(0.0)
    }

    fn above_root(&self, scale: &Scale, key: i64) -> Option<f64> {
        let (repeats, degree) = self.repeat_and_degree(key)?;
        let repeat_octaves = match self.formal_octave {
            0 => scale.period_octaves,
            degree => scale.octaves(degree),
        };
        Some(repeats as f64 * repeat_octaves + scale.octaves(degree))
    }

    /// How many whole patterns a key lies above the middle key, and its degree in the pattern.
    fn repeat_and_degree(&self, key: i64) -> Option<(i64, i64)> {
        let steps = key - self.middle_key;
        match self.pattern.len() as i64 {
            0 => Some((0, steps)),
            size => self.pattern[steps.rem_euclid(size) as usize]
                .map(|degree| (steps.div_euclid(size), degree)),
        }
    }
}

/// The degree that key 60 plays. As in the mappings that Ableton exports, it is the one nearest to
/// middle C in hertz. The exception is a twelve-note scale whose reference is a concert pitch for
/// A. That stays on the A keys, or 415 Hz would land on G♯.
fn degree_on_middle_c(scale: &Scale, reference: Reference) -> i64 {
    let notes = scale.degrees.len() as i64;
    let whole_octaves = reference.pitch_octaves.round();
    if (notes, reference.degree) == (12, DEGREE_OF_A)
        && (scale.period_octaves - 1.0).abs() < 0.01
        && (reference.pitch_octaves - whole_octaves).abs() < CONCERT_PITCH_SPREAD_OCTAVES
    {
        return -12 * whole_octaves as i64;
    }
    let root = reference.pitch_octaves - scale.octaves(reference.degree);
    let middle_c = equal_tempered_octaves(MIDDLE_C);
    let periods = ((middle_c - root) / scale.period_octaves).clamp(-1e4, 1e4) as i64;
    let distance = |degree| ((root + scale.octaves(degree)).exp2() - middle_c.exp2()).abs();
    ((periods - 1) * notes..=(periods + 1) * notes)
        .min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
        .unwrap_or(0)
}

pub fn frequency_octaves(text: &str) -> Result<f64, String> {
    let (number, rest) = split_number(text);
    let comma_is_ambiguous = matches!(number.as_bytes(), [_, b',', _, _, _]);
    let is_kilohertz = rest.to_lowercase().starts_with("khz");
    if comma_is_ambiguous || is_kilohertz || is_split_at_thousands(number, rest) {
        return Err("write it in hertz, with no mark between the thousands".to_owned());
    }
    let hertz = decimal(number).filter(|&hertz| hertz.is_normal() && hertz > 0.0);
    Ok((hertz.ok_or("expected a positive number of hertz")? / 440.0).log2())
}

fn read_pattern(
    fields: &mut Fields,
    size: i64,
    formal_octave: i64,
) -> Result<Vec<Option<i64>>, Fault> {
    let mut pattern = Vec::new();
    for entry in 1..=size {
        if fields.peek(0).is_some() {
            pattern.push(fields.take(&format!("entry {entry} of {size}"), read_entry)?);
        }
    }
    // Silent keys at the end may be left out. But if the map has a key for every degree, and its
    // last entry's degree exceeds its index, a line in the middle is missing.
    let entries = pattern.len() as i64;
    let skips_a_degree = matches!(pattern.last(), Some(&Some(degree)) if degree >= entries);
    if entries < size && size == formal_octave && skips_a_degree {
        return Err(fields.fault_at_end(format!(
            "the map has {entries} of its {size} entries: \
             add the missing degree, or x for a silent key"
        )));
    }
    pattern.resize(size as usize, None);
    Ok(pattern)
}

fn read_entry(text: &str) -> Result<Option<i64>, String> {
    let first_word = text.split(|c: char| !c.is_alphanumeric()).next();
    match whole(text) {
        Some(degree) if DEGREES.contains(&degree) => Ok(Some(degree)),
        _ if matches!(first_word, Some("x" | "X")) => Ok(None),
        _ => Err("expected a degree of the scale, or x for a silent key".to_owned()),
    }
}
