//! Which voices end when there are too many.

use super::Notes;
use crate::engine::pool::MOST_HELD_VOICES;
use crate::engine::setup::Setup;
use crate::engine::voice::restrike::MOST_EARLIER_STRIKES;
use crate::engine::voice::{Hold, Role, Voice};
use crate::patch::VoiceMode;

impl Notes {
    /// A released note goes first, then one that only a pedal holds; among equals, the oldest.
    pub(super) fn steal_down_to(&mut self, limit: usize, setup: &Setup) {
        for _ in limit..self.notes().count() {
            self.steal_note(None);
        }
        self.limit_earlier_strikes(setup);
    }

    /// Fades the weakest note other than `spared_serial`, and tells whether there was one.
    fn steal_note(&mut self, spared_serial: Option<u64>) -> bool {
        let others = (self.notes()).filter(|it| Some(it.played.serial) != spared_serial);
        let Some(main) = others.min_by_key(|it| (it.stealing_rank(), it.played.serial)) else {
            return false;
        };
        let (note, serial, was_down) =
            (main.played.note, main.played.serial, main.hold == Hold::Key);
        let belongs = |voice: &&mut Voice| match voice.role {
            Role::Main | Role::Companion => voice.played.serial == serial,
            Role::EarlierStrike => voice.played.note == note,
        };
        self.counted().filter(belongs).for_each(Voice::fade);
        self.cut_short += u64::from(was_down);
        true
    }

    /// Before a voice is started for the note with this serial number. Notes of several zones can
    /// fill the pool before they reach `Voices`. Release samples and earlier strikes then go first.
    pub(super) fn make_room(&mut self, serial: u64) {
        while self.counted().count() > MOST_HELD_VOICES {
            let is_minor =
                |it: &&mut Voice| it.role == Role::EarlierStrike || it.played.zones.is_release();
            let oldest = self.counted().find(is_minor);
            if let Some(voice) = oldest {
                voice.fade();
            } else if !self.steal_note(Some(serial)) {
                break;
            }
        }
    }

    /// Earlier strikes have a limit of their own, so that a restrike costs no other note its voice.
    fn limit_earlier_strikes(&mut self, setup: &Setup) {
        let most_zones = (self
            .earlier_strikes()
            .filter(|it| !it.played.zones.is_release()))
        .fold(1, |most, it| {
            most.max(1 + usize::from(it.played.zones.number))
        });
        let allowed = match setup.voice_mode() {
            VoiceMode::Poly => setup.voice_limit().max(MOST_EARLIER_STRIKES) * most_zones,
            VoiceMode::Mono | VoiceMode::Legato => 0,
        };
        let others = self.counted().count() - self.earlier_strikes().count();
        let room = MOST_HELD_VOICES.saturating_sub(others);
        for _ in allowed.min(room)..self.earlier_strikes().count() {
            let faintest = (self.earlier_strikes()).min_by(|a, b| a.level().total_cmp(&b.level()));
            faintest.into_iter().for_each(Voice::fade);
        }
    }

    /// The voices that count towards `Voices`.
    pub(super) fn notes(&mut self) -> impl Iterator<Item = &mut Voice> {
        self.counted().filter(|voice| voice.role == Role::Main)
    }

    pub(super) fn earlier_strikes(&mut self) -> impl Iterator<Item = &mut Voice> {
        self.counted()
            .filter(|voice| voice.role == Role::EarlierStrike)
    }
}
