//! Shows what the loader has finished. The loader has already changed the sound.

use super::dialogs::Dialogs;
use super::session::{Notice, Session};
use crate::document::Side;
use crate::loader::{Job, Loaded};
use crate::preset::Preset;

/// Returns the side that has got a new instrument, if one has.
pub fn show(
    job: Job,
    result: Result<Loaded, String>,
    session: &mut Session,
    dialogs: &mut Dialogs,
) -> Option<Side> {
    match job {
        Job::SavePreset { preset, .. } => {
            show_save(*preset, result, session, dialogs);
            return None;
        }
        Job::LoadPreset(entry) => dialogs.bank.finish_load(&entry),
        Job::Open { .. } => {}
    }
    let loaded = result.map_err(|error| session.show_error(error)).ok()?;
    if let Some((preset, is_users)) = loaded.preset {
        dialogs.bank.remember(preset, is_users);
    }
    let (side, new) = loaded.instrument?;
    session.notice = Some(match (&new.warnings[..], &new.findings[..]) {
        ([], [finding]) => Notice::Done(finding.clone()),
        ([], _) => Notice::Done(new.summary.clone()),
        (warnings, _) => Notice::Warning(warnings.join("  ·  ")),
    });
    Some(side)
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
