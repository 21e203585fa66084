//! Plays a score through the process callback.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use clack_extensions::params::PluginParams;
use clack_host::events::event_types::{NoteEndEvent, ParamValueEvent};
use clack_host::prelude::*;

use super::schedule::ScheduledEvent;
use super::{Host, MAX_BUFFER_SAMPLES, as_audio_thread};
use crate::{Audio, Note, Score, Signal};

/// Fills the output before each call. It is loud and finite, so no measurement can overlook it.
const GARBAGE: f32 = 1e6;
/// Room for the plugin's events, so that the host does not allocate inside the callback.
const OUTPUT_EVENTS: usize = 4096;

/// The outcome of one process call.
pub struct Buffer<'a> {
    /// Its first sample, counted from the start of the render.
    pub start: usize,
    /// The left channel.
    pub left: &'a [f32],
    /// The right channel.
    pub right: &'a [f32],
    /// How long the plugin took.
    pub elapsed: Duration,
    /// What the plugin returned.
    pub status: ProcessStatus,
    /// The ID and value of each parameter that the plugin says it has moved.
    pub moved: &'a [(u32, f64)],
}

/// The plugin's notice that a note has ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NoteEnd {
    /// Counted from the start of the render in which it came.
    pub sample: usize,
    /// The note's address. Its velocity is always 1.
    pub note: Note,
}

impl Host {
    /// Cuts later renders into buffers of these sizes, in turn and over again.
    pub fn buffer_sizes(&mut self, sizes: &[usize]) -> &mut Self {
        let valid = |size| (1..=MAX_BUFFER_SAMPLES).contains(size);
        assert!(
            !sizes.is_empty() && sizes.iter().all(valid),
            "bad buffer sizes {sizes:?}"
        );
        self.buffer_sizes = sizes.into();
        self
    }

    /// Plays a score for this long. Events past the end are not sent.
    pub fn render(&mut self, score: &Score, seconds: f64) -> Audio {
        self.render_samples(score, self.samples_in(seconds))
    }

    /// Plays a score for this many samples.
    pub fn render_samples(&mut self, score: &Score, samples: usize) -> Audio {
        let (mut left, mut right) = (Vec::with_capacity(samples), Vec::with_capacity(samples));
        self.stream(score, samples as f64 / self.sample_rate, |buffer| {
            left.extend_from_slice(buffer.left);
            right.extend_from_slice(buffer.right);
        });
        Audio {
            left: Signal::new(left, self.sample_rate),
            right: Signal::new(right, self.sample_rate),
        }
    }

    /// Renders this long with no events, and discards the audio.
    pub fn skip(&mut self, seconds: f64) -> &mut Self {
        self.stream(&Score::new(), seconds, |_| ());
        self
    }

    /// Plays a score and shows each buffer to `listen`, keeping none.
    pub fn stream(&mut self, score: &Score, seconds: f64, mut listen: impl FnMut(Buffer)) {
        let mut scheduled = self.schedule(score).into_iter().peekable();
        let (total, sizes) = (self.samples_in(seconds), self.buffer_sizes.clone());
        let longest = sizes.iter().copied().fold(0, usize::max);
        let (mut left, mut right) = (vec![0.0; longest], vec![0.0; longest]);
        let mut ports = AudioPorts::with_capacity(2, 1);
        let mut sent = EventBuffer::new();
        let mut received = EventBuffer::with_capacity(OUTPUT_EVENTS);
        let params = self.extension::<PluginParams>();
        let mut repeated = BTreeMap::new();

        let mut start = 0;
        for size in sizes.iter().cycle() {
            let end = total.min(start + size);
            if end == start {
                break;
            }
            let transport = self
                .transport
                .as_ref()
                .map(|it| it.event(0, self.sample_rate));
            sent.clear();
            received.clear();
            if self.habits.flushes_while_processing {
                let (input, mut output) = (InputEvents::empty(), received.as_output());
                as_audio_thread(|| {
                    params.flush_active(&mut self.processor().plugin_handle(), &input, &mut output)
                });
            }
            for &event in repeated.values() {
                self.queue(event, 0, &mut sent);
            }
            while let Some((sample, event)) = scheduled.next_if(|&(sample, _)| sample < end) {
                if let (ScheduledEvent::Set(id, _), true) = (event, self.habits.repeats_automation)
                {
                    repeated.insert(id.get(), event);
                }
                self.queue(event, (sample - start) as u32, &mut sent);
            }
            let (left, right) = (&mut left[..end - start], &mut right[..end - start]);
            left.fill(GARBAGE);
            right.fill(-GARBAGE);
            let channels =
                AudioPortBufferType::f32_output_only([&mut *left, &mut *right].into_iter());
            let mut outputs = ports.with_output_buffers([AudioPortBuffer {
                latency: 0,
                channels,
            }]);

            let began = Instant::now();
            let status = as_audio_thread(|| {
                self.processor().process(
                    &InputAudioBuffers::empty(),
                    &mut outputs,
                    &sent.as_input(),
                    &mut received.as_output(),
                    None,
                    transport.as_ref(),
                )
            });
            let elapsed = began.elapsed();

            let status = status.expect("the process call succeeds");
            self.collect_ended(&received, start);
            if let Some(transport) = &mut self.transport {
                transport.advance(end - start);
            }
            self.idle();
            let values = received
                .iter()
                .filter_map(UnknownEvent::as_event::<ParamValueEvent>);
            let moved =
                Vec::from_iter(values.filter_map(|it| Some((it.param_id()?.get(), it.value()))));
            listen(Buffer {
                moved: &moved,
                start,
                left,
                right,
                elapsed,
                status,
            });
            start = end;
        }
    }

    /// The notes that ended since the last call.
    pub fn take_ended(&mut self) -> Vec<NoteEnd> {
        std::mem::take(&mut self.ended)
    }

    fn collect_ended(&mut self, events: &EventBuffer, start: usize) {
        let ends = events
            .iter()
            .filter_map(UnknownEvent::as_event::<NoteEndEvent>);
        self.ended.extend(ends.map(|end| NoteEnd {
            sample: start + end.header().time() as usize,
            note: Note::at_address(end.pckn()),
        }));
    }
}
