//! Plays a song's events on the engine, each on its sample, and passes the sound on in blocks.

use super::Outcome;
use super::midi::{Action, TimedAction};
use super::note_counts::NoteCounts;
use crate::engine::{Engine, Event, Pattern};
use crate::patch::{Param, Patch};
use crate::preset::Preset;
use crate::tuning::Tuning;

const BLOCK_FRAMES: usize = 1024;

/// Sustain and sostenuto.
const PEDALS: [u8; 2] = [64, 66];

/// `S` takes each block's left and right samples.
pub struct Player<S> {
    engine: Engine,
    patch: Patch,
    rate_hertz: f64,
    frames: u64,
    note_counts: NoteCounts,
    block: [[f32; BLOCK_FRAMES]; 2],
    sink: S,
}

impl<S: FnMut(&[f32], &[f32]) -> Outcome> Player<S> {
    pub fn new(preset: &Preset, tuning: &Tuning, rate_hertz: f64, sink: S) -> Self {
        let mut engine = Engine::new(rate_hertz);
        engine.set_patch(&preset.patch);
        engine.set_content(&preset.content.clone().into());
        engine.set_tuning(tuning);
        // As a host does between activating a plugin and playing it.
        engine.reset();
        Self {
            engine,
            patch: preset.patch.clone(),
            rate_hertz,
            frames: 0,
            note_counts: NoteCounts::new(&preset.content),
            block: [[0.0; BLOCK_FRAMES]; 2],
            sink,
        }
    }

    pub fn play(&mut self, timed: TimedAction) -> Outcome {
        self.play_until(timed.seconds)?;
        match timed.action {
            Action::Play { event, .. } => self.handle(event),
            Action::EndEarlierStrikes((channel, key)) => self.engine.end_earlier_strikes(Pattern {
                channel: Some(channel),
                key: Some(key),
                id: None,
            }),
            Action::SysEx { ports, bytes } => {
                ports.for_each(|port| self.engine.handle_sysex(port, &bytes))
            }
            Action::Tempo {
                beats_per_minute,
                song_beats,
            } => self
                .engine
                .set_transport(beats_per_minute, Some(song_beats)),
        }
        Ok(())
    }

    /// Plays to the end, releases whatever is still held, and plays the tail to its last sample.
    pub fn finish(mut self, end_seconds: f64) -> Outcome {
        self.play_until(end_seconds)?;
        self.release_all();
        // Silence is held back until sound follows it, as it may between two echoes.
        let mut silent_frames = 0;
        while !self.engine.is_silent() {
            self.render(BLOCK_FRAMES);
            let [left, right] = &self.block;
            if let Some(last) = (0..BLOCK_FRAMES).rfind(|&at| left[at] != 0.0 || right[at] != 0.0) {
                while silent_frames > 0 {
                    let zeros = &[0.0; BLOCK_FRAMES][..silent_frames.min(BLOCK_FRAMES)];
                    (self.sink)(zeros, zeros)?;
                    silent_frames -= zeros.len();
                }
                (self.sink)(&left[..=last], &right[..=last])?;
                silent_frames = BLOCK_FRAMES - 1 - last;
            } else {
                silent_frames += BLOCK_FRAMES;
            }
        }
        Ok(())
    }

    /// Warnings about the notes so far that have not sounded as written.
    pub fn warnings(&self) -> Vec<String> {
        self.note_counts.warnings(&self.engine)
    }

    fn release_all(&mut self) {
        for channel in 0..=u8::MAX {
            for number in PEDALS {
                self.handle(Event::Controller {
                    channel,
                    number,
                    value: 0,
                });
            }
        }
        self.handle(Event::note_off(Pattern::default()));
        self.patch.set_position(Param::Drone, 0.0);
        self.engine.set_patch(&self.patch);
    }

    fn play_until(&mut self, seconds: f64) -> Outcome {
        let end = (seconds * self.rate_hertz).round() as u64;
        while self.frames < end {
            let frames = (end - self.frames).min(BLOCK_FRAMES as u64) as usize;
            self.render(frames);
            (self.sink)(&self.block[0][..frames], &self.block[1][..frames])?;
        }
        Ok(())
    }

    fn handle(&mut self, event: Event) {
        self.note_counts.count(event, &self.engine);
        self.engine.handle(event);
        self.engine.take_ended().for_each(drop);
    }

    fn render(&mut self, frames: usize) {
        let [left, right] = &mut self.block;
        self.engine
            .render(&mut left[..frames], &mut right[..frames]);
        self.engine.take_ended().for_each(drop);
        self.frames += frames as u64;
        self.note_counts.advance();
    }
}
