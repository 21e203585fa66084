//! The oscillators of the partials that `Keep Bass` takes from the unison copies. They play once,
//! at the voice's own pitch and pan.

use fearless_simd::Simd;

use super::placement::Placement;
use super::taps::Taps;
use super::unison::{pan_gains, start_phases};
use crate::dsp::{Bank, Block, Chunks, GROUP, Partials, add_ramped};
use crate::engine::setup::Setup;
use crate::engine::spectrum::{Buffers, ChainScratch};

#[derive(Clone)]
pub struct Bass {
    /// `Keep Bass` reaches only the first group of slots.
    pub bank: Bank,
    pub is_running: bool,
    /// Whether the levels move in this block.
    pub has_moved: bool,
}

impl Bass {
    pub fn new() -> Self {
        Self {
            bank: Bank::new(GROUP),
            is_running: false,
            has_moved: false,
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        (self.bank).copy_from(&other.bank, Chunks::of_slots(0..GROUP).iter());
        (self.is_running, self.has_moved) = (other.is_running, other.has_moved);
    }

    /// Adds one block to `out`. A bass that begins takes up the phase of `first_copy`.
    #[inline(always)]
    pub fn add<S: Simd>(
        &mut self,
        simd: S,
        setup: &Setup,
        (buffers, scratch): (&Buffers, &ChainScratch),
        ([from, to], first_copy): ([Placement; 2], &Bank),
        tapped: &mut [Block],
        out: &mut [Block; 2],
    ) {
        let was_running = std::mem::replace(&mut self.is_running, buffers.bass.is_sounding());
        if !self.is_running {
            return;
        }
        if !was_running {
            (self.bank).restart(start_phases(0, 0.0, setup.tables), first_copy.turns(), 0);
        }
        let partials = Partials {
            method: setup.resolved.method,
            turns_per_sample: (from.hertz + to.hertz) / (2.0 * setup.sample_rate),
            ratios: &buffers.ratios.row,
            earlier_ratios: buffers.ratios_moved().then(|| scratch.earlier_ratios()),
            sounding: &buffers.bass.output.sounding,
            start_turns: None,
        };
        let mut taps = Taps::NONE;
        taps.choose(buffers.bass.ends(self.has_moved), from, to, None);
        self.bank.render(simd, &partials, taps.distinct(), tapped);
        let gains = [from, to].map(|end| pan_gains(end.pan, end.gain.into()));
        for (channel, out) in out.iter_mut().enumerate() {
            add_ramped(
                simd,
                out,
                taps.of_channel(channel, tapped),
                gains.map(|end| end[channel]),
            );
        }
        if let Some(fading) = taps.old_lead(tapped) {
            add_ramped(simd, &mut out[0], fading, gains.map(|end| end[0]));
        }
    }
}
