//! An instrument's zone within a preset's zone, as a region.

use super::envelope;
use super::generator::{self, *};
use super::sound::Header;
use super::zones::Zone;
use crate::library::Region;
use crate::library::fit::{self, Area, FILTER_SECONDS, Note, PITCH_SECONDS};
use crate::library::left_out::{self, LeftOut};
use crate::library::number::{gain_of_decibels, midi_range};
use crate::model::{Articulation, Choke, LoopMode};

/// The sound cards that defined the format applied only this much of the attenuation generator,
/// and banks are balanced for that.
const ATTENUATION_FACTOR: f32 = 0.4;
/// The time in which an exclusive class falls by 60 dB.
const CHOKE_SECONDS: f32 = 0.2;
/// The frequency of 0 absolute cents, which is key 0.
const KEY_0_HERTZ: f32 = 8.176;

pub struct Voice<'a> {
    pub preset: &'a Zone,
    pub instrument: &'a Zone,
    pub area: Area,
}

/// A zone's loop mode, and whether that loops.
pub fn loop_mode(instrument: &Zone) -> (LoopMode, bool) {
    match instrument.generators[SAMPLE_MODE].unwrap_or(0) & 3 {
        1 => (LoopMode::Forward, true),
        3 => (LoopMode::UntilRelease, true),
        _ => (LoopMode::Off, false),
    }
}

impl<'a> Voice<'a> {
    /// Returns `None` if the zones have no note in common.
    pub fn new(preset: &'a Zone, instrument: &'a Zone) -> Option<Self> {
        let overlap = |generator, least| {
            let ([low, high], [inner_low, inner_high]) =
                (preset.range(generator), instrument.range(generator));
            midi_range(low.max(inner_low), high.min(inner_high), least)
        };
        let area = Area {
            keys: overlap(KEY_RANGE, 0)?,
            velocities: overlap(VELOCITY_RANGE, 1)?,
        };
        Some(Self {
            preset,
            instrument,
            area,
        })
    }

    /// A generator without its modulators.
    fn written(&self, generator: usize) -> f32 {
        let own = self.instrument.generators[generator].unwrap_or(generator::default(generator));
        let added = self.preset.generators[generator].filter(|_| is_added_by_presets(generator));
        f32::from(own) + f32::from(added.unwrap_or(0))
    }

    /// A generator that holds a key or a velocity, if it is set.
    fn midi_value(&self, generator: usize) -> Option<f32> {
        Some(self.written(generator)).filter(|it| (0.0..=127.0).contains(it))
    }

    /// The note that the zone plays when it is struck with `note`.
    pub fn played(&self, note: Note) -> Note {
        Note {
            key: self.midi_value(FIXED_KEY).unwrap_or(note.key),
            velocity: self.midi_value(FIXED_VELOCITY).unwrap_or(note.velocity),
        }
    }

    /// A generator with its modulators.
    pub fn value(&self, generator: usize, note: Note) -> f32 {
        let modulators = (self
            .instrument
            .modulators
            .iter()
            .chain(&self.preset.modulators))
        .filter(|it| it.destination == generator);
        let factor = if generator == ATTENUATION {
            ATTENUATION_FACTOR
        } else {
            1.0
        };
        self.written(generator) * factor
            + modulators.map(|it| it.at(self.played(note))).sum::<f32>()
    }

    pub fn constant(&self, generator: usize) -> f32 {
        self.value(generator, self.area.typical())
    }

    /// In tenths of a percent, from −500 (left) to 500.
    pub fn pan(&self) -> i16 {
        self.constant(PAN).clamp(-500.0, 500.0) as i16
    }

