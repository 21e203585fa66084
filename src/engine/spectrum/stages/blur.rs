//! `Blur`: each partial's level follows its target through a one-pole low-pass.

use super::prelude::*;
use crate::dsp::math::splat;
use crate::dsp::{Chunks, Row};
use crate::engine::spectrum::units::SILENT;

/// A stray's slot passes to another partial once it has ended, so it must end in time. Its level is
/// held to this many times its target.
const MOST_STRAY_EXCESS: f32 = 8.0;

fn seconds(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<f32> {
    Some(controls.value(Param::Blur) as f32).filter(|&seconds| seconds > 0.0)
}

/// Keeps a partial that its source has ended at its last pitch, for as long as it is heard.
#[derive(Clone, Copy, PartialEq)]
pub struct Lingering;

impl Stage for Lingering {
    const ACCESS: Access = Access::new(&[Buffer::TargetRatios], &[Buffer::TargetRatios]);
    type State = ();

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        seconds(controls).map(|_| Self)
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
        let (supplied, targets) = (&mut scratch.supplied, &mut scratch.target_ratios);
        for at in (buffers.in_band & buffers.numbered).iter() {
            let is_present = supplied.has_partials(simd, pass, at);
            let lingers = buffers.filtered.wide(simd, at).simd_gt(0.0) & !is_present;
            if lingers.any_true() {
                let old = buffers.ratios.row.wide(simd, at);
                targets.set_wide(at, is_present.select(targets.wide(simd, at), old));
                supplied.add(simd, pass, at, is_present | lingers);
            }
        }
    }
}

/// Replaces the filtered levels. The band's gain does not lag, or a rising partial would alias.
#[derive(Clone, Copy, PartialEq)]
pub struct Blur {
    /// The time constant.
    seconds: f32,
}

#[derive(Clone, Default)]
pub struct Lagging {
    /// Zero outside `known`.
    levels: Row,
    known: Chunks,
    /// The fraction of the way to the targets that this block covers.
    part: f32,
    /// Whether it was turned on and has not yet taken over the levels.
    is_starting: bool,
}

impl Stage for Blur {
    const ACCESS: Access = Access::new(
        &[Buffer::Unfiltered, Buffer::FilterGains, Buffer::Filtered],
        &[Buffer::Filtered],
    );
    const ALLOWS_SEGMENTS: bool = false;
    type State = Lagging;

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        seconds(controls).map(|seconds| Self { seconds })
    }

    #[inline(always)]
    fn advance(
        lagging: &mut Lagging,
        Update {
            new, old, block, ..
        }: Update<Self>,
    ) -> Change {
        let Some(new) = new else {
            return Change::None;
        };
        lagging.part = -(-1.0 / (new.seconds * block.blocks_per_second)).exp_m1();
        lagging.is_starting |= block.is_first || old.is_none();
        if lagging.is_starting {
            (lagging.part, lagging.known) = (1.0, Chunks::NONE);
        }
        Change::Moved
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        lagging: &mut Lagging,
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        // Turned on with a change of preset, it waits for the fade, which it would cut short.
        if lagging.is_starting && pass.is_fading() && !pass.is_first {
            return;
        }
        lagging.is_starting = false;
        let (unfiltered, zero) = (&buffers.unfiltered, splat(simd, 0.0));
        let part = match lagging.known {
            Chunks::NONE => lagging.part,
            _ => lagging.part.min(pass.part),
        };
        lagging.levels.clear(buffers.in_band.without(lagging.known));
        for at in buffers.in_band.iter() {
            let mut target = unfiltered.levels.wide(simd, at) * unfiltered.loudness;
            // The loudness can raise a partial outside the band by 80 dB, and the lag would bring
            // that level back in. So such a partial is held to a full sine.
            let in_band = target * unfiltered.band_gains.wide(simd, at);
            target = target.min(in_band.max(1.0));
            if let Some(gains) = scratch.filter_gains.get() {
                target *= gains.wide(simd, at);
            }
            let old = lagging.levels.wide(simd, at);
            let mut level = (target - old).mul_add(part, old);
            if !buffers.numbered.contains(at) {
                let most = (target * MOST_STRAY_EXCESS).max(old * (1.0 - pass.part));
                level = level.min(most);
            }
            // A level that rises slowly must be let through the threshold of silence.
            level = level.max(target).simd_lt(SILENT).select(zero, level);
            lagging.levels.set_wide(at, level);
            (buffers.filtered).set_wide(at, level * unfiltered.band_gains.wide(simd, at));
        }
        lagging.known = buffers.in_band;
        scratch.noise.lag_part = lagging.part;
    }
}
