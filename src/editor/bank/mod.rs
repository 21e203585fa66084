//! The factory's and the user's presets as one list, and which of them is loaded.

mod collect;
mod commands;

pub use commands::{NO_FOLDER, PresetCommand};

use std::path::PathBuf;

use super::session::Session;
use super::workers::Workers;
use crate::file::FileError;
use crate::patch::Param;
use crate::preset::{Entry, Identity, Library, Preset, factory};
use commands::UserPresets;

/// Hosts round positions by less than this.
const SAME_POSITION: f32 = 1e-6;

#[derive(Default)]
pub struct Bank {
    pub library: Option<Library>,
    pub user: UserPresets,
    /// Each item runs its command, if any, and lists the folder again. They run in order, one at a
    /// time.
    commands: Vec<Option<PresetCommand>>,
    listings: Workers<(Option<Result<PresetCommand, FileError>>, UserPresets)>,
    loads: Workers<(Entry, Result<Preset, FileError>)>,
    /// The preset that was chosen last, while it is being read.
    loading: Option<Entry>,
    /// Tells apart presets of the user's that have the same name.
    last_path: Option<PathBuf>,
    /// The current preset as it is stored, once it has been read. Edits are detected against it.
    original: Option<Preset>,
    original_of: Option<Identity>,
    originals: Workers<(Identity, Option<Preset>)>,
}

impl Bank {
    pub fn new(library: Option<Library>) -> Self {
        Self {
            library,
            ..Self::default()
        }
    }

    /// Starts to read the user's folder again.
    pub fn refresh(&mut self) {
        self.commands.push(None);
    }

    pub fn start(&mut self, command: PresetCommand) {
        self.commands.push(Some(command));
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        factory().iter().chain(&self.user.own.presets)
    }

    /// The current preset, or the one that is being loaded.
    pub fn current(&self, session: &Session) -> Option<&Entry> {
        let Identity { is_users, name } = &session.preset;
        let same_name =
            (self.entries()).filter(|it| it.name == *name && it.path().is_some() == *is_users);
        let loaded = same_name.max_by_key(|entry| entry.path() == self.last_path.as_deref());
        // A new instance has no name, and sounds as the first preset does.
        let first = factory()
            .first()
            .filter(|_| name.is_empty() && !self.is_edited(session));
        self.loading.as_ref().or(loaded).or(first)
    }

    /// The preset that the sound was made from, as the source of its description and category.
    /// `None` for `Init`, whose description would be wrong for any edited sound.
    pub fn original(&self, session: &Session) -> Option<&Preset> {
        let is_init = factory().first().map(Identity::of).as_ref() == Some(&session.preset);
        self.original.as_ref().filter(|_| !is_init)
    }

    /// Whether the sound differs from the stored current preset, or that preset no longer exists.
    pub fn is_edited(&self, session: &Session) -> bool {
        let Some(original) = &self.original else {
            return !self.originals.is_busy();
        };
        let differs = |&param: &Param| {
            let distance = original.patch.position(param) - session.patch.position(param);
            param.belongs_to_preset() && distance.abs() > SAME_POSITION
        };
        Param::ALL.iter().any(differs) || original.content != session.content
    }

    pub fn load(&mut self, entry: Entry) {
        self.loading = Some(entry);
    }

    /// Loads the next (`step` is 1) or the previous (−1) preset of a list, and goes round at its ends.
    pub fn step(&mut self, session: &Session, step: isize, list: &[Entry]) {
        let current = self.current(session);
        let next = match list.iter().position(|entry| Some(entry) == current) {
            Some(place) => {
                list.get((place as isize + step).rem_euclid(list.len() as isize) as usize)
            }
            None if step > 0 => list.first(),
            None => list.last(),
        };
        self.loading = next.cloned();
    }

    /// Makes a preset the sound, in one step of undo.
    pub fn apply(&mut self, preset: Preset, is_users: bool, session: &mut Session) {
        session.edit(|patch, document| {
            for param in Param::ALL.into_iter().filter(|it| it.belongs_to_preset()) {
                patch.set_position(param, preset.patch.position(param));
            }
            document.content = preset.content.clone();
            (document.preset_name, document.preset_is_users) = (preset.name.clone(), is_users);
        });
        self.remember(preset, session);
    }

    /// Records `preset` as the stored form of the current preset.
    pub fn remember(&mut self, preset: Preset, session: &Session) {
        (self.original, self.original_of) = (Some(preset), Some(session.preset.clone()));
    }
}
