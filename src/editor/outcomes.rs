//! Shows what the loader has finished. The loader has already changed the sound.

use std::collections::HashSet;

use super::dialogs::Dialogs;
use super::panels::Selection;
use super::session::{LastImport, Notice, Session};
use crate::loader::{InstrumentEdit, Job, Loaded};
use crate::model::Instrument;
use crate::preset::Preset;

/// Returns the zone to show, if the job has brought new recordings.
pub fn show(
    job: Job,
    result: Result<Loaded, String>,
    session: &mut Session,
    dialogs: &mut Dialogs,
) -> Option<Selection> {
    if let Job::SavePreset { preset, .. } = job {
        show_save(*preset, result, session, dialogs);
        return None;
    }
    if let Job::LoadPreset(entry) = &job {
        dialogs.bank.finish_load(entry);
    }
    let loaded = result.map_err(|error| session.show_error(error)).ok()?;
    if let Some((preset, is_users)) = loaded.preset {
        dialogs.bank.remember(preset, is_users);
    }
    let (import, selection) = match job {
        Job::Open(files) if !loaded.programs.is_empty() => {
            dialogs.offer_programs(files, loaded.programs, session);
            return None;
        }
        Job::Open(files) => (
            LastImport::new(&loaded.imported?, &files.paths, files.program.is_some()),
            Selection {
                side: files.side,
                zone: 0,
            },
        ),
        Job::Edit {
            edit:
                InstrumentEdit::Paint { .. }
                | InstrumentEdit::Find(_)
                | InstrumentEdit::Embed
                | InstrumentEdit::Store,
            ..
        } => {
            session.notice = Some(Notice::Done(loaded.imported?.summary));
            return None;
        }
        Job::Edit {
            side,
            instrument,
            edit,
        } => {
            let imported = loaded.imported?;
            let zone = match edit {
                InstrumentEdit::Replace { zone, .. } => zone,
                _ => first_new_zone(&instrument, &imported.instrument).unwrap_or(0),
            };
            (
                LastImport::new(&imported, &[], false),
                Selection { side, zone },
            )
        }
        Job::LoadPreset(_) | Job::SavePreset { .. } => return None,
    };
    (session.last_import, session.notice) = (Some(import), Some(Notice::Imported));
    Some(selection)
}

fn first_new_zone(old: &Instrument, new: &Instrument) -> Option<usize> {
    let known: HashSet<_> = old.recordings().iter().map(|it| it.digest()).collect();
    (new.zones().iter()).position(|zone| !known.contains(zone.recording.digest()))
}

fn show_save(
    preset: Preset,
    result: Result<Loaded, String>,
    session: &mut Session,
    dialogs: &mut Dialogs,
) {
    match result.map(|loaded| loaded.saved_as) {
        Ok(Some(name)) => {
            session.notice = Some(Notice::Done(format!("Saved “{name}” under My presets.")));
            dialogs.bank.remember(preset, true);
            dialogs.bank.refresh();
            dialogs.finish_save();
        }
        refused => dialogs.refuse_save(preset.name, refused.err(), session),
    }
}
