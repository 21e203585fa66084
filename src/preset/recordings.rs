//! The recordings on a preset's A and B.

use std::sync::Arc;

use super::{Preset, RECORDING_FIELDS, built_in, instrument_of_text};
use crate::file::{Fault, quoted, spelling};
use crate::model::{Articulation, Instrument, TableKind, check_total};
use crate::patch::{Content, Loop, Param, Patch, Switch};

/// What `Voices` is raised to for a library: enough for a piano under the pedal.
const LIBRARY_VOICES: f64 = 64.0;

impl Preset {
    /// Puts an instrument on A (side 0) or B, with all of its partials, its own attack, and
    /// `Loop` on if it sustains. A wavetable stands still. A library also gets its own dynamics, loops and envelopes. If the
    /// two sides would be too large together, nothing changes.
    pub fn set_recording(&mut self, side: usize, instrument: Arc<Instrument>) -> Result<(), Fault> {
        let had_dynamics = any_articulation(&self.content, sets_level);
        let had_wavetable = has_wavetable(&self.content);
        put(side, instrument.clone(), &mut self.content)?;
        let has_partner = self.content.recordings[1 - side].is_some();
        let patch = &mut self.patch;
        raise(patch, Param::Partials, instrument.oscillators() as f64);
        if patch.position(Param::Attack) == Param::Attack.default_position() {
            patch.set_position(Param::Attack, 0.0);
        }
        let kind = TableKind::of(&instrument);
        if kind == Some(TableKind::Wavetable) {
            patch.set_value(Param::Speed, 0.0);
            patch.set_value(Param::Position, 0.0);
        } else if had_wavetable {
            restore_speed(patch, &self.content);
        }
        let looping = match (instrument.sustains(), patch.choice(Param::Loop)) {
            (true, Loop::Off) if kind == Some(TableKind::Wavetable) => Loop::BackAndForth,
            (true, Loop::Off) => Loop::Forward,
            (false, _) if !has_partner => Loop::Off,
            (_, chosen) => chosen,
        };
        patch.set_choice(Param::Loop, looping);

        let has_loop_or_envelope =
            |it: &Articulation| it.loop_mode.is_some() || it.envelope.is_some();
        let follows = match any_articulation(&self.content, has_loop_or_envelope) {
            true => Switch::On,
            false => Switch::Off,
        };
        patch.set_choice(Param::FollowLibrary, follows);
        if articulations(&instrument).any(sets_level) {
            patch.set_position(Param::Velocity, 0.0);
            patch.set_position(Param::Attack, 0.0);
            for param in [Param::Sustain, Param::Release] {
                patch.set_position(param, param.default_position());
            }
            raise(patch, Param::Voices, LIBRARY_VOICES);
        } else if had_dynamics {
            restore_velocity(patch, &self.content);
        }
        Ok(())
    }
}

/// Brings back a side's drawn spectrum.
pub fn remove_recording(side: usize, patch: &mut Patch, content: &mut Content) {
    let had_dynamics = any_articulation(content, sets_level);
    let had_wavetable = has_wavetable(content);
    content.recordings[side] = None;
    if had_wavetable {
        restore_speed(patch, content);
    }
    if had_dynamics {
        restore_velocity(patch, content);
    }
}

/// A library turned `Velocity` off. Once no library is left, the sound would ignore the touch.
fn restore_velocity(patch: &mut Patch, content: &Content) {
    if !any_articulation(content, sets_level) && patch.position(Param::Velocity) == 0.0 {
        patch.set_position(Param::Velocity, Param::Velocity.default_position());
    }
}

fn has_wavetable(content: &Content) -> bool {
    (content.recordings.iter().flatten()).any(|it| TableKind::of(it) == Some(TableKind::Wavetable))
}

/// A wavetable stopped the playhead. Once none is left, the next recording would be frozen.
fn restore_speed(patch: &mut Patch, content: &Content) {
    if !has_wavetable(content) && patch.position(Param::Speed) == 0.0 {
        for param in [Param::Speed, Param::Position] {
            patch.set_position(param, param.default_position());
        }
    }
}

