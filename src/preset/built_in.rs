//! The models in `presets/models`, which a factory preset names instead of holding them.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use crate::file::{quoted, spelling, suggestion};
use crate::model::Instrument;

/// Each model's name and text, gathered by `build.rs`.
pub const MODELS: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/models.rs"));

/// A model is decoded when a sound asks for it, shared while any holds it, and then freed.
static IN_USE: [Mutex<Weak<Instrument>>; MODELS.len()] =
    [const { Mutex::new(Weak::new()) }; MODELS.len()];

pub fn model_names() -> impl Iterator<Item = &'static str> {
    MODELS.iter().map(|(name, _)| *name)
}

pub fn model(name: &str) -> Result<Arc<Instrument>, String> {
    let Some(index) = model_names().position(|known| spelling(known) == spelling(name)) else {
        let hint = suggestion(name.trim(), model_names());
        return Err(format!(
            "no model {} is built in{hint}",
            quoted(name.trim())
        ));
    };
    let mut in_use = IN_USE[index].lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(model) = in_use.upgrade() {
        return Ok(model);
    }
    let decoded = Instrument::from_text(MODELS[index].1.trim_end());
    let model = Arc::new(decoded.map_err(|fault| fault.to_string())?);
    *in_use = Arc::downgrade(&model);
    Ok(model)
}
