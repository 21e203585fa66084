//! What one voice of a note plays on A and on B.

use super::play::{ZoneFilter, ZonePlay};
use crate::engine::setup::Setup;
use crate::model::Instrument;

/// The least part of a velocity curve that the voice's envelope carries: −60 dB.
const LEAST_STRENGTH: f32 = 1e-3;

#[derive(Clone, Copy, Default)]
pub enum SideZone {
    /// The drawn spectrum, or the nearest zone that has no articulation.
    #[default]
    Plain,
    Articulated(ZonePlay),
    /// Other voices of the note play all that this side has.
    Silent,
}

#[derive(Clone, Copy)]
pub struct VoiceZones {
    /// Numbers the voices of one note from 0, with its release samples after all the others.
    pub number: u8,
    pub sides: [SideZone; 2],
}

impl SideZone {
    pub fn play(&self) -> Option<&ZonePlay> {
        match self {
            Self::Articulated(play) => Some(play),
            Self::Plain | Self::Silent => None,
        }
    }
}

impl Default for VoiceZones {
    fn default() -> Self {
        Self::PLAIN
    }
}

impl VoiceZones {
    /// The most voices that a strike starts, and the most that its release starts.
    pub const MOST_AT_ONCE: usize = 16;

    pub const PLAIN: Self = Self {
        number: 0,
        sides: [SideZone::Plain; 2],
    };

    pub fn is_release(&self) -> bool {
        usize::from(self.number) >= Self::MOST_AT_ONCE
    }

    pub fn is_articulated(&self) -> bool {
        self.sides.iter().any(|it| it.play().is_some())
    }

    /// The gain of the velocity curve, or the greater of two. It scales the peak of the voice's
    /// envelope, as `Velocity` does, so that a restrike can weigh the new note against the old.
    pub fn strength(&self) -> f32 {
        let gains = self.sides.iter().filter_map(|it| it.play());
        (gains.map(|it| it.velocity_gain.max(LEAST_STRENGTH)))
            .reduce(f32::max)
            .unwrap_or(1.0)
    }

    /// The same for another velocity, from 0 to 1.
    pub fn strength_at(&self, velocity: f32, setup: &Setup) -> f32 {
        let gain = |(side, instrument): (&SideZone, Option<&Instrument>)| {
            let zone = instrument?.zones().get(usize::from(side.play()?.index))?;
            Some(zone.velocity_gain(velocity).max(LEAST_STRENGTH))
        };
        let gains = self.sides.iter().zip(setup.instruments()).filter_map(gain);
        gains.reduce(f32::max).unwrap_or(1.0)
    }

    /// B's share in what the two sides must have in common: pitch, pan and filter.
    pub fn share_of_b(&self, morph: f64) -> f64 {
        match self.sides {
            [_, SideZone::Silent] => 0.0,
            [SideZone::Silent, _] => 1.0,
            _ => morph,
        }
    }

    /// A value of the zones, mixed by `Morph`. It is 0 for a side with no articulation.
    #[inline]
    pub fn mixed(&self, morph: f64, value: impl Fn(&ZonePlay) -> f64) -> f64 {
        if !self.is_articulated() {
            return 0.0;
        }
        let [a, b] = self
            .sides
            .each_ref()
            .map(|it| it.play().map_or(0.0, &value));
        a + (b - a) * self.share_of_b(morph)
    }

    #[inline]
    pub fn filters(&self) -> [Option<ZoneFilter>; 2] {
        self.sides.each_ref().map(|it| it.play()?.filter)
    }
}
