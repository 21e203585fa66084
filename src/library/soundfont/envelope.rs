//! A zone's volume envelope and modulation envelope.

use super::generator::stage::*;
use super::generator::{MOD_ENVELOPE, SHORTEST_TIME, VOLUME_ENVELOPE};
use super::modulator::convex;
use super::voice::Voice;
use crate::library::fit::Note;
use crate::library::number::gain_of_decibels;
use crate::model::LevelEnvelope;

/// The volume envelope's whole range. A decay or release time is for a fall of this much.
const RANGE_DECIBELS: f32 = 96.0;
/// A quicker release would click.
const SHORTEST_RELEASE_SECONDS: f32 = 1.0 / 64.0;

fn seconds(voice: &Voice, envelope: usize, stage: usize, note: Note) -> f32 {
    let per_key = match stage {
        HOLD => voice.value(envelope + KEY_TO_HOLD, note),
        DECAY => voice.value(envelope + KEY_TO_DECAY, note),
        _ => 0.0,
    };
    let timecents = voice.value(envelope + stage, note) + per_key * (60.0 - voice.played(note).key);
    if timecents <= SHORTEST_TIME.into() && matches!(stage, DELAY | HOLD) {
        return 0.0;
    }
    let longest = if matches!(stage, DELAY | HOLD) {
        5000.0
    } else {
        8000.0
    };
    (timecents.clamp(SHORTEST_TIME.into(), longest) / 1200.0).exp2()
}

/// How far the sustain lies below the peak, from 0 to 1.
fn sustain_drop(voice: &Voice, envelope: usize, note: Note) -> f32 {
    (voice.value(envelope + SUSTAIN, note) / 1000.0).clamp(0.0, 1.0)
}

pub fn level_envelope(voice: &Voice) -> LevelEnvelope {
    let time = |stage, note| seconds(voice, VOLUME_ENVELOPE, stage, note);
    let (area, to_60_decibels) = (&voice.area, 60.0 / RANGE_DECIBELS);
    let drop = sustain_drop(voice, VOLUME_ENVELOPE, area.typical());
    LevelEnvelope {
        delay: area.stage_time(|note| time(DELAY, note)),
        attack: area.stage_time(|note| time(ATTACK, note)),
        hold: area.stage_time(|note| time(HOLD, note)),
        decay: area.stage_time(|note| time(DECAY, note) * to_60_decibels),
        sustain: if drop < 1.0 {
            gain_of_decibels(-RANGE_DECIBELS * drop)
        } else {
            0.0
        },
        release: area
            .stage_time(|note| time(RELEASE, note).max(SHORTEST_RELEASE_SECONDS) * to_60_decibels),
    }
}

/// What the modulation envelope adds through the generator `depth`, `elapsed` seconds after the strike.
pub fn cents_at(voice: &Voice, depth: usize, elapsed: f32, note: Note) -> f32 {
    let depth = voice.value(depth, note).clamp(-12_000.0, 12_000.0);
    if depth == 0.0 {
        return 0.0;
    }
    let [delay, attack, hold, decay] =
        [DELAY, ATTACK, HOLD, DECAY].map(|it| seconds(voice, MOD_ENVELOPE, it, note));
    let level = if elapsed < delay + attack {
        convex((elapsed - delay).max(0.0) / attack)
    } else {
        let decayed = (elapsed - delay - attack - hold).max(0.0) / decay;
        1.0 - decayed.min(sustain_drop(voice, MOD_ENVELOPE, note))
    };
    depth * level
}
