//! The UI thread's side of a CLAP instance.

mod handlers;
mod processor;

use std::sync::Arc;
use std::sync::atomic::Ordering;

use clack_extensions::params::{ParamInfoFlags, PluginParams};
use clack_extensions::state::PluginState;
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;

use super::audio::{MAX_BUFFER_SAMPLES, Processor};
use super::journal::{Journal, lock};
use super::{Automatable, Pixels, Plugin};
use crate::clap_window::ClapWindow;
use crate::host::parameters_of;
use crate::profile::Habits;
use crate::{Library, Profile};
use handlers::Handlers;
use processor::{ClapProcessor, Ranges};

/// A CLAP instance.
pub struct Clap {
    instance: PluginInstance<Handlers>,
    handlers: Handlers,
    ranges: Ranges,
    habits: Habits,
}

impl Clap {
    pub(super) fn new(profile: Profile, journal: Arc<Journal>) -> Self {
        let handlers = Handlers {
            journal,
            wants_callback: Arc::default(),
            wants_flush: Arc::default(),
            plugin: Arc::default(),
            rescanned: Arc::default(),
        };
        let mut clap = Self {
            instance: Library::under_test().instantiate(
                handlers.clone(),
                handlers.clone(),
                profile,
            ),
            handlers,
            ranges: Ranges::new(&[]),
            habits: profile.habits(),
        };
        let (params, plugin) = clap.extension();
        clap.ranges = Ranges::new(&parameters_of(params, &plugin));
        if clap.habits.reads_values_in_rescan {
            let plugin = clap.instance.plugin_handle().as_raw_ptr();
            (clap.handlers.plugin).store(plugin.cast_mut(), Ordering::Release);
        }
        clap
    }

    /// A parameter's position as Bitwig's profile read it, from within the plugin's last `rescan`.
    pub fn rescanned_position(&self, id: u32) -> Option<f64> {
        let value = lock(&self.handlers.rescanned)
            .iter()
            .find(|it| it.0 == id)?
            .1;
        Some(self.ranges.position(id, value))
    }

    /// One of the plugin's extensions, and the handle that its main-thread calls take.
    pub fn extension<E>(&mut self) -> (E, PluginMainThreadHandle<'_>)
    where
        E: Extension<ExtensionSide = PluginExtensionSide>,
    {
        let extension = self.instance.plugin_shared_handle().get_extension();
        let extension =
            extension.unwrap_or_else(|| panic!("the plugin lacks {:?}", E::IDENTIFIERS));
        (extension, self.instance.plugin_handle())
    }

    fn window(&mut self) -> ClapWindow<'_> {
        let (gui, plugin) = self.extension();
        ClapWindow(gui, plugin)
    }
}

impl Plugin for Clap {
    fn parameters(&mut self) -> Vec<Automatable> {
        let (params, plugin) = self.extension();
        let all = parameters_of(params, &plugin).into_iter();
        all.filter(|it| it.flags.contains(ParamInfoFlags::IS_AUTOMATABLE))
            .map(|it| Automatable {
                id: it.id.get(),
                default: self.ranges.position(it.id.get(), it.default),
                name: it.name,
            })
            .collect()
    }

    fn position(&mut self, id: u32) -> f64 {
        let (params, plugin) = self.extension::<PluginParams>();
        let value = params.get_value(&plugin, ClapId::new(id));
        self.ranges.position(id, value.expect("a value"))
    }

    fn activate(&mut self, sample_rate: f64) -> Box<dyn Processor> {
        let configuration = PluginAudioConfiguration {
            sample_rate,
            min_frames_count: 1,
            max_frames_count: MAX_BUFFER_SAMPLES as u32,
        };
        let stopped = (self.instance).activate(|shared, _| shared.clone(), configuration);
        let mut processor = PluginAudioProcessor::from(stopped.expect("the plugin activates"));
        if self.habits.starts_on_main_thread {
            (processor.ensure_processing_started()).expect("processing starts");
        }
        Box::new(ClapProcessor {
            processor,
            params: self.extension().0,
            habits: self.habits,
            ranges: self.ranges.clone(),
            journal: self.handlers.journal.clone(),
        })
    }

    fn deactivate(&mut self) {
        (self.instance.try_deactivate()).expect("the plugin deactivates");
    }

    fn save_state(&mut self) -> Vec<u8> {
        let ((state, plugin), mut bytes) = (self.extension::<PluginState>(), Vec::new());
        state.save(&plugin, &mut bytes).expect("the state is saved");
        bytes
    }

    fn load_state(&mut self, mut bytes: &[u8]) -> bool {
        let (state, plugin) = self.extension::<PluginState>();
        state.load(&plugin, &mut bytes).is_ok()
    }

    fn open_window(&mut self, parent: usize, scale: Option<f64>) {
        self.window().create();
        let habits = self.habits;
        self.window().show(parent, scale, habits);
    }

    fn close_window(&mut self) {
        self.window().destroy();
    }

    fn window_size(&mut self) -> Pixels {
        self.window().size()
    }

    fn resize_window(&mut self, size: Pixels) {
        self.window().resize(size);
    }

    fn idle(&mut self) {
        if self.handlers.wants_callback.swap(false, Ordering::AcqRel) {
            self.instance.call_on_main_thread_callback();
        }
        // While the plugin is active, the next process call answers the request.
        let (params, _) = self.extension::<PluginParams>();
        if let Some(mut plugin) = self.instance.inactive_plugin_handle()
            && self.handlers.wants_flush.swap(false, Ordering::AcqRel)
        {
            let mut received = EventBuffer::new();
            params.flush(
                &mut plugin,
                &InputEvents::empty(),
                &mut received.as_output(),
            );
            self.ranges.record(&received, &self.handlers.journal);
        }
    }
}
