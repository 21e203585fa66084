//! Text as a preset.

use std::collections::HashMap;

use super::levels::Levels;
use super::setting::Setting;
use super::{
    HEADER, MAX_BYTES, Preset, RECORDING_FIELDS, SPECTRUM_FIELDS, TEXT_FIELDS, VERSION, read_tags,
    recordings,
};
use crate::file::{self, Fault, one_line, quoted, spelling};
use crate::patch::{Content, Field, Param, Patch, Spectra};

/// What reading does with a preset's recordings.
#[derive(Clone, Copy, PartialEq)]
pub enum Recordings {
    Decode,
    Skip,
    StopAtFirst,
}

impl Preset {
    /// Whatever the text leaves out is at its default.
    pub fn parse(text: &str) -> Result<Self, Fault> {
        Ok(Self::read(text, Recordings::Decode)?.0)
    }

    /// Also tells whether the text has a recording.
    pub(super) fn read(text: &str, wanted: Recordings) -> Result<(Self, bool), Fault> {
        let (mut reader, mut has_recording, mut other_bytes) = (Reader::default(), false, 0);
        for (line, text) in file::lines_within(text, MAX_BYTES)? {
            let recording = recording_in(text).filter(|_| reader.has_header());
            other_bytes += (text.len() - recording.map_or(0, |it| it.1.len())) as u64 + 1;
            file::check_size(other_bytes, file::MAX_TEXT_BYTES)?;
            has_recording |= recording.is_some();
            let outcome = match recording {
                Some(_) if wanted == Recordings::StopAtFirst => break,
                Some((side, value)) => reader.read_recording(line, side, value, wanted),
                None if text.is_empty() || text.starts_with('#') => continue,
                None if reader.has_header() => reader.read(line, text),
                None => check_header(text).and_then(|()| reader.note_field(line, HEADER)),
            };
            outcome.map_err(|cause| Fault::at(line, cause))?;
        }
        if !reader.has_header() {
            return Err(Fault::new("the file is empty"));
        }
        let [name, category, tags, description] = reader.texts;
        let [a, b] = reader.spectra.map(Levels::finish);
        let preset = Self {
            name,
            category,
            tags: read_tags(&tags),
            description,
            patch: reader.patch,
            content: Content {
                spectra: Spectra { a, b },
                ..reader.content
            },
        };
        Ok((preset, has_recording))
    }
}

/// The side and the value, if the line is a recording's.
fn recording_in(line: &str) -> Option<(usize, &str)> {
    const LONGEST_FIELD: usize = 64;
    let end = line.bytes().take(LONGEST_FIELD).position(|it| it == b'=')?;
    let field = Some(&line[..end]).filter(|it| !it.starts_with('#'))?;
    Some((position_in(&RECORDING_FIELDS, field)?, &line[end + 1..]))
}

fn check_header(text: &str) -> Result<(), String> {
    let version = (text.split_once('='))
        .filter(|(field, _)| spelling(field) == spelling(HEADER))
        .and_then(|(_, version)| bare_value(version).parse::<u64>().ok());
    match version {
        Some(version) if (1..=u64::from(VERSION)).contains(&version) => Ok(()),
        Some(version @ 1..) => Err(format!(
            "the preset's format is version {version}, and this Argand reads up to {VERSION}: \
             update Argand"
        )),
        _ => Err(format!("a preset begins with \"{HEADER} = {VERSION}\"")),
    }
}

#[derive(Default)]
struct Reader {
    texts: [String; TEXT_FIELDS.len()],
    patch: Patch,
    content: Content,
    spectra: [Levels; 2],
    lines_of_fields: HashMap<String, usize>,
}

impl Reader {
    fn has_header(&self) -> bool {
        !self.lines_of_fields.is_empty()
    }

    /// Refuses a field that is set twice.
    fn note_field(&mut self, line: usize, field: &str) -> Result<(), String> {
        match self.lines_of_fields.insert(spelling(field), line) {
            Some(first) => Err(format!("{} is already set on line {first}", quoted(field))),
            None => Ok(()),
        }
    }

    fn read_recording(
        &mut self,
        line: usize,
        side: usize,
        value: &str,
        wanted: Recordings,
    ) -> Result<(), String> {
        self.note_field(line, RECORDING_FIELDS[side])?;
        if wanted != Recordings::Decode {
            return Ok(());
        }
        recordings::read(side, bare_value(value), &mut self.content).map_err(|it| it.to_string())
    }

    fn read(&mut self, line: usize, text: &str) -> Result<(), String> {
        let (field, value) = (text.split_once('='))
            .ok_or_else(|| format!("expected \"Name = value\", found {}", quoted(text)))?;
        let (stem, partials) = field.split_at(
            field
                .find(|c: char| c.is_ascii_digit())
                .unwrap_or(field.len()),
        );
        if let Some(spectrum) = position_in(&SPECTRUM_FIELDS, stem) {
            return self.spectra[spectrum].read(line, partials.trim(), bare_value(value));
        }
        self.note_field(line, field)?;
        match position_in(&TEXT_FIELDS, field) {
            Some(index) => self.texts[index] = one_line(without_quotes(value.trim())),
            None => self.read_setting(field.trim(), value)?,
        }
        Ok(())
    }

    fn read_setting(&mut self, name: &str, value: &str) -> Result<(), String> {
        match Setting::named(name) {
            Some(Setting::Param(param)) => self.read_param(param, bare_value(value)),
            // A label is the user's text, like a name, and may hold a `#`.
            Some(Setting::Field(field @ Field::MacroLabel(_))) => {
                field.read(without_quotes(value.trim()), &mut self.content)
            }
            Some(Setting::Field(field)) => field.read(bare_value(value), &mut self.content),
            None => {
                let hint = Setting::nearest(
                    name,
                    &[&TEXT_FIELDS[..], &SPECTRUM_FIELDS, &RECORDING_FIELDS].concat(),
                );
                Err(format!("unknown field {}{hint}", quoted(name)))
            }
        }
    }

    fn read_param(&mut self, param: Param, value: &str) -> Result<(), String> {
        if !param.belongs_to_preset() {
            let name = param.name();
            return Err(format!(
                "{name} describes the controller, so no preset sets it"
            ));
        }
        let position = (param.parse(value)).map_err(|why| format!("{}: {why}", quoted(value)))?;
        self.patch.set_position(param, position);
        Ok(())
    }
}

fn position_in(fields: &[&str], typed: &str) -> Option<usize> {
    let typed = spelling(typed);
    fields.iter().position(|field| spelling(field) == typed)
}

/// The value without a comment or quotes. A comment's `#` follows a space, unlike the one in `C#4`.
fn bare_value(value: &str) -> &str {
    let end = (value.match_indices('#').map(|(at, _)| at))
        .find(|&at| value[..at].ends_with(char::is_whitespace));
    without_quotes(value[..end.unwrap_or(value.len())].trim())
}

/// People who know TOML or JSON put quotes around values.
pub fn without_quotes(value: &str) -> &str {
    let inside = value
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    inside.unwrap_or(value)
}
