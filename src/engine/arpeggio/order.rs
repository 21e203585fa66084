//! Whose turn it is. The next key is found from the last one, not by counting, so a key that joins
//! or leaves makes the line skip no other.

use super::Keys;
use crate::patch::{Arpeggio, Param, Patch};

/// A key in one of the octaves.
#[derive(Clone, Copy)]
struct Place {
    index: usize,
    octave: u8,
    key_and_channel: u64,
    serial: u64,
}

#[derive(Default)]
pub struct Order {
    last: Option<Place>,
    is_falling: bool,
}

impl Order {
    /// The index of a key, and its octave. `None` if there is no chord.
    pub fn next(&mut self, keys: &Keys, patch: &Patch, seed: u64) -> Option<(usize, u8)> {
        let mode = patch.choice(Param::Arpeggio);
        let places = || {
            (0..patch.value(Param::ArpeggioOctaves) as u8).flat_map(|octave| {
                keys.chord().map(move |(index, played)| Place {
                    index,
                    octave,
                    key_and_channel: u64::from(played.note.key) << 8
                        | u64::from(played.note.channel),
                    serial: played.serial,
                })
            })
        };
        let rank = |place: &Place| match mode {
            Arpeggio::AsPlayed => (place.octave, place.serial),
            _ => (place.octave, place.key_and_channel),
        };
        let last = self.last.as_ref().map(rank);
        let above = places().filter(|it| Some(rank(it)) > last).min_by_key(rank);
        let below = places().filter(|it| Some(rank(it)) < last).max_by_key(rank);
        let place = match mode {
            Arpeggio::Off | Arpeggio::Up | Arpeggio::AsPlayed => above,
            Arpeggio::Down => below.or_else(|| places().max_by_key(rank)),
            Arpeggio::UpAndDown => {
                self.is_falling = below.is_some() && (self.is_falling || above.is_none());
                if self.is_falling { below } else { above }
            }
            Arpeggio::Random => {
                let others = || places().filter(|it| Some(rank(it)) != last);
                others().nth(
                    fastrand::Rng::with_seed(seed).u32(..others().count().max(1) as u32) as usize,
                )
            }
        };
        self.last = place.or_else(|| places().min_by_key(rank));
        self.last.map(|place| (place.index, place.octave))
    }
}
