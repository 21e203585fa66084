//! One side's partials and noise at one moment, in the voice's slots.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::cursor::Cursor;
use super::image::{Images, Weights};
use crate::dsp::math::{WIDE, Wide, flush, mix, splat, store_wide};
use crate::dsp::{Chunks, Row, slot_of, slots_for};
use crate::engine::spectrum::pass::Pass;
use crate::engine::spectrum::tables::Tables;
use crate::model::modes::unnumbered_slots;
use crate::model::{NOISE_BANDS, Zone};

/// Far below hearing, and high enough that no product of two is denormal.
pub const LEAST_LEVEL: f32 = 1e-9;
pub const LEAST_RATIO: f32 = 1e-6;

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
    pub images: Images,
    pub wanted: WantedPower,
    /// The levels before `colour`, if that changed them.
    pub recorded: Row,
    pub recorded_noise: [f32; NOISE_BANDS],
    /// The note's pitch over the pitch that plays the recording as it was.
    pub transposition: f32,
    /// A numbered partial that this side lacks is taken to lie at its number times this.
    pub spacing: f32,
    /// How many partials the series has.
    pub series_count: usize,
    /// The ratio of the recording's fundamental.
    pub fundamental: f32,
}

impl Reading {
    pub const SILENT: Self = Self {
        chunks: Chunks::NONE,
        ratios: Row::ZERO,
        levels: Row::ZERO,
        noise: [0.0; NOISE_BANDS],
        images: Images::MONO,
        wanted: WantedPower::AsItIs,
        recorded: Row::ZERO,
        recorded_noise: [0.0; NOISE_BANDS],
        transposition: 1.0,
        spacing: 1.0,
        series_count: 0,
        fundamental: 1.0,
    };

    pub fn silence(&mut self) {
        (self.chunks, self.noise) = (Chunks::NONE, [0.0; NOISE_BANDS]);
        self.images.is_stereo = false;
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

    /// The whole groups, in slots, past which the series is silent.
    #[inline(always)]
    pub fn sounding_slots<S: Simd>(&self, simd: S, numbered: Chunks) -> usize {
        let mut end = 0;
        for at in (self.chunks & numbered).iter() {
            if self.levels.wide(simd, at).simd_gt(0.0).any_true() {
                end = at + WIDE;
            }
        }
        slots_for(end)
    }

    /// The images of a chunk. One that this side lacks is in the centre.
    #[inline(always)]
    pub fn image<S: Simd>(&self, simd: S, at: usize) -> Weights<S> {
        match self.images.is_stereo && self.chunks.contains(at) {
            true => Weights::load(simd, &self.images.partials, at),
            false => Weights::centre(simd),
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
        let before = cursor.seconds - cursor.step_seconds;
        if before < recording.times()[place.frame] || before > recording.times()[place.frame + 1] {
            recording.prefetch_beyond(place.frame, cursor.step_seconds);
        }
        let lag = (cursor.step_seconds / (2.0 * frame_seconds)).clamp(-0.5, 0.5) as f32;
        let (middle, scale) = (place.fraction - lag, zone.ratio_scale() * cursor.detune);
        (self.series_count, self.fundamental) = (recording.numbered, scale);
        let gain = cursor.gain(zone);

        (self.wanted, self.images.is_stereo) = (WantedPower::AsItIs, recording.is_stereo);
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
            if from.is_silent && to.is_silent && !numbered.contains(at) {
                self.chunks = self.chunks.without(Chunks::of_slots(at..at + WIDE));
                continue;
            }
            if recording.is_stereo {
                Weights::between(simd, from, to, place.fraction)
                    .store(&mut self.images.partials, at);
            }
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
        if recording.is_stereo {
            self.images.read_noise(simd, from, to, place.fraction);
        }
    }
}
