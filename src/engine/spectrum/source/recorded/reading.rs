//! One side's partials and noise at one moment, in the voice's slots.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::cursor::Cursor;
use super::layout::unnumbered_slots;
use super::seam::{Cause, Seam};
use crate::dsp::math::{WIDE, Wide, flush, load_wide, mix, splat, store_wide};
use crate::dsp::{Chunks, Row, slot_of};
use crate::engine::spectrum::pass::Pass;
use crate::engine::spectrum::tables::Tables;
use crate::model::{NOISE_BANDS, Zone};

/// Far below hearing, and high enough that no product of two is denormal.
const LEAST_LEVEL: f32 = 1e-9;
const LEAST_RATIO: f32 = 1e-6;

/// In a seam, two strays in one slot count as one partial if their frequencies differ by less than
/// this fraction, and as two different partials at twice as much.
const SAME_PARTIAL: f32 = 0.03;

/// A slot that passes from one partial to another is silent when the two are equally strong, and
/// at full level again when their powers differ by this part of their sum.
const HANDOVER: f32 = 0.15;

/// The power that a side is to have within the band.
#[derive(Clone, Copy, PartialEq)]
pub enum WantedPower {
    /// No control has changed the levels.
    AsItIs,
    /// The power before the controls of tone.
    AsRecorded,
    /// The power of one sine of this level.
    OfSine(f32),
}

pub struct Reading {
    pub chunks: Chunks,
    pub ratios: Row,
    pub levels: Row,
    pub noise: [f32; NOISE_BANDS],
    pub wanted: WantedPower,
    /// The levels before `colour`, if that changed them.
    pub recorded: Row,
    pub recorded_noise: [f32; NOISE_BANDS],
    /// The note's pitch over the pitch that plays the recording as it was.
    pub transposition: f32,
    /// A numbered partial that this side lacks is taken to lie at its number times this.
    spacing: f32,
}

impl Reading {
    pub const SILENT: Self = Self {
        chunks: Chunks::NONE,
        ratios: Row::ZERO,
        levels: Row::ZERO,
        noise: [0.0; NOISE_BANDS],
        wanted: WantedPower::AsItIs,
        recorded: Row::ZERO,
        recorded_noise: [0.0; NOISE_BANDS],
        transposition: 1.0,
        spacing: 1.0,
    };

    pub fn silence(&mut self) {
        (self.chunks, self.noise) = (Chunks::NONE, [0.0; NOISE_BANDS]);
        (self.wanted, self.transposition, self.spacing) = (WantedPower::AsItIs, 1.0, 1.0);
    }

    /// The ratios and levels of a chunk. One that this side lacks has silent harmonics.
    #[inline(always)]
    pub fn chunk<S: Simd>(&self, simd: S, tables: &Tables, at: usize) -> (Wide<S>, Wide<S>) {
        if self.chunks.contains(at) {
            (self.ratios.wide(simd, at), self.levels.wide(simd, at))
        } else {
            (
                tables.numbers.wide(simd, at) * self.spacing,
                splat(simd, 0.0),
            )
        }
    }

