//! The plugin as the framework sees it: identity, parameters, state and the process callback.

mod controller_order;
mod ended;
mod events;
mod learn;
mod pages;
mod params;
mod pending;
mod process;
mod shims;
mod state;
mod store;
mod window;

pub use params::HostParams;
pub use shims::clap::clap_entry;
pub use shims::vst3::GetPluginFactory;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use nice_plug::prelude::*;

use crate::engine::MAX_VOICES;
use crate::loader::Loader;
use crate::preset::Library;
use process::Processor;
use shims::handover::{self, Parts};
use window::{EditorHost, Standalone, Window};

/// Past this many events in one buffer the framework allocates; it drops none.
const EVENT_CAPACITY: usize = 1 << 16;

/// Takes a lock even if its last holder panicked: a second panic would take the host down.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Argand {
    params: Arc<HostParams>,
    processor: Processor,
    loader: Arc<Loader>,
    window: Arc<Window>,
}

impl Default for Argand {
    fn default() -> Self {
        let (store, updates) = store::Store::new();
        let params = Arc::new(HostParams::new(store));
        let host = Arc::new(EditorHost::new(params.clone()));
        let loader = Arc::new(Loader::new(host.clone(), Library::user()));
        let (window, probe) = Window::new(host, loader.clone());
        Self {
            processor: Processor::new(params.clone(), updates, probe),
            loader,
            window: Arc::new(window),
            params,
        }
    }
}

impl Plugin for Argand {
    const NAME: &'static str = "Argand";
    const VENDOR: &'static str = "Argand";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");

    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] = &[AudioIOLayout {
        main_input_channels: None,
        main_output_channels: NonZeroU32::new(2),
        ..AudioIOLayout::const_default()
    }];
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    const INPUT_EVENT_CAPACITY: usize = EVENT_CAPACITY;

    type Editor = Standalone;
    type SysExMessage = shims::message::ShimMessage;
    type BackgroundTask = Box<dyn FnOnce() + Send>;

    fn params(&self) -> Arc<dyn Params> {
        self.params.clone()
    }

    fn task_executor(&mut self) -> TaskExecutor<Self> {
        Box::new(|task| task())
    }

    /// The framework calls this once, as it makes the plugin.
    fn editor(&mut self, executor: AsyncExecutor<Self>) -> Option<Standalone> {
        handover::offer(Parts {
            params: self.params.clone(),
            loader: self.loader.clone(),
            window: self.window.clone(),
            executor,
        });
        Some(Standalone(self.window.clone()))
    }

    fn filter_state(state: &mut PluginState) {
        state::filter(state);
    }

    fn activate(
        &mut self,
        _layout: &AudioIOLayout,
        config: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        let is_vst3 = context.plugin_api() == PluginApi::Vst3;
        let voices = self.processor.activate(config.sample_rate.into(), is_vst3);
        voices
            .map(|voices| context.set_current_voice_capacity(voices))
            .is_some()
    }

    fn reset(&mut self) {
        self.processor.reset();
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        if let [left, right] = buffer.as_slice() {
            self.processor.process(left, right, context);
        }
        // The drone and the on-screen keyboard sound with no event to wake a sleeping plugin. So we
        // never offer to sleep; idling costs next to nothing.
        ProcessStatus::KeepAlive
    }
}

impl ClapPlugin for Argand {
    const CLAP_ID: &'static str = "org.argand-synth.argand";
    const CLAP_DESCRIPTION: Option<&'static str> =
        Some("An additive synthesizer of turning phasors");
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] = &[
        ClapFeature::Instrument,
        ClapFeature::Synthesizer,
        ClapFeature::Stereo,
    ];
    const CLAP_POLY_MODULATION_CONFIG: Option<PolyModulationConfig> = Some(PolyModulationConfig {
        max_voice_capacity: MAX_VOICES as u32,
        supports_overlapping_voices: true,
    });

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        pages::define(&self.params, context);
    }
}

impl Vst3Plugin for Argand {
    const VST3_CLASS_ID: [u8; 16] = *b"ArgandPhasorSyn1";
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] = &[
        Vst3SubCategory::Instrument,
        Vst3SubCategory::Synth,
        Vst3SubCategory::Stereo,
    ];
}
