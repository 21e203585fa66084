//! Runs the source and the stages for one voice, as far as their results are stale.

mod scratch;
mod segments;

pub use scratch::ChainScratch;

use std::mem;

use fearless_simd::{dispatch, prelude::*};

use super::band::Band;
use super::buffers::Buffers;
use super::dependencies::{Buffer, BufferSet};
use super::fade::Fade;
use super::pass::Pass;
use super::source::{self, Playback, SourceSettings};
use super::stage::{BlockStart, StageControls};
use super::stages::{ALL_ACCESSES, StageSettings, StageStates};
use crate::engine::humanize::Variation;
use crate::engine::setup::Setup;
use crate::patch::Param;

/// Everything of the patch that the chain depends on, as one voice hears it.
#[derive(Clone, Copy, PartialEq)]
pub struct Settings {
    fundamental_hertz: f32,
    source: SourceSettings,
    stages: StageSettings,
}

impl Settings {
    #[inline(always)]
    pub fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Self {
        Self {
            fundamental_hertz: controls.fundamental_hertz as f32,
            source: SourceSettings::new(controls),
            stages: StageSettings::new(controls),
        }
    }
}

#[derive(Clone)]
pub struct Chain {
    pub buffers: Buffers,
    pub playback: Playback,
    states: StageStates,
    /// What the buffers were computed for; `None` before the first block of a note.
    settings: Option<Settings>,
    fade: Fade,
    /// Whether the fade under way, if any, leads to other spectra, recordings or another tuning.
    fades_tables: bool,
    top_copy_ratio: f32,
    is_struck: bool,
    /// Whether the next block can differ from the last even with the same settings.
    is_moving: bool,
    /// Whether a recording plays, with no stage or fade that must see every block.
    allows_segments: bool,
    /// For how many blocks no segment is tried, after one has failed.
    segment_wait: usize,
}

impl Chain {
    pub fn new() -> Self {
        Self {
            buffers: Buffers::new(),
            playback: Playback::default(),
            states: StageStates::default(),
            settings: None,
            fade: Fade::DONE,
            fades_tables: false,
            top_copy_ratio: 1.0,
            is_struck: false,
            is_moving: false,
            allows_segments: false,
            segment_wait: 0,
        }
    }

    /// The next update begins a note: nothing fades or ramps from before.
    pub fn restart(&mut self) {
        (self.settings, self.fade) = (None, Fade::DONE);
        (self.allows_segments, self.segment_wait) = (false, 0);
        self.playback = Playback::default();
        self.buffers.restart();
    }

    pub fn strike(&mut self, key: u8, velocity: f32, variation: Variation) {
        self.playback.strike(key, velocity, variation);
        (self.is_struck, self.is_moving) = (true, true);
    }

    /// The fraction of the way to their targets that the levels went in this block: 1, except in a fade.
    pub fn fade_part(&self) -> f32 {
        self.fade.part()
    }

    /// Moves on by one block. `None` says that the settings are those of the last. The highest
    /// unison copy has `top_copy_ratio` times the voice's pitch.
    #[inline(always)]
    pub fn update<S: Simd>(
        &mut self,
        settings: Option<&Settings>,
        top_copy_ratio: f32,
        setup: &Setup,
        scratch: &mut ChainScratch,
    ) {
        self.buffers.written = BufferSet::NONE;
        if settings.is_some() || top_copy_ratio != self.top_copy_ratio || self.is_moving {
            self.top_copy_ratio = top_copy_ratio;
            self.recompute(settings, setup, scratch);
        }
        if !self.buffers.written.contains(Buffer::Output) {
            self.buffers.output.sounding.hold::<S>();
        }
    }

