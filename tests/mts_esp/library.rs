//! Stands in for ODDSound's shared library: the functions that a client calls, and some by which a
//! test plays the master. `master.rs` compiles it. It begins with a master that silences every key.

use std::ffi::c_char;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU64};

/// The index of the table and the filter that apply to all channels.
const GENERAL: usize = 16;

static HAS_MASTER: AtomicBool = AtomicBool::new(true);
static CLIENTS: AtomicI32 = AtomicI32::new(0);
static HERTZ: [[AtomicU64; 128]; 17] = [const { [const { AtomicU64::new(0) }; 128] }; 17];
static FILTERED: [[AtomicBool; 128]; 17] = [const { [const { AtomicBool::new(false) }; 128] }; 17];
static HAS_TABLE: [AtomicBool; 17] = [const { AtomicBool::new(false) }; 17];

macro_rules! export {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name($($argument: $type),*) -> $result $body
    )*};
}

export! {
    fn MTS_RegisterClient() -> () { CLIENTS.fetch_add(1, Relaxed); }
    fn MTS_DeregisterClient() -> () { CLIENTS.fetch_sub(1, Relaxed); }
    fn MTS_GetNumClients() -> i32 { CLIENTS.load(Relaxed) }
    fn MTS_HasMaster() -> bool { HAS_MASTER.load(Relaxed) }
    fn MTS_GetScaleName() -> *const c_char { c"Stand-in".as_ptr() }
    fn MTS_GetTuningTable() -> *const AtomicU64 { HERTZ[GENERAL].as_ptr() }
    fn MTS_GetMultiChannelTuningTable(channel: i8) -> *const AtomicU64 {
        HERTZ[channel as usize].as_ptr()
    }
    fn MTS_UseMultiChannelTuning(channel: i8) -> bool { HAS_TABLE[channel as usize].load(Relaxed) }
    fn MTS_ShouldFilterNote(key: c_char, _channel: i8) -> bool {
        FILTERED[GENERAL][key as usize].load(Relaxed)
    }
    fn MTS_ShouldFilterNoteMultiChannel(key: c_char, channel: i8) -> bool {
        FILTERED[channel as usize][key as usize].load(Relaxed)
    }

    fn set_master(is_there: bool) -> () {
        HAS_MASTER.store(is_there, Relaxed);
        HAS_TABLE.iter().for_each(|it| it.store(false, Relaxed));
    }
    fn set_key(table: usize, key: u8, hertz: f64, is_filtered: bool) -> () {
        HAS_TABLE[table].store(true, Relaxed);
        HERTZ[table][usize::from(key)].store(hertz.to_bits(), Relaxed);
        FILTERED[table][usize::from(key)].store(is_filtered, Relaxed);
    }
}
