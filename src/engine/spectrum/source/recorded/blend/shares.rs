//! Where a note lies among the zones, and the share of each zone around it.

use arrayvec::ArrayVec;

use super::super::transport::Transport;
use crate::model::{Instrument, Neighbours, key_of_hertz};

/// A note this near to a zone's own key or velocity is that zone alone. So a tuning, a light
/// vibrato or a velocity's rounding starts no second playhead.
const OWN_SEMITONES: f32 = 0.25;
const OWN_VELOCITIES: f32 = 1.0;

/// Where no layer is left to move to, `Dynamics` tilts the spectrum: by this much over the whole
/// range of velocities.
const TILT_DB_PER_OCTAVE: f32 = 3.5;

/// The place among the zones that a note asks for.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Aim {
    key: f32,
    /// From 0 to 127, but it can lie outside.
    velocity: f32,
    /// The velocity from 0 to 1 that a library's curves are read at.
    pub strength: f32,
    pub tilt_db_per_octave: f32,
}

impl Aim {
    /// For a note that was struck in the zone `own`, at a velocity from 0 to 1.
    pub fn new(instrument: &Instrument, own: usize, struck: f32, transport: &Transport) -> Self {
        let (all, zone) = (instrument.neighbours(), &instrument.zones()[own]);
        let key = key_of_hertz(transport.fundamental_hertz) - zone.tune_semitones();
        let strength = Transport::strength(struck, transport.dynamics);
        let start = all[own].velocity + transport.blend * (127.0 * struck - all[own].velocity);
        let velocity = start + 127.0 * (strength - struck);
        let past_layers = |velocity: f32| match around(all, own, velocity, Axis::Strength) {
            [(only, _), (other, _)] if only == other => velocity - all[only].velocity,
            _ => 0.0,
        };
        Self {
            key: all[own].key + transport.blend * (key - all[own].key),
            velocity,
            strength,
            tilt_db_per_octave: match transport.dynamics {
                0.0 => 0.0,
                _ => (past_layers(velocity) - past_layers(start)) * (TILT_DB_PER_OCTAVE / 127.0),
            },
        }
    }

    /// Each zone once, with shares that are above 0 and add up to 1.
    pub fn shares(&self, all: &[Neighbours], own: usize) -> ArrayVec<(usize, f32), 4> {
        let mut shares = ArrayVec::<(usize, f32), 4>::new();
        for (column, of_key) in around(all, own, self.key, Axis::Key) {
            for (zone, of_strength) in around(all, column, self.velocity, Axis::Strength) {
                match (
                    shares.iter_mut().find(|it| it.0 == zone),
                    of_key * of_strength,
                ) {
                    (_, 0.0) => {}
                    (Some(known), share) => known.1 += share,
                    (None, share) => shares.push((zone, share)),
                }
            }
        }
        shares
    }
}

#[derive(Clone, Copy)]
enum Axis {
    Key,
    Strength,
}

/// The zones on both sides of `place`, found from `start`, with their shares. Past the last zone,
/// both are that one.
fn around(all: &[Neighbours], start: usize, place: f32, axis: Axis) -> [(usize, f32); 2] {
    let (of, margin): (fn(&Neighbours) -> _, _) = match axis {
        Axis::Key => (|it| (it.key, it.in_key), OWN_SEMITONES),
        Axis::Strength => (|it| (it.velocity, it.in_strength), OWN_VELOCITIES),
    };
    let (mut near, is_upwards) = (start, place > of(&all[start]).0);
    // Each link leads strictly further, so this ends.
    while let Some(far) = of(&all[near]).1[usize::from(is_upwards)].map(usize::from) {
        let [from, to] = [near, far].map(|it| of(&all[it]).0);
        let (gone, whole) = ((place - from).abs(), (to - from).abs());
        if gone < whole {
            let margin = margin.min(whole / 4.0);
            let share = ((gone - margin) / (whole - 2.0 * margin)).clamp(0.0, 1.0);
            return [(near, 1.0 - share), (far, share)];
        }
        near = far;
    }
    [(near, 1.0), (near, 0.0)]
}
