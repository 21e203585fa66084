//! Which tuning a key plays in: an MTS-ESP master outranks SysEx, which outranks the scale.

use super::Engine;
use crate::engine::controllers::{
    CHANNELS_PER_PORT, ChannelSet, Controllers, PORTS, port_and_index,
};
use crate::engine::event::Note;
use crate::tuning::{KeyPitches, MtsEsp, Program, Retuning, ShortName, SysExTuning, Tuning};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TuningInForce {
    /// The loaded scale and mapping, or equal temperament.
    #[default]
    Scale,
    SysEx,
    /// An MTS-ESP master.
    Master,
}

pub struct Tuner {
    scale: Tuning,
    /// One for each port.
    sysex: Box<[SysExTuning]>,
    client: Option<MtsEsp>,
    /// The channel that SysEx retuned last. `Scale Pull` uses its scale for all voices.
    retuned_channel: u8,
    pull_scale_is_stale: bool,
}

impl Default for Tuner {
    fn default() -> Self {
        Self {
            scale: Tuning::default(),
            sysex: (0..PORTS).map(|_| SysExTuning::default()).collect(),
            client: None,
            retuned_channel: 0,
            pull_scale_is_stale: false,
        }
    }
}

impl Tuner {
    /// Octaves above 440 Hz, or `None` for a key that has no pitch.
    pub fn key_octaves(&self, note: Note, controllers: &Controllers) -> Option<f64> {
        match self.master() {
            Some(master) => master.key_octaves(channel_for_master(note, controllers), note.key),
            None => self.own_key_octaves(note.channel, note.key),
        }
    }

    pub fn mark_pull_scale_stale(&mut self) {
        self.pull_scale_is_stale = true;
    }

    fn own_key_octaves(&self, channel: u8, key: u8) -> Option<f64> {
        let (port, index) = port_and_index(channel);
        (self.sysex[usize::from(port)].key_octaves(index, key)).or(self.scale.key_octaves(key))
    }

    fn master(&self) -> Option<&MtsEsp> {
        self.client.as_ref().filter(|client| client.has_master())
    }

    /// The pitches of all keys, unless they are simply the scale's.
    fn retuned_keys(&self) -> Option<KeyPitches> {
        if let Some(master) = self.master() {
            return Some(master.key_pitches());
        }
        let (port, index) = port_and_index(self.retuned_channel);
        (self.sysex[usize::from(port)].retunes(index)).then(|| {
            std::array::from_fn(|key| self.own_key_octaves(self.retuned_channel, key as u8))
        })
    }
}

/// An MPE member channel only identifies a note, so the master is not asked for that channel's
/// tuning.
fn channel_for_master(note: Note, controllers: &Controllers) -> Option<u8> {
    (!controllers.is_member(note.channel)).then_some(note.channel % CHANNELS_PER_PORT)
}

impl Engine {
    /// Takes a scale, and forgets all tuning that came by SysEx.
    pub fn set_tuning(&mut self, tuning: &Tuning) {
        self.tuner.scale.copy_from(tuning);
        self.tuner.sysex.iter_mut().for_each(SysExTuning::clear);
        self.controllers.clear_master_tuning();
        self.tuner.mark_pull_scale_stale();
        self.retune(|_| true);
    }

    /// From now on, follows a master whenever this client finds one.
    pub fn follow_master(&mut self, client: Option<MtsEsp>) {
        self.tuner.client = client;
    }

    /// Whether a note-on would sound: its key has a pitch, and no master filters it out.
    pub fn would_sound(&self, note: Note) -> bool {
        self.sounding_octaves(note).is_some()
    }

    /// The pitch of the note's key, if a note-on would sound.
    pub(super) fn sounding_octaves(&self, note: Note) -> Option<f64> {
        let channel = channel_for_master(note, &self.controllers);
        if (self.tuner.master()).is_some_and(|master| master.filters(channel, note.key)) {
            return None;
        }
        self.tuner.key_octaves(note, &self.controllers)
    }

    pub(super) fn pitch_to_strike(&mut self, note: Note) -> Option<f64> {
        self.poll_master();
        self.sounding_octaves(note)
    }

    pub(super) fn tuning_in_force(&self) -> (TuningInForce, ShortName) {
        let by_sysex = self.tuner.sysex.iter().find(|it| it.is_in_force());
        match (self.tuner.master(), by_sysex) {
            (Some(master), _) => (TuningInForce::Master, master.scale_name()),
            (None, Some(sysex)) => (TuningInForce::SysEx, sysex.name()),
            _ if self.controllers.has_master_tuning() => (TuningInForce::SysEx, ShortName::new()),
            _ => (TuningInForce::Scale, ShortName::new()),
        }
    }

    pub(super) fn receive_retuning(&mut self, port: u8, retuning: &Retuning) {
        let indices = self.tuner.sysex[usize::from(port)].receive(retuning);
        let channels = ChannelSet::of(port, |index| indices >> index & 1 == 1);
        self.mark_retuned(channels);
        if retuning.moves_sounding_notes {
            self.retune(|note| channels.contains(note.channel) && retuning.covers(note.key));
        }
    }

    pub(super) fn select_tuning(&mut self, channels: ChannelSet, program: Program) {
        for (port, index) in channels.iter().map(port_and_index) {
            self.tuner.sysex[usize::from(port)].select(index, program);
        }
        self.mark_retuned(channels);
        self.retune(|note| channels.contains(note.channel));
    }

    pub(super) fn clear_sysex_tuning(&mut self, port: u8) {
        self.tuner.sysex[usize::from(port)].reset();
        self.tuner.mark_pull_scale_stale();
        self.retune(|note| port_and_index(note.channel).0 == port);
    }

    /// Before each stretch of samples. However many messages came, the scale is worked out once.
    pub(super) fn follow_tuner(&mut self) {
        self.poll_master();
        if std::mem::take(&mut self.tuner.pull_scale_is_stale) {
            match self.tuner.retuned_keys() {
                Some(keys) => self.setup.tuning.set_keys(&keys),
                None => self.setup.tuning.copy_from(&self.tuner.scale),
            }
            self.setup.mark_tables_changed();
        }
    }

    fn poll_master(&mut self) {
        if self.tuner.client.as_mut().is_some_and(MtsEsp::poll) {
            self.controllers.ignores_master_tuning = self.tuner.master().is_some();
            self.tuner.mark_pull_scale_stale();
            self.retune(|_| true);
        }
    }

    fn mark_retuned(&mut self, channels: ChannelSet) {
        if let Some(first) = channels.iter().next() {
            self.tuner.retuned_channel = first;
            self.tuner.mark_pull_scale_stale();
        }
    }

    /// A key that has lost its pitch keeps the old one until it ends.
    fn retune(&mut self, is_moved: impl Fn(Note) -> bool) {
        let all = self.notes.played().chain([&mut self.drone.played]);
        for played in all.filter(|played| is_moved(played.note)) {
            if let Some(octaves) = self.tuner.key_octaves(played.note, &self.controllers) {
                played.key_octaves = octaves;
            }
        }
        self.setup.revision += 1;
    }
}
