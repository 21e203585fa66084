//! Everything that bears on one region.

use super::controllers::{Controllers, Value};
use super::opcodes::Opcodes;
use crate::library::fit::Area;

pub struct Settings<'a> {
    pub opcodes: &'a Opcodes<'a>,
    pub controllers: &'a Controllers,
    /// What `note_offset` and `octave_offset` add to every key that the file names.
    pub key_offset: i32,
    pub area: Area,
}

impl<'a> Settings<'a> {
    /// An opcode with what its controllers add.
    pub fn value(&self, name: &str, default: f32) -> Value<'a> {
        self.controllers.sum(self.opcodes, name, default)
    }

    /// As [`Self::value`], at the region's typical note.
    pub fn constant(&self, name: &str, default: f32) -> f32 {
        self.value(name, default).at(self.area.typical())
    }

    pub fn key(&self, name: &str) -> Option<i32> {
        self.opcodes.key(name).map(|key| key + self.key_offset)
    }

    /// The values that `name` has at the outer levels, such as `group_volume`.
    pub fn outer(&self, name: &str) -> impl Iterator<Item = f32> {
        (["global", "master", "group"].into_iter())
            .filter_map(move |level| self.opcodes.number(&format!("{level}_{name}")))
    }
}
