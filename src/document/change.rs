//! The difference between two states of what a project saves.

use std::mem;

use super::Document;
use crate::patch::{Content, Learned, Param, Patch};
use crate::preset::Identity;
use crate::tuning::TuningFiles;

/// New values for the parts of the sound that an edit changes. Other parts are left out, so that
/// undo does not revert automation.
#[derive(Default)]
pub struct Change {
    pub positions: Vec<(Param, f32)>,
    pub content: Option<Box<Content>>,
    tuning: Option<Box<TuningFiles>>,
    learned: Option<Box<Learned>>,
    preset: Option<Identity>,
}

fn if_changed<T: PartialEq>(old: &T, new: T) -> Option<Box<T>> {
    (*old != new).then(|| Box::new(new))
}

impl Change {
    pub fn between(old: (&Patch, &Document), new: (&Patch, Document)) -> Self {
        let preset = new.1.preset();
        // Naming every field makes a new one a compile error here, so that undo cannot miss it.
        let Document {
            content,
            tuning,
            learned,
            preset_name: _,
            preset_is_users: _,
            tuning_loads: _,
            window_size: _,
            solo: _,
        } = new.1;
        let positions = (Param::ALL.into_iter())
            .map(|param| (param, new.0.position(param)))
            .filter(|&(param, position)| old.0.position(param) != position);
        Self {
            positions: positions.collect(),
            content: if_changed(&old.1.content, content),
            tuning: if_changed(&old.1.tuning, tuning),
            learned: if_changed(&old.1.learned, learned),
            preset: (preset != old.1.preset()).then_some(preset),
        }
    }

    pub fn touches_document(&self) -> bool {
        self.content.is_some()
            || self.tuning.is_some()
            || self.learned.is_some()
            || self.preset.is_some()
    }

    pub fn is_empty(&self) -> bool {
        self.positions.is_empty() && !self.touches_document()
    }

    /// Applies the change to the document, and keeps the old values, which makes `self` its
    /// inverse.
    pub fn swap_with(&mut self, document: &mut Document) {
        if let Some(content) = &mut self.content {
            mem::swap(&mut document.content, content);
        }
        if let Some(tuning) = &mut self.tuning {
            mem::swap(&mut document.tuning, tuning);
            document.tuning_loads = document.tuning_loads.wrapping_add(1);
        }
        if let Some(learned) = &mut self.learned {
            mem::swap(&mut document.learned, learned);
        }
        if let Some(preset) = &mut self.preset {
            mem::swap(&mut document.preset_name, &mut preset.name);
            mem::swap(&mut document.preset_is_users, &mut preset.is_users);
        }
    }

    /// Adds the parts that only `later` has. Merging the inverses of successive edits thus keeps
    /// the oldest value of each part, which undoes them all.
    pub fn merge(&mut self, later: Self) {
        for (param, position) in later.positions {
            if self.positions.iter().all(|held| held.0 != param) {
                self.positions.push((param, position));
            }
        }
        self.content = self.content.take().or(later.content);
        self.tuning = self.tuning.take().or(later.tuning);
        self.learned = self.learned.take().or(later.learned);
        self.preset = self.preset.take().or(later.preset);
    }
}
