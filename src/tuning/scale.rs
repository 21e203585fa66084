//! The `.scl` format: a description, a number of notes, and a pitch for each.

use super::ableton::Directives;
use super::fields::{Fields, decimal, is_split_at_thousands, split_number};
use crate::file::{Fault, one_line};

pub const MAX_NOTES: usize = 4096;

/// A hundred octaves.
const MAX_CENTS: f64 = 120_000.0;

#[derive(Debug)]
pub struct Scale {
    pub name: String,
    /// Octaves above the root, which is the first. They may be in any order.
    pub degrees: Vec<f64>,
    /// The interval at which the scale repeats. It may be zero or negative.
    pub period_octaves: f64,
    pub directives: Directives,
}

impl Default for Scale {
    fn default() -> Self {
        Self {
            name: "12-TET".to_owned(),
            degrees: (0..12).map(|step| f64::from(step) / 12.0).collect(),
            period_octaves: 1.0,
            directives: Directives::default(),
        }
    }
}

impl Scale {
    pub fn parse(text: &str) -> Result<Self, Fault> {
        let mut fields = Fields::new(text)?;
        let mut name = String::new();
        if has_description(&fields) {
            name = fields.take("the description", |text| Ok(one_line(text)))?;
        }
        let notes = fields.take_whole("the number of notes", 0..=MAX_NOTES as i64)?;
        if name.is_empty() {
            name = format!("{notes}-note scale");
        }
        let mut degrees = vec![0.0];
        for note in 1..=notes {
            degrees.push(fields.take(&format!("pitch {note} of {notes}"), pitch_octaves)?);
        }
        let period_octaves = degrees[notes as usize];
        degrees.truncate(notes.max(1) as usize);
        Ok(Self {
            name,
            directives: Directives::parse(text, degrees.len())?,
            degrees,
            period_octaves,
        })
    }

    /// The pitch of any degree above the root. Degrees past the last lie in other periods.
    pub fn octaves(&self, degree: i64) -> f64 {
        let notes = self.degrees.len() as i64;
        degree.div_euclid(notes) as f64 * self.period_octaves
            + self.degrees[degree.rem_euclid(notes) as usize]
    }
}

/// Whether the first field is the description. After a blank first line it is not, since that line
/// is an empty description, unless the number of notes comes only second.
fn has_description(fields: &Fields) -> bool {
    let is_count = |ahead| {
        let value = fields.peek(ahead).and_then(|line| line.split('!').next());
        value.is_some_and(|value| value.trim().parse::<u64>().is_ok())
    };
    !fields.starts_blank || (!is_count(0) && is_count(1))
}

fn pitch_octaves(text: &str) -> Result<f64, String> {
    let (number, rest) = split_number(text);
    let below = rest.strip_prefix('/').filter(|_| !rest.starts_with("//"));
    let octaves = match (number.split_once('/'), below) {
        (Some((above, below)), None) => ratio_octaves(above, below),
        (None, Some(below)) => ratio_octaves(number, split_number(below.trim_start()).0),
        _ if number.contains(['.', ',']) => decimal(number).map(|cents| cents / 1200.0),
        _ if is_split_at_thousands(number, rest) => None,
        _ if !number.is_empty() && is_cents_unit(rest) => {
            return Err("cents need a decimal point, or Scala takes them for a ratio".to_owned());
        }
        _ => ratio_octaves(number, "1"),
    };
    match octaves {
        Some(octaves) if (1200.0 * octaves).abs() <= MAX_CENTS => Ok(octaves),
        Some(_) => Err(format!("it lies beyond the limit of ±{MAX_CENTS} cents")),
        None => Err("expected cents such as 701.955, or a positive ratio such as 3/2".to_owned()),
    }
}

/// A capital C is a note name, which may follow a ratio.
fn is_cents_unit(text: &str) -> bool {
    matches!(text, "c" | "ct" | "¢") || text.to_lowercase().starts_with("cent")
}

/// The terms of real scales outgrow 64 bits, so they are read as floats.
fn ratio_octaves(numerator: &str, denominator: &str) -> Option<f64> {
    let term = |text: &str| {
        let digits = text.strip_prefix('+').unwrap_or(text);
        decimal(digits).filter(|&term| term > 0.0 && digits.bytes().all(|b| b.is_ascii_digit()))
    };
    Some((term(numerator)? / term(denominator)?).log2())
}
