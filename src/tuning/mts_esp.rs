//! A client of ODDSound's MTS-ESP, by which one master plugin tunes all the instruments in a host.
//!
//! Master and clients meet in a shared library, which is installed with the master. After
//! `connect`, the client only calls that library's getters and reads its tables.

use std::env;
use std::ffi::c_char;
use std::path::PathBuf;

use libloading::Library;

use super::{KeyPitches, ShortName, short_name, within_limits};

/// Names the library, if it is not in its usual place.
const PATH_VARIABLE: &str = "ARGAND_MTS_ESP_LIBRARY";

const CHANNELS: usize = 16;

/// What the library is told when a note's channel is not known.
const ANY_CHANNEL: i8 = -1;

/// The frequency of each key, in hertz.
type Table = [f64; 128];

type Filter = extern "C" fn(key: c_char, channel: i8) -> bool;

/// What we use of the library. All of it may be called from any thread, with any key and channel.
struct Functions {
    deregister: extern "C" fn(),
    has_master: extern "C" fn() -> bool,
    filters: Filter,
    filters_on_channel: Filter,
    has_channel_table: extern "C" fn(channel: i8) -> bool,
    scale_name: extern "C" fn() -> *const c_char,
}

pub struct MtsEsp {
    functions: Functions,
    /// The library's table for each channel, and last the general one. Any may be null.
    live: [*const Table; CHANNELS + 1],
    /// The tables that were in use at the last `poll`.
    seen: Box<[Option<Table>; CHANNELS + 1]>,
    _library: Library,
}

// SAFETY: the pointers are to the library's own memory, which belongs to no thread.
unsafe impl Send for MtsEsp {}

impl MtsEsp {
    /// Registers a client, or gives `None` where the library is not installed.
    pub fn connect() -> Option<Self> {
        let path = env::var_os(PATH_VARIABLE).map(PathBuf::from);
        // SAFETY: this is the library that the user installed for plugins to load, and each type is
        // that of the function in its C interface.
        unsafe {
            let library = Library::new(path.or_else(usual_path)?).ok()?;
            let functions = Functions {
                deregister: *library.get(b"MTS_DeregisterClient").ok()?,
                has_master: *library.get(b"MTS_HasMaster").ok()?,
                filters: *library.get(b"MTS_ShouldFilterNote").ok()?,
                filters_on_channel: *library.get(b"MTS_ShouldFilterNoteMultiChannel").ok()?,
                has_channel_table: *library.get(b"MTS_UseMultiChannelTuning").ok()?,
                scale_name: *library.get(b"MTS_GetScaleName").ok()?,
            };
            let register: extern "C" fn() = *library.get(b"MTS_RegisterClient").ok()?;
            let table: extern "C" fn() -> *const Table =
                *library.get(b"MTS_GetTuningTable").ok()?;
            let channel_table: extern "C" fn(i8) -> *const Table =
                *library.get(b"MTS_GetMultiChannelTuningTable").ok()?;
            register();
            Some(Self {
                functions,
                live: std::array::from_fn(|index| match index {
                    CHANNELS => table(),
                    channel => channel_table(channel as i8),
                }),
                seen: Box::new([None; _]),
                _library: library,
            })
        }
    }

    /// Copies the master's tables, and returns whether any has changed since the last poll.
    pub fn poll(&mut self) -> bool {
        let has_master = (self.functions.has_master)();
        let mut has_changed = false;
        for (index, (&live, seen)) in self.live.iter().zip(self.seen.iter_mut()).enumerate() {
            let is_used = has_master
                && !live.is_null()
                && (index == CHANNELS || (self.functions.has_channel_table)(index as i8));
            if !is_used {
                has_changed |= seen.take().is_some();
                continue;
            }
            // SAFETY: the table lives as long as the library. The interface has no lock, so the
            // master may be writing: any bits are an `f64`, and the next poll sees the rest.
            let table = unsafe { live.read_volatile() };
            // Bits are compared, or a NaN would be a change at every poll.
            has_changed |= seen.is_none_or(|it| it.map(f64::to_bits) != table.map(f64::to_bits));
            *seen = Some(table);
        }
        has_changed
    }

    pub fn has_master(&self) -> bool {
        self.seen[CHANNELS].is_some()
    }

    /// `channel` is 0 to 15. `None` for a key whose frequency is no positive number.
    pub fn key_octaves(&self, channel: Option<u8>, key: u8) -> Option<f64> {
        let table = (self.channel_table(channel)).or(self.seen[CHANNELS].as_ref())?;
        let hertz = *table.get(usize::from(key))?;
        (hertz > 0.0 && hertz.is_finite()).then(|| within_limits((hertz / 440.0).log2()))
    }

    /// The general table, without the keys that are filtered out.
    pub fn key_pitches(&self) -> KeyPitches {
        std::array::from_fn(|key| {
            (self.key_octaves(None, key as u8)).filter(|_| !self.filters(None, key as u8))
        })
    }

    /// Whether the master wants a note-on ignored.
    pub fn filters(&self, channel: Option<u8>, key: u8) -> bool {
        let filter = match self.channel_table(channel) {
            Some(_) => self.functions.filters_on_channel,
            None => self.functions.filters,
        };
        filter(key as c_char, channel.map_or(ANY_CHANNEL, u8::cast_signed))
    }

    pub fn scale_name(&self) -> ShortName {
        let name = (self.functions.scale_name)();
        let mut bytes = [0; super::SHORT_NAME_BYTES];
        for (index, byte) in bytes.iter_mut().enumerate().filter(|_| !name.is_null()) {
            // SAFETY: the name is a C string in the library's memory, read no further than its end.
            *byte = unsafe { name.cast::<u8>().add(index).read_volatile() };
            if *byte == 0 {
                break;
            }
        }
        short_name(&bytes)
    }

    fn channel_table(&self, channel: Option<u8>) -> Option<&Table> {
        self.seen[..CHANNELS].get(usize::from(channel?))?.as_ref()
    }
}

impl Drop for MtsEsp {
    fn drop(&mut self) {
        (self.functions.deregister)();
    }
}

fn usual_path() -> Option<PathBuf> {
    Some(if cfg!(windows) {
        PathBuf::from(env::var_os("CommonProgramFiles")?).join(r"MTS-ESP\LIBMTS.dll")
    } else if cfg!(target_os = "macos") {
        "/Library/Application Support/MTS-ESP/libMTS.dylib".into()
    } else {
        "/usr/local/lib/libMTS.so".into()
    })
}
