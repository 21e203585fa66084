//! The framework stores system exclusive data inside its events, which would make every event as
//! large as the longest message. So our event holds only the location of the bytes.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU8, AtomicUsize};
use std::{ptr, slice};

use arrayvec::ArrayVec;
use nice_plug::prelude::PluginApi;

use crate::engine::MAX_SYSEX_BYTES;

pub type SysEx = ArrayVec<u8, MAX_SYSEX_BYTES>;

/// Enough for two single-note tuning messages for each key in one buffer.
const SLOTS: usize = 256;

/// The latest messages from the devices of `argand play`, which has no shim and one instance. The
/// framework's event queue orders each write before its read, so relaxed atomics are enough.
static FROM_DEVICES: [[AtomicU8; MAX_SYSEX_BYTES]; SLOTS] =
    [const { [const { AtomicU8::new(0) }; MAX_SYSEX_BYTES] }; SLOTS];
static NEXT_SLOT: AtomicUsize = AtomicUsize::new(0);

/// Where a message's bytes are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SysExLocation {
    /// In a host, an address that is valid for one process call. Otherwise an index of a slot.
    pub start: u64,
    pub length: u32,
}

impl SysExLocation {
    pub fn in_host(start: *const u8, length: u32) -> Self {
        let start = start.expose_provenance() as u64;
        Self { start, length }
    }

    /// Keeps a copy of a device's message.
    pub fn keep(bytes: &[u8]) -> Self {
        let slot = NEXT_SLOT.fetch_add(1, Relaxed) % SLOTS;
        for (kept, &byte) in FROM_DEVICES[slot].iter().zip(bytes) {
            kept.store(byte, Relaxed);
        }
        Self {
            start: slot as u64,
            length: bytes.len() as u32,
        }
    }

    /// `None` for a message that is longer than any that the engine reads.
    ///
    /// # Safety
    /// In a host, this came from a shim during the process call that is still under way.
    pub unsafe fn read(self, api: PluginApi) -> Option<SysEx> {
        let (start, length) = (self.start as usize, self.length as usize);
        if api == PluginApi::Standalone {
            let kept = FROM_DEVICES.get(start)?.get(..length)?;
            return Some(kept.iter().map(|byte| byte.load(Relaxed)).collect());
        }
        // SAFETY: both formats keep an event's data valid until the process call returns.
        let bytes = unsafe { slice::from_raw_parts(ptr::with_exposed_provenance(start), length) };
        bytes.try_into().ok()
    }
}

#[cfg(test)]
mod tests {
    use nice_plug::prelude::SysExMessage;

    use super::*;
    use crate::plugin::shims::message::ShimMessage;

    #[test]
    fn a_devices_messages_arrive_whole_unless_they_are_too_long() {
        let messages = [6, 408, MAX_SYSEX_BYTES, MAX_SYSEX_BYTES + 1]
            .map(|length| [vec![0xf0], vec![(length % 128) as u8; length - 1]].concat());
        let events = messages.each_ref().map(|it| ShimMessage::from_buffer(it));
        for (sent, event) in messages.iter().zip(events) {
            let Some(ShimMessage::SystemExclusive(location)) = event else {
                panic!("{event:?}");
            };
            // SAFETY: there is no host.
            let read = unsafe { location.read(PluginApi::Standalone) };
            let wanted = Some(&sent[..]).filter(|it| it.len() <= MAX_SYSEX_BYTES);
            assert_eq!(read.as_deref(), wanted);
        }
    }
}
