//! What a controller's message asks of the notes.

use super::{CHANNELS_PER_PORT, port_and_index};
use crate::tuning::Program;

/// Some of one port's channels.
#[derive(Clone, Copy, PartialEq)]
pub struct ChannelSet {
    port: u8,
    /// A bit for each index in the port.
    indices: u16,
}

impl ChannelSet {
    /// `has_index` is asked about 0 to 15.
    pub fn of(port: u8, has_index: impl Fn(u8) -> bool) -> Self {
        let indices = (0..CHANNELS_PER_PORT)
            .filter(|&index| has_index(index))
            .fold(0, |set, index| set | 1 << index);
        Self { port, indices }
    }

    pub fn contains(self, channel: u8) -> bool {
        let (port, index) = port_and_index(channel);
        port == self.port && self.indices >> index & 1 == 1
    }

    pub fn iter(self) -> impl Iterator<Item = u8> {
        (self.indices()).map(move |index| self.port * CHANNELS_PER_PORT + index)
    }

    pub fn indices(self) -> impl Iterator<Item = u8> {
        (0..CHANNELS_PER_PORT).filter(move |index| self.indices >> index & 1 == 1)
    }
}

#[derive(Clone, Copy)]
pub enum NoteCommand {
    /// Release the notes that no pedal holds any more.
    CheckPedals,
    /// Sostenuto went down: hold the keys that are down now.
    Capture(ChannelSet),
    LiftKeys(ChannelSet),
    Silence(ChannelSet),
    /// Forget each note's pressure, and check the pedals.
    ForgetPressure(ChannelSet),
    /// RPN 3 chose one of the tunings that SysEx stores.
    SelectTuning(ChannelSet, Program),
}
