//! Hands each event and SysEx message to the notes, the controllers or the tuner.

use super::Engine;
use crate::engine::controllers::{ChannelSet, NoteCommand, PORTS};
use crate::engine::event::{Event, Note, Pattern, USUAL_RELEASE_VELOCITY};
use crate::engine::sysex::SystemMessage;

const ALL_SOUND_OFF: u8 = 120;

impl Engine {
    pub fn handle(&mut self, event: Event) {
        if !event.is_valid() {
            return;
        }
        self.shared.notify(Some(event), &self.controllers);
        match event {
            Event::NoteOn { note, velocity } if velocity > 0.0 => {
                return self.note_on(note, velocity.min(1.0).into());
            }
            Event::NoteOn { note, .. } => return self.handle(Event::note_off(note)),
            Event::NoteOff { notes, velocity } => {
                let velocity = match velocity.is_nan() {
                    true => USUAL_RELEASE_VELOCITY,
                    false => velocity.clamp(0.0, 1.0),
                };
                let (rules, mut context) = self.notes_and_context();
                if rules.note_off(notes, velocity.into(), &mut context) {
                    let is_lifted = |note| notes.matches(note);
                    (self.arpeggiator.keys).lift(is_lifted, &self.controllers, &mut self.notes);
                }
                return self.check_arpeggio_keys();
            }
            Event::Choke(notes) => {
                let is_choked = |note| notes.matches(note);
                self.arpeggiator.keys.silence(is_choked, &mut self.notes);
                return self.notes.silence(is_choked);
            }
            Event::Expression {
                notes,
                expression,
                value,
            } => {
                let is_addressed = |note| notes.matches(note);
                (self.arpeggiator.keys).express(is_addressed, expression, value, &mut self.notes);
                self.notes.express(is_addressed, expression, value);
            }
            Event::Controller {
                channel,
                number,
                value,
            } => {
                if number == ALL_SOUND_OFF {
                    self.sympathy.clear();
                    self.effects.clear();
                }
                let command = (self.controllers).control_change(channel, number, value.min(127));
                command
                    .into_iter()
                    .for_each(|command| self.apply_command(command));
            }
            Event::Bend { channel, value } => self.controllers.bend(channel, value),
            Event::ChannelPressure { channel, value } => self.controllers.press(channel, value),
            Event::SystemReset => {
                self.sympathy.clear();
                self.effects.clear();
                for port in 0..PORTS {
                    self.apply_command(NoteCommand::Silence(ChannelSet::of(port, |_| true)));
                    self.reset_port(port);
                }
            }
        }
        self.mark_controllers_changed();
    }

    /// Takes one whole message, with or without its `F0` and `F7`. Unknown ones are ignored.
    pub fn handle_sysex(&mut self, port: u8, bytes: &[u8]) {
        let Some(message) = SystemMessage::parse(bytes).filter(|_| port < PORTS) else {
            return;
        };
        self.shared.notify(None, &self.controllers);
        let master = self.controllers.master_mut(port);
        match message {
            SystemMessage::Reset => self.reset_port(port),
            SystemMessage::Volume(volume) => master.volume = volume,
            SystemMessage::Balance(pan) => master.pan = pan,
            SystemMessage::FineTuning { semitones } => master.fine_semitones = semitones,
            SystemMessage::CoarseTuning { semitones } => master.coarse_semitones = semitones,
            SystemMessage::Retuning(retuning) => self.receive_retuning(port, &retuning),
        }
        self.mark_controllers_changed();
    }

    /// For a caller that knows a note-off to belong to the first of two notes on one key.
    pub fn end_earlier_strikes(&mut self, notes: Pattern) {
        let (rules, mut context) = self.notes_and_context();
        rules.end_earlier_strikes(notes, &mut context);
    }

    pub fn is_mpe_member(&self, channel: u8) -> bool {
        self.controllers.is_member(channel)
    }

    /// How many notes have lost their voice to the limit of `Voices` while their key was down.
    pub fn notes_cut_short(&self) -> u64 {
        self.notes.cut_short
    }

    fn note_on(&mut self, note: Note, velocity: f64) {
        match self.is_arpeggio_on().then(|| self.pitch_to_strike(note)) {
            Some(Some(key_octaves)) => self.add_to_arpeggio(note, velocity, key_octaves),
            _ => self.strike(note, velocity),
        }
    }

    pub(super) fn strike(&mut self, note: Note, velocity: f64) {
        let Some(key_octaves) = self.pitch_to_strike(note) else {
            return self.notes.pool.report_ended(note);
        };
        let (notes, mut context) = self.notes_and_context();
        notes.note_on(note, velocity, key_octaves, &mut context);
    }

    fn apply_command(&mut self, command: NoteCommand) {
        if let NoteCommand::SelectTuning(channels, program) = command {
            self.select_tuning(channels, program);
        }
        let (notes, mut context) = self.notes_and_context();
        notes.apply_command(command, &mut context);
        (self.arpeggiator.keys).apply_command(command, &self.controllers, &mut self.notes);
        self.check_arpeggio_keys();
    }

    /// Keys that are down keep sounding, since a song may send its reset just after its first
    /// notes.
    fn reset_port(&mut self, port: u8) {
        self.controllers.reset_port(port);
        self.clear_sysex_tuning(port);
        self.apply_command(NoteCommand::ForgetPressure(ChannelSet::of(port, |_| true)));
    }

    fn mark_controllers_changed(&mut self) {
        self.setup.revision += 1;
        self.setup.clock.last_event = self.setup.clock.now;
    }
}
