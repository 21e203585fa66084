//! Starts the voices of a note: one for each zone that sounds.

use super::Notes;
use crate::engine::event::Note;
use crate::engine::setup::Setup;
use crate::engine::voice::{Context, Hold, Played, Role, Voice, restrike};
use crate::engine::zones::{Cause, Selection, VoiceZones};
use crate::patch::VoiceMode;

impl Notes {
    /// Also stops the zones that the chosen ones choke.
    pub(super) fn select(&mut self, played: &Played, cause: Cause, setup: &Setup) -> Selection {
        let selection = self.selector.select(played.strike(), cause, setup);
        for &(side, group) in &selection.choke_groups {
            self.counted().for_each(|voice| voice.choke(side, group));
        }
        selection
    }

    pub(super) fn strike_new(
        &mut self,
        played: Played,
        selection: &Selection,
        glide_from: Option<f64>,
        context: &mut Context,
    ) {
        for &zones in &selection.voices {
            self.strike_new_voice(played.with_zones(zones), glide_from, context);
        }
    }

    /// In `Poly`, each voice of the new note meets the voices of `old` that have its number.
    pub(super) fn strike_again(
        &mut self,
        old: Note,
        played: Played,
        selection: &Selection,
        context: &mut Context,
    ) {
        if (self.counted()).any(|voice| voice.played.note == old && voice.role == Role::Main) {
            self.pool.report_ended(old);
        }
        let (voices, setup) = (&mut self.pool.voices, context.setup);
        restrike::leave_unmatched(voices, old, played, selection.voices.len(), setup);
        // The seed of each voice that is still to be started.
        let mut seeds = [None; VoiceZones::MOST_AT_ONCE];
        for (&zones, seed) in selection.voices.iter().zip(&mut seeds) {
            let mut played = played.with_zones(zones);
            if !restrike::strike_again(voices, old, &mut played, setup) {
                *seed = Some(played.seed);
            }
        }
        for (&zones, seed) in selection.voices.iter().zip(seeds) {
            if let Some(seed) = seed {
                let mut played = played.with_zones(zones);
                played.seed = seed;
                self.strike_new_voice(played, None, context);
            }
        }
    }

    fn strike_new_voice(&mut self, played: Played, glide_from: Option<f64>, context: &mut Context) {
        let is_main = played.zones.number == 0;
        if is_main {
            self.steal_down_to(context.setup.voice_limit() - 1, context.setup);
        }
        self.make_room(played.serial);
        match self.pool.acquire(context) {
            Some(_) => {
                restrike::strike_last(&mut self.pool.voices, played, glide_from, context.setup)
            }
            None if is_main => self.pool.report_ended(played.note),
            None => {}
        }
    }

    /// In `Mono` and `Legato`, gives the voices of the note `old_serial` to another. `Legato` joins
    /// overlapping notes and glides only between them, unless the library has samples for that.
    pub(super) fn hand_over(
        &mut self,
        old_serial: u64,
        played: Played,
        selection: &Selection,
        context: &mut Context,
    ) {
        let setup = context.setup;
        let is_old = |voice: &&mut Voice| voice.played.serial == old_serial;
        let Some(main) = self.notes().find(is_old) else {
            return self.strike_new(played, selection, None, context);
        };
        let is_legato = setup.voice_mode() == VoiceMode::Legato;
        let overlaps = is_legato && main.hold == Hold::Key;
        let glide_from = (overlaps || !is_legato).then(|| main.key_pitch_octaves());
        let has_zones = main.played.zones.is_articulated() || !selection.voices[0].is_articulated();
        if overlaps && has_zones && !selection.has_legato_zone && !selection.lacks_zone {
            for voice in self.counted().filter(is_old) {
                let role = voice.role;
                voice.take_note(played.with_zones(voice.played.zones), glide_from);
                voice.role = role;
            }
            return;
        }

        main.take_note(played.with_zones(selection.voices[0]), glide_from);
        main.strike(setup);
        for &zones in &selection.voices[1..] {
            let has_number = |voice: &&mut Voice| voice.played.zones.number == zones.number;
            let companion = self.counted().filter(is_old).find(has_number);
            if let Some(voice) = companion {
                voice.take_note(played.with_zones(zones), glide_from);
                voice.strike(setup);
            } else {
                self.strike_new_voice(played.with_zones(zones), glide_from, context);
            }
        }
        (self.counted().filter(is_old))
            .filter(|voice| !voice.played.zones.is_release())
            .for_each(Voice::fade);
    }

    /// Starts the release samples of each note whose key has just lifted or that was just released.
    pub(super) fn start_release_samples(&mut self, context: &mut Context) {
        let setup = context.setup;
        let is_due = |voice: &&mut Box<Voice>| voice.pending_release.is_due();
        while let Some(voice) = self.pool.voices.iter_mut().find(is_due) {
            let (played, pending) = (voice.played, voice.pending_release);
            let cause = Cause::Release {
                is_lifted: pending.is_lifted,
                is_released: pending.is_released,
                held_seconds: ((setup.clock.now - voice.strike_order.0) as f64 / setup.sample_rate)
                    as f32,
            };
            if voice.hold != Hold::Fading {
                for zones in self.select(&played, cause, setup).voices {
                    self.make_room(played.serial);
                    if let Some(voice) = self.pool.acquire(context) {
                        voice.take_note(played.with_zones(zones), None);
                        voice.strike(setup);
                        voice.release();
                        // It is no new strike to the modulation that follows the newest note.
                        voice.strike_order = (0, 0);
                    }
                }
            }
            // Only now, since the pool keeps a finished voice for as long as this is due.
            if let Some(voice) = self.pool.voices.iter_mut().find(is_due) {
                voice.pending_release = Default::default();
            }
        }
    }
}
