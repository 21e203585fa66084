//! Typed names as the matrix's sources and destinations.

use std::fmt::Display;

use crate::file::{quoted, spelling, suggestion};
use crate::patch::{Destination, Param, Source};

/// What other synthesizers and MIDI call some of the sources.
const OTHER_NAMES: [(&str, &str); 7] = [
    ("Aftertouch", "Pressure"),
    ("Envelope 2", "Mod Envelope"),
    ("Pitch Wheel", "Pitch Bend"),
    ("Breath", "CC 2"),
    ("Expression", "CC 11"),
    ("Sustain Pedal", "CC 64"),
    ("Soft Pedal", "CC 67"),
];

pub fn read_source(text: &str) -> Result<Source, String> {
    match spelling(text).strip_prefix("cc").map(str::parse::<u64>) {
        Some(Ok(number))
            if number < Source::CONTROLLERS.into() && !text.contains(['-', '.', ',']) =>
        {
            Ok(Source::controller(number as u8))
        }
        Some(Ok(_)) => Err(format!(
            "{} is no controller: they run from CC 0 to CC {}",
            quoted(text),
            Source::CONTROLLERS - 1
        )),
        _ => find("source", text, Source::every()).map_err(|unknown| {
            match OTHER_NAMES
                .iter()
                .find(|it| spelling(it.0) == spelling(text))
            {
                Some((_, ours)) => format!(
                    "unknown source {}; did you mean \"{ours}\"?",
                    quoted(text.trim())
                ),
                None => unknown,
            }
        }),
    }
}

pub fn read_destination(text: &str) -> Result<Destination, String> {
    find("destination", text, Destination::every()).map_err(|unknown| {
        let typed = spelling(text);
        match Param::ALL.iter().find(|it| spelling(it.name()) == typed) {
            Some(param) => format!("{} moves in steps, so it is no destination", param.name()),
            None => unknown,
        }
    })
}

fn find<T: Display>(kind: &str, text: &str, list: impl Iterator<Item = T>) -> Result<T, String> {
    let (typed, mut names) = (spelling(text), Vec::new());
    for item in list {
        let name = item.to_string();
        if spelling(&name) == typed {
            return Ok(item);
        }
        names.push(name);
    }
    let hint = match suggestion(text.trim(), names.iter().map(String::as_str)) {
        hint if hint.is_empty() => "; `argand params` lists them".to_owned(),
        hint => hint,
    };
    Err(format!("unknown {kind} {}{hint}", quoted(text.trim())))
}
