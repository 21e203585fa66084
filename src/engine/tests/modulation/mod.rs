//! The later slots of the matrix, with all that only they can name.

mod destinations;
mod edits;
mod shared;
mod sources;

use testkit::Signal;

use super::rig::{RATE, Rig, joined, note};
use crate::engine::Event;
use crate::patch::Patch;
use crate::preset::Preset;

impl Rig {
    /// A new instance with `settings`, as in `Partials = 3; Tilt = 0`.
    pub fn with(settings: &str) -> Self {
        let mut rig = Self::drawn();
        rig.patch = Patch::default();
        rig.type_in(settings);
        rig
    }

    /// Its pitch is that of key 69, whatever is played, until a slot moves it.
    fn probe() -> Self {
        Self::with("Output = Quadrature; Key Track = 0 %; Bend Range = 0; Release = 20 s")
    }

    pub fn type_in(&mut self, settings: &str) -> &mut Self {
        let mut preset = Preset {
            patch: self.patch.clone(),
            content: self.content.clone(),
            ..Preset::default()
        };
        for (name, value) in settings.split(';').filter_map(|it| it.split_once('=')) {
            preset.set(name.trim(), value.trim()).unwrap();
        }
        (self.patch, self.content) = (preset.patch, preset.content);
        self.engine.set_patch(&self.patch);
        self.engine.set_content(&self.content.clone().into());
        self
    }

    pub fn route(
        &mut self,
        slot: usize,
        source: &str,
        destination: &str,
        percent: f64,
    ) -> &mut Self {
        self.type_in(&format!(
            "Mod {slot} Source = {source}; Mod {slot} Amount = {percent} %"
        ))
        .type_in(&format!("Mod {slot} Destination = {destination}"))
    }

    fn lift(&mut self, key: u8, velocity: f32) -> &mut Self {
        let notes = note(key).into();
        self.send(Event::NoteOff { notes, velocity })
    }

    fn cc(&mut self, channel: u8, number: u8, value: u8) -> &mut Self {
        self.send(Event::Controller {
            channel,
            number,
            value,
        })
    }

    /// How far a probe's pitch lies above key 69, in semitones, over time.
    fn trace(&mut self, seconds: f64) -> Signal {
        let keys = self.listen_to_both(seconds).keys();
        Signal::new(
            keys.iter().map(|key| key - 69.0).collect(),
            keys.sample_rate,
        )
    }

    /// Where that pitch stands once controllers have settled.
    fn semitones(&mut self) -> f64 {
        self.trace(0.2).at(0.19)
    }
}