    /// `frames` gives the sample's length, which is slow to find for a compressed one.
    pub fn regions(
        &self,
        sample: usize,
        header: &Header,
        frames: impl FnOnce() -> Option<u64>,
    ) -> Vec<Region> {
        let offset =
            |fine, coarse| self.constant(fine) as i64 + 32_768 * self.constant(coarse) as i64;
        let loop_offsets = [
            offset(LOOP_START, LOOP_START_COARSE),
            offset(LOOP_END, LOOP_END_COARSE),
        ];
        let [loop_start, loop_end] =
            [0, 1].map(|at| (header.loop_frames[at] + loop_offsets[at]).max(0) as u64);
        let (loop_mode, loops) = loop_mode(self.instrument);
        let has_loop = loops && loop_start < loop_end;
        let end_offset = Some(offset(END, END_COARSE)).filter(|&it| it < 0);

        let root = self.midi_value(ROOT_KEY).unwrap_or(header.root.into());
        let key_tracking = (self.constant(SCALE_TUNING) / 100.0).clamp(0.0, 12.0);
        let fixed_key = self.midi_value(FIXED_KEY);
        let envelope_cents = envelope::cents_at(
            self,
            MOD_ENVELOPE_TO_PITCH,
            PITCH_SECONDS,
            self.area.typical(),
        );
        let cents = self.constant(FINE_TUNE)
            + f32::from(header.correction_cents) * key_tracking
            + envelope_cents;
        let tune = self.constant(COARSE_TUNE)
            + cents / 100.0
            + fixed_key.map_or(0.0, |it| (it - root) * key_tracking);

        let class = self.written(EXCLUSIVE_CLASS) as u32;
        let resonance_decibels = |note| (self.value(RESONANCE, note) / 10.0).clamp(0.0, 96.0);
        let q = gain_of_decibels(resonance_decibels(self.area.typical()) - 3.01);
        let region = Region {
            root: Some(root),
            tune_semitones: tune.clamp(-127.0, 127.0),
            start: offset(START, START_COARSE).max(0) as u64,
            end: end_offset.and_then(|it| Some(frames()?.saturating_add_signed(it))),
            loop_frames: [loop_start, loop_end].map(|it| has_loop.then_some(it)),
            articulation: Articulation {
                choke: Choke {
                    group: class,
                    stopped_by: class,
                    seconds: if class == 0 { 0.0 } else { CHOKE_SECONDS },
                },
                key_tracking: if fixed_key.is_some() {
                    0.0
                } else {
                    key_tracking
                },
                pan: f32::from(self.pan()) / 500.0,
                loop_mode: Some(loop_mode),
                envelope: Some(envelope::level_envelope(self)),
                low_pass: self.area.low_pass(2, q, |note| {
                    let sweep =
                        envelope::cents_at(self, MOD_ENVELOPE_TO_CUTOFF, FILTER_SECONDS, note);
                    let cents = (self.value(CUTOFF, note) + sweep).clamp(1500.0, 13_500.0);
                    KEY_0_HERTZ * (cents / 1200.0).exp2()
                }),
                ..Articulation::default()
            },
            ..Region::new(Some(sample), &self.area)
        };
        // Resonance lowers the whole sound by half the height of its peak.
        fit::levels(region, &[], |note| {
            let attenuation = (self.value(ATTENUATION, note) / 10.0).clamp(0.0, 144.0);
            gain_of_decibels(-attenuation - resonance_decibels(note) / 2.0)
        })
    }

    pub fn left_out(&self) -> LeftOut {
        let features = [
            (MOD_LFO_TO_PITCH, left_out::VIBRATO),
            (VIBRATO_LFO_TO_PITCH, left_out::VIBRATO),
            (MOD_LFO_TO_VOLUME, left_out::TREMOLO),
            (MOD_LFO_TO_CUTOFF, left_out::FILTER_SWEEPS),
            (MOD_ENVELOPE_TO_CUTOFF, left_out::FILTER_SWEEPS),
            (MOD_ENVELOPE_TO_PITCH, left_out::PITCH_ENVELOPES),
            (CHORUS_SEND, left_out::EFFECTS),
            (REVERB_SEND, left_out::EFFECTS),
        ];
        let is_used = |it: &(usize, _)| self.constant(it.0).abs() >= 1.0;
        features
            .into_iter()
            .filter(is_used)
            .map(|it| it.1)
            .collect()
    }
}