    fn recompute(&mut self, new: Option<&Settings>, setup: &Setup, scratch: &mut ChainScratch) {
        let kept;
        let new = match (new, &self.settings) {
            (Some(new), _) => new,
            (None, Some(old)) => {
                kept = *old;
                &kept
            }
            (None, None) => return,
        };
        let (old, is_first) = (
            self.settings.as_ref().unwrap_or(new),
            self.settings.is_none(),
        );
        let (blocks_per_second, sample_rate) =
            (setup.blocks_per_second as f32, setup.sample_rate as f32);
        let band = Band::new(new.fundamental_hertz, self.top_copy_ratio, sample_rate);
        let block = BlockStart {
            blocks_per_second,
            band,
            is_first,
            is_struck: mem::take(&mut self.is_struck),
            buffers: &self.buffers,
        };
        let SourceSettings {
            tone, transport, ..
        } = &new.source;
        let playhead_jumped = self
            .playback
            .advance(transport.as_ref(), tone.morph, 1, setup);
        let changes = self.states.advance(&new.stages, &old.stages, block);
        self.fades_tables &= !self.fade.is_done();
        self.fades_tables |= new.source.has_other_tables(&old.source);
        if playhead_jumped || changes.has_jumped || new.source.jumps_from(&old.source) {
            self.fade.start(blocks_per_second);
        }

        let is_all_moving = transport.is_some() || !self.fade.is_done();
        let stale = if is_first || is_all_moving {
            BufferSet::ALL
        } else if *tone != old.source.tone {
            (changes.stale).with(const { source::LEVELS_ACCESS.invalidates(ALL_ACCESSES) })
        } else {
            changes.stale
        };
        self.is_moving = is_all_moving || changes.has_moved;
        let is_settling = is_first || changes.has_moved || !self.fade.is_done();
        self.segment_wait = self.segment_wait.saturating_sub(1);
        // `Keep Formants` reads each level from a place that moves along a jagged line.
        self.allows_segments = transport.as_ref().is_some_and(|it| it.keep_formants == 0.0)
            && !is_settling
            && new.stages.allow_segments();
        if stale != BufferSet::NONE {
            let pass = Pass {
                setup,
                tone,
                fundamental_hertz: new.fundamental_hertz,
                band,
                part: self.fade.step(blocks_per_second),
                fades_tables: self.fades_tables,
                is_first,
                is_recorded: transport.is_some(),
            };
            self.run(pass, new, stale, false, scratch);
        }
        // Last, because copying what has just been written field by field stalls the processor.
        self.settings = Some(*new);
    }

    /// If it `is_ahead`, the source is read at the playheads in `scratch`.
    #[inline(never)]
    fn run(
        &mut self,
        pass: Pass,
        settings: &Settings,
        stale: BufferSet,
        is_ahead: bool,
        scratch: &mut ChainScratch,
    ) {
        let set = pass.setup.instruction_set;
        dispatch!(set, simd => self.run_with(simd, pass, settings, stale, is_ahead, scratch));
    }

    #[inline(always)]
    fn run_with<S: Simd>(
        &mut self,
        simd: S,
        pass: Pass,
        settings: &Settings,
        stale: BufferSet,
        is_ahead: bool,
        scratch: &mut ChainScratch,
    ) {
        let (buffers, stages) = (&mut self.buffers, &settings.stages);
        let playback = if is_ahead {
            &scratch.ahead
        } else {
            &self.playback
        };
        let (readings, scratch) = (&mut scratch.readings, &mut scratch.stages);
        let mut source = settings.source.open(playback, readings);
        scratch.begin();
        if stale.overlaps(source::RATIOS_ACCESS.writes) {
            source.write_ratios(simd, pass, buffers, scratch);
        }
        (self.states).run_ratio_stages(simd, pass, stages, stale, buffers, scratch);
        if stale.overlaps(source::LEVELS_ACCESS.writes) {
            source.write_levels(simd, pass, buffers, scratch);
        }
        (self.states).run_level_stages(simd, pass, stages, stale, buffers, scratch);
        if scratch.noise.has_any() || !buffers.noise.is_silent() {
            scratch.noise.to_ratio = buffers.noise.ratio_per_hertz(pass);
            stages.shape_noise(simd, pass, &mut scratch.noise);
            buffers.noise.combine(simd, pass, &scratch.noise);
        }
        buffers.written = stale;
    }
}
