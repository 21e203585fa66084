//! Applies a job's result to the instance, as one edit.

use std::mem;

use super::Loaded;
use crate::document::{Change, Document, Host};
use crate::file::Fault;
use crate::patch::{Param, Patch};
use crate::preset::Preset;

/// The host gets a whole gesture for each parameter that moves, and one dirty mark if the document
/// changes. Returns the change that undoes it all. On an error nothing has changed.
pub fn apply(loaded: &Loaded, host: &dyn Host) -> Result<Change, String> {
    let (old, mut result) = (host.patch(), Ok(Change::default()));
    // The document stays locked throughout, since the host may load a state at any time.
    host.edit_document(&mut |document| {
        let (mut patch, mut edited) = (old.clone(), document.clone());
        result = edit(loaded, &mut patch, &mut edited).map(|()| {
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
    Ok(change)
}

fn edit(loaded: &Loaded, patch: &mut Patch, document: &mut Document) -> Result<(), Fault> {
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
    if let Some((side, imported)) = &loaded.instrument {
        let mut sound = Preset {
            patch: patch.clone(),
            content: document.content.clone(),
            ..Preset::default()
        };
        imported.put_on(*side as usize, &mut sound)?;
        side.make_heard(&mut sound.patch, &sound.content);
        (*patch, document.content) = (sound.patch, sound.content);
    }
    if let Some(name) = &loaded.saved_as {
        (document.preset_name, document.preset_is_users) = (name.clone(), true);
    }
    Ok(())
}
