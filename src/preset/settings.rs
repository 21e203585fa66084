//! The user's settings for every instance, kept in a file among their presets.

use super::Library;
use crate::file::{self, Fault, FileError, quoted};

const FILE_NAME: &str = "settings.txt";
const KEYBOARD_CONTROL: &str = "Keyboard Control";

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Settings {
    pub keyboard_control: bool,
}

impl Library {
    pub(crate) fn settings(&self) -> Result<Settings, FileError> {
        let path = self.folder().join(FILE_NAME);
        if !path.exists() {
            return Ok(Settings::default());
        }
        file::load(&path, parse)
    }

    /// A file that cannot be read is left as it is.
    pub(crate) fn save_settings(&self, settings: Settings) -> Result<Settings, FileError> {
        if self.settings()? != settings {
            let state = if settings.keyboard_control {
                "On"
            } else {
                "Off"
            };
            let text = format!("{KEYBOARD_CONTROL} = {state}\n");
            let path = self.folder().join(FILE_NAME);
            super::library::write(&path, text.as_bytes(), file::Draft::replace)?;
        }
        Ok(settings)
    }
}

fn parse(text: &str) -> Result<Settings, Fault> {
    let mut settings = Settings::default();
    for (number, line) in file::lines(text)?.filter(|line| !line.1.is_empty()) {
        let (field, value) = line.split_once('=').unwrap_or((line, ""));
        if file::spelling(field) != file::spelling(KEYBOARD_CONTROL) {
            let cause = format!("unknown setting {}", quoted(field.trim()));
            return Err(Fault::at(number, cause));
        }
        settings.keyboard_control = match value.trim().to_lowercase().as_str() {
            "on" => true,
            "off" => false,
            _ => {
                let value = quoted(value.trim());
                let cause = format!("{KEYBOARD_CONTROL} takes On or Off, not {value}");
                return Err(Fault::at(number, cause));
            }
        };
    }
    Ok(settings)
}
