//! What Ableton's `.ascl` adds to a scale, in comments that begin with `@ABL`.

use super::fields::whole;
use super::mapping::frequency_octaves;
use crate::file::{self, Fault, one_line, quoted};

const REFERENCE_PITCH: &str = "REFERENCE_PITCH";

/// One degree of the scale, pinned to a frequency.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    /// The number of its octave, which serves only to name the notes.
    pub octave: i64,
    pub degree: i64,
    pub pitch_octaves: f64,
}

#[derive(Debug, Default)]
pub struct Directives {
    pub reference: Option<Reference>,
    /// A name for each degree, or none at all.
    pub names: Vec<String>,
}

impl Directives {
    pub fn parse(text: &str, notes: usize) -> Result<Self, Fault> {
        let mut directives = Self::default();
        for (line, text) in file::lines(text)? {
            let Some((name, arguments)) = directive(text) else {
                continue;
            };
            if name.eq_ignore_ascii_case(REFERENCE_PITCH) {
                let refuse = |why| {
                    Fault::at(
                        line,
                        format!("the reference pitch is {}: {why}", quoted(arguments)),
                    )
                };
                directives.reference = Some(reference(arguments, notes).map_err(refuse)?);
            } else if name.eq_ignore_ascii_case("NOTE_NAMES") {
                // Names change no pitch, so too many or too few are no reason to refuse a scale.
                let names: Vec<_> = words(arguments).map(one_line).take(notes + 1).collect();
                directives.names = if names.len() == notes {
                    names
                } else {
                    Vec::new()
                };
            }
        }
        Ok(directives)
    }
}

/// A scale's text with its reference pitch switched off, so that it plays as a plain `.scl` does.
pub fn without_reference_pitch(text: &str) -> String {
    let switch_off = |line: &str| match line.find('!').and_then(|at| directive(&line[at..])) {
        Some((name, _)) if name.eq_ignore_ascii_case(REFERENCE_PITCH) => {
            line.replacen('!', "!!", 1)
        }
        _ => line.to_owned(),
    };
    text.split_inclusive(['\n', '\r']).map(switch_off).collect()
}

/// A directive's name and arguments, if the line is one.
/// A second `!` switches a directive off.
fn directive(line: &str) -> Option<(&str, &str)> {
    let (prefix, rest) = first_word(line.strip_prefix('!')?);
    prefix
        .eq_ignore_ascii_case("@ABL")
        .then(|| first_word(rest))
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

fn reference(arguments: &str, notes: usize) -> Result<Reference, String> {
    let (octave, rest) = first_word(arguments);
    let (degree, hertz) = first_word(rest);
    let last = notes as i64 - 1;
    Ok(Reference {
        octave: (whole(octave).filter(|octave| octave.unsigned_abs() <= 1000))
            .ok_or("expected an octave, a degree and a frequency, such as 3 9 440.0")?,
        degree: (whole(degree).filter(|degree| (0..=last).contains(degree)))
            .ok_or_else(|| format!("expected a degree from 0 to {last} after the octave"))?,
        pitch_octaves: frequency_octaves(hertz)?,
    })
}

/// Splits at spaces, but not at those between double quotes.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(['"', '“', '”'])
        .enumerate()
        .flat_map(|(index, part)| {
            let is_quoted = index % 2 == 1;
            (part.split(move |c: char| !is_quoted && c.is_whitespace()))
                .filter(move |word| is_quoted || !word.is_empty())
        })
}
