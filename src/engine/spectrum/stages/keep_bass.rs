//! `Keep Bass`: the lowest partials keep the levels that the source gave them, and the note's pitch.
//! `FM` and `Frequency Shift` spare them in their own stages.

use super::loudness;
use super::prelude::*;
use crate::dsp::math::{Wide, splat};
use crate::dsp::smoothstep;
use crate::engine::spectrum::shield::Shield;

/// How long the bass takes to leave the unison copies, or to return to them.
const SPLIT_SECONDS: f32 = 0.02;

#[inline(always)]
fn shielded<S: Simd>(
    shield: Shield,
    pass: Pass,
    at: usize,
    [shaped, plain]: [Wide<S>; 2],
) -> Wide<S> {
    let share = shield.wide(pass.setup.tables.numbers.wide(plain.token(), at));
    shaped.mul_add(-share + 1.0, plain * share)
}

/// Notes the normalised levels before the warps and the formant change them.
#[derive(Clone, Copy, PartialEq)]
pub struct NoteBass;

impl Stage for NoteBass {
    const ACCESS: Access = Access::new(
        &[Buffer::SourceLevels, Buffer::Unfiltered],
        &[Buffer::Unfiltered],
    );
    type State = ();

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        Shield::new(&controls.values).map(|_| Self)
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        _: Pass,
        _: &mut (),
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        let gain = loudness::gain(simd, buffers, &scratch.supplied);
        for at in (Shield::CHUNKS & buffers.in_band).iter() {
            (scratch.plain_bass).set_wide(at, buffers.unfiltered.levels.wide(simd, at) * gain);
        }
    }
}

/// Puts them back once the loudness is known, so that no other partial changes.
#[derive(Clone, Copy, PartialEq)]
pub struct RestoreBass(Shield);

impl Stage for RestoreBass {
    const ACCESS: Access = Access::new(&[Buffer::Unfiltered], &[Buffer::Unfiltered]);
    type State = ();

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        Shield::new(&controls.values).map(Self)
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
        let unfiltered = &mut buffers.unfiltered;
        if unfiltered.loudness == 0.0 {
            return;
        }
        for at in (Shield::CHUNKS & buffers.in_band).iter() {
            let plain = scratch.plain_bass.wide(simd, at) / unfiltered.loudness;
            let level = shielded(self.0, pass, at, [unfiltered.levels.wide(simd, at), plain]);
            unfiltered.levels.set_wide(at, level);
        }
    }
}

/// Lets them through the filter and the filter curve.
#[derive(Clone, Copy, PartialEq)]
pub struct PassBass(Shield);

impl Stage for PassBass {
    const ACCESS: Access = Access::new(
        &[Buffer::InBand, Buffer::FilterGains],
        &[Buffer::FilterGains],
    );
    type State = ();

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        Shield::new(&controls.values).map(Self)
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
        if scratch.filter_gains.get().is_none() {
            return;
        }
        let gains = scratch.filter_gains.set();
        for at in (Shield::CHUNKS & buffers.in_band).iter() {
            gains.set_wide(
                at,
                shielded(self.0, pass, at, [gains.wide(simd, at), splat(simd, 1.0)]),
            );
        }
    }
}

/// Takes them from the unison copies, for oscillators of their own.
#[derive(Clone, Copy, PartialEq)]
pub struct SplitBass {
    shield: Shield,
    has_copies: bool,
}

impl Stage for SplitBass {
    const ACCESS: Access = Access::new(&[Buffer::Filtered, Buffer::Decayed], &[Buffer::Decayed]);
    const ALLOWS_SEGMENTS: bool = false;
    /// From 0 to 1, as the bass leaves the copies.
    type State = f32;

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        Shield::new(&controls.values).map(|shield| Self {
            shield,
            has_copies: controls.setup.resolved.unison > 1,
        })
    }

    #[inline(always)]
    fn advance(
        progress: &mut f32,
        Update {
            new, old, block, ..
        }: Update<Self>,
    ) -> Change {
        let Some(new) = new else {
            return Change::None;
        };
        let (before, target) = (*progress, f32::from(new.has_copies));
        if block.is_first || old.is_none() {
            *progress = target;
            return Change::None;
        }
        let step = 1.0 / (SPLIT_SECONDS * block.blocks_per_second);
        *progress = target.clamp(before - step, before + step);
        Change::moved_if(*progress != before)
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        progress: &mut f32,
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        if *progress == 0.0 {
            return;
        }
        let has_decayed = scratch.decayed.get().is_some();
        let (levels, bass) = (scratch.decayed.set(), scratch.bass.set());
        if !has_decayed {
            for at in buffers.in_band.iter() {
                levels.set_wide(at, buffers.filtered.wide(simd, at));
            }
        }
        let split = smoothstep((*progress).into()) as f32;
        for at in (Shield::CHUNKS & buffers.in_band).iter() {
            let share = self.shield.wide(pass.setup.tables.numbers.wide(simd, at)) * split;
            let level = levels.wide(simd, at);
            bass.set_wide(at, level * share);
            levels.set_wide(at, level * (-share + 1.0));
        }
    }
}
