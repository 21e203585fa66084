//! The factory's and the user's presets as one list, and which of them is loaded.

mod collect;
mod commands;

pub use commands::{NO_FOLDER, PresetCommand};

use std::path::PathBuf;

use super::session::Session;
use super::workers::Workers;
use crate::file::FileError;
use crate::loader::Job;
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

    pub fn load(&mut self, entry: Entry, session: &mut Session) {
        self.loading = Some(entry.clone());
        session.start(Job::LoadPreset(entry));
    }

    /// Loads the next (`step` is 1) or the previous (−1) preset of a list, and goes round at its ends.
    pub fn step(&mut self, session: &mut Session, step: isize, list: &[Entry]) {
        let current = self.current(session);
        let next = match list.iter().position(|entry| Some(entry) == current) {
            Some(place) => {
                list.get((place as isize + step).rem_euclid(list.len() as isize) as usize)
            }
            None if step > 0 => list.first(),
            None => list.last(),
        };
        if let Some(next) = next {
            self.load(next.clone(), session);
        }
    }

    /// Call when the loader has finished with `entry`, whether it loaded or not.
    pub fn finish_load(&mut self, entry: &Entry) {
        self.loading.take_if(|loading| loading == entry);
        self.last_path = entry.path().map(PathBuf::from);
    }

    /// Records the stored form of a preset that has just been loaded or saved.
    pub fn remember(&mut self, preset: Preset, is_users: bool) {
        let name = preset.name.clone();
        (self.original, self.original_of) = (Some(preset), Some(Identity { name, is_users }));
    }
}
