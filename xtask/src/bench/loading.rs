//! Loads presets as a host's browser does.

use std::ffi::CString;
use std::fs;
use std::path::{Path, absolute};

use anyhow::{Result, ensure};
use testkit::Host;
use testkit::clack_extensions::preset_discovery::prelude::{Location, PluginPresetLoad};

pub fn file(host: &mut Host, preset: &Path) -> Result<()> {
    let path = &CString::new(absolute(preset)?.into_os_string().into_encoded_bytes())?;
    let loader = host.extension::<PluginPresetLoad>();
    let loaded = loader.load_from_location(&host.plugin(), Location::File { path }, None);
    ensure!(loaded.is_ok(), "Argand refuses {}", preset.display());
    Ok(())
}

/// Loads a preset made of these names and values.
pub fn lines(host: &mut Host, lines: &[(&str, &str)]) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let preset = folder.path().join("Settings.argand");
    let line = |(name, value): &(&str, &str)| format!("{name} = {value}\n");
    let text = String::from_iter(lines.iter().map(line));
    fs::write(&preset, format!("Argand Preset = 2\n{text}"))?;
    file(host, &preset)
}
