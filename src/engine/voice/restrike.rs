//! A key that is struck again while it still rings, in `Poly`.
//!
//! A strike that is as hard as the last or harder takes its voice over. One that is r times as
//! hard, with r below 1, gets a second voice in phase with the first, whose level is multiplied by
//! 1 − r. A fresh note is no weaker than one that has decayed, so the sum never falls. The two
//! voices share their random values and their vibrato, or they would drift apart and cancel.

use super::{Hold, Played, Role, Voice};
use crate::engine::event::Note;
use crate::engine::setup::Setup;
use crate::patch::{Param, Source};

/// A strike within 0.2 dB of the last counts as equal.
const NEARLY_EQUAL: f64 = 0.98;

/// What rings 60 dB below the new strike is not worth a voice.
const NEGLIGIBLE: f64 = 0.001;

/// The most earlier strikes that ring under one note. Past it, the faintest gives up its voice.
pub const MOST_EARLIER_STRIKES: usize = 5;

/// The new strike has `count` voices. Those of the note `old` with higher numbers meet none of them,
/// so they ring on under a softer strike, and are released by any other.
pub fn leave_unmatched(
    voices: &mut [Box<Voice>],
    old: Note,
    played: Played,
    count: usize,
    setup: &Setup,
) {
    for voice in voices {
        if voice.rings_of(old) && usize::from(voice.played.zones.number) >= count {
            if played.velocity >= NEARLY_EQUAL * voice.played.velocity {
                voice.release();
            }
            voice.become_earlier_strike(played, 1.0, setup);
        }
    }
}

/// Hands what rings of the note `old` to a new strike, and tells whether one of those voices plays it.
pub fn strike_again(
    voices: &mut [Box<Voice>],
    old: Note,
    played: &mut Played,
    setup: &Setup,
) -> bool {
    let peak = played.peak(setup.patch.value(Param::Velocity));
    let new_force = force(played, setup);
    let number = played.zones.number;
    let rings = |voice: &Voice| voice.rings_of(old) && voice.played.zones.number == number;
    let share_left = |voice: &Voice| {
        let ratio = new_force / force(&voice.played, setup);
        let has_died = voice.level() < NEGLIGIBLE * peak && !voice.envelope.is_rising();
        if ratio < NEARLY_EQUAL && !has_died {
            voice.share.target().min(1.0 - ratio)
        } else {
            0.0
        }
    };
    let ringing = || (voices.iter().enumerate()).filter(|(_, voice)| rings(voice));
    let faintest = ringing()
        .map(|(index, voice)| (index, share_left(voice), voice.envelope.peak()))
        .min_by(|a, b| (a.1 * a.2).total_cmp(&(b.1 * b.2)));
    let is_full = ringing().count() > MOST_EARLIER_STRIKES;
    let taken = faintest.filter(|it| it.1 == 0.0 || is_full).map(|it| it.0);
    if let Some((_, voice)) = ringing().find(|(_, voice)| share_left(voice) > 0.0) {
        played.seed = voice.played.seed;
    }
    for (index, voice) in voices
        .iter_mut()
        .enumerate()
        .filter(|(_, voice)| rings(voice))
    {
        if taken == Some(index) {
            voice.take_note(*played, Some(voice.key_pitch_octaves()));
            voice.strike(setup);
        } else {
            voice.become_earlier_strike(*played, share_left(voice), setup);
        }
    }
    taken.is_some()
}

/// Strikes the last voice: in phase with what rings of its key, if anything does.
pub fn strike_last(
    voices: &mut [Box<Voice>],
    played: Played,
    glide_from_octaves: Option<f64>,
    setup: &Setup,
) {
    let Some((voice, others)) = voices.split_last_mut() else {
        return;
    };
    // A note on the same key with another ID is matched in phase too, or the two could cancel.
    let rings = |it: &&Voice| {
        let (old, new) = (it.played.note, played.note);
        let is_in_unison =
            (old.channel, old.key) == (new.channel, new.key) && !it.played.has_own_tuning();
        it.hold != Hold::Fading
            && it.played.zones.number == played.zones.number
            && (it.role == Role::EarlierStrike && old == new || is_in_unison)
    };
    match others.iter().map(|it| &**it).rev().find(rings) {
        Some(ringing) if ringing.taken.is_some() => {
            (voice.taken, voice.dynamics) = (ringing.taken, ringing.dynamics);
            voice.controls.clone_from(&ringing.controls);
            voice.sound.copy_from(&ringing.sound);
            voice.take_note(played, Some(ringing.key_pitch_octaves()));
            voice.is_captured = ringing.is_captured;
            voice.strike_in_phase(setup);
        }
        _ => {
            voice.take_note(played, glide_from_octaves);
            voice.strike(setup);
        }
    }
}

/// How hard a strike is: its peak level, times its velocity if that also changes the timbre.
fn force(played: &Played, setup: &Setup) -> f64 {
    let peak = played.peak(setup.patch.value(Param::Velocity));
    let changes_timbre = setup.resolved.matrix.uses(Source::Velocity)
        || setup.content.recordings.iter().any(Option::is_some);
    if changes_timbre {
        peak * played.velocity
    } else {
        peak
    }
}

impl Voice {
    fn rings_of(&self, note: Note) -> bool {
        self.hold != Hold::Fading && self.played.note == note
    }

    /// From now on it follows the key and the expressions of the later note, with its own velocity.
    fn become_earlier_strike(&mut self, later: Played, share: f64, setup: &Setup) {
        let earlier = std::mem::replace(&mut self.played, later);
        self.played.velocity = earlier.velocity;
        self.played.release_velocity = earlier.release_velocity;
        (self.played.serial, self.played.zones) = (earlier.serial, earlier.zones);
        if self.hold == Hold::Pedal {
            self.hold = Hold::Key;
        }
        (self.role, self.needs_timing) = (Role::EarlierStrike, true);
        self.controls.sources.restart_waves(setup);
        self.share
            .lower_to(share, &self.controls.timing(setup).envelope);
    }

    /// Its rank when voices are stolen. A release that the pedal is more than half down on counts as
    /// held by it.
    pub fn stealing_rank(&self) -> Hold {
        match self.hold {
            Hold::Released if self.pedal_depth() > 0.5 => Hold::Pedal,
            hold => hold,
        }
    }
}
