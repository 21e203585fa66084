//! Whatever is drawn, as lines of numbers: for typing, and for the clipboard.

pub mod clipboard;
mod curve;
mod envelope;
mod pattern;
mod spectrum;

use crate::document::Side;
use crate::file::quoted;
use crate::patch::{Content, ENVELOPES, Patch};

/// A spectrum of 1024 lines takes under a third of this.
pub const MAX_BYTES: usize = 64 << 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Drawing {
    Spectrum(Side),
    Lfo(usize),
    FilterCurve,
    Pattern,
    /// An index into [`ENVELOPES`].
    Envelope(usize),
}

/// A line that is not empty, after its number.
type Line<'a> = (usize, &'a str);

impl Drawing {
    pub const KINDS: [&str; 5] = [
        "spectrum",
        "LFO curve",
        "filter curve",
        "pattern",
        "envelope",
    ];

    /// Drawings of one kind can be pasted over each other.
    pub fn kind(self) -> &'static str {
        Self::KINDS[match self {
            Self::Spectrum(_) => 0,
            Self::Lfo(_) => 1,
            Self::FilterCurve => 2,
            Self::Pattern => 3,
            Self::Envelope(_) => 4,
        }]
    }

    pub fn name(self) -> String {
        match self {
            Self::Spectrum(side) => format!("Spectrum {}", side.name()),
            Self::Lfo(index) => format!("LFO {} curve", index + 1),
            Self::FilterCurve => "Filter curve".into(),
            Self::Pattern => "Pattern".into(),
            Self::Envelope(index) => ["Envelope", "Mod Envelope", "Envelope 3"][index].into(),
        }
    }

    /// How its lines are written.
    pub fn help(self) -> &'static str {
        match self {
            Self::Spectrum(_) => spectrum::HELP,
            Self::Lfo(_) => curve::LFO_HELP,
            Self::FilterCurve => curve::FILTER_HELP,
            Self::Pattern => pattern::HELP,
            Self::Envelope(_) => envelope::HELP,
        }
    }

    pub fn write(self, patch: &Patch, content: &Content) -> String {
        let lines = match self {
            Self::Spectrum(side) => spectrum::write(side, patch, content),
            Self::Lfo(index) => curve::write_lfo(index, patch, content),
            Self::FilterCurve => curve::write_filter(content),
            Self::Pattern => pattern::write(&content.pattern),
            Self::Envelope(index) => envelope::write(&ENVELOPES[index], patch),
        };
        lines.join("\n")
    }

    /// Sets the drawing, and whatever makes it heard. A text that is refused changes nothing.
    pub fn read(self, text: &str, patch: &mut Patch, content: &mut Content) -> Result<(), String> {
        if text.len() > MAX_BYTES {
            return Err(format!("The list is longer than {} KB.", MAX_BYTES >> 10));
        }
        let text = (text.replace("\r\n", "\n").replace('\r', "\n"))
            .replace(['−', '–'], "-")
            .replace('\u{feff}', "");
        let lines = (1..).zip(text.lines().map(str::trim));
        let lines: Vec<Line> = lines.filter(|line| !line.1.is_empty()).collect();
        if lines.is_empty() {
            return Err("The list is empty.".into());
        }
        match self {
            Self::Spectrum(side) => spectrum::read(&lines, side, patch, content),
            Self::Lfo(index) => curve::read_lfo(&lines, index, patch, content),
            Self::FilterCurve => curve::read_filter(&lines, patch, content),
            Self::Pattern => pattern::read(&lines).map(|it| content.pattern = it),
            Self::Envelope(index) => envelope::read(&lines, &ENVELOPES[index], patch),
        }
    }
}

/// Reads each line. One that `read` refuses is said not to be `wanted`.
fn read_each<T>(
    lines: &[Line],
    wanted: &str,
    read: impl Fn(&str) -> Option<T>,
) -> Result<Vec<T>, String> {
    let read = |&(number, text): &Line| {
        read(&text.to_lowercase())
            .ok_or_else(|| format!("Line {number}: {} is not {wanted}.", quoted(text)))
    };
    lines.iter().map(read).collect()
}

/// The numbers in a line of lower case, which may be followed by these `units`. A comma within a
/// number is a decimal one, and a `k` after one means thousands.
fn numbers_in(text: &str, units: &[&str]) -> Option<Vec<f64>> {
    let text = (units.iter()).fold(text.replace(" k", "k"), |text, it| text.replace(it, " "));
    let words = text.split(|c: char| c.is_whitespace() || c == ';' || c == '=');
    let number = |word: &str| {
        let (digits, size) = word.strip_suffix('k').map_or((word, 1.0), |it| (it, 1e3));
        let number: f64 = digits.replace(',', ".").parse().ok()?;
        number.is_finite().then_some(number * size)
    };
    (words.map(|word| word.trim_end_matches(',')))
        .filter(|word| !word.is_empty())
        .map(number)
        .collect()
}
