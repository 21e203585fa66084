//! How notes end: keys that lift, pedals that hold them, and the messages that silence them.

use super::Notes;
use crate::engine::controllers::NoteCommand;
use crate::engine::event::{Expression, Note, Pattern, USUAL_RELEASE_VELOCITY};
use crate::engine::voice::{Context, Hold, Role, Voice};
use crate::engine::zones::Cause;
use crate::patch::{Param, Pedal};

impl Notes {
    /// Tells whether it lifts the key, which it does unless it belongs to an earlier strike.
    pub fn note_off(&mut self, notes: Pattern, velocity: f64, context: &mut Context) -> bool {
        let is_for_earlier = self.overlaps.take_note_off(notes, context.setup.clock.now);
        if is_for_earlier {
            self.end_earlier_strikes(notes, context);
        } else {
            self.lift_keys(|note| notes.matches(note), velocity, context);
        }
        !is_for_earlier
    }

    /// Lifts the key for the earlier strikes only, which a pedal may still hold. The latest strike
    /// stays down.
    pub fn end_earlier_strikes(&mut self, notes: Pattern, context: &mut Context) {
        for voice in self.earlier_strikes() {
            if voice.hold == Hold::Key && notes.matches(voice.played.note) {
                voice.hold = Hold::Pedal;
            }
        }
        self.check_pedals(context);
    }

    /// In `Mono` and `Legato`, the latest key that is still down takes over, whatever the pedals
    /// do.
    pub(super) fn lift_keys(
        &mut self,
        is_lifted: impl Fn(Note) -> bool,
        velocity: f64,
        context: &mut Context,
    ) {
        self.overlaps.lift(&is_lifted);
        self.forget_waiting(&is_lifted);
        let is_lifting =
            |voice: &&mut Voice| voice.hold == Hold::Key && is_lifted(voice.played.note);
        let lifting = (self.notes().find(is_lifting)).map(|it| (it.played.note, it.played.serial));
        if let Some((note, serial)) = lifting
            && let Some(earlier) = self.waiting.pop()
        {
            let cause = Cause::Attack {
                is_other_key_down: true,
            };
            let selection = self.select(&earlier, cause, context.setup);
            self.hand_over(serial, earlier, &selection, context);
            self.last_key_octaves = Some(earlier.key_octaves);
            self.pool.report_ended(note);
        }
        for voice in self.counted().filter(is_lifting) {
            voice.played.lift(velocity, context.controllers);
            voice.hold = Hold::Pedal;
            voice.pending_release.is_lifted = voice.role == Role::Main;
        }
        self.check_pedals(context);
    }

    pub fn silence(&mut self, is_silenced: impl Fn(Note) -> bool) {
        self.overlaps.lift(&is_silenced);
        self.forget_waiting(&is_silenced);
        self.counted()
            .filter(|voice| is_silenced(voice.played.note))
            .for_each(Voice::fade);
        self.pool.retire_finished();
    }

    pub fn apply_command(&mut self, command: NoteCommand, context: &mut Context) {
        match command {
            NoteCommand::CheckPedals | NoteCommand::SelectTuning(..) => {}
            NoteCommand::Capture(channels) => {
                for voice in self
                    .counted()
                    .filter(|voice| channels.contains(voice.played.note.channel))
                {
                    voice.is_captured |= voice.hold == Hold::Key && !voice.played.note.is_step();
                }
            }
            NoteCommand::LiftKeys(channels) => {
                let velocity = USUAL_RELEASE_VELOCITY.into();
                self.lift_keys(|note| channels.contains(note.channel), velocity, context);
            }
            NoteCommand::Silence(channels) => self.silence(|note| channels.contains(note.channel)),
            NoteCommand::ForgetPressure(channels) => self.express(
                |note| channels.contains(note.channel),
                Expression::Pressure,
                0.0,
            ),
        }
        self.check_pedals(context);
    }

    /// Releases each voice whose key is up and that no pedal holds, as slowly as a half pedal says.
    pub(super) fn check_pedals(&mut self, context: &mut Context) {
        let (pedal, controllers) = (
            context.setup.patch.choice(Param::Pedal),
            context.controllers,
        );
        for voice in self.counted() {
            let channel = voice.played.note.channel;
            voice.is_captured &= controllers.sostenuto_is_down(channel);
            if voice.hold == Hold::Key || voice.hold == Hold::Pedal && voice.is_captured {
                continue;
            }
            let (depth, is_held) = match pedal {
                // The pedal holds the arpeggio's keys, not its notes.
                _ if voice.played.note.is_step() => (0.0, false),
                Pedal::Switch => (0.0, controllers.sustain_is_down(channel)),
                Pedal::Continuous => {
                    let depth = controllers.sustain_depth(channel);
                    (depth, depth == 1.0)
                }
            };
            if depth != voice.pedal_depth() {
                voice.set_pedal_depth(depth);
            }
            if voice.hold == Hold::Pedal && !is_held {
                voice.release();
                voice.pending_release.is_released = voice.role == Role::Main;
            }
        }
        self.start_release_samples(context);
        self.pool.retire_finished();
    }
}
