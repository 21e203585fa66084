//! Builds the framework's parameters from the declarations in `patch`.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use nice_plug::prelude::{
    FloatParam, FloatRange, IntParam, IntRange, Param as _, ParamPtr, Params,
};

use super::shims::changes::Changes;
use super::shims::state_check;
use super::state::{self, Fields};
use super::store::Store;
use crate::document::Document;
use crate::patch::{Param, Patch};
use crate::preset::Preset;

/// The framework has no logarithmic range, so a continuous parameter holds its position from 0 to
/// 1, which is converted to its unit for display. A stepped parameter holds its value.
pub enum HostParam {
    Continuous(FloatParam),
    Stepped(IntParam),
}

/// Everything that the host, the editor and the audio thread share.
pub struct HostParams {
    params: Vec<HostParam>,
    changed: Arc<AtomicBool>,
    pub store: Store,
    pub changes: Changes,
}

impl HostParams {
    pub fn new(store: Store) -> Self {
        let changed = Arc::new(AtomicBool::new(true));
        let params = Param::ALL
            .iter()
            .map(|&param| HostParam::new(param, changed.clone()))
            .collect();
        Self {
            params,
            changed,
            store,
            changes: Changes::default(),
        }
    }

    pub fn get(&self, param: Param) -> &HostParam {
        &self.params[param as usize]
    }

    /// The positions as the user set them, without the host's modulation.
    pub fn patch(&self) -> Patch {
        let mut patch = Patch::default();
        for param in Param::ALL {
            patch.set_position(param, self.get(param).position());
        }
        patch
    }

    /// Loads a preset for the host's browser. The window loads presets as gestures instead.
    pub fn load_preset(&self, preset: &Preset, is_users: bool) {
        for param in Param::ALL.into_iter().filter(|it| it.belongs_to_preset()) {
            self.get(param).set_position(preset.patch.position(param));
        }
        self.store.edit(|document| {
            document.content.clone_from(&preset.content);
            document.preset_is_users = is_users;
            document.preset_name.clone_from(&preset.name);
        });
    }

    /// Moves a parameter from the audio thread. The host is notified as the process call ends.
    pub fn move_and_report(&self, param: Param, position: f32) {
        self.get(param).set_position(position);
        self.changes.note_move(param);
    }

    /// Whether any parameter moved since the last call. For the audio thread alone.
    pub(super) fn take_changed(&self) -> bool {
        self.changed.swap(false, Ordering::Acquire)
    }
}

impl HostParam {
    fn new(param: Param, changed: Arc<AtomicBool>) -> Self {
        let declaration = param.declaration();
        let notify = move || changed.store(true, Ordering::Release);
        if declaration.scale.steps().is_some() {
            let (min, max) = declaration.scale.range();
            let range = IntRange::Linear {
                min: min as i32,
                max: max as i32,
            };
            let show = move |value: i32| param.display(param.position_of(value.into()));
            let read = move |text: &str| Some(param.value_at(param.parse_nearest(text)?) as i32);
            return Self::Stepped(
                IntParam::new(declaration.name, declaration.default as i32, range)
                    .with_value_to_string(Arc::new(show))
                    .with_string_to_value(Arc::new(read))
                    .with_callback(Arc::new(move |_| notify())),
            );
        }
        let range = FloatRange::Linear { min: 0.0, max: 1.0 };
        let continuous = FloatParam::new(declaration.name, param.default_position(), range)
            .with_value_to_string(Arc::new(move |position| param.display(position)))
            .with_string_to_value(Arc::new(move |text| param.parse_nearest(text)))
            .with_callback(Arc::new(move |_| notify()));
        Self::Continuous(if param.is_per_voice() {
            continuous.with_poly_modulation_id(param as u32)
        } else {
            continuous
        })
    }

    pub fn position(&self) -> f32 {
        match self {
            Self::Continuous(param) => param.unmodulated_normalized_value(),
            Self::Stepped(param) => param.unmodulated_normalized_value(),
        }
    }

    pub fn as_ptr(&self) -> ParamPtr {
        match self {
            Self::Continuous(param) => param.as_ptr(),
            Self::Stepped(param) => param.as_ptr(),
        }
    }
}

// SAFETY: the pointers lead into `self.params`, which is never changed after `new`, so they stay
// valid for as long as `self` lives.
unsafe impl Params for HostParams {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let entry = |param: Param| {
            let declaration = param.declaration();
            (
                declaration.id.into(),
                self.get(param).as_ptr(),
                declaration.section.name().into(),
            )
        };
        Param::ALL.map(entry).into()
    }

    fn serialize_fields(&self) -> Fields {
        self.store
            .read(|document| state::write(document, &self.patch()))
    }

    fn deserialize_fields(&self, fields: &Fields) {
        // `state::filter` has reported any fault.
        if let Some(loaded) = state_check::take_accepted().or_else(|| state::read(fields).ok()) {
            self.store.edit(|document| {
                *document = Document {
                    tuning_loads: document.tuning_loads,
                    ..loaded
                }
            });
        }
    }
}
