//! A `<sample>` as a region.

use std::collections::BTreeSet;

use super::preset::{Element, is_false, is_in_decibels};
use crate::library::Region;
use crate::library::fit::Area;
use crate::library::left_out;
use crate::library::number::{self, midi_range};
use crate::model::{Articulation, Choke, LevelEnvelope, LoopMode, Trigger};

/// The format's guide gives no default.
const RELEASE_SECONDS: f32 = 0.5;
/// For a delay that is given in beats or frames.
const BEAT_SECONDS: f32 = 0.5;
const FRAME_SECONDS: f32 = 1.0 / 44_100.0;

/// A sample, its group and the instrument. The first that has an attribute gives it.
pub struct Levels<'a>(pub [&'a Element; 3]);

impl<'a> Levels<'a> {
    pub fn text(&self, name: &str) -> Option<&'a str> {
        self.0.iter().find_map(|it| it.text(name))
    }

    pub fn number(&self, name: &str) -> Option<f32> {
        self.0.iter().find_map(|it| it.number(name))
    }

    /// Those of all three levels.
    pub fn tags(&self, name: &str) -> BTreeSet<&'a str> {
        self.0.iter().flat_map(|it| it.tags(name)).collect()
    }

    /// DecentSampler calls middle C `C3`.
    fn key(&self, name: &str) -> Option<i32> {
        self.0
            .iter()
            .find_map(|it| it.parsed(name, |text| number::key(text, 3)))
    }

    fn frame(&self, name: &str) -> Option<u64> {
        let frame = self.0.iter().find_map(|it| it.parsed(name, number::parse));
        frame.map(|it| it as u64)
    }

    pub fn area(&self) -> Option<Area> {
        let range = |low, high, least| {
            midi_range(
                self.key(low).unwrap_or(0),
                self.key(high).unwrap_or(127),
                least,
            )
        };
        Some(Area {
            keys: range("loNote", "hiNote", 0)?,
            velocities: range("loVel", "hiVel", 1)?,
        })
    }

    /// What is left out, if the sample has a condition that does not hold with the controllers at 0.
    pub fn unmet_condition(&self) -> Option<&'static str> {
        if self
            .text("previousNotes")
            .or(self.text("previousNote"))
            .or(self.text("legatoInterval"))
            .is_some()
        {
            return Some(left_out::LEGATO_TRANSITIONS);
        }
        if self.text("trigger") == Some("continuous") {
            return Some(left_out::CONTROLLER_TRIGGERS);
        }
        (self.0.iter().flat_map(|it| it.names())).find_map(|name| match name {
            _ if name.starts_with("onlocc") && self.number(name)? >= 0.0 => {
                Some(left_out::CONTROLLER_TRIGGERS)
            }
            _ if !name.starts_with("locc") || self.number(name)? <= 0.0 => None,
            "locc64" => Some(left_out::PEDAL_LAYERS),
            _ => Some(left_out::CONTROLLER_LAYERS),
        })
    }

    /// The region at full level, with no round robin and no choke group.
    pub fn region(&self, sample: usize, area: &Area) -> Region {
        // The format names the last frame that plays.
        let end_frame = |name| self.frame(name).filter(|&it| it > 0).map(|it| it + 1);
        let [_, group, instrument] = self.0;
        let tunings = [
            self.number("tuning"),
            group.number("groupTuning"),
            instrument.number("globalTuning"),
        ];
        let (trigger, envelope) = (self.trigger(), self.envelope(area));
        let is_one_shot = matches!(trigger, Trigger::Release { .. })
            || self.text("ampEnvEnabled").is_some_and(is_false);
        let choke_seconds = match self.number("silencingDecay") {
            Some(seconds) if seconds > 0.0 => seconds.min(100.0),
            _ if self.text("silencingMode") == Some("normal") => envelope.release.seconds,
            _ => 0.0,
        };
        Region {
            root: self.key("rootNote").map(|it| it.clamp(0, 127) as f32),
            tune_semitones: tunings
                .into_iter()
                .flatten()
                .sum::<f32>()
                .clamp(-127.0, 127.0),
            start: self.frame("start").unwrap_or(0),
            end: end_frame("end"),
            loop_frames: [self.frame("loopStart"), end_frame("loopEnd")],
            articulation: Articulation {
                trigger,
                choke: Choke {
                    seconds: choke_seconds,
                    ..Choke::default()
                },
                key_tracking: self.number("pitchKeyTrack").unwrap_or(1.0).clamp(0.0, 1.0),
                pan: (self.number("pan").unwrap_or(0.0) / 100.0).clamp(-1.0, 1.0),
                loop_mode: match self.text("loopEnabled").map(is_false) {
                    _ if is_one_shot => Some(LoopMode::OneShot),
                    Some(true) => Some(LoopMode::Off),
                    Some(false) => Some(LoopMode::Forward),
                    None => None,
                },
                envelope: Some(envelope),
                ..Articulation::default()
            },
            ..Region::new(Some(sample), area)
        }
    }

    fn trigger(&self) -> Trigger {
        match self.text("trigger").unwrap_or_default() {
            "first" => Trigger::First,
            "legato" => Trigger::Legato,
            "release" => {
                let decay = self.number("releaseTriggerDecay").unwrap_or(0.0).abs();
                let decibels = match self.text("releaseTriggerDecay").is_some_and(is_in_decibels) {
                    true => decay,
                    // The share of the gain that is lost in a second.
                    false => -20.0 * (1.0 - decay.min(0.999)).log10(),
                };
                Trigger::Release {
                    decibels_per_second: decibels.min(200.0),
                    waits_for_pedal: true,
                }
            }
            _ => Trigger::Attack,
        }
    }

    fn envelope(&self, area: &Area) -> LevelEnvelope {
        let is_enabled = !self.text("ampEnvEnabled").is_some_and(is_false);
        let value = |name, default| self.number(name).filter(|_| is_enabled).unwrap_or(default);
        let time = |seconds: f32| area.stage_time(|_| seconds);
        let delay_unit = match self.text("delayUnit") {
            Some("beats") => BEAT_SECONDS,
            Some("samples") => FRAME_SECONDS,
            _ => 1.0,
        };
        let sustain = value("sustain", 1.0).clamp(0.0, 1.0);
        // `decay` is the time to reach the sustain, however near that is.
        let decay_decibels = (-20.0 * sustain.log10()).clamp(1.0, 60.0);
        LevelEnvelope {
            delay: time(self.number("delay").unwrap_or(0.0) * delay_unit),
            attack: time(value("attack", 0.0)),
            hold: time(0.0),
            decay: time(value("decay", 0.0) * 60.0 / decay_decibels),
            sustain,
            release: time(value("release", RELEASE_SECONDS)),
        }
    }
}
