//! The unison copies of one voice, from block to block.

use super::controls::Controls;
use super::placement::Placement;
use super::unison::{MAX_COPIES, UnisonOffsets, start_phases};
use crate::dsp::Bank;
use crate::engine::setup::{Setup, Speeds};
use crate::patch::Param;

/// One copy over one block.
#[derive(Clone, Copy, Default)]
pub struct UnisonCopy {
    offsets: UnisonOffsets,
    /// At the end of the block.
    hertz: f64,
    /// The mean over the block.
    pub turns_per_sample: f64,
    /// For each channel, at the start and at the end.
    pub gains: [[f32; 2]; 2],
}

#[derive(Clone, Copy)]
pub struct Copies {
    /// The voice's own, at the start and at the end of the block.
    pub placements: [Placement; 2],
    /// The highest copy's pitch over the voice's.
    pub top_ratio: f32,
    /// Whether the last block began as it ended.
    pub is_at_rest: bool,
    /// How many sound, those that are fading out included.
    count: usize,
    /// The number that the offsets have settled for.
    settled_for: Option<usize>,
    /// Spreads the corrections of different voices over the blocks.
    stagger: u32,
    all: [UnisonCopy; MAX_COPIES],
}

impl Copies {
    /// None sounds until the first call of `place`.
    pub fn new(stagger: u32) -> Self {
        Self {
            placements: Default::default(),
            top_ratio: 1.0,
            is_at_rest: false,
            count: 0,
            settled_for: None,
            stagger,
            all: Default::default(),
        }
    }

    #[inline]
    pub fn sounding(&self) -> &[UnisonCopy] {
        &self.all[..self.count]
    }

    /// Gives each copy its pitch and gains for this block, and starts or ends copies.
    pub fn place(&mut self, controls: &Controls, setup: &Setup, banks: &mut [Bank]) {
        let (is_first, to) = (self.count == 0, controls.placement);
        self.placements = [if is_first { to } else { self.placements[1] }, to];
        self.is_at_rest = self.placements[0] == to;
        let speeds = if is_first {
            Speeds::AT_ONCE
        } else {
            setup.speeds
        };
        let [detune, width, scatter] =
            [Param::Detune, Param::Width, Param::Scatter].map(|param| controls.knobs.value(param));

        let wanted = setup.resolved.unison;
        while self.count > wanted && self.all[self.count - 1].offsets.is_silent() {
            self.count -= 1;
        }
        let running = self.count;
        self.count = running.max(wanted);
        let (must_move, mut has_moved) = (self.settled_for != Some(wanted), false);
        // A copy that joins takes up the phase of the first, so that it cannot cancel it.
        let turns = if is_first { 0.0 } else { banks[0].turns() };
        for (index, copy) in self.all[..self.count].iter_mut().enumerate() {
            has_moved |= must_move && copy.offsets.approach(index, wanted, speeds.slow);
            let hertz = to.hertz * copy.offsets.pitch_factor(detune);
            let gains = copy.offsets.gains(to.pan, width).map(|gain| gain * to.gain);
            let mut earlier = (copy.hertz, copy.gains.map(|[_, end]| end));
            if index >= running {
                let is_drawn = !setup.has_recordings();
                let humanize = f64::from(is_drawn) * controls.knobs.value(Param::Humanize);
                let scatter = scatter + controls.variation.scatter(humanize);
                let phases = start_phases(index, scatter, setup.tables);
                banks[index].restart(phases, turns, self.stagger.wrapping_add(index as u32));
                earlier = (hertz, if is_first { gains } else { [0.0; 2] });
            }
            self.is_at_rest &= earlier == (hertz, gains);
            copy.hertz = hertz;
            copy.turns_per_sample = (earlier.0 + hertz) / (2.0 * setup.sample_rate);
            copy.gains = [0, 1].map(|channel| [earlier.1[channel], gains[channel]]);
        }
        self.settled_for = (!has_moved).then_some(wanted);
        self.is_at_rest &= !has_moved;
        // The first copy lies as far below as the last above, and glides there when `Unison` moves.
        self.top_ratio = (to.hertz / self.all[0].hertz) as f32;
    }
}
