//! The opcodes in effect for a region, under one spelling each.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use crate::library::{left_out, number};

/// What an opcode says about its name. `pan_curvecc10` is the name `pan` and `Curve(10)`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Value,
    /// How far this controller moves the value.
    Depth(u16),
    /// The curve that this controller goes through.
    Curve(u16),
    /// One of a numbered family, such as `locc64` or `amp_velcurve_100`.
    Member(u16),
}

const ALIASES: [(&str, &str); 19] = [
    ("loopmode", "loop_mode"),
    ("loopstart", "loop_start"),
    ("loopend", "loop_end"),
    ("looptype", "loop_type"),
    ("offby", "off_by"),
    ("offmode", "off_mode"),
    ("filtype", "fil_type"),
    ("fil1_type", "fil_type"),
    ("cutoff1", "cutoff"),
    ("resonance1", "resonance"),
    ("polyphony_group", "group"),
    ("gain", "volume"),
    ("gain_random", "amp_random"),
    ("pitch", "tune"),
    ("lorealcc", "lohdcc"),
    ("hirealcc", "hihdcc"),
    ("set_realcc", "set_hdcc"),
    ("start_locc", "on_locc"),
    ("start_hicc", "on_hicc"),
];

const FAMILY_ENDINGS: [&str; 9] = [
    "locc",
    "hicc",
    "hdcc",
    "realcc",
    "stepcc",
    "smoothcc",
    "label_cc",
    "velcurve_",
    "label_key",
];

pub fn split(written: &str) -> (&str, Part) {
    let stem = written.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_family =
        matches!(stem, "v" | "set_cc") || FAMILY_ENDINGS.iter().any(|it| stem.ends_with(it));
    let target = ["_oncc", "_cc", "cc"]
        .iter()
        .find_map(|it| stem.strip_suffix(it));
    let (name, part) = match (written[stem.len()..].parse(), target) {
        (Ok(index), _) if is_family => (stem, Part::Member(index)),
        (Ok(index), _) if let Some(name) = stem.strip_suffix("_curvecc") => {
            (name, Part::Curve(index))
        }
        (Ok(index), Some(name)) => (name, Part::Depth(index)),
        _ => (written, Part::Value),
    };
    let alias = ALIASES.iter().find(|it| it.0 == name);
    (alias.map_or(name, |it| it.1), part)
}

/// An opcode's name in the file's own spelling, and its value.
type Written = (String, String);

#[derive(Clone, Default)]
pub struct Opcodes<'a> {
    values: BTreeMap<(&'a str, Part), &'a Written>,
    /// Describes the first value that was wanted as a number and was none.
    pub unreadable: OnceCell<String>,
}

impl<'a> Opcodes<'a> {
    /// These opcodes, overridden by `written`.
    pub fn with(&self, written: &'a [Written]) -> Self {
        let mut opcodes = self.clone();
        for opcode in written {
            let name = opcode.0.as_str();
            if name == "key" {
                let names = ["lokey", "hikey", "pitch_keycenter"];
                (opcodes.values).extend(names.map(|it| ((it, Part::Value), opcode)));
            } else {
                opcodes.values.insert(split(name), opcode);
            }
        }
        opcodes
    }

    pub fn text(&self, name: &str) -> Option<&'a str> {
        self.part(name, Part::Value)
    }

    /// The value in lower case, or an empty string.
    pub fn word(&self, name: &str) -> String {
        self.text(name).unwrap_or_default().to_ascii_lowercase()
    }

    pub fn part(&self, name: &str, part: Part) -> Option<&'a str> {
        self.written(name, part).map(|it| it.1.as_str())
    }

    fn written(&self, name: &str, part: Part) -> Option<&'a Written> {
        let values: &BTreeMap<(&str, Part), &'a Written> = &self.values;
        values.get(&(name, part)).copied()
    }

    pub fn number(&self, name: &str) -> Option<f32> {
        self.precise(name).map(|it| it as f32)
    }

    /// For frames and group numbers, which an `f32` would round.
    pub fn precise(&self, name: &str) -> Option<f64> {
        self.parsed(self.written(name, Part::Value)?, number::parse)
    }

    pub fn member(&self, name: &str, index: u16) -> Option<f32> {
        Some(self.parsed(self.written(name, Part::Member(index))?, number::parse)? as f32)
    }

    pub fn key(&self, name: &str) -> Option<i32> {
        self.parsed(self.written(name, Part::Value)?, |text| {
            number::key(text, 4)
        })
    }

    fn parsed<T>(&self, opcode: &Written, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
        let (name, text) = (opcode.0.as_str(), opcode.1.as_str());
        let value = parse(text);
        if value.is_none() && !text.is_empty() {
            self.unreadable
                .get_or_init(|| left_out::unreadable(name, text));
        }
        value
    }

    /// The numbers under `name` whose parts are made by `kind`, each with its index.
    pub fn indexed(&self, name: &str, kind: fn(u16) -> Part) -> Vec<(u16, f32)> {
        let values: &BTreeMap<(&str, Part), &'a Written> = &self.values;
        let entries = values.range((name, kind(0))..=(name, kind(u16::MAX)));
        (entries.filter_map(|(&(_, part), &opcode)| match part {
            Part::Depth(index) | Part::Curve(index) | Part::Member(index) => {
                Some((index, self.parsed(opcode, number::parse)? as f32))
            }
            Part::Value => None,
        }))
        .collect()
    }

    /// Each name once, in alphabetical order.
    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        let mut last = None;
        (self.values.keys().map(|it| it.0)).filter(move |&name| last.replace(name) != Some(name))
    }
}
