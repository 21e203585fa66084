//! The string of one key: where its partials lie, and how long they ring.

use std::f32::consts::{LN_10, TAU};

use crate::dsp::math::WIDE;
use crate::dsp::{Resonators, seeded_bipolar};
use crate::engine::setup::Setup;
use crate::model::modes::steady_ratio;
use crate::model::{Instrument, Zone, key_of_hertz};
use crate::patch::Param;

/// The time in which a free string falls by 60 dB at 500 Hz. It halves with every two octaves up.
const FREE_SECONDS: f32 = 4.0;
const DAMPED_SECONDS: f32 = 0.12;

/// The level with which a string's fundamental answers a held sine at 100 %. Partial k has 1/√k of it.
const GAIN: f32 = 0.7;

const HIGHEST_HERTZ: f32 = 10_000.0;

/// What a string's tuning follows: the revision of the tables, and some parameters' positions.
pub type Tuning = (u64, [f32; 5]);

pub fn tuning(setup: &Setup) -> Tuning {
    use Param::*;
    let params = [Frequency, KeyTrack, Transpose, Stretch, Morph];
    (
        setup.tables_revision,
        params.map(|it| setup.patch.position(it)),
    )
}

#[derive(Clone, Default)]
pub struct KeyString {
    pub resonators: Resonators,
    pub is_active: bool,
    tuning: Option<Tuning>,
    /// How far the damper was lifted when the resonators were tuned.
    lift: f32,
    partials: [Partial; WIDE],
}

#[derive(Clone, Copy, Default)]
struct Partial {
    turn: [f32; 2],
    /// The part of its level that it loses in a sample, while free.
    loss: f32,
    gain: [f32; 2],
}

impl KeyString {
    /// `lift` is how far the damper is off the string, from 0 to 1.
    pub fn update(&mut self, key: u8, lift: f32, tuning: Tuning, setup: &Setup) {
        self.is_active = self.is_active && self.resonators.flush() || lift > 0.0;
        if !self.is_active {
            return;
        }
        let is_retuned = self.tuning.replace(tuning) != Some(tuning);
        if is_retuned {
            self.partials = partials(key, setup);
        }
        if std::mem::replace(&mut self.lift, lift) != lift || is_retuned {
            let damping = loss(DAMPED_SECONDS, setup) * (1.0 - lift).powi(3);
            for (lane, it) in self.partials.iter().enumerate() {
                // A damper shortens the ring, and leaves the string's coupling as it is.
                let gain = it
                    .gain
                    .map(|gain| gain * lift * it.loss / (it.loss + damping));
                self.resonators.tune(lane, it.turn, it.loss + damping, gain);
            }
        }
    }
}

/// For a fall of 60 dB in `seconds`.
fn loss(seconds: f32, setup: &Setup) -> f32 {
    3.0 * LN_10 / (seconds * setup.sample_rate as f32)
}

/// Those of the key's recording, or else the harmonics, with `Stretch`.
fn partials(key: u8, setup: &Setup) -> [Partial; WIDE] {
    let value = |param| setup.patch.value(param);
    let key_octaves = setup.tuning.key_octaves(key);
    let octaves =
        value(Param::KeyTrack) * key_octaves.unwrap_or(0.0) + value(Param::Transpose) / 12.0;
    let fundamental = (value(Param::Frequency) * octaves.exp2()) as f32;
    let instrument = setup.instruments()[usize::from(value(Param::Morph) > 0.5)];
    let zone = instrument.and_then(|it| zone_near(it, key_of_hertz(fundamental)));
    std::array::from_fn(|index| {
        let (number, stretch) = (index as f32 + 1.0, value(Param::Stretch) as f32);
        let ratio = match zone.filter(|it| index < it.recording.numbered) {
            Some(it) => {
                steady_ratio(&it.recording, index)
                    * it.ratio_scale()
                    * (it.tune_semitones() / 12.0).exp2()
            }
            None => number,
        };
        let hertz =
            fundamental * ratio * ((1.0 + stretch * number * number) / (1.0 + stretch)).sqrt();
        let top = HIGHEST_HERTZ.min(0.45 * setup.sample_rate as f32);
        let gain = f32::from(key_octaves.is_some() && hertz < top) * GAIN / number.sqrt();
        // Each partial answers in a phase of its own, so that many strings add up in power.
        let phase = TAU * seeded_bipolar(u64::from(key) << 8 | index as u64) as f32;
        let radians = TAU * hertz.min(top) / setup.sample_rate as f32;
        Partial {
            turn: [radians.cos(), radians.sin()],
            loss: loss(
                FREE_SECONDS * (500.0 / hertz.clamp(125.0, top)).sqrt(),
                setup,
            ),
            gain: [gain * phase.cos(), gain * phase.sin()],
        }
    })
}

fn zone_near(instrument: &Instrument, key: f32) -> Option<&Zone> {
    let zones = instrument.zones_on_key(key.round() as u8).iter();
    (zones.map(|&it| &instrument.zones()[usize::from(it)]))
        .rfind(|it| it.recording.is_pitched && !it.is_release())
}
