//! Reads both sides, and mixes them into one set of partials by `Morph`.

use fearless_simd::prelude::*;

use super::blend::Mixer;
use super::formants::SpectralEnvelope;
use super::morph_images::morph_images;
use super::playback::Playback;
use super::reader::Reader;
use super::reading::{Reading, WantedPower};
use super::transport::Transport;
use crate::dsp::Chunks;
use crate::dsp::math::{WIDE, flush, load_wide, log2, ratio_of_octaves, store_wide};
use crate::engine::spectrum::buffers::{Buffers, Scratch};
use crate::engine::spectrum::pass::Pass;
use crate::engine::spectrum::power::TargetPower;
use crate::engine::spectrum::tone::LEAST_LEVEL;
use crate::model::NOISE_BANDS;

/// Scratch space for one block of one voice.
pub struct Readings {
    sides: [Reading; 2],
    /// The place that a playhead has just left.
    leaving: Reading,
    /// The blend of an earlier strike.
    earlier: Reading,
    mixer: Mixer,
    envelope: SpectralEnvelope,
}

impl Readings {
    pub const EMPTY: Self = Self {
        sides: [Reading::SILENT; 2],
        leaving: Reading::SILENT,
        earlier: Reading::SILENT,
        mixer: Mixer::EMPTY,
        envelope: SpectralEnvelope::EMPTY,
    };
}

pub struct RecordedSource<'a> {
    pub playback: &'a Playback,
    pub transport: &'a Transport,
    pub readings: &'a mut Readings,
}

