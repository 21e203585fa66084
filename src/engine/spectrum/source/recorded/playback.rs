//! A voice's playheads, one for each side that is a recording.
//!
//! They hold indices, never a pointer, so instruments can be swapped at any moment.

use super::head::Head;
use super::layout::{Layout, unnumbered_slots};
use super::pairing::Pairing;
use super::transport::Transport;
use crate::dsp::math::WIDE;
use crate::dsp::{Row, Sounding};
use crate::engine::setup::Setup;
use crate::model::{Instrument, Zone};
use crate::patch::Loop;

/// Where one voice is in one side's instrument.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Playhead {
    /// 0 for A and 1 for B.
    pub side: usize,
    pub zone: usize,
    pub seconds: f32,
}

#[derive(Clone, Default)]
pub struct Playback {
    pub(super) heads: [Option<Head>; 2],
    pub(super) layout: Layout,
    pub(super) pairing: Option<Pairing>,
    /// How much of each side is heard.
    pub(super) weights: [f32; 2],
    /// The revision of the tables that the layout and the zones were chosen for.
    chosen_for: Option<u64>,
    key: u8,
    velocity: f32,
    is_struck: bool,
    has_ending: bool,
}

impl Playback {
    pub fn strike(&mut self, key: u8, velocity: f32) {
        (self.key, self.velocity, self.is_struck) = (key, velocity, true);
    }

    pub fn release(&mut self) {
        if self.has_ending && !self.is_struck {
            self.heads.iter_mut().flatten().for_each(Head::release);
        }
    }

    /// Whether the key is up, and the side that is heard most has not yet played its ending.
    #[inline]
    pub fn plays_ending(&self) -> bool {
        (self.heads.iter().zip(self.weights))
            .any(|(head, weight)| weight >= 0.5 && head.as_ref().is_some_and(Head::plays_ending))
    }

    /// Moves on by a block. Tells whether a playhead jumped with no crossfade of its own.
    #[inline]
    pub(in crate::engine::spectrum) fn advance(
        &mut self,
        transport: Option<Transport>,
        morph: f32,
        setup: &Setup,
    ) -> bool {
        let is_struck = std::mem::take(&mut self.is_struck);
        let Some(transport) = transport else {
            (self.heads, self.pairing) = ([None; 2], None);
            return false;
        };
        self.weights = [1.0 - morph, morph];
        self.has_ending = transport.looping == Loop::UntilRelease;
        let is_new = self.chosen_for.replace(setup.tables_revision) != Some(setup.tables_revision);
        if is_new {
            self.layout = Layout::new(setup.instruments());
        }
        let was_playing = self.heads.iter().any(Option::is_some);
        let mut has_jumped = false;
        for (side, instrument) in setup.instruments().into_iter().enumerate() {
            let old = self.heads[side].take();
            let Some(instrument) = instrument else {
                continue;
            };
            let zones = instrument.zones();
            let mut head = match old {
                Some(head) if !is_struck && !is_new => head,
                Some(mut head) if !is_struck => {
                    head.cursor.zone = self.choose_zone(instrument, transport);
                    head.seam = head.seam.filter(|seam| seam.leaving.zone < zones.len());
                    head
                }
                _ => {
                    has_jumped |= old.is_some_and(|head| head.seam.is_some());
                    let ringing = old.and_then(|head| Some((head, zones.get(head.cursor.zone)?)));
                    let zone = self.choose_zone(instrument, transport);
                    Head::strike(zone, &zones[zone], transport, ringing)
                }
            };
            head.advance(&zones[head.cursor.zone], transport, setup);
            self.heads[side] = Some(head);
        }
        if is_struck || is_new {
            let pairing = self.pair(setup);
            has_jumped |= was_playing && pairing != self.pairing;
            self.pairing = pairing;
        }
        has_jumped
    }

    fn pair(&self, setup: &Setup) -> Option<Pairing> {
        let mut zones = self.playing_zones(setup).map(|(.., zone)| zone);
        Pairing::new([zones.next()?, zones.next()?], &self.layout)
    }

    /// A pitched zone is chosen by the note's pitch, and an unpitched one by its key in any tuning.
    fn choose_zone(&self, instrument: &Instrument, transport: Transport) -> usize {
        let key = f32::from(self.key) + transport.transpose_semitones;
        let by_key = instrument.zone_for(key, self.velocity);
        let by_pitch = instrument.zone_for(transport.pitch_as_key, self.velocity);
        let is_pitched = |zone: usize| instrument.zones()[zone].recording.is_pitched;
        if is_pitched(by_key) && is_pitched(by_pitch) {
            by_pitch
        } else {
            by_key
        }
    }

    /// Each side's head and its zone. The instruments may have changed since the last block, so a
    /// head whose zone is gone is left out.
    fn playing_zones<'a>(
        &'a self,
        setup: &'a Setup,
    ) -> impl Iterator<Item = (usize, &'a Head, &'a Zone)> {
        (0..2).filter_map(|side| {
            let head = self.heads[side].as_ref()?;
            Some((
                side,
                head,
                setup.instruments()[side]?.zones().get(head.cursor.zone)?,
            ))
        })
    }

    /// The playheads that are heard and still within their recordings.
    pub fn playheads<'a>(&'a self, setup: &'a Setup) -> impl Iterator<Item = Playhead> {
        self.playing_zones(setup).filter_map(|(side, head, zone)| {
            let seconds = head.cursor.seconds as f32;
            (self.weights[side] > 0.0 && seconds <= zone.recording.seconds()).then_some(Playhead {
                side,
                zone: head.cursor.zone,
                seconds,
            })
        })
    }

    pub fn is_numbered(&self, slot: usize) -> bool {
        self.heads.iter().all(Option::is_none) || self.layout.owner(slot).is_none()
    }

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
            let frame = recording.frame(index);
            let since_frame = cursor.seconds - cursor.step_seconds - recording.times()[index];
            let cycles = f64::from(recording.hertz) * since_frame;
            let turns_of = |slot: usize| {
                frame.turns(slot) + (f64::from(frame.ratios[slot]) * cycles).fract() as f32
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
        Some(turns)
    }
}
