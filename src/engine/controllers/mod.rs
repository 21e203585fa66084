//! The rules of MIDI controllers: what each message does to a channel, and how that reaches a note.
//!
//! A channel's number is 16 × its port + its index in the port. A plugin has only the first port.

mod channel;
mod command;
mod mpe_zones;
mod port;
mod rpn;

pub use channel::Gestures;
pub use command::{ChannelSet, NoteCommand};
pub use port::{Master, Preferences};

use crate::patch::Pedal;
use channel::Channel;
use port::Port;

pub const CHANNELS_PER_PORT: u8 = 16;

/// So many that every `u8` is a channel.
pub const PORTS: u8 = 16;

/// The port of a channel, and its index in that port.
pub fn port_and_index(channel: u8) -> (u8, u8) {
    (channel / CHANNELS_PER_PORT, channel % CHANNELS_PER_PORT)
}

pub struct Controllers {
    ports: Box<[Port]>,
    preferences: Preferences,
    /// An MTS-ESP master outranks the master tuning of SysEx.
    pub ignores_master_tuning: bool,
}

impl Default for Controllers {
    fn default() -> Self {
        let preferences = Preferences::default();
        Self {
            ports: (0..PORTS).map(|it| Port::new(it, preferences)).collect(),
            preferences,
            ignores_master_tuning: false,
        }
    }
}

impl Controllers {
    pub fn configure(&mut self, preferences: Preferences) {
        if preferences != self.preferences {
            self.preferences = preferences;
            (self.ports.iter_mut()).for_each(|port| port.configure(preferences));
        }
    }

    /// Resets what a player holds or moves, such as pedals and wheels. What a controller sends only
    /// once stays: RPNs, MPE zones, volume, pan and the master settings.
    pub fn reset_performance(&mut self) {
        self.ports.iter_mut().for_each(Port::reset_performance);
    }

    /// Forgets everything that a port was ever sent.
    pub fn reset_port(&mut self, port: u8) {
        self.ports[usize::from(port)] = Port::new(port, self.preferences);
    }

    pub fn master_mut(&mut self, port: u8) -> &mut Master {
        &mut self.ports[usize::from(port)].master
    }

    pub fn has_master_tuning(&self) -> bool {
        (self.ports.iter()).any(|port| port.master.semitones() != 0.0)
    }

    pub fn clear_master_tuning(&mut self) {
        for Port { master, .. } in &mut self.ports {
            (master.fine_semitones, master.coarse_semitones) = (0.0, 0.0);
        }
    }

    pub fn bend(&mut self, channel: u8, value: u16) {
        self.channel_mut(channel).bend = (f64::from(value.min(16_383)) - 8192.0) / 8192.0;
    }

    pub fn press(&mut self, channel: u8, pressure: f32) {
        self.channel_mut(channel).pressure = pressure.clamp(0.0, 1.0).into();
    }

    pub fn control_change(&mut self, channel: u8, number: u8, value: u8) -> Option<NoteCommand> {
        let (port, index) = port_and_index(channel);
        self.ports[usize::from(port)].control_change(index, number, value)
    }

    /// Whether a channel is a member of an MPE zone.
    pub fn is_member(&self, channel: u8) -> bool {
        self.manager(channel).is_some()
    }

    /// A controller's last value, from 0 to 1. A member that has had none takes its manager's.
    pub fn controller(&self, channel: u8, number: u8) -> f64 {
        (self.here_and_manager(channel))
            .find_map(|channel| channel.received(number))
            .unwrap_or_else(|| Channel::initial_value(number))
    }

    /// The pitch wheel, from −1 to 1. A member's adds to its manager's.
    pub fn wheel(&self, channel: u8) -> f64 {
        let sum: f64 = self.here_and_manager(channel).map(|it| it.bend).sum();
        sum.clamp(-1.0, 1.0)
    }

    /// A channel's own controllers.
    pub fn own(&self, channel: u8) -> Gestures {
        let (port, index) = self.locate(channel);
        port.gestures(index)
    }

    /// The controls of a note on `channel`: that channel's `own`, combined with those of its MPE
    /// manager.
    pub fn with_manager(&self, channel: u8, own: Gestures) -> Gestures {
        let (port, index) = self.locate(channel);
        let mut master = port.master.gestures();
        if self.ignores_master_tuning {
            master.semitones = 0.0;
        }
        (port.zones.manager_of(index))
            .map_or(own, |manager| own.combined_with(port.gestures(manager)))
            .combined_with(master)
    }

    /// How far the sustain pedal is down, from 0 to 1.
    pub fn sustain_depth(&self, channel: u8) -> f64 {
        (self.here_and_manager(channel))
            .map(|channel| channel.value(channel::SUSTAIN))
            .fold(0.0, f64::max)
    }

    /// How far the sustain pedal of any channel has lifted the dampers, from 0 to 1.
    pub fn damper_lift(&self, pedal: Pedal) -> f32 {
        let lift = |channel| match pedal {
            Pedal::Switch => f32::from(self.sustain_is_down(channel)),
            Pedal::Continuous => self.sustain_depth(channel) as f32,
        };
        (0..CHANNELS_PER_PORT).map(lift).fold(0.0, f32::max)
    }

    pub fn sustain_is_down(&self, channel: u8) -> bool {
        (self.here_and_manager(channel)).any(|it| it.is_down(channel::SUSTAIN))
    }

    pub fn sostenuto_is_down(&self, channel: u8) -> bool {
        (self.here_and_manager(channel)).any(|it| it.is_down(channel::SOSTENUTO))
    }

    fn here_and_manager(&self, channel: u8) -> impl Iterator<Item = &Channel> {
        let (port, index) = self.locate(channel);
        std::iter::once(port.channel(index)).chain(self.manager(channel))
    }

    fn manager(&self, channel: u8) -> Option<&Channel> {
        let (port, index) = self.locate(channel);
        Some(port.channel(port.zones.manager_of(index)?))
    }

    fn locate(&self, channel: u8) -> (&Port, u8) {
        let (port, index) = port_and_index(channel);
        (&self.ports[usize::from(port)], index)
    }

    fn channel_mut(&mut self, channel: u8) -> &mut Channel {
        let (port, index) = port_and_index(channel);
        self.ports[usize::from(port)].channel_mut(index)
    }
}
