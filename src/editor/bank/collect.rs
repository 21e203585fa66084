//! Starts the bank's file operations, and collects their results.

use super::commands::UserPresets;
use super::{Bank, NO_FOLDER, PresetCommand};
use crate::editor::session::{Notice, Session};
use crate::preset::{Identity, Library, Preset, factory};

impl Bank {
    /// Handles the operations that have finished, and starts those that are queued.
    pub fn collect(&mut self, ctx: &egui::Context, session: &mut Session) {
        self.collect_commands(ctx, session);
        self.collect_original(ctx, session);
    }

    fn collect_commands(&mut self, ctx: &egui::Context, session: &mut Session) {
        for (outcome, user) in self.listings.collect(ctx) {
            self.user = user;
            match outcome {
                Some(Ok(command)) => self.report(command, session),
                Some(Err(error)) => session.show_error(error),
                None => {}
            }
        }
        if self.listings.is_busy() || self.commands.is_empty() {
            return;
        }
        match (self.commands.remove(0), self.library.clone()) {
            (command, Some(library)) => self.listings.start(move || {
                let outcome = command.map(|command| command.run(&library).map(|()| command));
                (outcome, UserPresets::read(&library))
            }),
            (Some(_), None) => session.show_error(NO_FOLDER),
            (None, None) => {}
        }
        ctx.request_repaint();
    }

    fn report(&mut self, command: PresetCommand, session: &mut Session) {
        let message = match command {
            PresetCommand::Star(..) => return,
            PresetCommand::Rename(entry, name) => {
                if session.preset == Identity::of(&entry) {
                    session.edit(|_, document| document.preset_name = name.clone());
                }
                format!("“{}” is now “{name}”.", entry.name)
            }
            PresetCommand::Delete(entry) => format!(
                "“{}” is under Deleted, where you can restore it.",
                entry.name
            ),
            PresetCommand::Restore(entry) => {
                format!("“{}” is back among your presets.", entry.name)
            }
        };
        self.original_of = None;
        session.notice = Some(Notice::Done(message));
    }

    fn collect_original(&mut self, ctx: &egui::Context, session: &Session) {
        for (identity, preset) in self.originals.collect(ctx) {
            if self.original.is_none() && self.original_of == Some(identity) {
                self.original = preset;
            }
        }
        if self.original_of.as_ref() != Some(&session.preset) {
            let (identity, library) = (session.preset.clone(), self.library.clone());
            (self.original, self.original_of) = (None, Some(identity.clone()));
            (self.originals).start(move || (identity.clone(), find(&identity, library)));
            ctx.request_repaint();
        }
        // Equal instruments share one pointer from here on, which makes comparing them cheap.
        let stored = self
            .original
            .iter_mut()
            .flat_map(|it| &mut it.content.recordings);
        for (stored, present) in stored.zip(&session.content.recordings) {
            if stored == present {
                stored.clone_from(present);
            }
        }
    }
}

/// Loads the preset with this identity. An empty name stands for the default sound.
fn find(identity: &Identity, library: Option<Library>) -> Option<Preset> {
    if identity.name.is_empty() {
        return Some(Preset::default());
    }
    let own = library
        .filter(|_| identity.is_users)
        .map(|library| library.list().presets);
    let mut entries = own.as_deref().unwrap_or(factory()).iter();
    entries
        .find(|entry| Identity::of(entry) == *identity)?
        .load()
        .ok()
}
