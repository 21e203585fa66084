//! What a CLAP plugin may ask of the host, each with the thread that the specification gives it.

use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering};
use std::sync::{Arc, Mutex};

use clack_extensions::gui::HostGui;
use clack_extensions::latency::{HostLatency, HostLatencyImpl};
use clack_extensions::note_name::{HostNoteName, HostNoteNameImpl};
use clack_extensions::params::*;
use clack_extensions::state::{HostState, HostStateImpl};
use clack_extensions::tail::{HostTail, HostTailImpl};
use clack_extensions::thread_check::{HostThreadCheck, HostThreadCheckImpl};
use clack_extensions::voice_info::{HostVoiceInfo, HostVoiceInfoImpl};
use clack_host::prelude::*;
use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_plugin_params};
use clap_sys::plugin::clap_plugin;

use crate::clap_window::grant_window_requests;
use crate::daw::audio::is_audio_thread;
use crate::daw::journal::{Journal, lock};
use crate::daw::{Call, Pixels};

/// The host's side of an instance, on any thread.
#[derive(Clone)]
pub struct Handlers {
    pub(super) journal: Arc<Journal>,
    pub(super) wants_callback: Arc<AtomicBool>,
    pub(super) wants_flush: Arc<AtomicBool>,
    /// The plugin, in a host that reads its values from within `rescan`. Otherwise null.
    pub(super) plugin: Arc<AtomicPtr<clap_plugin>>,
    /// Each parameter's ID and value, as read within the last `rescan`.
    pub(super) rescanned: Arc<Mutex<Vec<(u32, f64)>>>,
}

impl Handlers {
    fn on_resize(&self, size: Pixels) {
        self.journal.record(Call::Resize(size));
    }

    fn read_values(&self) -> Option<Vec<(u32, f64)>> {
        // SAFETY: the plugin is alive, since it is calling us. Its extension has this type, and
        // `info` is plain data.
        unsafe {
            let plugin = self.plugin.load(Ordering::Acquire).as_ref()?;
            let params = plugin.get_extension?(plugin, CLAP_EXT_PARAMS.as_ptr());
            let params = params.cast::<clap_plugin_params>().as_ref()?;
            let read = |index| {
                let (mut info, mut value) = (std::mem::zeroed(), 0.0);
                params.get_info?(plugin, index, &mut info);
                params.get_value?(plugin, info.id, &mut value).then_some((info.id, value))
            };
            (0..params.count?(plugin)).map(read).collect()
        }
    }
}

impl HostHandlers for Handlers {
    type Shared<'a> = Self;
    type MainThread<'a> = Self;
    type AudioProcessor<'a> = Self;

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &Self) {
        builder
            .register::<HostGui>()
            .register::<HostLatency>()
            .register::<HostNoteName>()
            .register::<HostParams>()
            .register::<HostState>()
            .register::<HostTail>()
            .register::<HostThreadCheck>()
            .register::<HostVoiceInfo>();
    }
}

impl MainThreadHandler<'_> for Handlers {}

impl AudioProcessorHandler<'_> for Handlers {}

impl SharedHandler<'_> for Handlers {
    fn request_restart(&self) {
        self.journal.record(Call::Restart);
    }

    fn request_process(&self) {}

    fn request_callback(&self) {
        self.wants_callback.store(true, Ordering::Release);
    }
}

grant_window_requests!(Handlers);

impl HostThreadCheckImpl for Handlers {
    fn is_main_thread(&self) -> bool {
        self.journal.on_ui_thread()
    }

    fn is_audio_thread(&self) -> bool {
        is_audio_thread()
    }
}

impl HostParamsImplShared for Handlers {
    fn request_flush(&self) {
        (self.journal).require(
            !is_audio_thread(),
            "request_flush was called on the audio thread",
        );
        self.wants_flush.store(true, Ordering::Release);
    }
}

impl HostParamsImplMainThread for Handlers {
    fn rescan(&self, _: ParamRescanFlags) {
        self.journal
            .record_on_ui_thread("params.rescan", Call::Rescan);
        *lock(&self.rescanned) = self.read_values().unwrap_or_default();
    }

    fn clear(&self, _: ClapId, _: ParamClearFlags) {
        self.journal.require_ui_thread("params.clear");
    }
}

impl HostStateImpl for Handlers {
    fn mark_dirty(&self) {
        self.journal.record_on_ui_thread("mark_dirty", Call::Dirty);
    }
}

impl HostLatencyImpl for Handlers {
    fn changed(&self) {
        self.journal.require_ui_thread("latency.changed");
    }
}

impl HostNoteNameImpl for Handlers {
    fn changed(&self) {
        self.journal
            .record_on_ui_thread("note_name.changed", Call::Rescan);
    }
}

impl HostVoiceInfoImpl for Handlers {
    fn changed(&self) {
        self.journal.require_ui_thread("voice_info.changed");
    }
}

impl HostTailImpl for Handlers {
    fn changed(&mut self) {
        (self.journal).require(
            is_audio_thread(),
            "tail.changed was called off the audio thread",
        );
    }
}
