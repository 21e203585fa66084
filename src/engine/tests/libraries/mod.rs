//! Zones with articulations. Each zone is a sine at a ratio of its own, so the spectrum tells which
//! of them sound, and how loud.

mod choosing;
mod levels;
mod notes;
mod time;

use fastrand::Rng;
use testkit::{Signal, db, key_hz};

use super::rig::Rig;
use super::takes::Take;
use crate::engine::Event;
use crate::model::{
    Articulation, Choke, LevelEnvelope, LoopMode, LowPass, RoundRobin, StageTime, Trigger, Zone,
};
use crate::patch::Param;

const LEVEL: f64 = 0.25;

/// Two seconds of a sine at `ratio` times the key's pitch.
fn sine(ratio: f64, articulate: impl FnOnce(&mut Articulation)) -> Zone {
    articulated(Take::steady(&[(ratio, LEVEL)]).zone(), articulate)
}

fn articulated(mut zone: Zone, articulate: impl FnOnce(&mut Articulation)) -> Zone {
    articulate(zone.articulation.insert(Articulation::default()));
    zone
}

/// With the parameters as an import sets them.
fn library(zones: impl Into<Vec<Zone>>) -> Rig {
    let mut rig = Rig::drawn();
    rig.set(Param::Velocity, 0.0)
        .choose(Param::FollowLibrary, 1);
    rig.load(0, zones.into());
    rig
}

/// Of the ratios 1 to 6, those that sound on a key.
fn ratios_in(heard: &Signal, key: u8) -> Vec<u8> {
    let is_heard = |&ratio: &u8| heard.level_db(f64::from(ratio) * key_hz(key)) > -60.0;
    (1..=6).filter(is_heard).collect()
}

/// Strikes a key from silence, and lets it end.
fn ratios_of_note(rig: &mut Rig, key: u8, velocity: u8) -> Vec<u8> {
    let heard = rig.strike(key, f32::from(velocity) / 127.0).listen(0.2);
    rig.off(key).listen(0.15);
    ratios_in(&heard.after(0.02), key)
}

/// The level of a lone sine around a moment, relative to `LEVEL`.
fn db_at(heard: &Signal, seconds: f64) -> f64 {
    // Four cycles of 220 Hz.
    let half = 2.0 / 220.0;
    db(heard.between(seconds - half, seconds + half).rms() * 2f64.sqrt() / LEVEL)
}

fn pedal(value: u8) -> Event {
    Event::Controller {
        channel: 0,
        number: 64,
        value,
    }
}

/// Delay, attack, hold, decay and release.
fn envelope(seconds: [f32; 5], sustain: f32) -> Option<LevelEnvelope> {
    let [delay, attack, hold, decay, release] = seconds.map(|seconds| StageTime {
        seconds,
        ..StageTime::default()
    });
    Some(LevelEnvelope {
        delay,
        attack,
        hold,
        decay,
        sustain,
        release,
    })
}

fn release_trigger(decibels_per_second: f32, waits_for_pedal: bool) -> Trigger {
    Trigger::Release {
        decibels_per_second,
        waits_for_pedal,
    }
}

/// For the random scripts. It raises no level, so that their bounds hold.
pub fn any_articulation(rng: &mut Rng) -> Articulation {
    let (attack, waits) = (Trigger::Attack, rng.bool());
    let triggers = [
        attack,
        attack,
        attack,
        Trigger::First,
        Trigger::Legato,
        release_trigger(6.0, waits),
    ];
    let modes = [
        LoopMode::Off,
        LoopMode::OneShot,
        LoopMode::Forward,
        LoopMode::BackAndForth,
        LoopMode::UntilRelease,
    ];
    Articulation {
        trigger: triggers[rng.usize(..6)],
        round_robin: RoundRobin {
            position: 0,
            length: rng.u8(1..3),
        },
        random: [0.0, 0.7 + rng.f32()],
        choke: Choke {
            group: rng.u32(..3),
            stopped_by: rng.u32(..5),
            seconds: f32::from(rng.u8(..2)) * 0.1,
        },
        velocity_gains: vec![(0, rng.f32().powi(8)), (127, 1.0)],
        key_tracking: f32::from(rng.u8(..3)),
        pan: 2.0 * rng.f32() - 1.0,
        span_seconds: [rng.f32().powi(4), 2.0 * rng.f32()],
        loop_mode: modes.get(rng.usize(..6)).copied(),
        envelope: envelope([(); 5].map(|()| rng.f32().powi(8)), rng.f32()).filter(|_| rng.bool()),
        low_pass: rng.bool().then(|| LowPass {
            hertz: (20.0 * rng.f32()).exp2(),
            velocity_octaves: 2.0,
            octaves_per_key: 0.1,
            poles: rng.u8(1..7),
            q: 0.7,
        }),
        ..Articulation::default()
    }
}
