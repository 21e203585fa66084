//! Reads both sides, and makes one set of partials of them.

use fearless_simd::prelude::*;

use super::colour::WantedPower;
use super::formants::Outline;
use super::reading::Reading;
use super::{Playback, Transport};
use crate::dsp::math::{WIDE, flush, load_wide, log2, ratio_of_octaves, store_wide};
use crate::dsp::{Chunks, Row};
use crate::engine::spectrum::chain::Pass;
use crate::engine::spectrum::loudness::Loudness;
use crate::engine::spectrum::source::tone::LEAST_LEVEL;
use crate::engine::spectrum::source::{Amplitudes, Pitches, Present, Source};
use crate::model::NOISE_BANDS;

pub struct RecordedNoise {
    pub levels: [f32; NOISE_BANDS],
    /// Multiplies the frequency of every band.
    pub transposition: f32,
}

/// Scratch space for one block of one voice.
pub struct Readings {
    sides: [Reading; 2],
    /// The place that a playhead has just left.
    leaving: Reading,
    outline: Outline,
    ratios: Row,
    numbers: Row,
    levels: Row,
    noise: RecordedNoise,
}

impl Readings {
    pub const EMPTY: Self = Self {
        sides: [Reading::SILENT; 2],
        leaving: Reading::SILENT,
        outline: Outline::EMPTY,
        ratios: Row::ZERO,
        numbers: Row::ZERO,
        levels: Row::ZERO,
        noise: RecordedNoise {
            levels: [0.0; NOISE_BANDS],
            transposition: 1.0,
        },
    };

    /// Holds once the source has been asked for its amplitudes.
    pub fn noise(&self) -> &RecordedNoise {
        &self.noise
    }
}

pub struct RecordedSource<'a> {
    pub(super) playback: &'a Playback,
    pub(super) transport: Transport,
    pub(super) readings: &'a mut Readings,
}

impl Source for RecordedSource<'_> {
    const EVOLVES: bool = true;

    #[inline(always)]
    fn pitches<S: Simd>(&mut self, simd: S, pass: Pass, lingering: Chunks) -> Pitches<'_> {
        for side in 0..2 {
            self.read_side(simd, pass, side);
        }
        let [a, b] = &self.readings.sides;
        let chunks = a.chunks | b.chunks | lingering;
        self.morph_pitches(simd, pass, chunks);
        self.morph_levels(simd, pass, chunks, self.playback.weights);
        Pitches {
            chunks,
            ratios: &self.readings.ratios,
            numbers: &self.readings.numbers,
            unnumbered: chunks.without(self.playback.layout.numbered()),
            present: Present::WhereAboveZero(&self.readings.levels),
        }
    }

    #[inline(always)]
    fn amplitudes<S: Simd>(
        &mut self,
        simd: S,
        pass: Pass,
        wanted: Chunks,
        ratios: &Row,
    ) -> Amplitudes<'_> {
        let Readings { sides, noise, .. } = &self.readings;
        if sides.iter().any(|side| side.wanted != WantedPower::AsItIs) {
            let mut gains = self.playback.weights;
            for (gain, side) in gains.iter_mut().zip(sides) {
                *gain *= side.gain(simd, pass, ratios, noise.transposition);
            }
            self.morph_levels(simd, pass, wanted, gains);
        }
        Amplitudes {
            levels: &self.readings.levels,
            loudness: Loudness::AsSupplied,
        }
    }
}

impl RecordedSource<'_> {
    #[inline(always)]
    fn read_side<S: Simd>(&mut self, simd: S, pass: Pass, side: usize) {
        let Playback {
            heads,
            layout,
            pairing,
            weights,
            ..
        } = self.playback;
        let (reading, leaving) = (&mut self.readings.sides[side], &mut self.readings.leaving);
        if weights[side] == 0.0 {
            return reading.silence();
        }
        let (room, numbered) = (&layout.unnumbered[side], layout.numbered());
        if let (Some(head), Some(instrument)) = (&heads[side], pass.setup.instruments()[side]) {
            let zones = instrument.zones();
            let zone = &zones[head.cursor.zone];
            // In a morph, a recording that is over still draws the other side's pitches.
            if weights[side] == 1.0 && head.seam.is_none() && head.cursor.gain(zone) == 0.0 {
                return reading.silence();
            }
            reading.read(simd, pass, zone, head.cursor, room.clone());
            if let Some(seam) = &head.seam {
                leaving.read(
                    simd,
                    pass,
                    &zones[seam.leaving.zone],
                    seam.leaving,
                    room.clone(),
                );
                reading.join(simd, pass.setup.tables, leaving, seam, numbered);
            }
            let (keep_formants, outline) =
                (self.transport.keep_formants, &mut self.readings.outline);
            reading.colour(simd, pass, zone, keep_formants, numbered, outline);
            if let Some(pairing) = pairing.as_ref().filter(|it| it.side == side) {
                pairing.apply(simd, pass.setup.tables, reading);
            }
        } else {
            reading.draw(simd, pass, &pass.setup.drawn[side], numbered);
        }
    }

    /// Partials of one number meet evenly in pitch, and so does the noise. The others stay.
    #[inline(always)]
    fn morph_pitches<S: Simd>(&mut self, simd: S, pass: Pass, chunks: Chunks) {
        let Readings {
            sides: [a, b],
            ratios,
            numbers,
            noise,
            ..
        } = self.readings;
        let (tables, morph) = (pass.setup.tables, self.playback.weights[1]);
        for at in chunks.iter() {
            let (from, to) = (a.lanes(simd, tables, at).0, b.lanes(simd, tables, at).0);
            let owner = self.playback.layout.owner(at);
            let ratio = match owner.map_or(morph, |side| side as f32) {
                0.0 => from,
                1.0 => to,
                part => from * ratio_of_octaves(log2(to / from) * part),
            };
            let number = match owner {
                Some(_) => ratio,
                None => tables.numbers.wide(simd, at),
            };
            ratios.set_wide(at, ratio);
            numbers.set_wide(at, number);
        }
        // A drawn side has no noise, and so no say in where it lies.
        noise.transposition = match self.playback.heads.each_ref().map(Option::is_some) {
            [true, false] => a.transposition,
            [false, true] => b.transposition,
            _ => a.transposition * (b.transposition / a.transposition).powf(morph),
        };
    }

    #[inline(always)]
    fn morph_levels<S: Simd>(&mut self, simd: S, pass: Pass, chunks: Chunks, gains: [f32; 2]) {
        let Readings {
            sides: [a, b],
            levels,
            noise,
            ..
        } = self.readings;
        let tables = pass.setup.tables;
        for at in chunks.iter() {
            let (from, to) = (a.lanes(simd, tables, at).1, b.lanes(simd, tables, at).1);
            levels.set_wide(
                at,
                flush(from.mul_add(gains[0], to * gains[1]), LEAST_LEVEL),
            );
        }
        let gains = gains.map(|gain| gain * self.transport.noise_gain);
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let (from, to) = (load_wide(simd, &a.noise, at), load_wide(simd, &b.noise, at));
            let level = from.mul_add(gains[0], to * gains[1]);
            store_wide(&mut noise.levels, at, flush(level, LEAST_LEVEL));
        }
    }
}
