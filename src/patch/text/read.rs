//! Typed text as a parameter's position.

use super::VOWELS;
use super::route_names::{read_destination, read_source};
use crate::patch::{Param, SLOTS, Scale, Unit};

/// Why a text is not a value of a parameter.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ValueError {
    #[error("{} takes {}", .0.name(), .0.range_text())]
    Unreadable(Param),
    #[error("out of range: {} takes {}", .param.name(), .param.range_text())]
    OutOfRange { param: Param, nearest: f32 },
    #[error("{} takes a whole number", .param.name())]
    NotWhole { param: Param, nearest: f32 },
    #[error("the comma could mark thousands or decimals: leave it out, or write a point")]
    AmbiguousComma,
    #[error("the lists of Mod 1 to Mod 8 are fixed and lack {0}: use Mod 9 or a later slot")]
    NeedsLaterSlot(String),
    /// Neither the frozen list nor a later slot has such a name.
    #[error("{0}")]
    UnknownName(String),
}

impl Param {
    /// Reads what [`Param::display`] shows and what a person would type: any letter case, with or
    /// without the unit, a decimal comma, a note name for a frequency.
    pub fn parse(self, text: &str) -> Result<f32, ValueError> {
        let scale = self.declaration().scale;
        let value = match scale {
            Scale::Choice(names) => self.read_choice(names, text)? as f64,
            _ => self.read_quantity(&normalise(text))?,
        };
        let (param, nearest) = (self, self.position_of(value));
        if !self.reaches(value) {
            Err(ValueError::OutOfRange { param, nearest })
        } else if scale.steps().is_some() && value.fract() != 0.0 {
            Err(ValueError::NotWhole { param, nearest })
        } else {
            Ok(nearest)
        }
    }

    /// As [`Param::parse`], but a value out of range gives the nearest one, as a text field should.
    pub fn parse_nearest(self, text: &str) -> Option<f32> {
        match self.parse(text) {
            Ok(nearest)
            | Err(ValueError::OutOfRange { nearest, .. } | ValueError::NotWhole { nearest, .. }) => {
                Some(nearest)
            }
            Err(_) => None,
        }
    }

    fn read_choice(self, names: &[&str], text: &str) -> Result<usize, ValueError> {
        let in_later_slot = if SLOTS.iter().any(|it| self == it.source || self == it.via) {
            read_source(text).map(|source| source.to_string())
        } else if SLOTS.iter().any(|it| self == it.destination) {
            read_destination(text).map(|destination| destination.to_string())
        } else {
            return find_choice(names, text).ok_or(ValueError::Unreadable(self));
        };
        match in_later_slot {
            Ok(name) => (names.iter().position(|listed| *listed == name))
                .ok_or(ValueError::NeedsLaterSlot(name)),
            Err(unknown) => find_choice(names, text).ok_or(ValueError::UnknownName(unknown)),
        }
    }

    fn reaches(self, value: f64) -> bool {
        let (min, max) = self.declaration().scale.range();
        let rounding = 1e-12 * max.abs();
        (min - rounding..=max + rounding).contains(&value)
    }

    fn read_quantity(self, text: &str) -> Result<f64, ValueError> {
        let unit = self.declaration().unit;
        if let Some(value) = read_word(unit, text) {
            return Ok(value);
        }
        let text = match (unit, text.split_once('(')) {
            (Unit::Vowel, Some((number, _))) => number,
            _ => text,
        };
        let (number, symbol) = text.split_at(
            text.rfind(|c: char| c.is_ascii_digit() || c == '.')
                .map_or(0, |at| at + 1),
        );
        let &(_, size) = (unit.spellings().iter())
            .find(|(spelling, _)| symbol.is_empty() || spelling.eq_ignore_ascii_case(symbol))
            .ok_or(ValueError::Unreadable(self))?;
        let read = |comma_as: &str| {
            let number: f64 = number.replace(',', comma_as).parse().ok()?;
            number.is_finite().then_some(number * size)
        };
        let (decimal, thousands) = (read("."), read("").filter(|_| groups_thousands(number)));
        match (decimal, thousands.filter(|&value| self.reaches(value))) {
            (Some(decimal), Some(_)) if self.could_mean(decimal) => Err(ValueError::AmbiguousComma),
            (_, Some(value)) | (Some(value), None) => Ok(value),
            (None, None) => thousands.ok_or(ValueError::Unreadable(self)),
        }
    }

    fn could_mean(self, value: f64) -> bool {
        self.reaches(value) && (self.declaration().scale.steps().is_none() || value.fract() == 0.0)
    }
}

/// Lower case, without spaces, and with the ASCII minus.
fn normalise(text: &str) -> String {
    (text.chars().filter(|c| !c.is_whitespace()))
        .map(|c| {
            if matches!(c, '−' | '–') {
                '-'
            } else {
                c.to_ascii_lowercase()
            }
        })
        .collect()
}

/// Whether a number is shaped like `1,200` or `12,000.5`.
fn groups_thousands(number: &str) -> bool {
    let whole = number.split('.').next().unwrap_or(number);
    whole
        .trim_start_matches(['+', '-'])
        .split_once(',')
        .is_some_and(|(head, tail)| {
            (1..=3).contains(&head.len()) && !head.starts_with('0') && tail.len() == 3
        })
}

/// The values that are written with letters.
fn read_word(unit: Unit, text: &str) -> Option<f64> {
    match unit {
        Unit::Hertz => note_hertz(text),
        Unit::Vowel => Some(VOWELS.iter().position(|v| v.eq_ignore_ascii_case(text))? as f64),
        Unit::Decibels => matches!(
            text.trim_end_matches("db"),
            "-inf" | "-∞" | "silence" | "off"
        )
        .then_some(f64::NEG_INFINITY),
        _ => None,
    }
}

fn note_hertz(text: &str) -> Option<f64> {
    Some(440.0 * ((f64::from(key_of_note_name(text)?) - 69.0) / 12.0).exp2())
}

/// The key of a name such as `A4`, `c#3` or `Bb-1`. Middle C is `C4`, key 60.
pub fn key_of_note_name(name: &str) -> Option<i32> {
    let mut chars = name.chars();
    let natural = "c.d.ef.g.a.b".find(
        chars
            .next()
            .filter(char::is_ascii_alphabetic)?
            .to_ascii_lowercase(),
    )?;
    let rest = chars.as_str();
    let (accidental, octave) = match (
        rest.strip_prefix(['#', '♯']),
        rest.strip_prefix(['b', 'B', '♭']),
    ) {
        (Some(octave), _) => (1, octave),
        (_, Some(octave)) => (-1, octave),
        _ => (0, rest),
    };
    Some(12 * (i32::from(octave.parse::<i8>().ok()?) + 1) + natural as i32 + accidental)
}

/// Matches a whole name, or else a part that only one name has (`taylor`), ignoring case and marks.
fn find_choice(names: &[&str], text: &str) -> Option<usize> {
    let letters = |text: &str| normalise(text).replace(['(', ')', '-', '_'], "");
    let typed = match letters(text).as_str() {
        "true" | "yes" | "1" if names == ["Off", "On"] => "on".to_owned(),
        "false" | "no" | "0" if names == ["Off", "On"] => "off".to_owned(),
        other => other.to_owned(),
    };
    names
        .iter()
        .position(|name| letters(name) == typed)
        .or_else(|| {
            let mut partial = (0..names.len()).filter(|&i| letters(names[i]).contains(&typed));
            partial
                .next()
                .filter(|_| typed.len() >= 3 && partial.next().is_none())
        })
}
