//! SFZ instruments. Where the format leaves a level or a shape open, it is as sfizz plays it.
//!
//! ```text
//! text (tokens, defines) → opcodes → conditions → playback, envelope, level → switches
//! ```

mod conditions;
mod controllers;
mod defines;
mod envelope;
mod level;
mod opcodes;
mod playback;
mod regions;
mod settings;
mod switches;
mod text;
mod tokens;
mod unsupported;

use std::path::Path;

use super::paths::Finder;
use super::{Library, left_out, past_limit};
use crate::file::{Fault, FileError, quoted};
use controllers::Controllers;
use opcodes::Opcodes;
use regions::Reader;
use text::{Section, Text};

/// Of the opcodes under all headers, where an inherited one counts again for each.
const MAX_INHERITED_OPCODES: usize = 20_000_000;

/// The headers from the outermost in. Each inherits from those before it.
const LEVELS: [&str; 4] = ["global", "master", "group", "region"];

pub fn read(path: &Path) -> Result<Library, FileError> {
    let mut finder = Finder::default();
    let text = text::read(path, &mut finder)?;
    library(path, &text, finder).map_err(|fault| fault.in_file(path))
}

fn library(path: &Path, text: &Text, finder: Finder) -> Result<Library, Fault> {
    check_inheritance(&text.sections)?;
    let controllers = Controllers::new(&text.sections);
    let mut reader = Reader::new(path.parent().unwrap_or(path), finder, &controllers);
    let mut outer: [Opcodes; 4] = Default::default();
    let mut notes = Vec::new();
    for section in &text.sections {
        match (section.header.as_str(), level_of(section)) {
            ("control", _) => reader.control(&Opcodes::default().with(&section.opcodes)),
            ("effect", _) => notes = vec![left_out::EFFECTS.to_owned()],
            ("region", Some(level)) => reader.region(&outer[level].with(&section.opcodes))?,
            (_, Some(level)) => {
                let opcodes = outer[level].with(&section.opcodes);
                outer[level + 1..].fill(opcodes);
            }
            _ => {}
        }
    }
    notes.extend(
        reader
            .unreadable
            .map(|it| format!("the unreadable value {it}")),
    );
    let missing = text
        .missing_files
        .first()
        .map(|name| match text.missing_files.len() {
            1 => format!("the missing file {}", quoted(name)),
            count => format!("the missing file {} and {} more", quoted(name), count - 1),
        });

    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let mut programs = switches::programs(&name, &reader.entries, reader.default_switch)?;
    if programs.is_empty() {
        let left_out = reader.entries.iter().find_map(|it| it.left_out.first());
        let cause = match (&missing, left_out) {
            (Some(missing), _) => format!("nothing plays without {missing}"),
            (_, Some(feature)) => {
                format!("nothing plays without {feature}, which Argand leaves out")
            }
            _ if reader.entries.is_empty() => {
                "no <region> in it plays a sample from a key".to_owned()
            }
            _ => "every <region> in it is silent".to_owned(),
        };
        return Err(Fault::new(cause));
    }
    notes.extend(missing);
    (programs.iter_mut()).for_each(|it| it.left_out.extend_from_slice(&notes));
    Ok(Library::new(programs, reader.samples.list)?.numbered())
}

fn level_of(section: &Section) -> Option<usize> {
    LEVELS.iter().position(|&it| it == section.header)
}

fn check_inheritance(sections: &[Section]) -> Result<(), Fault> {
    let (mut counts, mut total) = ([0; LEVELS.len()], 0);
    for section in sections {
        if let Some(level) = level_of(section) {
            counts[level..].fill(0);
            counts[level] = section.opcodes.len();
            total += counts.iter().sum::<usize>();
        }
    }
    if total > MAX_INHERITED_OPCODES {
        return Err(past_limit(
            MAX_INHERITED_OPCODES,
            "opcodes, counting inherited ones",
        ));
    }
    Ok(())
}
