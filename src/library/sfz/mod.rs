//! SFZ instruments.

mod defines;
mod text;
mod tokens;

use std::collections::HashMap;
use std::path::Path;

use super::paths::Finder;
use super::{Library, Program, Region, Sample};
use crate::file::{Fault, FileError};

pub fn read(path: &Path) -> Result<Library, FileError> {
    let mut finder = Finder::default();
    let (mut samples, mut regions) = (Vec::<Sample>::new(), Vec::new());
    let mut inherited = HashMap::new();
    for section in text::read(path, &mut finder)?.sections {
        if section.header != "region" {
            inherited.extend(section.opcodes);
            continue;
        }
        let mut opcodes = inherited.clone();
        opcodes.extend(section.opcodes);
        let number = |name: &str| opcodes.get(name).and_then(|it| it.parse::<u8>().ok());
        let key = |name: &str, default| number(name).or(number("key")).unwrap_or(default);
        let Some(name) = opcodes.get("sample").cloned() else {
            continue;
        };
        let written = opcodes.get("default_path").cloned().unwrap_or_default() + &name;
        let path = finder.find(path.parent().unwrap_or(path), &written);
        let known = samples.iter().position(|it| it.path == path);
        regions.push(Region {
            sample: Some(known.unwrap_or(samples.len())),
            keys: key("lokey", 0)..=key("hikey", 127),
            velocities: number("lovel").unwrap_or(1)..=number("hivel").unwrap_or(127),
            root: Some(key("pitch_keycenter", 60).into()),
            tune_semitones: 0.0,
            gain: 1.0,
            start: 0,
            end: None,
            loop_frames: [None; 2],
            articulation: Default::default(),
        });
        samples.extend(known.is_none().then_some(Sample { name, path }));
    }
    if regions.is_empty() {
        return Err(Fault::new("no region plays a sample").in_file(path));
    }
    let programs = vec![Program {
        name: path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into(),
        number: Some(1),
        regions,
        left_out: Vec::new(),
    }];
    Ok(Library { programs, samples })
}
