//! The audio thread's side of the bridge. Nothing here locks or allocates, but `new`.

use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed};
use std::sync::atomic::{AtomicBool, AtomicU8};

use atomic_float::AtomicF32;
use triple_buffer::{Input, triple_buffer};

use super::{LISTENING, Monitor, NO_KEY, NOT_LISTENING, SCREEN_NOTE_ID, Shared, Wheel};
use crate::engine::{Engine, Event, Note, Snapshot, TuningInForce};
use crate::patch::Learned;
use crate::tuning::ShortName;

const SNAPSHOTS_PER_SECOND: f64 = 60.0;
/// A click that falls between two buffers is still heard for this long.
const SHORTEST_NOTE_SECONDS: f64 = 0.04;

pub struct Probe {
    shared: Arc<Shared>,
    snapshots: Input<Snapshot>,
    wake: Box<dyn Fn() + Send + Sync>,
    seconds_to_snapshot: f64,
    /// Set while anything sounds, and until one snapshot of the silence has been published.
    needs_publishing: bool,
    /// Bit k is set while the on-screen keyboard sounds key k.
    sounding: u128,
    seconds_to_release: f64,
    /// Whether the on-screen pitch wheel is off its centre.
    is_bent: bool,
    shown: Settings,
}

/// What can change in a snapshot while nothing sounds: the tuning and the wheels.
type Settings = (TuningInForce, ShortName, [f32; 2]);

impl Probe {
    /// The audio thread calls `wake` with each snapshot, so it must neither lock nor allocate.
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> (Self, Monitor) {
        let shared = Arc::new(Shared {
            open: AtomicBool::new(false),
            wants_snapshot: AtomicBool::new(false),
            peaks: Default::default(),
            heard_key: AtomicU8::new(NO_KEY),
            held_key: AtomicU8::new(NO_KEY),
            strikes: std::array::from_fn(|_| AtomicF32::new(0.0)),
            any_strike: AtomicBool::new(false),
            wheel_moves: [f32::NAN; 2].map(AtomicF32::new),
            controller: AtomicU8::new(NOT_LISTENING),
        });
        let (input, snapshots) = triple_buffer(&Snapshot::default());
        let probe = Self {
            shared: shared.clone(),
            snapshots: input,
            wake: Box::new(wake),
            seconds_to_snapshot: 0.0,
            needs_publishing: false,
            sounding: 0,
            seconds_to_release: 0.0,
            is_bent: false,
            shown: Settings::default(),
        };
        (probe, Monitor { shared, snapshots })
    }

    /// Call after rendering each buffer, with the samples and their duration.
    pub fn exchange(&mut self, engine: &mut Engine, channels: [&[f32]; 2], seconds: f64) {
        if self.sounding != 0 {
            self.release_keys(engine, seconds);
        }
        if self.shared.open.load(Acquire) {
            self.turn_wheels(engine);
            self.strike_keys(engine);
            self.publish(engine, channels, seconds);
        } else if self.is_bent {
            // The window was hidden during a drag, so the mouse's release will not arrive.
            self.shared.wheel_moves[Wheel::Pitch as usize].store(f32::NAN, Relaxed);
            self.bend(engine, 0.0);
        }
    }

    /// Call for each controller that arrives and that could be learned. A window that the host has
    /// hidden could not bind it, and so is offered none.
    pub fn hear_controller(&self, number: u8) {
        let state = &self.shared.controller;
        if Learned::can_learn(number)
            && self.shared.open.load(Acquire)
            && state
                .compare_exchange(LISTENING, number, Relaxed, Relaxed)
                .is_ok()
        {
            (self.wake)();
        }
    }

    fn turn_wheels(&mut self, engine: &mut Engine) {
        let [pitch, modulation] = self
            .shared
            .wheel_moves
            .each_ref()
            .map(|it| it.swap(f32::NAN, Relaxed));
        if !pitch.is_nan() {
            self.bend(engine, pitch);
        }
        if !modulation.is_nan() {
            engine.handle(Event::Controller {
                channel: 0,
                number: 1,
                value: (127.0 * modulation).round() as u8,
            });
        }
        if !pitch.is_nan() || !modulation.is_nan() {
            // At once, or the wheel would be drawn where it was.
            (self.needs_publishing, self.seconds_to_snapshot) = (true, 0.0);
        }
    }

    fn bend(&mut self, engine: &mut Engine, amount: f32) {
        let value = (8192.0 * (1.0 + amount)).round().min(16_383.0) as u16;
        engine.handle(Event::Bend { channel: 0, value });
        self.is_bent = amount != 0.0;
    }

    fn strike_keys(&mut self, engine: &mut Engine) {
        if !self.shared.any_strike.swap(false, Acquire) {
            return;
        }
        for (key, strike) in (0..).zip(&self.shared.strikes) {
            let velocity = strike.swap(0.0, Acquire);
            if velocity > 0.0 {
                let note = screen_note(key);
                if self.sounding & 1 << key != 0 {
                    engine.handle(Event::note_off(note));
                }
                engine.handle(Event::NoteOn { note, velocity });
                self.sounding |= 1 << key;
                self.seconds_to_release = SHORTEST_NOTE_SECONDS;
            }
        }
    }

    fn release_keys(&mut self, engine: &mut Engine, seconds: f64) {
        self.seconds_to_release -= seconds;
        if self.seconds_to_release > 0.0 {
            return;
        }
        let [held, heard] = [&self.shared.held_key, &self.shared.heard_key]
            .map(|key| 1u128.checked_shl(key.load(Relaxed).into()).unwrap_or(0));
        let mut lifted = self.sounding & !(held | heard);
        self.sounding &= !lifted;
        while lifted != 0 {
            let key = lifted.trailing_zeros() as u8;
            engine.handle(Event::note_off(screen_note(key)));
            lifted &= lifted - 1;
        }
    }

    fn publish(&mut self, engine: &Engine, channels: [&[f32]; 2], seconds: f64) {
        let mut sounds = !engine.is_silent();
        for (samples, shared_peak) in channels.iter().zip(&self.shared.peaks) {
            let peak = samples.iter().fold(0.0, |peak, x| x.abs().max(peak));
            shared_peak.fetch_max(peak, Relaxed);
            sounds |= peak > 0.0;
        }
        self.needs_publishing |= sounds || self.shared.wants_snapshot.swap(false, Relaxed);
        self.seconds_to_snapshot = (self.seconds_to_snapshot - seconds).max(-seconds);
        if self.seconds_to_snapshot > 0.0 {
            return;
        }
        self.seconds_to_snapshot += 1.0 / SNAPSHOTS_PER_SECOND;
        let snapshot = self.snapshots.input_buffer_mut();
        engine.observe(snapshot);
        let settings = (
            snapshot.tuning,
            snapshot.tuning_name,
            [snapshot.bend, snapshot.mod_wheel],
        );
        if self.needs_publishing || settings != self.shown {
            (self.needs_publishing, self.shown) = (sounds, settings);
            self.snapshots.publish();
            (self.wake)();
        }
    }
}

pub(super) fn screen_note(key: u8) -> Note {
    Note {
        channel: 0,
        key,
        id: Some(SCREEN_NOTE_ID),
    }
}
