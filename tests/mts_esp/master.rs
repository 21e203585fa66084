//! Plays the master, through a stand-in for the shared library.

use std::env::{self, consts::DLL_SUFFIX};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use libloading::Library;
use testkit::key_hz;

pub const PATH_VARIABLE: &str = "ARGAND_MTS_ESP_LIBRARY";

/// In place of a channel: the table that is for all of them.
pub const GENERAL: usize = 16;

static LIBRARY: LazyLock<Mutex<Library>> = LazyLock::new(|| {
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/mts_esp/library.rs");
    let compiled = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args(["--edition=2024", "--crate-type=cdylib", source, "-o"])
        .arg(library_path())
        .status();
    assert!(compiled.unwrap().success());
    // SAFETY: the library is ours, and runs no code as it loads.
    Mutex::new(unsafe { Library::new(library_path()) }.unwrap())
});

pub fn library_path() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("mts_esp_stand_in{DLL_SUFFIX}"))
}

/// A process has one master, so the tests run one at a time.
pub struct Master(MutexGuard<'static, Library>);

impl Master {
    /// The library is installed, but no master has registered yet.
    pub fn absent() -> Self {
        let master = Self(LIBRARY.lock().unwrap_or_else(PoisonError::into_inner));
        master.install_at(&library_path());
        master.set_present(false);
        master
    }

    /// A master that tunes every key a quarter of a semitone sharp.
    pub fn sharp() -> Self {
        let master = Self::absent();
        master.set_present(true);
        master.tune(GENERAL, |key| key + 0.25);
        master
    }

    /// Where new instances look for the library.
    pub fn install_at(&self, path: &Path) {
        // SAFETY: the other tests of this program wait for the lock that we hold.
        unsafe { env::set_var(PATH_VARIABLE, path) }
    }

    pub fn set_present(&self, is_present: bool) {
        self.function::<extern "C" fn(bool)>("set_master")(is_present);
    }

    /// `pitch` gives each key's pitch as a fractional key.
    pub fn tune(&self, table: usize, pitch: impl Fn(f64) -> f64) {
        (0..128).for_each(|key| self.set_key(table, key, key_hz(pitch(key.into())), false));
    }

    pub fn set_key(&self, table: usize, key: u8, hertz: f64, is_filtered: bool) {
        self.function::<extern "C" fn(usize, u8, f64, bool)>("set_key")(
            table,
            key,
            hertz,
            is_filtered,
        );
    }

    pub fn clients(&self) -> i32 {
        self.function::<extern "C" fn() -> i32>("MTS_GetNumClients")()
    }

    fn function<F: Copy>(&self, name: &str) -> F {
        // SAFETY: each caller gives the type that `library.rs` does, and the library stays loaded.
        *unsafe { self.0.get(name.as_bytes()) }.unwrap()
    }
}
