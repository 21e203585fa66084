//! Renders the partials of one block that is no part of a segment.

use std::f32::consts::TAU;

use fearless_simd::Simd;

use super::sound::Sound;
use super::taps::Taps;
use super::{Workspace, glides, stereo};
use crate::dsp::{Chunks, Partials, add_glides, add_ramped, bend_evenly};
use crate::engine::setup::Setup;

impl Sound {
    #[inline(always)]
    pub(super) fn add_partials<S: Simd>(
        &mut self,
        simd: S,
        setup: &Setup,
        workspace: &mut Workspace,
    ) {
        let Workspace {
            chain: scratch,
            glide_weights,
            recorded_turns,
            stereo_taps,
            tapped,
            ..
        } = workspace;
        let (buffers, copies) = (&self.chain.buffers, self.copies.sounding());
        let ([from, to], turns_per_sample) =
            (self.copies.placements, copies[0].turns_per_sample as f32);
        let has_glides = buffers.gliding() != Chunks::NONE
            && glides::weigh(
                simd,
                (buffers, scratch.glides()),
                (buffers.levels(), glides::hidden_power(simd, &buffers.noise)),
                turns_per_sample,
                glide_weights,
            );
        let mut taps = Taps::NONE;
        let glides = has_glides.then_some(&*glide_weights);
        let stereo_taps = if buffers.has_images || self.image.is_active {
            Some((self.image).advance(
                simd,
                (&self.chain, scratch),
                [from, to],
                glides,
                stereo_taps,
            ))
        } else {
            taps.choose(
                (buffers.levels(), buffers.earlier_levels()),
                from,
                to,
                glides,
            );
            None
        };
        let placed = ([from, to], &self.banks[0]);
        (self.bass).add(
            simd,
            setup,
            (buffers, scratch),
            placed,
            tapped,
            &mut self.block,
        );
        let banks = &mut self.banks[..copies.len()];
        let start_turns = match banks
            .iter()
            .any(|bank| bank.starts_any(&buffers.output.sounding))
        {
            true => self
                .chain
                .playback
                .phases(setup, &buffers.output.sounding, recorded_turns),
            false => None,
        };

        for (copy, bank) in copies.iter().zip(banks) {
            let partials = Partials {
                method: setup.resolved.method,
                turns_per_sample: copy.turns_per_sample,
                ratios: &buffers.ratios.row,
                earlier_ratios: buffers.ratios_moved().then(|| scratch.earlier_ratios()),
                sounding: &buffers.output.sounding,
                start_turns,
            };
            if let Some(taps) = stereo_taps {
                let tapped = &mut tapped[..taps.len()];
                bank.render_phased(simd, &partials, taps, tapped);
                stereo::add_copy(
                    simd,
                    &mut self.block,
                    tapped,
                    copy.gains,
                    copy.turns_per_sample as f32,
                );
                continue;
            }
            bank.render(simd, &partials, taps.distinct(), tapped);
            for (channel, block) in self.block.iter_mut().enumerate() {
                let gains = copy.gains[channel];
                add_ramped(simd, block, taps.of_channel(channel, tapped), gains);
                if let Some(cosines) = taps.glides_of(channel, tapped) {
                    add_glides(simd, block, cosines, copy.turns_per_sample as f32, gains[1]);
                }
            }
            if let Some(fading) = taps.old_lead(tapped) {
                add_ramped(simd, &mut self.block[0], fading, copy.gains[0]);
            }
        }

        if from.hertz != to.hertz {
            let growth = (2.0 * (to.hertz - from.hertz) / (to.hertz + from.hertz)) as f32;
            let fundamental = TAU * turns_per_sample;
            let highest = fundamental * buffers.ratios.highest;
            let [left, right] = &mut self.block;
            bend_evenly(simd, left, growth, fundamental, highest);
            let [left_gains, right_gains] = copies[0].gains;
            let is_mono = stereo_taps.is_none() && taps.is_mono();
            if is_mono && copies.len() == 1 && left_gains == right_gains {
                *right = *left;
            } else {
                bend_evenly(simd, right, growth, fundamental, highest);
            }
        }
    }
}
