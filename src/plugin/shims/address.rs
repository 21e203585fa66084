//! Checks which notes an event addresses. The framework would take a key or channel that is out
//! of range for a wildcard, so a note-off for key 128 would release every note.

use crate::engine::Pattern;

/// Both formats write −1 for "any". `None` if the channel or the key is out of range.
pub fn address(channel: i16, key: i16, id: i32) -> Option<Pattern> {
    ((-1..16).contains(&channel) && (-1..128).contains(&key)).then(|| Pattern {
        channel: channel.try_into().ok(),
        key: key.try_into().ok(),
        id: (id >= 0).then_some(id),
    })
}
