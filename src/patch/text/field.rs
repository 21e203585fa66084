//! The parts of a sound's content that stand as `Name = value` beside its parameters.

use std::fmt::Display;

use super::filter_curve;
use super::route_names::{read_destination, read_source};
use super::steps::{read_pattern, write_pattern};
use crate::dsp::Curve;
use crate::file::{one_line, quoted};
use crate::patch::{
    AMOUNTS, Content, FilterCurve, LATER_SLOTS, LFOS, MACROS, Param, SLOTS, StepPattern,
};

/// Each holds an index into its part of [`Content`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Field {
    MacroLabel(usize),
    Curve(usize),
    FilterCurve,
    Pattern,
    Source(usize),
    Via(usize),
    Destination(usize),
}

impl Field {
    pub fn all() -> impl Iterator<Item = Self> {
        let of_slot = |slot| [Self::Source(slot), Self::Via(slot), Self::Destination(slot)];
        ((0..MACROS.len()).map(Self::MacroLabel))
            .chain((0..LFOS.len()).map(Self::Curve))
            .chain([Self::FilterCurve])
            .chain([Self::Pattern])
            .chain((0..LATER_SLOTS).flat_map(of_slot))
    }

    pub fn name(self) -> String {
        let of_slot = |slot: usize, part| format!("Mod {} {part}", SLOTS.len() + slot + 1);
        match self {
            Self::MacroLabel(index) => format!("Macro {} Label", index + 1),
            Self::Curve(index) => format!("LFO {} Curve", index + 1),
            Self::FilterCurve => "Filter Curve".into(),
            Self::Pattern => "Arpeggio Pattern".to_owned(),
            Self::Source(slot) => of_slot(slot, "Source"),
            Self::Via(slot) => of_slot(slot, "Via"),
            Self::Destination(slot) => of_slot(slot, "Destination"),
        }
    }

    /// The parameter that it belongs with.
    pub fn param(self) -> Param {
        match self {
            Self::MacroLabel(index) => MACROS[index],
            Self::Curve(index) => LFOS[index].drawn,
            Self::FilterCurve => Param::CurveDepth,
            Self::Pattern => Param::Arpeggio,
            Self::Source(slot) | Self::Via(slot) | Self::Destination(slot) => {
                AMOUNTS[SLOTS.len() + slot]
            }
        }
    }

    /// `None` at its default.
    pub fn text(self, content: &Content) -> Option<String> {
        fn unless_default<T: Default + Display + PartialEq>(value: T) -> Option<String> {
            (value != T::default()).then(|| value.to_string())
        }
        match self {
            Self::MacroLabel(index) => {
                let label = content.macro_labels[index]
                    .chars()
                    .take(Content::MAX_LABEL_CHARS);
                unless_default(one_line(&String::from_iter(label)))
            }
            Self::Curve(index) => {
                let curve = &content.curves[index];
                let points = curve
                    .points()
                    .iter()
                    .map(|[phase, value]| format!("{phase} {value}"));
                (*curve != Curve::default()).then(|| Vec::from_iter(points).join("; "))
            }
            Self::FilterCurve => (content.filter_curve != FilterCurve::default())
                .then(|| filter_curve::write(&content.filter_curve)),
            Self::Pattern => {
                (content.pattern != StepPattern::default()).then(|| write_pattern(&content.pattern))
            }
            Self::Source(slot) => unless_default(content.routes[slot].source),
            Self::Via(slot) => unless_default(content.routes[slot].via),
            Self::Destination(slot) => unless_default(content.routes[slot].destination),
        }
    }

    /// A text that is refused changes nothing.
    pub fn read(self, text: &str, content: &mut Content) -> Result<(), String> {
        match self {
            Self::MacroLabel(index) => content.macro_labels[index] = read_label(text)?,
            Self::Curve(index) => content.curves[index] = read_curve(text)?,
            Self::FilterCurve => content.filter_curve = filter_curve::read(text)?,
            Self::Pattern => content.pattern = read_pattern(text)?,
            Self::Source(slot) => content.routes[slot].source = read_source(text)?,
            Self::Via(slot) => content.routes[slot].via = read_source(text)?,
            Self::Destination(slot) => content.routes[slot].destination = read_destination(text)?,
        }
        Ok(())
    }
}

fn read_label(text: &str) -> Result<String, String> {
    let (label, most) = (one_line(text), Content::MAX_LABEL_CHARS);
    if label.chars().count() > most {
        return Err(format!("a label has at most {most} characters"));
    }
    Ok(label)
}

/// Semicolons separate the points and spaces their numbers, so a comma can only be a decimal one.
fn read_curve(text: &str) -> Result<Curve, String> {
    let number = |word: &str| {
        let word = word
            .trim_end_matches(',')
            .replace(',', ".")
            .replace(['−', '–'], "-");
        word.parse::<f32>().ok()
    };
    let point = |text: &str| {
        let numbers: Option<Vec<_>> = text.split_whitespace().take(3).map(number).collect();
        let point = numbers.and_then(|numbers| numbers.try_into().ok());
        point.filter(|&it| Curve::new(&[it]).is_some()).ok_or_else(|| {
            format!(
                "{} is not a phase from 0 to 1 and a value from -1 to 1: write a curve as in \"0 -1; 0.5 1; 1 0\"",
                quoted(text.trim())
            )
        })
    };
    let points = text.split(';').filter(|point| !point.trim().is_empty());
    let points: Result<Vec<_>, _> = points.take(Curve::MAX_POINTS + 1).map(point).collect();
    Curve::new(&points?).ok_or_else(|| {
        format!(
            "a curve has 1 to {} points, whose phases never fall",
            Curve::MAX_POINTS
        )
    })
}
