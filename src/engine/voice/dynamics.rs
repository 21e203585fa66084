//! The level that `Dynamics` gives a note: that of a strike at the velocity it has moved to.
//!
//! It scales the envelope itself, so that a restrike and the stealing of voices see the true level.

use super::Played;
use crate::dsp::{BLOCK, Envelope};
use crate::engine::setup::Setup;
use crate::engine::spectrum::Transport;

#[derive(Clone, Copy, Default)]
pub struct Dynamics {
    /// The note's velocity and the value of `Velocity`, as they were at the strike.
    velocity: f64,
    sensitivity: f64,
    amount: f64,
    /// The level at the start of this block over that at its end, less 1.
    lag: f32,
}

impl Dynamics {
    /// Returns the top of the envelope.
    pub fn strike(&mut self, played: &Played, sensitivity: f64, setup: &Setup) -> f64 {
        (self.velocity, self.sensitivity) = (played.velocity, sensitivity);
        match self.amount {
            0.0 => played.peak(sensitivity),
            _ => self.peak(played, setup),
        }
    }

    /// Call it once in each block. In a note's first, the level starts where it belongs.
    #[inline]
    pub fn follow(
        &mut self,
        amount: f64,
        (played, is_first): (&Played, bool),
        envelope: &mut Envelope,
        setup: &Setup,
    ) {
        self.lag = 0.0;
        if std::mem::replace(&mut self.amount, amount) != amount && envelope.peak() > 0.0 {
            let factor = self.peak(played, setup) / envelope.peak();
            envelope.rescale(factor);
            self.lag = if is_first {
                0.0
            } else {
                (factor.recip() - 1.0) as f32
            };
        }
    }

    /// Spreads the change over the block, of which `levels` begin at sample `first`.
    #[inline]
    pub fn smooth(&self, levels: &mut [f32], first: usize) {
        if self.lag != 0.0 {
            for (level, index) in levels.iter_mut().zip(first..) {
                *level *= 1.0 + self.lag * (1.0 - index as f32 / BLOCK as f32);
            }
        }
    }

    fn peak(&self, played: &Played, setup: &Setup) -> f64 {
        let strength = Transport::strength(self.velocity as f32, self.amount as f32);
        let of_velocity = 1.0 - self.sensitivity * (1.0 - f64::from(strength).powi(2));
        of_velocity.max(1e-9) * f64::from(played.zones.strength_at(strength, setup))
    }
}
