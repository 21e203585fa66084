//! Takes the ratios that sound to their targets: at once, by a glide, or a part of the way in a fade.

use super::prelude::*;
use crate::dsp::Chunks;
use crate::dsp::math::{WIDE, Wide, WideMask, log2, ratio_of_octaves, splat};
use crate::engine::spectrum::buffers::Ratios;

/// Stands for the ratio of a partial that the source lacks: above the band at any pitch.
const ABSENT: f32 = 1e15;

#[derive(Clone, Copy, PartialEq)]
pub struct Placement;

impl Stage for Placement {
    const ACCESS: Access = Access::new(&[Buffer::TargetRatios], &[Buffer::Ratios]);
    type State = ();

    fn new(_: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        Some(Self)
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        _: &mut (),
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        let (ratios, chunks) = (&mut buffers.ratios, scratch.supplied.chunks);
        for at in buffers
            .output
            .sounding
            .chunks()
            .chain(buffers.bass.output.sounding.chunks())
        {
            (scratch.earlier_ratios).set_wide(at, ratios.row.wide(simd, at));
        }
        buffers.has_added_partials = scratch.supplied.added != Chunks::NONE;
        if pass.is_fading() {
            ratios.octaves(simd, chunks);
        } else {
            ratios.octaves.forget();
        }

        let (mut lowest, mut highest) = (ABSENT, splat(simd, 0.0));
        for at in chunks.iter() {
            let is_present = scratch.supplied.is_present(simd, pass, at);
            let mut ratio = scratch.target_ratios.wide(simd, at);
            if pass.is_fading() {
                let was_heard = buffers.filtered.wide(simd, at).simd_gt(0.0);
                let stays = is_present & pass.band.gain(ratio).simd_gt(0.0);
                ratio = fade(ratios, at, ratio, [was_heard, stays], pass.part);
                let staying = stays.select(splat(simd, 1.0), splat(simd, 0.0));
                scratch.staying.set_wide(at, staying);
            } else if pass.is_recorded {
                // A partial that ends keeps its pitch for its last block, since the target may
                // already be that of the next partial in its slot.
                let was_heard = buffers.filtered.wide(simd, at).simd_gt(0.0);
                let old = was_heard.select(ratios.row.wide(simd, at), ratio);
                ratio = is_present.select(ratio, old);
                scratch.glides.set_wide(at, ratio - old);
            }
            ratios.row.set_wide(at, ratio);
            let lowest_here = is_present.select(ratio, splat(simd, ABSENT)).reduce_min();
            ratios.lowest_in_chunk[at / WIDE] = lowest_here;
            lowest = lowest.min(lowest_here);
            highest = is_present.select(ratio.max(highest), highest);
        }
        (ratios.lowest, ratios.highest) = (lowest, highest.reduce_max().max(lowest.min(1.0)));
        (ratios.chunks, ratios.revision) = (chunks, ratios.revision + 1);
        ratios.gliding = match pass.is_recorded && !pass.is_fading() {
            true => chunks,
            false => Chunks::NONE,
        };
    }
}

/// Moves a chunk's octaves by `part` of the way to `target`, and returns its new ratios. A partial
/// that fades in or out does so at a steady pitch, or it would chirp.
#[inline(always)]
fn fade<S: Simd>(
    ratios: &mut Ratios,
    at: usize,
    target: Wide<S>,
    [was_heard, stays]: [WideMask<S>; 2],
    part: f32,
) -> Wide<S> {
    let (simd, target_octaves) = (target.token(), log2(target));
    let distance = ratios.octaves.row.wide(simd, at) - target_octaves;
    let to_go = stays.select(distance * (1.0 - part), distance);
    let to_go = was_heard.select(to_go, splat(simd, 0.0));
    ratios.octaves.row.set_wide(at, target_octaves + to_go);
    target * ratio_of_octaves(to_go)
}
