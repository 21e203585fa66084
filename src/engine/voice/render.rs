//! A voice renders blocks on a grid of its own, which starts on the note's first sample. The
//! envelope is applied as the samples are taken, so a note also ends on its exact sample, and how
//! the host cuts its buffers changes nothing.

use std::mem;

use fearless_simd::{Simd, dispatch};

use super::{Context, Voice};
use crate::dsp::{BLOCK, Envelope, add_product};
use crate::engine::setup::Speeds;
use crate::patch::Param;

impl Voice {
    /// Adds the next samples to two slices of one length.
    pub fn add_to(&mut self, left: &mut [f32], right: &mut [f32], context: &mut Context) {
        if mem::take(&mut self.needs_timing) {
            self.retime(context);
        }
        dispatch!(context.setup.instruction_set, simd => self.add_with(simd, left, right, context));
    }

    fn retime(&mut self, context: &Context) {
        let Context {
            setup, controllers, ..
        } = context;
        (self.controls).retime(&self.played, setup, controllers, setup.clock.now);
        if mem::take(&mut self.is_newly_struck) {
            let sensitivity = self.controls.knobs.value(Param::Velocity);
            (self.envelope).set_peak(self.dynamics.strike(&self.played, sensitivity, setup));
        }
    }

    #[inline(always)]
    fn add_with<S: Simd>(
        &mut self,
        simd: S,
        left: &mut [f32],
        right: &mut [f32],
        context: &mut Context,
    ) {
        let mut done = 0;
        while done < left.len() && !self.is_finished() {
            let taken = match self.taken {
                Some(taken) if taken < BLOCK => taken,
                _ => {
                    self.render_block(
                        simd,
                        context.setup.clock.now + (done + BLOCK) as u64,
                        context,
                    );
                    0
                }
            };
            let count = (BLOCK - taken).min(left.len() - done);
            let shape = &self.controls.timing(context.setup).envelope;
            let mut levels = [self.envelope.level() as f32; BLOCK];
            if !self.envelope.is_steady(shape) {
                self.envelope.fill(shape, &mut levels[..count]);
            }
            self.dynamics.smooth(&mut levels[..count], taken);
            if !self.share.apply(&mut levels[..count]) {
                self.envelope = Envelope::default();
            }
            for (out, block) in [&mut *left, &mut *right].into_iter().zip(&self.sound.block) {
                add_product(simd, &mut out[done..done + count], &block[taken..], &levels);
            }
            if self.shared_noise > 0.0
                && let Some(powers) = context.workspace.noise_powers.get_mut(done..done + count)
            {
                self.add_shared_noise_power(powers, &levels, taken);
            }
            self.taken = Some(taken + count);
            done += count;
        }
    }

    #[inline(always)]
    fn render_block<S: Simd>(&mut self, simd: S, end_sample: u64, context: &mut Context) {
        let Context {
            setup,
            controllers,
            workspace,
        } = context;
        let speeds = if self.taken.is_none() {
            Speeds::AT_ONCE
        } else {
            setup.speeds
        };
        let has_moved =
            (self.controls).advance(&self.played, setup, controllers, end_sample, speeds);
        let dynamics = match setup.has_recordings() {
            false => 0.0,
            true => self.controls.knobs.value(Param::Dynamics),
        };
        let note = (&self.played, self.taken.is_none());
        self.dynamics
            .follow(dynamics, note, &mut self.envelope, setup);
        self.release_after_ending();
        let is_heard = self.envelope.level() > 0.0
            || !self
                .envelope
                .is_steady(&self.controls.timing(setup).envelope);
        self.sound
            .render(simd, has_moved, &self.controls, is_heard, setup, workspace);
    }
}
