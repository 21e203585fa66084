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

use super::{SampleLibrary, left_out, past_limit};
use crate::file::{Fault, FileError, quoted};
use controllers::Controllers;
use opcodes::Opcodes;
use regions::Reader;
use text::{Section, Text};

/// Of the opcodes under all headers, where an inherited one counts again for each.
const MAX_INHERITED_OPCODES: usize = 20_000_000;

/// The headers from the outermost in. Each inherits from those before it.
const LEVELS: [&str; 4] = ["global", "master", "group", "region"];

pub fn read(path: &Path) -> Result<SampleLibrary, FileError> {
    let text = text::read(path)?;
    check_inheritance(&text.sections).map_err(|fault| fault.in_file(path))?;
    let mut controllers = Controllers::new(&text.sections);
    let at_defaults = library(path, &text, &controllers);
    // An instrument whose dynamics are on the modulation wheel may be silent until that moves.
    let with_wheel_raised = |fault| {
        controllers.raise_dynamics();
        library(path, &text, &controllers).map_err(|_| fault)
    };
    (at_defaults.or_else(with_wheel_raised)).map_err(|fault: Fault| fault.in_file(path))
}

fn library(path: &Path, text: &Text, controllers: &Controllers) -> Result<SampleLibrary, Fault> {
    let mut reader = Reader::new(path.parent().unwrap_or(path), controllers);
    let mut outer: [Opcodes; 4] = Default::default();
    for section in &text.sections {
        match (section.header.as_str(), level_of(section)) {
            ("control", _) => reader.control(&Opcodes::default().with(&section.opcodes)),
            ("region", Some(level)) => reader.region(&outer[level].with(&section.opcodes))?,
            (_, Some(level)) => {
                let opcodes = outer[level].with(&section.opcodes);
                outer[level + 1..].fill(opcodes);
            }
            _ => {}
        }
    }
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let mut programs = switches::programs(&name, &reader.entries, reader.default_switch)?;

    let missing = text.missing_files.iter();
    let missing = left_out::first_of(missing.map(|it| format!("the missing file {}", quoted(it))));
    let unclosed = left_out::first_of(text.unclosed_headers.iter().cloned());
    if programs.is_empty() {
        let features = reader.entries.iter().flat_map(|it| &it.left_out);
        return Err(match missing.or(unclosed) {
            Some(lost) => Fault::new(format!("nothing plays without {lost}")),
            None => left_out::nothing_plays(&features.copied().collect()),
        });
    }
    let has_effects = text.sections.iter().any(|it| it.header == "effect");
    let notes = [
        has_effects.then(|| left_out::EFFECTS.to_owned()),
        reader.unreadable,
        unclosed,
        missing,
    ];
    for program in &mut programs {
        program.left_out.extend(notes.iter().flatten().cloned());
    }
    Ok(SampleLibrary::new(programs, reader.samples.list)?.numbered())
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
