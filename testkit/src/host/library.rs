//! Finds and loads the plugin's library.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::ffi::c_void;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use anyhow::{Context, Result};
use clack_host::prelude::{HostHandlers, HostInfo, PluginEntry, PluginInstance};

use crate::Profile;

/// A loaded CLAP library.
#[derive(Clone)]
pub struct Library {
    /// For a host with handlers of its own.
    pub entry: PluginEntry,
}

impl Library {
    /// The bundle that `ARGAND_CLAP` names, or else the library that cargo built for this test.
    pub fn under_test() -> &'static Self {
        static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
            Library::load(&path_under_test()).unwrap_or_else(|error| panic!("{error:#}"))
        });
        &LIBRARY
    }

    /// Loads a build of Argand.
    pub fn load(path: &Path) -> Result<Self> {
        // SAFETY: loading runs the library's code, which is this project's own.
        let entry = unsafe { PluginEntry::load(path) }
            .with_context(|| format!("cannot load {}", path.display()))?;
        Ok(Self { entry })
    }

    /// A plugin that is linked into this program, and so shares its allocator.
    ///
    /// # Safety
    /// `clap_entry` points to a static `clap_plugin_entry`.
    pub unsafe fn linked(clap_entry: *const c_void) -> Self {
        // SAFETY: the caller vouches for the pointer.
        let entry = unsafe { PluginEntry::load_from_raw(&*clap_entry.cast(), c"linked") };
        Self {
            entry: entry.expect("the linked plugin initialises"),
        }
    }

    /// A new instance of its first plugin.
    pub(crate) fn instantiate<H, Shared, Main>(
        &self,
        shared: Shared,
        main: Main,
        profile: Profile,
    ) -> PluginInstance<H>
    where
        H: for<'a> HostHandlers<Shared<'a> = Shared, MainThread<'a> = Main>,
    {
        let factory = self.entry.get_plugin_factory().expect("a plugin factory");
        let descriptor = factory.plugin_descriptors().next().expect("a plugin");
        let id = descriptor.id().expect("a plugin ID");
        let (name, vendor) = profile.name_and_vendor();
        let info = HostInfo::new(name, vendor, "", "1").expect("names hold no NUL");
        PluginInstance::new(|_| shared, |_| main, &self.entry, id, &info)
            .expect("the plugin is created")
    }
}

pub(crate) fn path_under_test() -> PathBuf {
    std::env::var_os("ARGAND_CLAP").map_or_else(built_by_cargo, PathBuf::from)
}

/// Tests run from `deps/`, where cargo has just put the library; examples run from beside it.
fn built_by_cargo() -> PathBuf {
    let program = std::env::current_exe().expect("the running program has a path");
    let profile = program
        .ancestors()
        .nth(2)
        .expect("it lies in a target folder");
    profile
        .join("deps")
        .join(format!("{DLL_PREFIX}argand{DLL_SUFFIX}"))
}
