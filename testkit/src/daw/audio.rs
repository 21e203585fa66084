//! The audio thread, which plays no faster than a sound card would.

use std::cell::Cell;
use std::mem;
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::journal::{Journal, lock};

pub(super) const MAX_BUFFER_SAMPLES: usize = 1024;
const BUFFER_SAMPLES: [usize; 5] = [256, 64, MAX_BUFFER_SAMPLES, 33, 480];
/// An automated parameter rises through its range once in this time.
const RAMP_SECONDS: f64 = 1.7;

/// What the host sends with a buffer. Notes and controllers are on the first channel.
#[derive(Clone, Copy, Debug)]
pub enum Message {
    /// A key goes down.
    On(u8),
    /// A key comes up.
    Off(u8),
    /// A MIDI controller's number and value.
    Controller(u8, u8),
    /// A parameter's ID, and its position from 0 to 1.
    Set(u32, f64),
}

/// The audio thread's side of an active instance. It is dropped on the UI thread.
pub(super) trait Processor: Send {
    fn process(&mut self, messages: &[Message], channels: [&mut [f32]; 2]);
    /// Called in place of `process` while the plugin is bypassed. Messages that cannot be
    /// delivered stay in the list.
    fn bypass(&mut self, messages: &mut Vec<Message>);
    /// The audio thread's last call.
    fn finish(&mut self);
}

/// What passes between the UI thread and the audio thread.
#[derive(Default)]
pub(super) struct AudioState {
    pub messages: Vec<Message>,
    pub automated: Vec<u32>,
    pub buffers: u64,
    pub seconds: f64,
    pub silent_seconds: f64,
    pub is_bypassed: bool,
    stopping: bool,
}

thread_local!(static IS_AUDIO_THREAD: Cell<bool> = const { Cell::new(false) });

pub(super) fn is_audio_thread() -> bool {
    IS_AUDIO_THREAD.get()
}

/// Dropping it ends the thread.
pub(super) struct AudioThread {
    audio_state: Arc<Mutex<AudioState>>,
    thread: Option<JoinHandle<Box<dyn Processor>>>,
}

impl AudioThread {
    pub fn start(
        processor: Box<dyn Processor>,
        sample_rate: f64,
        audio_state: Arc<Mutex<AudioState>>,
        journal: Arc<Journal>,
    ) -> Self {
        lock(&audio_state).stopping = false;
        let shared = audio_state.clone();
        let thread = thread::Builder::new().name("audio".into());
        let thread = thread.spawn(move || play(processor, sample_rate, &shared, &journal));
        Self {
            audio_state,
            thread: Some(thread.expect("a thread starts")),
        }
    }

    pub fn is_running(&self) -> bool {
        self.thread.as_ref().is_some_and(|it| !it.is_finished())
    }
}

impl Drop for AudioThread {
    fn drop(&mut self) {
        lock(&self.audio_state).stopping = true;
        let ended = self.thread.take().map(JoinHandle::join);
        assert!(
            thread::panicking() || matches!(ended, Some(Ok(_))),
            "the audio thread failed"
        );
    }
}

fn play(
    mut processor: Box<dyn Processor>,
    sample_rate: f64,
    audio_state: &Mutex<AudioState>,
    journal: &Journal,
) -> Box<dyn Processor> {
    IS_AUDIO_THREAD.set(true);
    let mut output = [0.0; 2 * MAX_BUFFER_SAMPLES];
    for samples in BUFFER_SAMPLES.into_iter().cycle() {
        let mut shared = lock(audio_state);
        if shared.stopping {
            break;
        }
        let seconds = samples as f64 / sample_rate;
        if shared.is_bypassed {
            processor.bypass(&mut shared.messages);
            shared.buffers += 1;
            drop(shared);
            thread::sleep(Duration::from_secs_f64(seconds));
            continue;
        }
        let mut messages = mem::take(&mut shared.messages);
        let position = (shared.seconds / RAMP_SECONDS).fract();
        messages.extend(
            shared
                .automated
                .iter()
                .map(|&id| Message::Set(id, position)),
        );
        drop(shared);

        let output = &mut output[..2 * samples];
        output.fill(f32::NAN);
        processor.process(&messages, output.split_at_mut(samples).into());
        let is_clean = output.iter().all(|&it| it == 0.0 || it.is_normal());
        journal.require(is_clean, "a sample is unwritten, infinite, NaN or denormal");

        let mut shared = lock(audio_state);
        shared.buffers += 1;
        shared.seconds += seconds;
        shared.silent_seconds += seconds;
        if output.iter().any(|&it| it != 0.0) {
            shared.silent_seconds = 0.0;
        }
        drop(shared);
        thread::sleep(Duration::from_secs_f64(seconds));
    }
    processor.finish();
    processor
}