fn raise(patch: &mut Patch, param: Param, least: f64) {
    patch.set_value(param, patch.value(param).max(least));
}

/// Whether a library decides the zone's level, so that `Velocity` and the envelope should not.
fn sets_level(articulation: &Articulation) -> bool {
    articulation.envelope.is_some() || !articulation.velocity_gains.is_empty()
}

fn articulations(instrument: &Instrument) -> impl Iterator<Item = &Articulation> {
    instrument.zones().iter().flat_map(|it| &it.articulation)
}

fn any_articulation(content: &Content, holds: fn(&Articulation) -> bool) -> bool {
    (content.recordings.iter().flatten()).any(|it| articulations(it).any(holds))
}

/// Reads the value of `Recording A` or `Recording B`.
pub fn read(side: usize, value: &str, content: &mut Content) -> Result<(), Fault> {
    let instrument = match built_in_name(value) {
        Some(name) => built_in::model(name).map_err(Fault::new)?,
        _ if names_a_file(value) => {
            return Err(Fault::new(needs_analysis(value)));
        }
        _ => Arc::new(instrument_of_text(value)?),
    };
    put(side, instrument, content)
}

/// The name in `built-in cello`. A model's own text has no space in it.
pub fn built_in_name(value: &str) -> Option<&str> {
    let (word, name) = value.split_once(' ')?;
    (spelling(word) == "builtin").then_some(name.trim())
}

/// An instrument's text never ends in a few letters after a dot.
fn names_a_file(value: &str) -> bool {
    const LONGEST_PATH: usize = 4096;
    const LONGEST_EXTENSION: usize = super::INSTRUMENT_EXTENSION.len();
    let extension = value.rsplit_once('.').map(|it| it.1);
    value.len() < LONGEST_PATH
        && extension.is_some_and(|it| (2..=LONGEST_EXTENSION).contains(&it.len()))
}

/// The message for a sound file or library that is given where an analysed sound belongs.
pub fn needs_analysis(file: &str) -> String {
    format!(
        "{} names a file, but a preset holds the analysed sound: make one with \
         `argand analyze FILE -o NAME.argand`, or drop the file on the window",
        quoted(file)
    )
}

fn put(side: usize, instrument: Arc<Instrument>, content: &mut Content) -> Result<(), Fault> {
    let partner = content.recordings[1 - side].as_deref();
    check_total(partner.into_iter().chain([&*instrument]))?;
    content.recordings[side] = Some(instrument);
    Ok(())
}

pub fn write(content: &Content) -> String {
    let line = |(field, instrument): (&&str, &Option<Arc<Instrument>>)| {
        Some(format!("{field} = {}\n", instrument.as_ref()?.text()))
    };
    (RECORDING_FIELDS.iter().zip(&content.recordings))
        .filter_map(line)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{LoopMode, Recording, Zone};

    fn instrument(articulation: Option<Articulation>) -> Arc<Instrument> {
        let zone = Zone {
            articulation,
            ..Zone::new(Arc::new(Recording::silent().unwrap()))
        };
        Arc::new(Instrument::new(vec![zone]).unwrap())
    }

    #[test]
    fn a_library_takes_over_dynamics_and_envelope_and_a_plain_recording_gives_them_back() {
        let library = Articulation {
            velocity_gains: vec![(0, 0.0), (127, 1.0)],
            loop_mode: Some(LoopMode::OneShot),
            ..Articulation::default()
        };
        let mut preset = Preset::default();
        preset.patch.set_value(Param::Attack, 2.0);
        preset.patch.set_value(Param::Sustain, 0.0);
        let values = |preset: &Preset| {
            use Param::*;
            [Velocity, FollowLibrary, Attack, Sustain, Voices].map(|it| preset.patch.value(it))
        };
        preset.set_recording(0, instrument(Some(library))).unwrap();
        assert_eq!(values(&preset), [0.0, 1.0, 0.0, 1.0, 64.0]);
        preset.set_recording(0, instrument(None)).unwrap();
        assert_eq!(values(&preset), [1.0, 0.0, 0.0, 1.0, 64.0]);
    }
}
