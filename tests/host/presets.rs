//! A CLAP host's own browser finds the presets and loads them.

use std::ffi::{CStr, CString};
use std::path::{Path, PathBuf};
use std::{env, fs};

use testkit::clack_extensions::preset_discovery::prelude::*;
use testkit::clack_host::prelude::{HostError, HostInfo};
use testkit::daw::{Call, Clap, Format, Track, isolated};
use testkit::{Host, Library, Score};

use crate::state::{Saved, drawn_and_tuned};
use crate::{RATE, assert_pitch};

const OCTAVE_UP: &str =
    "Argand Preset = 3\nName = Höher\nCategory = Lead\nTags = Lo-Fi, lead\nTranspose = 12\n";

/// What the host has been told, a line for each call.
#[derive(Default)]
struct Index(Vec<String>);

impl Index {
    fn note(&mut self, what: &str, text: Option<&CStr>) -> Result<(), HostError> {
        let text = text.unwrap_or_default().to_string_lossy();
        self.0.push(format!("{what} {text}"));
        Ok(())
    }

    fn all(&self, what: &str) -> Vec<&str> {
        let texts = self.0.iter().filter_map(|line| line.strip_prefix(what));
        texts.map(str::trim).collect()
    }
}

impl IndexerImpl for Index {
    fn declare_filetype(&mut self, kind: FileType) -> Result<(), HostError> {
        self.note("extension", kind.file_extension)
    }

    fn declare_location(&mut self, place: LocationInfo) -> Result<(), HostError> {
        self.note("location", place.location.file_path())
    }

    fn declare_soundpack(&mut self, _: Soundpack) -> Result<(), HostError> {
        Ok(())
    }
}

impl MetadataReceiverImpl for Index {
    fn begin_preset(&mut self, name: Option<&CStr>, key: Option<&CStr>) -> Result<(), HostError> {
        self.note("name", name).and(self.note("key", key))
    }

    fn on_error(&mut self, _: i32, message: Option<&CStr>) {
        self.note("error", message).unwrap();
    }

    fn add_plugin_id(&mut self, plugin: UniversalPluginId) {
        self.note("plugin", Some(plugin.id)).unwrap();
    }

    fn add_feature(&mut self, feature: &CStr) {
        self.note("feature", Some(feature)).unwrap();
    }

    fn set_soundpack_id(&mut self, _: &CStr) {}
    fn set_flags(&mut self, _: Flags) {}
    fn add_creator(&mut self, _: &CStr) {}
    fn set_description(&mut self, _: &CStr) {}
    fn set_timestamps(&mut self, _: Option<Timestamp>, _: Option<Timestamp>) {}
    fn add_extra_info(&mut self, _: &CStr, _: &CStr) {}
}

/// Creates the user's preset folder, so call it only within `isolated`.
fn provider() -> Provider<Index> {
    let entry = &Library::under_test().entry;
    let factory = entry.get_factory::<PresetDiscoveryFactory>().unwrap();
    let id = factory.get_provider_descriptor(0).unwrap().id().unwrap();
    let host = HostInfo::new("testkit", "Argand", "", "1").unwrap();
    Provider::instantiate(Index::default(), entry, id, &host).unwrap()
}

fn look_at(location: Location) -> Index {
    let mut index = Index::default();
    provider().get_metadata(location, &mut index);
    index
}

fn write(folder: &Path, text: &str) -> CString {
    let path = folder.join("100 % é.argand");
    fs::write(&path, text).unwrap();
    CString::new(path.to_str().unwrap()).unwrap()
}

fn load(host: &mut Host, location: Location, key: Option<&CStr>) -> bool {
    let loader = host.extension::<PluginPresetLoad>();
    (loader.load_from_location(&host.plugin(), location, key)).is_ok()
}

#[test]
fn every_factory_preset_is_listed_and_loads_by_its_key() {
    isolated(|| {
        let folders = Path::new(env!("CARGO_MANIFEST_DIR")).join("presets");
        let count = |path: PathBuf| match path.is_dir() {
            true => (path.read_dir().unwrap().flatten())
                .filter(|it| it.path().extension().is_some_and(|it| it == "argand"))
                .count(),
            false => usize::from(path.extension().is_some_and(|it| it == "argand")),
        };
        let entries = folders.read_dir().unwrap().flatten();
        let files: usize = entries.map(|it| count(it.path())).sum();
        let (index, mut host) = (look_at(Location::Plugin), Host::new(RATE));
        assert_eq!(index.all("plugin"), vec!["org.argand-synth.argand"; files]);
        for (name, key) in index.all("name").into_iter().zip(index.all("key")) {
            let key = CString::new(key).unwrap();
            assert!(load(&mut host, Location::Plugin, Some(&key)), "{name}");
            assert_eq!(Saved::of(&mut host).0["fields"]["preset_name"], name);
        }
    });
}

#[test]
fn the_users_folder_is_declared_and_its_files_are_described() {
    isolated(|| {
        let (provider, folder) = (provider(), env::var("ARGAND_PRESETS").unwrap());
        assert_eq!(provider.indexer().all("extension"), ["argand"]);
        assert_eq!(provider.indexer().all("location"), ["", &folder]);

        let path = &write(Path::new(&folder), OCTAVE_UP);
        let index = look_at(Location::File { path });
        assert_eq!(index.all("name"), ["Höher"]);
        assert_eq!(
            index.all("feature"),
            ["instrument", "synthesizer", "lead", "lo-fi"]
        );

        let path = &write(Path::new(&folder), "no preset");
        let index = look_at(Location::File { path });
        assert!(index.all("name").is_empty() && index.all("error")[0].contains("é.argand"));
    });
}

#[test]
fn a_preset_is_heard_and_leaves_the_tuning_and_mpe_alone() {
    let (folder, mut host) = (tempfile::tempdir().unwrap(), Host::new(RATE));
    assert!(drawn_and_tuned().load_into(&mut host));
    let path = &write(folder.path(), OCTAVE_UP);
    assert!(load(host.set("MPE", "On"), Location::File { path }, None));
    assert_pitch(&host.render(&Score::new().on(69), 1.0).after(0.3), 800.0);
    assert_eq!([host.text("MPE"), host.text("Partials")], ["On", "1"]);
}

#[test]
fn a_bad_or_unknown_preset_is_refused_and_the_sound_stays() {
    let (folder, mut host) = (tempfile::tempdir().unwrap(), Host::new(RATE));
    let path = &write(folder.path(), &format!("{OCTAVE_UP}Gain = loud\n"));
    let before = host.set("Tilt", 0.3).save_state();
    assert!(!load(&mut host, Location::File { path }, None));
    assert!(!load(&mut host, Location::Plugin, Some(c"No Such Sound")));
    assert!(!load(&mut host, Location::Plugin, None));
    assert!(host.save_state() == before);
}

#[test]
fn after_a_load_the_host_is_told_to_read_the_values_again() {
    let mut track = Track::new(Format::Clap);
    let (loader, plugin) = track.inner::<Clap>().extension::<PluginPresetLoad>();
    (loader.load_from_location(&plugin, Location::Plugin, Some(c"Concert Grand"))).unwrap();
    assert_eq!(track.catch_up().take_calls(), [Call::Rescan]);
}
