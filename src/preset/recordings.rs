//! The recordings on a preset's A and B.

use std::sync::Arc;

use super::{Preset, RECORDING_FIELDS, built_in, instrument_of_text};
use crate::file::{Fault, quoted, spelling};
use crate::model::{Instrument, check_total};
use crate::patch::{Content, Loop, Param};

impl Preset {
    /// Puts an instrument on A (side 0) or B, with all of its partials, its own attack, and
    /// `Loop` on if it sustains. If the two sides would be too large together, nothing changes.
    pub fn set_recording(&mut self, side: usize, instrument: Arc<Instrument>) -> Result<(), Fault> {
        put(side, instrument.clone(), &mut self.content)?;
        let has_partner = self.content.recordings[1 - side].is_some();
        let patch = &mut self.patch;
        let partials = patch
            .value(Param::Partials)
            .max(instrument.oscillators() as f64);
        patch.set_value(Param::Partials, partials);
        if patch.position(Param::Attack) == Param::Attack.default_position() {
            patch.set_position(Param::Attack, 0.0);
        }
        let looping = match (instrument.sustains(), patch.choice(Param::Loop)) {
            (true, Loop::Off) => Loop::Forward,
            (false, _) if !has_partner => Loop::Off,
            (_, chosen) => chosen,
        };
        patch.set_choice(Param::Loop, looping);
        Ok(())
    }
}

/// Reads the value of `Recording A` or `Recording B`.
pub fn read(side: usize, value: &str, content: &mut Content) -> Result<(), Fault> {
    // A model's own text has no space in it.
    let instrument = match value.split_once(' ') {
        Some((word, name)) if spelling(word) == "builtin" => {
            built_in::model(name.trim()).map_err(Fault::new)?
        }
        _ if names_a_file(value) => {
            return Err(Fault::new(format!(
                "{} names a file, but a preset holds the analysed sound: make one with \
                 `argand analyze FILE -o NAME.argand`, or drop the file on the window",
                quoted(value)
            )));
        }
        _ => Arc::new(instrument_of_text(value)?),
    };
    put(side, instrument, content)
}

/// An instrument's text never ends in a few letters after a dot.
fn names_a_file(value: &str) -> bool {
    const LONGEST_PATH: usize = 4096;
    const LONGEST_EXTENSION: usize = super::INSTRUMENT_EXTENSION.len();
    let extension = value.rsplit_once('.').map(|it| it.1);
    value.len() < LONGEST_PATH
        && extension.is_some_and(|it| (2..=LONGEST_EXTENSION).contains(&it.len()))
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
