//! What a pianist plays: sixteen random notes a second, under a pedal that is changed every two.

use std::ops::RangeInclusive;

use crate::{Score, midi_file};

/// Of a MIDI file at the default tempo, in which a beat lasts half a second.
const TICKS_PER_SECOND: u32 = 960;

const NOTE_TICKS: u32 = TICKS_PER_SECOND / 16;
const KEY_DOWN_TICKS: u32 = 3 * NOTE_TICKS / 2;
const PEDAL_TICKS: u32 = 2 * TICKS_PER_SECOND;
const PEDAL_UP_TICKS: u32 = TICKS_PER_SECOND / 10;
const KEYS: RangeInclusive<u8> = 30..=90;
const VELOCITIES: RangeInclusive<u8> = 40..=110;

/// Struck just before the second change of the pedal, when the most notes ring.
const CHORD_KEYS: [u8; 10] = [36, 43, 48, 52, 55, 60, 64, 67, 72, 76];
const CHORD_TICK: u32 = 2 * PEDAL_TICKS - 2 * PEDAL_UP_TICKS;

/// MIDI messages, each with its tick, in order.
pub struct Performance(Vec<(u32, [u8; 3])>);

impl Performance {
    /// Its length.
    pub const SECONDS: f64 = 10.0;

    /// With a ten-note chord added, if it `has_chord`.
    pub fn new(has_chord: bool) -> Self {
        let (end, mut messages) = (Self::SECONDS as u32 * TICKS_PER_SECOND, Vec::new());
        let mut random = fastrand::Rng::with_seed(1);
        let mut strike = |tick, key, velocity| {
            messages.push((tick, [0x90, key, velocity]));
            messages.push((tick + KEY_DOWN_TICKS, [0x80, key, 64]));
        };
        for tick in (0..end - KEY_DOWN_TICKS).step_by(NOTE_TICKS as usize) {
            strike(tick, random.u8(KEYS), random.u8(VELOCITIES));
        }
        for key in CHORD_KEYS.into_iter().filter(|_| has_chord) {
            strike(CHORD_TICK, key, 100);
        }
        for tick in (0..end).step_by(PEDAL_TICKS as usize) {
            messages.push((tick, [0xb0, 64, 127]));
            messages.push((tick + PEDAL_TICKS - PEDAL_UP_TICKS, [0xb0, 64, 0]));
        }
        messages.sort_by_key(|it| it.0);
        Self(messages)
    }

    /// For a host.
    pub fn score(&self) -> Score {
        self.0.iter().fold(Score::new(), |score, &(tick, bytes)| {
            let seconds = f64::from(tick) / f64::from(TICKS_PER_SECOND);
            score.at(seconds).midi(bytes)
        })
    }

    /// Unless it `has_notes`, only the pedal moves.
    pub fn midi_file(&self, has_notes: bool) -> Vec<u8> {
        let (mut before, mut track) = (0, Vec::new());
        for (tick, bytes) in (self.0.iter()).filter(|it| has_notes || it.1[0] == 0xb0) {
            track.push((tick - std::mem::replace(&mut before, *tick), &bytes[..]));
        }
        midi_file(0, TICKS_PER_SECOND as u16 / 2, &[&track])
    }
}
