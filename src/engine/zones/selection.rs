//! Finds the zones that a strike or a release starts. It reads only the zones on the note's key.

use arrayvec::ArrayVec;

use super::play::ZonePlay;
use super::voice_zones::{SideZone, VoiceZones};
use crate::dsp::seeded_bipolar;
use crate::engine::setup::Setup;
use crate::model::{Instrument, MAX_ZONES, Trigger};
use crate::patch::{Param, Switch};

const MOST: usize = VoiceZones::MOST_AT_ONCE;

/// Keeps the draw of a random take apart from the note's other random values.
const TAKE_SEED: u64 = 0x7a6b << 48;

/// A note, as far as it chooses zones.
#[derive(Clone, Copy)]
pub struct Strike {
    pub key: u8,
    /// The key's pitch in the tuning, in octaves above 440 Hz.
    pub key_octaves: f64,
    pub velocity: f32,
    pub seed: u64,
}

#[derive(Clone, Copy)]
pub enum Cause {
    Attack {
        is_other_key_down: bool,
    },
    /// The key has lifted, or the note is released, or both at once if no pedal holds it.
    Release {
        is_lifted: bool,
        is_released: bool,
        held_seconds: f32,
    },
}

#[derive(Default)]
pub struct Selection {
    /// After an attack there is at least one, even if it is silent.
    pub voices: ArrayVec<VoiceZones, MOST>,
    /// The side and the choke group of each zone that was started.
    pub choke_groups: ArrayVec<(usize, u32), { 2 * MOST }>,
    /// Whether a zone was started that sounds only in legato.
    pub has_legato_zone: bool,
    /// Whether a side has an instrument, but no zone for this note.
    pub lacks_zone: bool,
}

pub struct Selector {
    /// For each side and zone, how far its round robin has come.
    turns: [Box<[u8]>; 2],
    /// The revision of the recordings that `turns` are for.
    revision: Option<u64>,
}

impl Selector {
    pub fn new() -> Self {
        Self {
            // Not zeros, so that the memory is written now and not on the audio thread.
            turns: [(); 2].map(|()| vec![1; MAX_ZONES].into()),
            revision: None,
        }
    }

    /// Starts every round robin from its first take.
    pub fn reset(&mut self) {
        self.revision = None;
    }

    pub fn select(&mut self, strike: Strike, cause: Cause, setup: &Setup) -> Selection {
        let is_attack = matches!(cause, Cause::Attack { .. });
        let mut selection = Selection::default();
        selection
            .voices
            .extend(is_attack.then_some(VoiceZones::PLAIN));
        for (side, instrument) in setup.instruments().into_iter().enumerate() {
            if let Some(instrument) = instrument.filter(|it| it.has_articulations()) {
                self.add_side(&mut selection, (side, instrument), strike, cause, setup);
            }
        }
        selection
    }

    fn add_side(
        &mut self,
        selection: &mut Selection,
        (side, instrument): (usize, &Instrument),
        strike: Strike,
        cause: Cause,
        setup: &Setup,
    ) {
        if self.revision.replace(setup.recordings_revision) != Some(setup.recordings_revision) {
            self.turns.iter_mut().for_each(|turns| turns.fill(0));
        }
        let follows_library = setup.patch.choice::<Switch>(Param::FollowLibrary) == Switch::On;
        let key = zone_key(instrument, strike, setup);
        let velocity = (strike.velocity * 127.0).round().max(1.0) as u8;
        let draw = (0.5 + 0.5 * seeded_bipolar(strike.seed ^ TAKE_SEED)) as f32;
        let (draw, mut count) = (draw.min(1f32.next_down()), 0);
        for &index in instrument.zones_on_key(key) {
            let zone = &instrument.zones()[usize::from(index)];
            let Some(it) = &zone.articulation else {
                continue;
            };
            let Some(trigger_db) = cause.triggers(it.trigger) else {
                continue;
            };
            // The turn passes at any velocity, so that takes whose ranges differ stay in step.
            let turn = &mut self.turns[side][usize::from(index)];
            let is_turn = *turn == it.round_robin.position;
            *turn = (*turn + 1) % it.round_robin.length;
            if !(is_turn
                && zone.velocities.contains(&velocity)
                && (it.random[0]..it.random[1]).contains(&draw))
            {
                continue;
            }
            if it.choke.group != 0 && !selection.choke_groups.contains(&(side, it.choke.group)) {
                // Full only past the limit of zones that sound.
                let _ = selection.choke_groups.try_push((side, it.choke.group));
            }
            let mut play =
                ZonePlay::new(index, (zone, it), (key, strike.velocity), follows_library);
            play.other_gain *= 10f32.powf(trigger_db.max(-200.0) / 20.0);
            if play.other_gain > 0.0 {
                selection.has_legato_zone |= it.trigger == Trigger::Legato;
                selection.put(count, side, play, cause);
                count += 1;
                if count == MOST {
                    // The round robins of the zones that are left do not advance.
                    break;
                }
            }
        }
        selection.lacks_zone |= count == 0 && !instrument.has_plain_zones();
    }
}

impl Selection {
    fn put(&mut self, index: usize, side: usize, play: ZonePlay, cause: Cause) {
        if index == self.voices.len() {
            let first = match cause {
                Cause::Attack { .. } => 0,
                Cause::Release { .. } => MOST,
            };
            self.voices.push(VoiceZones {
                number: (first + index) as u8,
                sides: [SideZone::Silent; 2],
            });
        }
        self.voices[index].sides[side] = SideZone::Articulated(play);
    }
}

impl Cause {
    /// If it starts zones with this trigger, their gain in decibels.
    fn triggers(self, trigger: Trigger) -> Option<f32> {
        match (self, trigger) {
            (Self::Attack { .. }, Trigger::Attack) => Some(0.0),
            (Self::Attack { is_other_key_down }, Trigger::First | Trigger::Legato) => {
                (is_other_key_down == (trigger == Trigger::Legato)).then_some(0.0)
            }
            (
                Self::Release {
                    is_lifted,
                    is_released,
                    held_seconds,
                },
                Trigger::Release {
                    decibels_per_second,
                    waits_for_pedal,
                },
            ) => (if waits_for_pedal {
                is_released
            } else {
                is_lifted
            })
            .then_some(-decibels_per_second * held_seconds),
            _ => None,
        }
    }
}

/// The key whose zones play, which is past 127 if there is none. Where the zones follow the keys in
/// pitch it is the key nearest to the note's pitch, so that a tuning transposes no recording far.
fn zone_key(instrument: &Instrument, strike: Strike, setup: &Setup) -> u8 {
    let value = |param| setup.patch.value(param);
    let octaves =
        (value(Param::Frequency) / 440.0).log2() + value(Param::KeyTrack) * strike.key_octaves;
    let [by_key, by_pitch] = [strike.key.into(), 69.0 + 12.0 * octaves].map(|key: f64| {
        u8::try_from((key + setup.resolved.transpose_semitones).round() as i32).unwrap_or(u8::MAX)
    });
    let is_melodic = |key| {
        let zone = &instrument.zones()[usize::from(*instrument.zones_on_key(key).first()?)];
        let tracks_keys = (zone.articulation.as_ref()).is_none_or(|it| it.key_tracking == 1.0);
        Some(tracks_keys && zone.recording.is_pitched)
    };
    match (is_melodic(by_key), is_melodic(by_pitch)) {
        (Some(true) | None, Some(true)) => by_pitch,
        _ => by_key,
    }
}
