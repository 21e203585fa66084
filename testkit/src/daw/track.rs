//! One instance, with its audio thread. The thread that makes it is its UI thread.

use std::any::Any;
use std::sync::{Arc, Mutex};
use std::thread;

use super::audio::{AudioState, AudioThread};
use super::frame::Frame;
use super::journal::{Journal, lock};
use super::{Automatable, Call, Clap, Format, Message, Plugin, Vst3};
use crate::Profile;

/// An instance of [`crate::Library::under_test`] that plays in real time. Dropping it closes its
/// window, deactivates it and removes it.
pub struct Track {
    /// Taken only by the drop.
    plugin: Option<Box<dyn Plugin>>,
    automatable: Vec<Automatable>,
    pub(super) audio: Option<AudioThread>,
    pub(super) audio_state: Arc<Mutex<AudioState>>,
    pub(super) journal: Arc<Journal>,
    profile: Profile,
    pub(super) frame: Option<Frame>,
}

impl Track {
    /// A new instance, playing at 48 kHz in a host of [`Profile::current`].
    pub fn new(format: Format) -> Self {
        Self::with_profile(format, Profile::current())
    }

    /// The same in a host of this profile.
    pub fn with_profile(format: Format, profile: Profile) -> Self {
        let (journal, audio_state) = (Arc::new(Journal::new()), Arc::default());
        let mut plugin: Box<dyn Plugin> = match format {
            Format::Clap => Box::new(Clap::new(profile, journal.clone())),
            _ => Box::new(Vst3::new(
                format,
                profile,
                journal.clone(),
                Arc::clone(&audio_state),
            )),
        };
        let mut track = Self {
            automatable: plugin.parameters(),
            plugin: Some(plugin),
            audio: None,
            audio_state,
            journal,
            profile,
            frame: None,
        };
        track.activate(48_000.0);
        track
    }

    /// Whose habits its host has.
    pub fn profile(&self) -> Profile {
        self.profile
    }

    /// The [`Clap`] or [`Vst3`] inside, for calls that only one format has.
    pub fn inner<T: Any>(&mut self) -> &mut T {
        let plugin: &mut dyn Any = self.plugin();
        plugin.downcast_mut().expect("the track has this format")
    }

    pub(super) fn plugin(&mut self) -> &mut dyn Plugin {
        self.plugin.as_deref_mut().expect("the plugin is there")
    }

    /// Activates the plugin, after deactivating it if need be, and starts an audio thread.
    pub fn activate(&mut self, sample_rate: f64) -> &mut Self {
        let processor = self.deactivate().plugin().activate(sample_rate);
        let (audio_state, journal) = (self.audio_state.clone(), self.journal.clone());
        self.audio = Some(AudioThread::start(
            processor,
            sample_rate,
            audio_state,
            journal,
        ));
        self
    }

    /// Ends the audio thread and deactivates the plugin.
    pub fn deactivate(&mut self) -> &mut Self {
        if let Some(audio) = self.audio.take() {
            drop(audio);
            self.plugin().deactivate();
        }
        self
    }

    /// Whether it has an audio thread.
    pub fn is_active(&self) -> bool {
        self.audio.is_some()
    }

    /// Every parameter that can be automated.
    pub fn automatable(&self) -> &[Automatable] {
        &self.automatable
    }

    /// The ID of the parameter of this name.
    pub fn id(&self, name: &str) -> u32 {
        let parameter = self
            .automatable
            .iter()
            .find(|parameter| parameter.name == name);
        parameter
            .unwrap_or_else(|| panic!("no parameter is named {name:?}"))
            .id
    }

    /// A parameter's position as the plugin reports it, from 0 to 1.
    pub fn position(&mut self, name: &str) -> f64 {
        let id = self.id(name);
        self.plugin().position(id)
    }

    /// Sends this with the next buffer.
    pub fn send(&mut self, message: Message) -> &mut Self {
        lock(&self.audio_state).messages.push(message);
        self
    }

    /// Sets a parameter as a user does with the host's own controls.
    pub fn edit(&mut self, id: u32, position: f64) -> &mut Self {
        self.plugin().show_edit(id, position);
        self.send(Message::Set(id, position))
    }

    /// While it is bypassed, the plugin stays active and gets no process call.
    pub fn bypass(&mut self, is_bypassed: bool) -> &mut Self {
        lock(&self.audio_state).is_bypassed = is_bypassed;
        self
    }

    /// From now on, moves this parameter in every buffer.
    pub fn automate(&mut self, name: &str) -> &mut Self {
        let id = self.id(name);
        lock(&self.audio_state).automated.push(id);
        self
    }

    /// Stops automating every parameter.
    pub fn stop_automation(&mut self) -> &mut Self {
        lock(&self.audio_state).automated.clear();
        self
    }

    /// The state, as a project file would hold it.
    pub fn save_state(&mut self) -> Vec<u8> {
        self.plugin().save_state()
    }

    /// Whether the plugin accepted this state.
    pub fn load_state(&mut self, state: &[u8]) -> bool {
        self.plugin().load_state(state)
    }

    /// How much audio has been played.
    pub fn played_seconds(&self) -> f64 {
        lock(&self.audio_state).seconds
    }

    /// How much of the latest audio is exact silence.
    pub fn silent_seconds(&self) -> f64 {
        lock(&self.audio_state).silent_seconds
    }

    /// What the plugin has called since the last [`Self::take_calls`].
    pub fn calls(&self) -> Vec<Call> {
        self.journal.entries().calls.clone()
    }

    /// The same, and forgets them.
    pub fn take_calls(&mut self) -> Vec<Call> {
        std::mem::take(&mut self.journal.entries().calls)
    }

    /// Whether a gesture has begun and not ended.
    pub fn is_in_gesture(&self) -> bool {
        !self.journal.entries().open_gestures.is_empty()
    }
}

impl Drop for Track {
    fn drop(&mut self) {
        self.close_window().deactivate();
        self.plugin = None;
        if !thread::panicking() {
            self.journal.assert_no_fault();
        }
    }
}
