//! A CLAP host for one instance: its life cycle, its state and its declarations.

mod gui;
mod handlers;
mod library;
mod parameters;
mod render;
mod schedule;
mod transport;

pub(crate) use handlers::on_audio_thread;
pub use library::Library;
pub(crate) use library::path_under_test;
pub(crate) use parameters::parameters_of;
pub use parameters::{Parameter, RemotePage};
pub use render::{Buffer, NoteEnd};

use clack_extensions::latency::PluginLatency;
use clack_extensions::state::PluginState;
use clack_extensions::voice_info::{PluginVoiceInfo, VoiceInfo};
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;

use handlers::{Handlers, MainThread, as_audio_thread};
use transport::Transport;

use crate::Profile;
use crate::profile::Habits;

const MAX_BUFFER_SAMPLES: usize = 1 << 14;

/// An activated instance of the plugin. Each render carries on where the last one stopped.
pub struct Host {
    processor: Option<StartedPluginAudioProcessor<Handlers>>,
    instance: PluginInstance<Handlers>,
    parameters: Vec<Parameter>,
    sample_rate: f64,
    buffer_sizes: Vec<usize>,
    transport: Option<Transport>,
    ended: Vec<NoteEnd>,
    habits: Habits,
}

impl Host {
    /// A new instance of [`Library::under_test`], with buffers of 256 samples.
    pub fn new(sample_rate: f64) -> Self {
        Self::of(Library::under_test(), sample_rate)
    }

    /// A new instance of a library's first plugin, in a host of [`Profile::current`].
    pub fn of(library: &Library, sample_rate: f64) -> Self {
        let profile = Profile::current();
        let mut host = Self {
            processor: None,
            instance: library.instantiate(Handlers::new(), MainThread, profile),
            parameters: Vec::new(),
            sample_rate,
            buffer_sizes: vec![256],
            transport: None,
            ended: Vec::new(),
            habits: profile.habits(),
        };
        host.parameters = parameters_of(host.extension(), &host.plugin());
        host.reactivate(sample_rate);
        host
    }

    /// In hertz.
    pub fn sample_rate(&self) -> f64 {
        self.sample_rate
    }

    /// Deactivates the plugin and activates it at this rate.
    pub fn reactivate(&mut self, sample_rate: f64) -> &mut Self {
        self.deactivate();
        let configuration = PluginAudioConfiguration {
            sample_rate,
            min_frames_count: 1,
            max_frames_count: MAX_BUFFER_SAMPLES as u32,
        };
        let stopped = self
            .instance
            .activate(|_, _| (), configuration)
            .expect("the plugin activates");
        let started = self.start_or_stop(|| stopped.start_processing());
        self.processor = Some(started.expect("processing starts"));
        self.sample_rate = sample_rate;
        self
    }

    /// Stops processing and starts it again.
    pub fn pause(&mut self) -> &mut Self {
        let started = self.processor.take().expect("the plugin is active");
        let restarted = self.start_or_stop(|| started.stop_processing().start_processing());
        self.processor = Some(restarted.expect("processing starts"));
        self
    }

    /// CLAP's `reset`.
    pub fn reset(&mut self) -> &mut Self {
        as_audio_thread(|| self.processor().reset());
        self
    }

    /// The state, as a project file would hold it.
    pub fn save_state(&mut self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let saved = self
            .extension::<PluginState>()
            .save(&self.instance.plugin_handle(), &mut bytes);
        saved.expect("the state is saved");
        bytes
    }

    /// Whether the plugin accepted this state.
    pub fn load_state(&mut self, mut bytes: &[u8]) -> bool {
        self.extension::<PluginState>()
            .load(&self.instance.plugin_handle(), &mut bytes)
            .is_ok()
    }

    /// The state's JSON, which CLAP stores after its length.
    pub fn save_json(&mut self) -> String {
        String::from_utf8(self.save_state().split_off(size_of::<u64>())).expect("the state is text")
    }

    /// Whether the plugin accepted this JSON as its state.
    pub fn load_json(&mut self, json: &str) -> bool {
        self.load_state(&clap_state(json))
    }

    /// The latency that the plugin reports.
    pub fn latency_samples(&mut self) -> u32 {
        self.extension::<PluginLatency>()
            .get(&self.instance.plugin_handle())
    }

    /// The polyphony that the plugin reports.
    pub fn voice_info(&mut self) -> VoiceInfo {
        let info = self
            .extension::<PluginVoiceInfo>()
            .get(&self.instance.plugin_handle());
        info.expect("voice info")
    }

    /// Any of the plugin's extensions, such as its GUI; call it with [`Self::plugin`].
    pub fn extension<E: Extension<ExtensionSide = PluginExtensionSide>>(&self) -> E {
        let extension = self.instance.plugin_shared_handle().get_extension();
        extension.unwrap_or_else(|| panic!("the plugin lacks {:?}", E::IDENTIFIERS))
    }

    /// The handle that an extension's main-thread calls take.
    pub fn plugin(&mut self) -> PluginMainThreadHandle<'_> {
        self.instance.plugin_handle()
    }

    /// Runs what the plugin asked to have run on the main thread. Rendering does so too.
    pub fn idle(&mut self) {
        if self
            .instance
            .access_shared_handler(Handlers::take_callback_request)
        {
            self.instance.call_on_main_thread_callback();
        }
    }

    /// How often the plugin has called `request_callback`.
    pub fn callback_requests(&self) -> usize {
        (self.instance).access_shared_handler(Handlers::callback_requests)
    }

    /// Runs a call that starts or stops processing, as the thread on which this host makes it.
    fn start_or_stop<T>(&self, call: impl FnOnce() -> T) -> T {
        if self.habits.starts_on_main_thread {
            call()
        } else {
            as_audio_thread(call)
        }
    }

    fn processor(&mut self) -> &mut StartedPluginAudioProcessor<Handlers> {
        self.processor.as_mut().expect("the plugin is active")
    }

    fn deactivate(&mut self) {
        if let Some(started) = self.processor.take() {
            let stopped = self.start_or_stop(|| started.stop_processing());
            self.instance.deactivate(stopped);
        }
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.deactivate();
    }
}

/// The bytes in which the plugin stores this JSON as its state.
pub fn clap_state(json: &str) -> Vec<u8> {
    [&(json.len() as u64).to_le_bytes(), json.as_bytes()].concat()
}
