//! Notifies the host of the window's edits. The framework would call it from the window's thread,
//! and has no way to mark a project dirty.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use nice_plug::wrapper::vst3::vst3::ComPtr;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::RestartFlags_::kParamValuesChanged;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    IComponentHandler, IComponentHandler2, IComponentHandler2Trait, IComponentHandlerTrait,
};

use crate::plugin::lock;
use crate::plugin::shims::changes::Edit;
use crate::plugin::shims::param_encoding::{id_of, vst3_value};
use crate::plugin::window::EditorHost;

/// Reading every value is slow in some hosts, so it is asked for only once a learned controller
/// has been still for this long.
const RESCAN_DELAY: Duration = Duration::from_millis(200);

type Handler = Option<ComPtr<IComponentHandler>>;

pub struct Notifier {
    editor: Arc<EditorHost>,
    handler: Mutex<Handler>,
    /// Guards against re-entry: the host may call the view from within one of its callbacks.
    is_delivering: AtomicBool,
    /// When a learned controller last moved, unless the host has read the values since.
    moved_at: Mutex<Option<Instant>>,
}

impl Notifier {
    pub fn new(editor: Arc<EditorHost>) -> Self {
        Self {
            editor,
            handler: Mutex::new(None),
            is_delivering: AtomicBool::new(false),
            moved_at: Mutex::new(None),
        }
    }

    pub fn connect(&self, handler: Handler) {
        // The old one is released after the lock.
        let _old = std::mem::replace(&mut *lock(&self.handler), handler);
    }

    /// # Safety
    /// This is the host's UI thread.
    pub unsafe fn deliver(&self) {
        let handler = lock(&self.handler).clone();
        let Some(handler) = handler.filter(|_| !self.is_delivering.swap(true, Acquire)) else {
            return;
        };
        let params = &self.editor.params;
        // With no timer, an edit may be so old that the host has changed the parameter since.
        let is_late = self.editor.has_no_timer.load(Relaxed);
        params.changes.take_edits(|param, edit| {
            let (id, now) = (id_of(param), params.get(param).position());
            // SAFETY: as the caller promises.
            unsafe {
                match edit {
                    Edit::Begin => handler.beginEdit(id),
                    Edit::Set(_) if is_late => handler.performEdit(id, vst3_value(param, now)),
                    Edit::Set(position) => handler.performEdit(id, vst3_value(param, position)),
                    Edit::End => handler.endEdit(id),
                }
            };
            true
        });
        if params.changes.take_dirty()
            && let Some(handler) = handler.cast::<IComponentHandler2>()
        {
            // SAFETY: as the caller promises.
            unsafe { handler.setDirty(1) };
        }
        if self.has_a_learned_controller_stopped() {
            // Ardour 7 ignores the values that a process call outputs. A rescan shows them, and
            // unlike an edit it is not recorded as automation.
            // SAFETY: as the caller promises.
            unsafe { handler.restartComponent(kParamValuesChanged) };
        }
        self.is_delivering.store(false, Release);
    }

    /// Call as the window opens. A rescan then would make some hosts mark the project as changed.
    pub fn forget_learned_moves(&self) {
        self.editor.params.changes.take_learned_moves();
        *lock(&self.moved_at) = None;
    }

    fn has_a_learned_controller_stopped(&self) -> bool {
        let mut moved_at = lock(&self.moved_at);
        if self.editor.params.changes.take_learned_moves() {
            *moved_at = Some(Instant::now());
        }
        let has_stopped = moved_at.take_if(|it| it.elapsed() > RESCAN_DELAY).is_some();
        if moved_at.is_some() {
            // On Windows and macOS no timer calls `deliver`, so ask the window to call it again.
            self.editor.params.changes.request_wake_up();
        }
        has_stopped
    }
}
