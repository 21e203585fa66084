//! Sixteen channels, with their MPE zones and what SysEx sets for them all.

use super::channel::{Channel, Gestures, SOSTENUTO, SUSTAIN};
use super::mpe_zones::MpeZones;
use super::rpn::{self, DATA_COARSE, Registered};
use super::{CHANNELS_PER_PORT, ChannelSet, NoteCommand};

/// The parameters that a controller's own messages can overrule. Whichever came last holds.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Preferences {
    pub is_mpe: bool,
    pub bend_semitones: f64,
    pub member_bend_semitones: f64,
}

/// Master volume, balance and tuning.
#[derive(Clone, Copy)]
pub struct Master {
    /// 0 to 1, on the curve of CC 7.
    pub volume: f64,
    pub pan: f64,
    pub fine_semitones: f64,
    pub coarse_semitones: f64,
}

impl Master {
    const NEUTRAL: Self = Self {
        volume: 1.0,
        pan: 0.0,
        fine_semitones: 0.0,
        coarse_semitones: 0.0,
    };

    pub(super) fn semitones(self) -> f64 {
        self.fine_semitones + self.coarse_semitones
    }

    pub(super) fn gestures(self) -> Gestures {
        Gestures {
            semitones: self.semitones(),
            gain: self.volume.powi(2),
            pan: self.pan,
            ..Gestures::NONE
        }
    }
}

pub struct Port {
    number: u8,
    channels: [Channel; CHANNELS_PER_PORT as usize],
    pub zones: MpeZones,
    pub master: Master,
    preferences: Preferences,
}

impl Port {
    pub fn new(number: u8, preferences: Preferences) -> Self {
        Self {
            number,
            channels: Default::default(),
            zones: MpeZones::default_layout(preferences.is_mpe),
            master: Master::NEUTRAL,
            preferences,
        }
    }

    pub fn configure(&mut self, preferences: Preferences) {
        let before = std::mem::replace(&mut self.preferences, preferences);
        // Switching `MPE` on leaves a zone that the controller has laid out as it is.
        if preferences.is_mpe != before.is_mpe && !(preferences.is_mpe && self.zones.has_members())
        {
            self.zones = MpeZones::default_layout(preferences.is_mpe);
        }
        if preferences.member_bend_semitones != before.member_bend_semitones {
            self.zones.forget_bend_ranges();
        }
        if preferences.bend_semitones != before.bend_semitones {
            (self.channels.iter_mut()).for_each(|channel| channel.bend_range = None);
        }
    }

    pub fn reset_performance(&mut self) {
        self.channels
            .iter_mut()
            .for_each(Channel::reset_performance);
    }

    pub fn control_change(&mut self, index: u8, number: u8, value: u8) -> Option<NoteCommand> {
        let reach = self.set_of(|it| it == index || self.zones.manager_of(it) == Some(index));
        let channel = self.channel_mut(index);
        let was_down = channel.is_down(number);
        channel.receive(number, value);
        Some(match number {
            SOSTENUTO if channel.is_down(number) && !was_down => NoteCommand::Capture(reach),
            SUSTAIN | SOSTENUTO => NoteCommand::CheckPedals,
            6 | 38 | 96..=101 => {
                let parameter = channel.selection.receive(number, value)?;
                self.enter_data(index, reach, parameter, number, value)?
            }
            120 => NoteCommand::Silence(reach),
            121 => {
                (reach.indices()).for_each(|index| self.channel_mut(index).reset_controllers());
                NoteCommand::ForgetPressure(reach)
            }
            123..=127 => NoteCommand::LiftKeys(reach),
            _ => return None,
        })
    }

    pub fn gestures(&self, index: u8) -> Gestures {
        self.channel(index).gestures(self.bend_semitones(index))
    }

    pub fn channel(&self, index: u8) -> &Channel {
        &self.channels[usize::from(index)]
    }

    pub fn channel_mut(&mut self, index: u8) -> &mut Channel {
        &mut self.channels[usize::from(index)]
    }

    fn enter_data(
        &mut self,
        index: u8,
        reach: ChannelSet,
        parameter: Registered,
        number: u8,
        value: u8,
    ) -> Option<NoteCommand> {
        let cents_before = (self.bend_semitones(index) * 100.0).round() as u16;
        let channel = &mut self.channels[usize::from(index)];
        match parameter {
            Registered::BendRange => {
                let cents = rpn::enter_bend_range_cents(cents_before, number, value);
                let range = (self.zones.bend_range_mut(index)).unwrap_or(&mut channel.bend_range);
                *range = Some(f64::from(cents) / 100.0);
            }
            Registered::FineTuning => channel.tuning.enter_fine(number, value),
            Registered::CoarseTuning => channel.tuning.enter_coarse(number, value),
            Registered::TuningBank => channel.tuning.enter_bank(number, value),
            Registered::TuningProgram => {
                let program = channel.tuning.enter_program(number, value)?;
                return Some(NoteCommand::SelectTuning(reach, program));
            }
            Registered::MpeZone if number == DATA_COARSE => return self.lay_out_zone(index, value),
            Registered::MpeZone => {}
        }
        None
    }

    /// The zone's bend ranges return to their defaults. A channel that changes its role starts
    /// afresh, or the notes and pedals of its old role could stick.
    fn lay_out_zone(&mut self, manager: u8, members: u8) -> Option<NoteCommand> {
        let before = self.zones;
        self.zones = before.configured(manager, members)?;
        self.channel_mut(manager).bend_range = None;
        let changed = self.set_of(|it| before.manager_of(it) != self.zones.manager_of(it));
        for index in changed.indices().filter(|&index| index != manager) {
            *self.channel_mut(index) = Channel::default();
        }
        Some(NoteCommand::Silence(changed))
    }

    fn bend_semitones(&self, index: u8) -> f64 {
        match self.zones.bend_range(index) {
            Some(of_zone) => of_zone.unwrap_or(self.preferences.member_bend_semitones),
            None => (self.channel(index).bend_range).unwrap_or(self.preferences.bend_semitones),
        }
    }

    fn set_of(&self, has_index: impl Fn(u8) -> bool) -> ChannelSet {
        ChannelSet::of(self.number, has_index)
    }
}
