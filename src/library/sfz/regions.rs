//! Collects a file's regions and their samples, header by header.

use std::path::{Path, PathBuf};

use super::conditions::{self, Switches};
use super::controllers::Controllers;
use super::opcodes::Opcodes;
use super::settings::Settings;
use super::switches::Entry;
use super::{level, playback, unsupported};
use crate::file::Fault;
use crate::library::fit::Area;
use crate::library::left_out::{self, LeftOut};
use crate::library::paths::{self, Finder};
use crate::library::program::MAX_REGIONS;
use crate::library::sample::{Location, Samples};
use crate::library::waveform::Waveform;
use crate::library::{Region, past_limit};

#[derive(PartialEq, Eq, Hash)]
pub enum SampleKey {
    File { path: PathBuf, is_reversed: bool },
    Waveform(Waveform),
}

pub struct Reader<'a> {
    folder: &'a Path,
    finder: Finder,
    controllers: &'a Controllers,
    default_path: String,
    /// `note_offset` and `octave_offset`.
    offsets: [i32; 2],
    region_count: usize,
    pub samples: Samples<SampleKey>,
    pub entries: Vec<Entry>,
    pub default_switch: Option<u8>,
    /// Describes the first value that should have been a number.
    pub unreadable: Option<String>,
}

impl<'a> Reader<'a> {
    pub fn new(folder: &'a Path, controllers: &'a Controllers) -> Self {
        Self {
            folder,
            finder: Finder::default(),
            controllers,
            default_path: String::new(),
            offsets: [0; 2],
            region_count: 0,
            samples: Samples::new(),
            entries: Vec::new(),
            default_switch: None,
            unreadable: None,
        }
    }

    pub fn control(&mut self, opcodes: &Opcodes) {
        if let Some(path) = opcodes.text("default_path") {
            self.default_path = path.to_owned();
        }
        for (offset, name) in self
            .offsets
            .iter_mut()
            .zip(["note_offset", "octave_offset"])
        {
            *offset = opcodes.key(name).unwrap_or(*offset);
        }
    }

    pub fn region(&mut self, opcodes: &Opcodes) -> Result<(), Fault> {
        let key_offset = self.offsets[0] + 12 * self.offsets[1];
        let area = conditions::area(opcodes, key_offset);
        let has_keys = area.is_some();
        let settings = Settings {
            opcodes,
            controllers: self.controllers,
            key_offset,
            area: area.unwrap_or(Area {
                keys: 0..=0,
                velocities: 1..=1,
            }),
        };
        self.default_switch =
            conditions::switch_key(&settings, "sw_default").or(self.default_switch);
        let Some(sample) = opcodes.text("sample").filter(|it| !it.is_empty()) else {
            return Ok(());
        };
        let (mut regions, mut left_out) = (Vec::new(), LeftOut::new());
        let is_silence = sample.eq_ignore_ascii_case("*silence");
        if conditions::is_triggered_by_controller(opcodes) {
            left_out.extend((!is_silence).then_some(left_out::CONTROLLER_TRIGGERS));
        } else if !has_keys {
            return Ok(());
        } else if let Some(feature) = conditions::unmet(&settings) {
            left_out.extend((!is_silence).then_some(feature));
        } else if opcodes.word("oscillator") == "on" && !sample.starts_with('*') {
            left_out.insert(left_out::OSCILLATORS);
        } else {
            regions = self.playing_regions(&settings, sample, &mut left_out);
        }
        if self.unreadable.is_none() {
            self.unreadable = opcodes.unreadable.get().cloned();
        }
        self.region_count += regions.len();
        if self.region_count > MAX_REGIONS {
            return Err(past_limit(MAX_REGIONS, "regions in all programs"));
        }
        let switches = Switches::of(&settings);
        self.entries.push(Entry {
            switches,
            regions,
            left_out,
        });
        Ok(())
    }

    fn playing_regions(
        &mut self,
        settings: &Settings,
        written: &str,
        left_out: &mut LeftOut,
    ) -> Vec<Region> {
        let waveform = written.strip_prefix('*').map(Waveform::named);
        let sample = match waveform {
            Some(Some(waveform)) => {
                let describe = || (written.to_owned(), Location::Waveform(waveform));
                Some(self.samples.index(SampleKey::Waveform(waveform), describe))
            }
            Some(None) => None,
            None => Some(self.file(written, settings.opcodes.word("direction") == "reverse")),
        };
        let Some(mut region) = playback::region(settings, sample) else {
            return Vec::new();
        };
        if let Some(Some(waveform)) = waveform {
            playback::play_waveform(&mut region, waveform);
        }
        let has_sample = region.sample.is_some();
        let regions = level::apply(settings, region);
        if regions.iter().any(|it| it.sample.is_some()) {
            unsupported::list(settings, left_out);
        } else if has_sample && level::follows_controller(settings) {
            left_out.insert(left_out::CONTROLLER_LAYERS);
        }
        regions
    }

    fn file(&mut self, written: &str, is_reversed: bool) -> usize {
        // Players differ on whether `default_path` needs its last slash and outlasts its header.
        let (folder, written) = (&self.default_path, written.trim_matches('"'));
        let names = [
            format!("{folder}{written}"),
            format!("{folder}/{written}"),
            written.to_owned(),
        ];
        let tried = if folder.is_empty() {
            &names[..1]
        } else {
            &names[..]
        };
        let found = (tried
            .iter()
            .map(|name| (name, self.finder.find(self.folder, name))))
        .find(|it| it.1.is_file());
        let (name, path) =
            found.unwrap_or_else(|| (&names[0], self.finder.find(self.folder, &names[0])));
        let source = if is_reversed {
            Location::Reversed
        } else {
            Location::File
        };
        let key = SampleKey::File {
            path: path.clone(),
            is_reversed,
        };
        self.samples
            .index(key, || (paths::tidy(name), source(path)))
    }
}