impl RecordedSource<'_> {
    /// Also writes the levels, which tell the stages of pitch which slots hold a partial.
    #[inline(always)]
    pub fn write_ratios<S: Simd>(
        &mut self,
        simd: S,
        pass: Pass,
        fading: Chunks,
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        for side in 0..2 {
            self.read_side(simd, pass, side);
        }
        let [a, b] = &self.readings.sides;
        let chunks = a.chunks | b.chunks | fading;
        self.morph_ratios(simd, pass, chunks, scratch);
        self.morph_levels(simd, pass, chunks, self.playback.weights, scratch);
        buffers.has_images =
            (a.images.is_stereo || b.images.is_stereo) && self.transport.width > 0.0;
        if buffers.has_images {
            let (weights, width) = (self.playback.weights, self.transport.width);
            morph_images(
                simd,
                pass,
                &self.readings.sides,
                weights,
                width,
                chunks,
                scratch,
            );
        }
        let (old, new) = (buffers.noise.transposition, self.noise_transposition());
        // The noise of a replaced recording would click if it leapt to the new one's pitch.
        let is_gliding = pass.fades_tables && pass.is_fading() && !buffers.noise.is_silent();
        buffers.noise.transposition = match is_gliding {
            true => old * (new / old).powf(pass.part),
            false => new,
        };
        scratch.supplied.chunks = chunks;
        scratch.supplied.unnumbered = chunks.without(self.playback.layout.numbered());
    }

    /// Writes the levels again if a side's power must be restored, which needs the final ratios.
    #[inline(always)]
    pub fn write_levels<S: Simd>(
        &mut self,
        simd: S,
        pass: Pass,
        buffers: &Buffers,
        scratch: &mut Scratch,
    ) {
        let sides = &self.readings.sides;
        if sides.iter().any(|side| side.wanted != WantedPower::AsItIs) {
            let mut gains = self.playback.weights;
            for (gain, side) in gains.iter_mut().zip(sides) {
                *gain *= side.gain(simd, pass, &buffers.ratios.row, buffers.noise.transposition);
            }
            self.morph_levels(simd, pass, buffers.in_band, gains, scratch);
        }
        scratch.supplied.power = TargetPower::AsSupplied;
    }

    #[inline(always)]
    fn read_side<S: Simd>(&mut self, simd: S, pass: Pass, side: usize) {
        let (playback, transport) = (self.playback, self.transport);
        let Readings {
            sides,
            leaving,
            earlier,
            mixer,
            envelope,
        } = &mut *self.readings;
        let (reading, numbered, tables) = (
            &mut sides[side],
            playback.layout.numbered(),
            pass.setup.tables,
        );
        if playback.weights[side] == 0.0 {
            return reading.silence();
        }
        let (Some(head), Some(instrument)) =
            (&playback.heads[side], pass.setup.instruments()[side])
        else {
            return reading.draw(simd, pass, &pass.setup.drawn[side], numbered);
        };
        let mut reader = Reader {
            pass,
            instrument,
            numbered,
            room: playback.layout.unnumbered[side].clone(),
            vibrato: transport.vibrato,
            leaving,
        };
        let (blending, zone) = (
            &playback.blendings[side],
            &instrument.zones()[head.cursor.zone],
        );
        if let Some(blend) = &blending.blend {
            mixer.read(simd, &mut reader, blend, reading);
            if let (Some(blend), Some(seam)) = (&blending.earlier, &head.seam) {
                mixer.read(simd, &mut reader, blend, earlier);
                reading.join(simd, tables, earlier, seam.mix(), numbered);
            }
        } else if playback.weights[side] == 1.0
            && head.seam.is_none()
            && head.cursor.gain(zone) == 0.0
        {
            // In a morph, a recording that has ended is still read: its ratios enter the mix.
            return reading.silence();
        } else {
            reader.read(simd, head, transport.vibrato, reading);
        }
        let is_whole = pass.tone.count >= zone.recording.numbered;
        if transport.extend > 0.0
            && is_whole
            && !instrument.neighbours()[head.cursor.zone].has_modes
        {
            reading.extend_series(simd, pass, transport.extend, numbered);
        } else {
            reading.series_count = reading.series_count.min(pass.tone.count);
        }
        let tilt = blending.tilt_db_per_octave;
        reading.colour(
            simd,
            pass,
            tilt,
            transport.keep_formants,
            numbered,
            envelope,
        );
        if transport.extend > 0.0 {
            reading.extend_noise(simd, pass, transport.extend);
        }
        if let Some(pairing) = playback.pairing.as_ref().filter(|it| it.side == side) {
            pairing.apply(simd, tables, reading);
        }
    }

    /// Interpolates the partials of one number evenly in pitch. Strays keep their own ratios.
    #[inline(always)]
    fn morph_ratios<S: Simd>(&self, simd: S, pass: Pass, chunks: Chunks, scratch: &mut Scratch) {
        let [a, b] = &self.readings.sides;
        let (tables, morph) = (pass.setup.tables, self.playback.weights[1]);
        for at in chunks.iter() {
            let (from, to) = (a.chunk(simd, tables, at).0, b.chunk(simd, tables, at).0);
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
            scratch.target_ratios.set_wide(at, ratio);
            scratch.supplied.recorded_numbers.set_wide(at, number);
        }
    }

    /// Interpolated evenly in pitch between two recordings. A drawn side has no noise.
    fn noise_transposition(&self) -> f32 {
        let [a, b] = self.readings.sides.each_ref().map(|it| it.transposition);
        match self.playback.heads.each_ref().map(Option::is_some) {
            [true, false] => a,
            [false, true] => b,
            _ => a * (b / a).powf(self.playback.weights[1]),
        }
    }

    #[inline(always)]
    fn morph_levels<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        chunks: Chunks,
        gains: [f32; 2],
        scratch: &mut Scratch,
    ) {
        let [a, b] = &self.readings.sides;
        let (levels, noise) = (
            &mut scratch.supplied.recorded_levels,
            scratch.noise.recorded.set(),
        );
        let tables = pass.setup.tables;
        for at in chunks.iter() {
            let (from, to) = (a.chunk(simd, tables, at).1, b.chunk(simd, tables, at).1);
            levels.set_wide(
                at,
                flush(from.mul_add(gains[0], to * gains[1]), LEAST_LEVEL),
            );
        }
        let gains = gains.map(|gain| gain * self.transport.noise_gain);
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let (from, to) = (load_wide(simd, &a.noise, at), load_wide(simd, &b.noise, at));
            let level = from.mul_add(gains[0], to * gains[1]);
            store_wide(noise, at, flush(level, LEAST_LEVEL));
        }
    }
}
