//! Keeps the stages' results from block to block, and decides which to redo.

mod levels;
mod ratios;
mod rows;

use fearless_simd::{dispatch, prelude::*};

use super::band::Band;
use super::fade::Fade;
use super::settings::Step;
use super::source::{DrawnSource, Playback, Readings};
use super::{NoiseLevels, Settings, spread};
use crate::dsp::Row;
use crate::engine::setup::Setup;
pub use rows::Rows;

/// What the source and the stages of one block are given.
#[derive(Clone, Copy)]
pub struct Pass<'a> {
    pub settings: &'a Settings,
    pub band: Band,
    /// How much of the way to the settings to go: all of it, except in a fade.
    pub part: f32,
    /// The same for the gains of the formants, which fade when a parameter throws the pitch.
    pub formant_part: f32,
    /// Whether this is the note's first block.
    pub is_first: bool,
    pub setup: &'a Setup,
}

impl Pass<'_> {
    pub fn is_fading(self) -> bool {
        self.part < 1.0
    }
}

/// Space that all voices share. What an update leaves here holds until the next, of any voice.
pub struct Scratch {
    stages: StageScratch,
    readings: Readings,
}

struct StageScratch {
    row: Row,
    earlier_ratios: Row,
    glides: Row,
    /// Of the formant, and then of the filter.
    gains: Row,
    /// Most often the same for all voices.
    spread: spread::Gains,
}

impl Scratch {
    pub const EMPTY: Self = Self {
        stages: StageScratch {
            row: Row::ZERO,
            earlier_ratios: Row::ZERO,
            glides: Row::ZERO,
            gains: Row::ZERO,
            spread: spread::Gains::UNKNOWN,
        },
        readings: Readings::EMPTY,
    };

    /// The ratios that sounded in the last block, if [`Rows::ratios_moved`].
    pub fn earlier_ratios(&self) -> &Row {
        &self.stages.earlier_ratios
    }

    /// How far each ratio has moved since the last block, where [`Rows::gliding`] says so.
    pub fn glides(&self) -> &Row {
        &self.stages.glides
    }
}

#[derive(Clone)]
pub struct Spectrum {
    pub rows: Rows,
    pub noise: NoiseLevels,
    pub playback: Playback,
    drawn: DrawnSource,
    /// What the rows were computed for; `None` before the first block of a note.
    settings: Option<Settings>,
    fade: Fade,
    formant_fade: Fade,
    top_copy_ratio: f32,
    /// Whether no partial was at an edge of the band.
    is_inside_band: bool,
    /// Whether the next block can differ from the last even with the same settings.
    moves_by_itself: bool,
}

impl Spectrum {
    pub fn new() -> Self {
        Self {
            rows: Rows::new(),
            noise: NoiseLevels::SILENT,
            playback: Playback::default(),
            drawn: DrawnSource::UNWRITTEN,
            settings: None,
            fade: Fade::DONE,
            formant_fade: Fade::DONE,
            top_copy_ratio: 1.0,
            is_inside_band: false,
            moves_by_itself: false,
        }
    }

    /// The next update begins a note: nothing fades or ramps from before.
    pub fn restart(&mut self) {
        (self.settings, self.is_inside_band) = (None, false);
        (self.fade, self.formant_fade) = (Fade::DONE, Fade::DONE);
        self.playback = Playback::default();
        self.noise.restart();
        self.rows.restart();
    }

    pub fn strike(&mut self, key: u8, velocity: f32) {
        self.playback.strike(key, velocity);
        self.noise.strike();
        self.moves_by_itself = true;
    }

    /// Moves on by one block. `None` says that the settings are those of the last. The highest
    /// unison copy has `top_copy_ratio` times the voice's pitch.
    #[inline(always)]
    pub fn update<S: Simd>(
        &mut self,
        settings: Option<&Settings>,
        top_copy_ratio: f32,
        setup: &Setup,
        scratch: &mut Scratch,
    ) {
        let is_at_rest =
            settings.is_none() && top_copy_ratio == self.top_copy_ratio && !self.moves_by_itself;
        if is_at_rest || !self.recompute(settings, top_copy_ratio, setup, scratch) {
            self.rows.hold::<S>();
        }
    }

    /// Tells whether there was anything to do.
    fn recompute(
        &mut self,
        settings: Option<&Settings>,
        top_copy_ratio: f32,
        setup: &Setup,
        scratch: &mut Scratch,
    ) -> bool {
        let kept;
        let new = match (settings, &self.settings) {
            (Some(new), _) => new,
            (None, Some(old)) => {
                kept = *old;
                &kept
            }
            (None, None) => return false,
        };
        let old = self.settings.as_ref();
        let blocks_per_second = setup.blocks_per_second as f32;
        let playhead_jumped = self.playback.advance(new.transport, new.tone.morph, setup);
        if playhead_jumped || old.is_some_and(|old| new.jumps_from(old)) {
            self.fade.start(blocks_per_second);
        }
        let formants = new.formant.zip(old.and_then(|old| old.formant));
        if formants.is_some_and(|(new, old)| new.leaps_from(old, blocks_per_second)) {
            self.formant_fade.start(blocks_per_second);
        }
        let burst_moved = self.noise.advance_burst(new.noise, blocks_per_second);

        let band = Band::new(
            new.fundamental_hertz,
            top_copy_ratio,
            setup.sample_rate as f32,
        );
        let band_moved = std::mem::replace(&mut self.top_copy_ratio, top_copy_ratio)
            != top_copy_ratio
            || old.is_none_or(|old| old.fundamental_hertz != new.fundamental_hertz);
        // A vibrato changes no level unless a stage depends on pitch or a partial is at an edge.
        let edge_moved = band_moved && !(self.is_inside_band && self.rows.fit(band));
        let step = match old.filter(|_| self.fade.is_done() && new.transport.is_none()) {
            None => Some(Step::Ratios),
            Some(old) => match new.first_spoiled_since(old) {
                Some(Step::Ratios) => Some(Step::Ratios),
                _ if edge_moved || !self.formant_fade.is_done() => Some(Step::Weights),
                step => step.or(burst_moved.then_some(Step::Noise)),
            },
        };
        let pass = Pass {
            settings: new,
            band,
            part: self.fade.step(blocks_per_second),
            formant_part: self.formant_fade.step(blocks_per_second),
            is_first: old.is_none(),
            setup,
        };
        self.moves_by_itself =
            pass.is_fading() || pass.formant_part < 1.0 || burst_moved || new.transport.is_some();
        if let Some(step) = step {
            dispatch!(setup.instruction_set, simd => self.run(simd, pass, step, scratch));
            self.is_inside_band = self.rows.fit(band);
        }
        // Last, because copying what has just been written field by field stalls the processor.
        self.settings = Some(*new);
        step.is_some()
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, pass: Pass, step: Step, scratch: &mut Scratch) {
        let Scratch { stages, readings } = scratch;
        let mut recorded;
        let supply = match pass.settings.transport {
            None => (self.rows).read_source(simd, pass, step, &mut self.drawn, stages),
            Some(transport) => {
                recorded = self.playback.source(transport, readings);
                (self.rows).read_source(simd, pass, step, &mut recorded, stages)
            }
        };
        self.rows.shape(simd, pass, step, supply, stages);
        let recorded_noise = pass.settings.transport.map(|_| readings.noise());
        self.noise.run(simd, pass, step, &self.rows, recorded_noise);
    }
}