    /// Reads the levels at the cursor, and the ratios half a block earlier, which are their means
    /// over the block. The strays go to the slots in `room`.
    #[inline(always)]
    pub fn read<S: Simd>(
        &mut self,
        simd: S,
        pass: Pass,
        zone: &Zone,
        cursor: Cursor,
        room: Range<usize>,
    ) {
        let (recording, tables) = (&*zone.recording, pass.setup.tables);
        let place = recording.place(cursor.seconds);
        let (from, to) = (
            recording.packed(place.frame),
            recording.packed(place.frame + 1),
        );
        let frame_seconds = recording.times()[place.frame + 1] - recording.times()[place.frame];
        let lag = (cursor.step_seconds / (2.0 * frame_seconds)).clamp(-0.5, 0.5) as f32;
        let (middle, scale) = (place.fraction - lag, zone.ratio_scale());
        let gain = cursor.gain(zone);

        self.wanted = WantedPower::AsItIs;
        self.transposition = pass.fundamental_hertz * scale / recording.hertz;
        self.spacing = match recording.numbered.checked_sub(1).map(slot_of) {
            Some(last) => {
                let ratio = from.ratio(last) + (to.ratio(last) - from.ratio(last)) * place.fraction;
                (ratio * scale / recording.numbered as f32).max(LEAST_RATIO)
            }
            None => 1.0,
        };
        let others = unnumbered_slots(recording);
        let numbered = Chunks::of_first(recording.numbered);
        self.chunks =
            numbered | Chunks::of_slots(room.start..room.end.min(room.start + others.len()));
        for at in self.chunks.iter() {
            let slot = if numbered.contains(at) {
                at
            } else {
                at - room.start + others.start
            };
            let number = tables.numbers.wide(simd, slot);
            let mut belongs = number.simd_le(recording.numbered as f32);
            if !numbered.contains(at) {
                belongs = !belongs;
            }
            let (from, to) = (from.chunk(slot), to.chunk(slot));
            let first = from.ratios(simd);
            let ratio = (to.ratios(simd) - first).mul_add(middle, first);
            let ratio = belongs.select((ratio * scale).max(LEAST_RATIO), number * self.spacing);
            let level = mix(from.levels(simd), to.levels(simd), place.fraction);
            let is_heard = belongs & number.simd_le(pass.tone.count as f32);
            self.ratios.set_wide(at, ratio);
            self.levels.set_wide(
                at,
                is_heard.select(flush(level * gain, LEAST_LEVEL), splat(simd, 0.0)),
            );
        }
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let level = mix(
                from.noise_levels(simd, at),
                to.noise_levels(simd, at),
                place.fraction,
            );
            store_wide(&mut self.noise, at, flush(level * gain, LEAST_LEVEL));
        }
    }

    /// Crossfades from `leaving` to this reading. It mixes powers and ratios, not waves, so nothing
    /// beats or cancels wherever the two places lie.
    #[inline(always)]
    pub fn join<S: Simd>(
        &mut self,
        simd: S,
        tables: &Tables,
        leaving: &Self,
        seam: &Seam,
        numbered: Chunks,
    ) {
        let (powers, keeps_louder) = (seam.powers(), seam.cause == Cause::Strike);
        let chunks = self.chunks | leaving.chunks;
        for at in chunks.iter() {
            let (old, new) = (
                leaving.chunk(simd, tables, at),
                self.chunk(simd, tables, at),
            );
            let (mut level, share) = join_levels(old.1, new.1, powers, keeps_louder);
            let mut ratio = (new.0 - old.0).mul_add(share, old.0);
            if !numbered.contains(at) {
                let distance = (new.0 - old.0).abs() / new.0.min(old.0);
                let apart = distance.mul_add(1.0 / SAME_PARTIAL, -1.0).max(0.0).min(1.0);
                let stronger = share.simd_lt(0.5).select(old.0, new.0);
                let dip = ((share - 0.5).abs() * (2.0 / HANDOVER)).min(1.0);
                ratio = (stronger - ratio).mul_add(apart, ratio);
                level *= (dip - 1.0).mul_add(apart, 1.0);
            }
            self.ratios.set_wide(at, ratio.max(LEAST_RATIO));
            self.levels.set_wide(at, flush(level, LEAST_LEVEL));
        }
        self.chunks = chunks;
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let (old, new) = (
                load_wide(simd, &leaving.noise, at),
                load_wide(simd, &self.noise, at),
            );
            let (level, _) = join_levels(old, new, powers, keeps_louder);
            store_wide(&mut self.noise, at, flush(level, LEAST_LEVEL));
        }
    }
}

/// The crossfaded level, and the share of its power that comes from `new`.
#[inline(always)]
fn join_levels<S: Simd>(
    old: Wide<S>,
    new: Wide<S>,
    powers: [f32; 2],
    keeps_louder: bool,
) -> (Wide<S>, Wide<S>) {
    // Keeps the sum above zero. Where both levels are silent, `powers` alone set the share.
    const FLOOR: f32 = 0.01 * LEAST_LEVEL * LEAST_LEVEL;
    let old = old.mul_add(old, FLOOR) * powers[0].max(1e-12);
    let new = new.mul_add(new, FLOOR) * powers[1].max(1e-12);
    let power = if keeps_louder {
        old.max(new)
    } else {
        old + new
    };
    (power.sqrt(), new / (old + new))
}
