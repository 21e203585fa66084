//! How far a voice's playheads go in straight lines, so that the spectrum need be computed only at
//! the end of that *segment*.

use super::super::head::Head;
use super::super::transport::Transport;
use super::{Blending, Playback};
use crate::engine::setup::Setup;
use crate::model::Zone;

/// Over this time a blend or a tilt of straight lines is still straight, within 0.1 dB.
const LONGEST_SECONDS: f64 = 0.008;

/// A shorter segment saves less than it costs.
const FEWEST_BLOCKS: usize = 3;

/// A segment ends at least this part of a block before a frame, so that a level which falls to zero
/// there is still above it.
const MARGIN_BLOCKS: f64 = 0.05;

/// A blend's leader gives the partials their births and most of their glides. The frames of the other
/// members end a segment only after this part of a frame's length.
const LEAST_PART_OF_FRAME: f64 = 0.25;

/// The most that a zone's own gain may change over a segment, as a fraction. Its product with a
/// straight line is then straight enough.
const MOST_GAIN_CHANGE: f32 = 0.02;

impl Playback {
    /// The length of the segment that could begin now, or 0. It passes no frame of a leader.
    pub fn straight_blocks(&self, setup: &Setup) -> usize {
        let mut blocks = LONGEST_SECONDS * setup.blocks_per_second;
        for (head, zone, leads) in self.heard(setup) {
            let (cursor, recording) = (&head.cursor, &zone.recording);
            // `Keep Vibrato Rate` reads frames that lie elsewhere.
            if head.seam.is_some()
                || cursor.vibrato_lead_seconds != 0.0 && recording.vibrato().is_some()
            {
                return 0;
            }
            if cursor.step_seconds != 0.0 && cursor.end_fade(zone) > 0.0 {
                let frame = recording.place(cursor.seconds).frame;
                let times = &recording.times()[frame..frame + 2];
                let next = times[usize::from(cursor.step_seconds > 0.0)];
                let mut straight = (next - cursor.seconds) / cursor.step_seconds - MARGIN_BLOCKS;
                if !leads {
                    recording.prefetch_beyond(frame, cursor.step_seconds);
                    let length = (times[1] - times[0]) / cursor.step_seconds.abs();
                    straight = straight.max(LEAST_PART_OF_FRAME * length);
                }
                blocks = blocks.min(straight);
            }
        }
        Some(blocks as usize)
            .filter(|&it| it >= FEWEST_BLOCKS)
            .unwrap_or(0)
    }

    /// Makes `ahead` what this will be after `blocks`, and tells whether the way there is straight.
    pub(in crate::engine::spectrum) fn look_ahead(
        &self,
        blocks: usize,
        (transport, morph): (&Transport, f32),
        setup: &Setup,
        ahead: &mut Self,
    ) -> bool {
        if !self.blendings.iter().all(Blending::is_settled) {
            return false;
        }
        ahead.copy_from(self);
        for _ in 0..blocks {
            ahead.advance(Some(transport), morph, 1, setup);
        }
        let mut pairs = self.heard(setup).zip(ahead.heard(setup));
        pairs.all(|((from, zone, _), (to, ..))| {
            let (start, end) = (&from.cursor, &to.cursor);
            let detour = end.seconds - start.seconds - blocks as f64 * start.step_seconds;
            let gains = [start.gain(zone), end.gain(zone)];
            to.seam.is_none()
                && detour.abs() < 1e-9
                && (gains[1] - gains[0]).abs() <= MOST_GAIN_CHANGE * gains[0]
        })
    }

    /// Asks for the frames that will be read after so many blocks.
    pub fn prefetch(&self, blocks: usize, setup: &Setup) {
        for (Head { cursor, .. }, Zone { recording, .. }, _) in self.heard(setup) {
            let later = cursor.seconds + blocks as f64 * cursor.step_seconds;
            let [now, later] = [cursor.seconds, later].map(|it| recording.place(it).frame);
            (now..later).for_each(|frame| recording.prefetch_beyond(frame, cursor.step_seconds));
        }
    }

    /// As `clone_from`, but quicker for a voice with no blend.
    pub(in crate::engine::spectrum) fn copy_from(&mut self, other: &Self) {
        let Self {
            heads,
            blendings,
            layout,
            pairing,
            weights,
            chosen_for,
            key,
            velocity,
            variation,
            humanize,
            blended_for,
            is_struck,
            looping,
            levels,
            is_silent,
            is_companion,
            pedal_depth,
            is_diverted,
            blocks_ahead,
        } = other;
        (self.blendings.iter_mut().zip(blendings)).for_each(|(own, other)| own.copy_from(other));
        self.layout.clone_from(layout);
        self.pairing.clone_from(pairing);
        (self.heads, self.weights, self.levels) = (*heads, *weights, *levels);
        (self.chosen_for, self.blended_for, self.looping) = (*chosen_for, *blended_for, *looping);
        (self.key, self.velocity, self.variation) = (*key, *velocity, *variation);
        (self.humanize, self.pedal_depth, self.blocks_ahead) =
            (*humanize, *pedal_depth, *blocks_ahead);
        (self.is_struck, self.is_diverted) = (*is_struck, *is_diverted);
        (self.is_silent, self.is_companion) = (*is_silent, *is_companion);
    }

    /// Each playhead that is read, its zone, and whether its strays are heard.
    fn heard<'a>(&'a self, setup: &'a Setup) -> impl Iterator<Item = (&'a Head, &'a Zone, bool)> {
        let sides = (0..2).filter(|&side| self.weights[side] > 0.0);
        let sides = sides.filter_map(|side| {
            let (own, instrument) = (self.heads[side].as_ref()?, setup.instruments()[side]?);
            Some((own, &self.blendings[side].blend, instrument.zones()))
        });
        sides.flat_map(|(own, blend, zones)| {
            let members = blend.iter().flat_map(|it| &it.members);
            let heads = members.map(|it| (&it.head, it.lead > 0.0));
            let heads = heads.chain([(own, blend.is_none())]);
            heads.map(|(head, leads)| (head, &zones[head.cursor.zone], leads))
        })
    }
}
