//! The phases with which a recording's oscillators start.

use super::super::head::Head;
use super::super::pairing::Pairing;
use super::Playback;
use crate::dsp::math::WIDE;
use crate::dsp::{Row, Sounding};
use crate::engine::setup::Setup;
use crate::model::Zone;
use crate::model::modes::unnumbered_slots;

impl Playback {
    /// The recorded phases at the start of the block, for the oscillators that start in it.
    /// `None` if no recording is heard.
    pub fn phases<'a>(
        &self,
        setup: &Setup,
        sounding: &Sounding,
        turns: &'a mut Row,
    ) -> Option<&'a Row> {
        let heard = || {
            self.playing_zones(setup)
                .filter(|&(side, ..)| self.weights[side] > 0.0)
        };
        let (loudest, ..) =
            heard().max_by(|a, b| self.weights[a.0].total_cmp(&self.weights[b.0]))?;
        sounding.chunks().for_each(|at| turns.fill(at, 0.0));
        for (side, Head { cursor, .. }, Zone { recording, .. }) in heard() {
            let index = recording.place(cursor.seconds).frame;
            let frame = recording.packed(index);
            let since_frame = cursor.seconds - cursor.step_seconds - recording.times()[index];
            let cycles = f64::from(recording.hertz) * since_frame;
            let turns_of = |slot: usize| {
                frame.turns(slot) + (f64::from(frame.ratio(slot)) * cycles).fract() as f32
            };
            for at in sounding.chunks() {
                let from = match self.layout.owner(at) {
                    None if side == loudest => at,
                    Some(owner) if side == owner => {
                        at - self.layout.unnumbered[side].start + unnumbered_slots(recording).start
                    }
                    _ => continue,
                };
                for lane in (0..WIDE).take_while(|lane| from + lane < recording.slots()) {
                    turns[at + lane] = turns_of(from + lane);
                }
            }
            let pairing = self
                .pairing
                .iter()
                .filter(|it| it.side == side && side == loudest);
            for (from, to) in pairing.flat_map(Pairing::moves) {
                turns[to] = turns_of(from);
            }
        }
        if self.humanize > 0.0 {
            for slot in sounding.chunks().flat_map(|at| at..at + WIDE) {
                turns[slot] += self.variation.turns(self.humanize, slot);
            }
        }
        Some(turns)
    }
}
