//! Applies a job's result to the instance, as one edit.

use std::mem;
use std::sync::Arc;

use super::job::{Job, Loaded};
use crate::document::{Change, Document, Host, Side};
use crate::file::Fault;
use crate::model::{Instrument, check_total};
use crate::patch::{Content, Param, Patch};
use crate::preset::Preset;

/// The host gets a whole gesture for each parameter that moves, and one dirty mark if the document
/// changes. Returns the change that undoes it all, and the new patch. On an error nothing has
/// changed.
pub fn apply(job: &Job, loaded: &Loaded, host: &dyn Host) -> Result<(Change, Patch), String> {
    let (old, mut result) = (host.patch(), Ok(Change::default()));
    let mut patch = old.clone();
    // The document stays locked throughout, since the host may load a state at any time.
    host.edit_document(&mut |document| {
        let mut edited = document.clone();
        result = edit(job, loaded, &mut patch, &mut edited).map(|()| {
            let mut change = Change::between((&old, document), (&patch, edited));
            change.swap_with(document);
            // Loading the tuning that is in use still clears a SysEx tuning.
            let loads = u32::from(loaded.tuning.is_some());
            document.tuning_loads = document.tuning_loads.wrapping_add(loads);
            change
        });
    });
    let mut change = result.map_err(|fault| fault.to_string())?;
    for (param, position) in &mut change.positions {
        host.begin(*param);
        host.set(*param, mem::replace(position, old.position(*param)));
        host.end(*param);
    }
    if change.touches_document() {
        host.mark_changed();
    }
    Ok((change, patch))
}

fn edit(
    job: &Job,
    loaded: &Loaded,
    patch: &mut Patch,
    document: &mut Document,
) -> Result<(), Fault> {
    if let Some(tuning) = &loaded.tuning {
        document.tuning = tuning.clone();
    }
    if let Some((preset, is_users)) = &loaded.preset {
        for param in Param::ALL.into_iter().filter(|it| it.belongs_to_preset()) {
            patch.set_position(param, preset.patch.position(param));
        }
        document.content = preset.content.clone();
        (document.preset_name, document.preset_is_users) = (preset.name.clone(), *is_users);
    }
    match (job, &loaded.imported) {
        (Job::Open(files), Some(imported)) => {
            let mut sound = Preset {
                patch: patch.clone(),
                content: document.content.clone(),
                ..Preset::default()
            };
            imported.put_on(files.side as usize, &mut sound)?;
            files.side.make_heard(&mut sound.patch, &sound.content);
            (*patch, document.content) = (sound.patch, sound.content);
        }
        (
            Job::Edit {
                side,
                instrument,
                edit,
            },
            Some(imported),
        ) => {
            swap_instrument(
                *side,
                instrument,
                &imported.instrument,
                &mut document.content,
            )?;
            let needed = imported.instrument.oscillators();
            if edit.adds_recordings() && needed > instrument.oscillators() {
                patch.set_value(
                    Param::Partials,
                    patch.value(Param::Partials).max(needed as f64),
                );
            }
        }
        _ => {}
    }
    if let Some(name) = &loaded.saved_as {
        (document.preset_name, document.preset_is_users) = (name.clone(), true);
    }
    Ok(())
}

fn swap_instrument(
    side: Side,
    old: &Instrument,
    new: &Instrument,
    content: &mut Content,
) -> Result<(), Fault> {
    let held = &mut content.recordings[side as usize];
    if held.as_deref() != Some(old) {
        return Err(Fault::new(format!(
            "The instrument on {} has changed meanwhile, so it is left as it is. Try again.",
            side.name()
        )));
    }
    *held = Some(Arc::new(new.clone()));
    check_total(content.recordings.iter().flatten().map(|it| &**it))
}
