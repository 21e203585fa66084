//! `Formant`: the resonances of a vocal tract.

use super::prelude::*;
use crate::dsp::math::{WIDE, load_wide, mix, store_wide};
use crate::dsp::{Chunks, Row};
use crate::engine::spectrum::fade::Fade;
use crate::engine::spectrum::noise::{NO_NOISE, all_bands};
use crate::engine::spectrum::power::Power;
use crate::engine::spectrum::tract::Tract;
use crate::model::NOISE_BANDS;

/// A formant is about a sixth of an octave wide. A pitch that moves faster than this takes a partial
/// through one in under 4 ms, and the spike in its level is a click.
const LEAP_OCTAVES_PER_SECOND: f32 = 40.0;

#[derive(Clone, Copy, PartialEq)]
pub struct Formant {
    amount: f32,
    /// 0 to 4.
    vowel: f32,
    shift_semitones: f32,
    /// Formants stay where they are in hertz, so a new pitch moves the partials through them.
    fundamental_hertz: f32,
    pitch_knobs: PitchKnobs,
}

/// The parameters that can move the pitch of a held note across octaves.
#[derive(Clone, Copy, PartialEq)]
struct PitchKnobs {
    frequency_hertz: f32,
    key_track: f32,
    /// What `key_track` multiplies.
    key_octaves: f32,
    transpose_semitones: f32,
}

/// The gains of the last block. When a parameter makes the pitch leap, the new ones fade in.
#[derive(Clone, Default)]
pub struct Gains {
    row: Row,
    known: Chunks,
    fade: Fade,
    /// The fade's fraction for this block.
    part: f32,
}

impl Stage for Formant {
    const ACCESS: Access =
        Access::new(&[Buffer::Ratios, Buffer::Unfiltered], &[Buffer::Unfiltered]);
    type State = Gains;

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        let amount = controls.value(Param::Formant) as f32;
        (amount > 0.0).then(|| Self {
            amount,
            vowel: controls.value(Param::Vowel) as f32,
            shift_semitones: controls.value(Param::FormantShift) as f32,
            fundamental_hertz: controls.fundamental_hertz as f32,
            pitch_knobs: PitchKnobs {
                frequency_hertz: controls.value(Param::Frequency) as f32,
                key_track: controls.value(Param::KeyTrack) as f32,
                key_octaves: controls.key_octaves as f32,
                transpose_semitones: controls.setup.resolved.transpose_semitones as f32,
            },
        })
    }

    #[inline(always)]
    fn advance(
        gains: &mut Gains,
        Update {
            new, old, block, ..
        }: Update<Self>,
    ) -> Change {
        if block.is_first {
            (gains.fade, gains.part) = (Fade::DONE, 1.0);
        }
        match (new, old) {
            (Some(new), Some(old)) if new.leaps_from(old, block.blocks_per_second) => {
                gains.fade.start(block.blocks_per_second);
            }
            (None, _) => gains.known = Chunks::NONE,
            _ => {}
        }
        if gains.fade.is_done() {
            return Change::None;
        }
        gains.part = gains.fade.step(block.blocks_per_second);
        Change::Moved
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        _: Pass,
        gains: &mut Gains,
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        let (chunks, targets) = (buffers.in_band, &mut scratch.temporary);
        let ratios = (buffers.ratios.row.as_slice(), 1.0);
        (self.tract()).write_gains(simd, chunks, ratios, targets.as_mut_slice());
        let levels = &mut buffers.unfiltered.levels;
        for at in chunks.iter() {
            let mut gain = targets.wide(simd, at);
            if gains.part < 1.0 && gains.known.contains(at) {
                gain = mix(gains.row.wide(simd, at), gain, gains.part);
            }
            gains.row.set_wide(at, gain);
            levels.set_wide(at, levels.wide(simd, at) * gain);
        }
        (gains.known, scratch.supplied.is_reshaped) = (chunks, true);
    }

    /// Filters a recording's noise, and keeps its power. `Breath` follows the partials anyway.
    #[inline(always)]
    fn shape_noise<S: Simd>(&self, simd: S, pass: Pass, noise: &mut NoiseParts) {
        let Some(levels) = noise.recorded.get_mut() else {
            return;
        };
        let (centres_hertz, mut gains) = (&pass.setup.tables.noise.centres_hertz, NO_NOISE);
        let ratios = (&centres_hertz[..], noise.to_ratio);
        (self.tract()).write_gains(simd, all_bands(), ratios, &mut gains);
        let (mut before, mut after) = (Power::new(simd), Power::new(simd));
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let band_gain = (pass.band).gain(load_wide(simd, centres_hertz, at) * noise.to_ratio);
            let level = load_wide(simd, levels, at);
            let filtered = level * load_wide(simd, &gains, at);
            before.add(level * band_gain);
            after.add(filtered * band_gain);
            store_wide(levels, at, filtered);
        }
        let factor = after.factor_to(before);
        levels.iter_mut().for_each(|level| *level *= factor);
    }
}

impl Formant {
    /// Whether a parameter has moved the pitch too far in one block for the levels to follow it.
    /// A leap that is played, by key or by bend, keeps its transient, which is part of the sound.
    fn leaps_from(&self, old: &Self, blocks_per_second: f32) -> bool {
        let (new, old) = (self.pitch_knobs, old.pitch_knobs);
        if new == old {
            return false;
        }
        let octaves = (new.frequency_hertz / old.frequency_hertz).log2()
            + (new.key_track - old.key_track) * new.key_octaves
            + (new.transpose_semitones - old.transpose_semitones) / 12.0;
        octaves.abs() * blocks_per_second > LEAP_OCTAVES_PER_SECOND
    }

    fn tract(&self) -> Tract {
        Tract::new(
            self.amount,
            self.vowel,
            self.shift_semitones,
            self.fundamental_hertz,
        )
    }
}
