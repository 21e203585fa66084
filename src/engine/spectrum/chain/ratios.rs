//! The pass that runs the stages of pitch.

use fearless_simd::prelude::*;

use super::{Pass, Rows};
use crate::dsp::math::{WIDE, Wide, WideMask, log2, ratio_of_octaves, splat};
use crate::dsp::{Chunks, Row};
use crate::engine::spectrum::settings::Ratios;
use crate::engine::spectrum::source::Source;
use crate::engine::spectrum::stretch;

/// Stands for the ratio of a partial that the source lacks: above the band at any pitch.
const ABSENT: f32 = 1e15;

impl Rows {
    /// Takes the ratios a part of the way to where the settings put them. In a fade, `scratch` is
    /// left with 0 for the partials that go and 1 for the others.
    #[inline(always)]
    pub(super) fn place<S: Simd, P: Source>(
        &mut self,
        simd: S,
        pass: Pass,
        source: &mut P,
        scratch: &mut Row,
        glides: &mut Row,
    ) {
        let lingering = if pass.is_fading() {
            self.placed
        } else {
            Chunks::NONE
        };
        let pitches = source.pitches(simd, pass, lingering);
        self.placed = pitches.chunks;
        if pass.is_fading() {
            self.prepare_octaves(simd, self.placed);
        } else {
            self.octaves.forget();
        }

        let needs_old_ratios = pass.is_fading() || P::EVOLVES;
        let targets = if needs_old_ratios {
            &mut *scratch
        } else {
            &mut self.ratios
        };
        let Ratios {
            body,
            stretch,
            pull,
        } = pass.settings.ratios;
        body.write(simd, pass.setup.tables, &pitches, targets);
        stretch::apply(simd, stretch, &pitches, targets);
        pull.apply(simd, pass.setup, &mut self.degrees, targets, self.placed);

        let (mut lowest, mut highest) = (ABSENT, splat(simd, 0.0));
        for at in self.placed.iter() {
            let is_present = pitches.is_present(simd, at);
            if pass.is_fading() {
                self.fade_ratios(simd, pass, at, is_present, scratch);
            } else if P::EVOLVES {
                glides.set_wide(at, self.follow(at, is_present, scratch.wide(simd, at)));
            }
            let ratio = self.ratios.wide(simd, at);
            self.lowest_ratios[at / WIDE] =
                is_present.select(ratio, splat(simd, ABSENT)).reduce_min();
            lowest = lowest.min(self.lowest_ratios[at / WIDE]);
            highest = is_present.select(ratio.max(highest), highest);
        }
        self.highest_ratio = highest.reduce_max().max(lowest.min(1.0));
        self.lowest_ratio = lowest;
        if P::EVOLVES && !pass.is_fading() {
            self.gliding = self.placed;
        }
    }

    /// Goes to `target`, and tells how far each partial that was heard and stays has glided. One
    /// that ends keeps its pitch for its last block, since its slot may be another's by then.
    #[inline(always)]
    fn follow<S: Simd>(&mut self, at: usize, is_present: WideMask<S>, target: Wide<S>) -> Wide<S> {
        let simd = target.token();
        let was_heard = self.filtered.wide(simd, at).simd_gt(0.0);
        let old = was_heard.select(self.ratios.wide(simd, at), target);
        let new = is_present.select(target, old);
        self.ratios.set_wide(at, new);
        new - old
    }

    /// A partial that comes or goes does so at a steady pitch, or it would chirp.
    #[inline(always)]
    fn fade_ratios<S: Simd>(
        &mut self,
        simd: S,
        pass: Pass,
        at: usize,
        is_present: WideMask<S>,
        scratch: &mut Row,
    ) {
        let (zero, one) = (splat(simd, 0.0), splat(simd, 1.0));
        let target = scratch.wide(simd, at);
        let stays = is_present & pass.band.gain(target).simd_gt(0.0);
        let target_octaves = log2(target);
        let distance = self.octaves.row.wide(simd, at) - target_octaves;
        let to_go = stays.select(distance * (1.0 - pass.part), distance);
        let to_go = self
            .filtered
            .wide(simd, at)
            .simd_gt(0.0)
            .select(to_go, zero);
        self.ratios.set_wide(at, target * ratio_of_octaves(to_go));
        self.octaves.row.set_wide(at, target_octaves + to_go);
        scratch.set_wide(at, stays.select(one, zero));
    }
}
