//! How Argand plays: notes, pedals and controllers, measured on samples from the CLAP plugin.

mod controllers;
mod endings;
mod expressions;
mod extremes;
mod half_pedal;
mod mono;
mod mpe;
mod notes;
mod overlaps;
mod pedals;
mod rates;
mod restrike;
mod rpn;
mod set_up;
mod stealing;
mod sysex_tuning;
mod system;
mod vibrato;

use std::fmt::Display;

use testkit::{Audio, FULL_DB, Host, Score, Settings};

const RATE: f64 = 48_000.0;

const QUADRATURE: (&str, &str) = ("Output", "Quadrature");
const MODES: [&str; 3] = ["Poly", "Mono", "Legato"];

const SUSTAIN: u8 = 64;
const SOSTENUTO: u8 = 66;

/// The RPN that lays out an MPE zone.
const ZONE: u8 = 6;

/// A sixteenth of the wheel's travel: three semitones out of 48.
const THREE_UP: u16 = 8192 + 512;

/// Half of the wheel's travel.
const HALF_UP: u16 = 8192 + 4096;

/// A source at its top raises the pitch by an octave, which lets a test hear its value.
const fn octave_from(source: &str) -> [(&str, &str); 3] {
    [
        ("Mod 1 Source", source),
        ("Mod 1 Destination", "Pitch"),
        ("Mod 1 Amount", "50 %"),
    ]
}

fn host(settings: Settings) -> Host {
    let mut host = Host::new(RATE);
    host.set_all(settings);
    host
}

fn play(settings: Settings, score: &Score, seconds: f64) -> Audio {
    host(settings).render(score, seconds)
}

/// What is left sounding by a score that ends within half a second.
fn outcome(settings: Settings, score: &Score) -> Audio {
    play(settings, score, 1.0).after(0.7)
}

/// Fails unless the score leaves just these pitches sounding, at full level in both channels.
#[track_caller]
fn assert_leaves(settings: Settings, score: &Score, keys: &[f64]) {
    assert_host_leaves(
        &mut host(settings),
        score,
        keys,
        format_args!("{settings:?}"),
    );
}

/// The same for an instance that has already played.
#[track_caller]
fn assert_host_leaves(host: &mut Host, score: &Score, keys: &[f64], case: impl Display) {
    let audio = host.render(score, 1.0).after(0.7);
    let case = format_args!("{case} should leave {keys:?}");
    assert_eq!(audio.is_silent(), keys.is_empty(), "{case}");
    audio.left.assert_keys(keys, case);
    audio.right.assert_keys(keys, case);
}

trait Midi {
    /// Selects a registered parameter and enters its coarse byte.
    fn rpn(self, channel: u8, number: u8, value: u8) -> Self;

    fn press(self, channel: u8, pressure: u8) -> Self;
}

impl Midi for Score {
    fn rpn(self, channel: u8, number: u8, value: u8) -> Self {
        self.cc(channel, 101, 0)
            .cc(channel, 100, number)
            .cc(channel, 6, value)
    }

    fn press(self, channel: u8, pressure: u8) -> Self {
        self.midi([0xD0 | channel, pressure, 0])
    }
}
