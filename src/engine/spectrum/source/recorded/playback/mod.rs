//! A voice's playheads, one for each side that is a recording.
//!
//! They hold indices, never a pointer, so instruments can be swapped at any moment.

mod ahead;
mod blending;
mod heads;
mod phases;

use arrayvec::ArrayVec;

use super::head::Head;
use super::interval::Interval;
use super::layout::Layout;
use super::pairing::Pairing;
use super::transport::Transport;
use super::zone_level::ZoneLevel;
use crate::engine::humanize::Variation;
use crate::engine::setup::Setup;
use crate::engine::zones::{SideZone, VoiceZones};
use crate::model::Zone;
use crate::patch::Loop;
use blending::Blending;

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
    pub(super) blendings: [Blending; 2],
    pub(super) layout: Layout,
    pub(super) pairing: Option<Pairing>,
    /// How much of each side is heard.
    pub(super) weights: [f32; 2],
    /// The revision of the tables that the layout and the zones were chosen for.
    chosen_for: Option<u64>,
    key: u8,
    velocity: f32,
    variation: Variation,
    humanize: f32,
    /// The revision of the recordings that the blends are made of.
    blended_for: u64,
    is_struck: bool,
    looping: Option<Loop>,
    /// For each side that plays an articulated zone.
    levels: [Option<ZoneLevel>; 2],
    /// The sides that this voice leaves to other voices of its note.
    is_silent: [bool; 2],
    /// Only the first voice of a note falls back on a plain zone when its own is gone.
    is_companion: bool,
    /// How far the sustain pedal holds back the release, from 0 to 1.
    pedal_depth: f64,
    /// Whether a key or a pedal has changed the playheads' course since the last block.
    pub(in crate::engine::spectrum) is_diverted: bool,
    /// How many blocks of a coarse segment are still to come. The playheads wait at its end.
    pub(in crate::engine::spectrum) blocks_ahead: usize,
}

impl Playback {
    pub fn strike(&mut self, key: u8, velocity: f32, variation: Variation) {
        self.variation = variation;
        (self.key, self.velocity, self.is_struck) = (key, velocity, true);
    }

    /// Call it at every strike.
    pub fn set_zones(&mut self, zones: &VoiceZones) {
        let level = |side: &SideZone| Some(ZoneLevel::new(*side.play()?, zones.strength()));
        self.levels = zones.sides.each_ref().map(level);
        self.is_silent = zones.sides.map(|it| matches!(it, SideZone::Silent));
        self.is_companion = zones.number > 0;
    }

    pub fn release(&mut self) {
        let has_ending = self.looping == Some(Loop::UntilRelease) && !self.is_struck;
        self.is_diverted |= has_ending || self.levels.iter().any(Option::is_some);
        for ((head, level), blending) in
            (self.heads.iter_mut().zip(&mut self.levels)).zip(&mut self.blendings)
        {
            level.iter_mut().for_each(ZoneLevel::release);
            if has_ending && level.is_none_or(|it| it.loop_mode().is_none()) {
                head.iter_mut().for_each(Head::release);
                blending.release();
            }
        }
    }

    pub fn choke(&mut self, side: usize, group: u32) {
        self.is_diverted |= self.levels[side].is_some();
        self.levels[side].iter_mut().for_each(|it| it.choke(group));
    }

    pub fn set_pedal_depth(&mut self, depth: f64) {
        self.is_diverted |= depth != self.pedal_depth && self.levels.iter().any(Option::is_some);
        self.pedal_depth = depth;
    }

    /// Whether the key is up, and the side that is heard most has not yet played its ending or its
    /// zone's own release. Before the first block of a strike, either side counts.
    #[inline]
    pub fn plays_ending(&self) -> bool {
        (0..2).any(|side| {
            let is_heard_most = self.weights[side] >= 0.5;
            is_heard_most && self.heads[side].as_ref().is_some_and(Head::plays_ending)
                || (is_heard_most || self.is_struck)
                    && self.levels[side].as_ref().is_some_and(ZoneLevel::rings_out)
        })
    }

    /// Moves on by so many blocks, in one step. Tells whether a playhead jumped with no crossfade of its own.
    #[inline]
    pub(in crate::engine::spectrum) fn advance(
        &mut self,
        transport: Option<&Transport>,
        morph: f32,
        blocks: usize,
        setup: &Setup,
    ) -> bool {
        let is_struck = std::mem::take(&mut self.is_struck);
        self.is_diverted = false;
        let Some(transport) = transport else {
            if self.looping.take().is_some() || is_struck {
                (self.heads, self.levels, self.pairing) = ([None; 2], [None; 2], None);
                self.blocks_ahead = 0;
            }
            return false;
        };
        (self.weights, self.looping) = ([1.0 - morph, morph], Some(transport.looping));
        let is_new = self.chosen_for.replace(setup.tables_revision) != Some(setup.tables_revision);
        if is_new {
            self.layout = Layout::new(setup.instruments());
        }
        if std::mem::replace(&mut self.blended_for, setup.recordings_revision)
            != setup.recordings_revision
        {
            self.blendings.iter_mut().for_each(Blending::forget);
        }
        self.humanize = transport.humanize;
        if is_struck || is_new {
            self.blocks_ahead = 0;
        }
        let is_waiting = self.blocks_ahead > 0;
        self.blocks_ahead -= usize::from(is_waiting);
        let was_playing = self.heads.iter().any(Option::is_some);
        let mut has_jumped = false;
        for (side, instrument) in setup.instruments().into_iter().enumerate() {
            if is_struck || is_new {
                has_jumped |= self.place_head(side, instrument, transport, is_struck);
            }
            match (instrument, &self.heads[side]) {
                (Some(_), Some(_)) if is_waiting => {}
                (Some(instrument), Some(_)) => {
                    self.advance_head(side, instrument, transport, Interval::new(blocks, setup))
                }
                (None, _) if !self.is_silent[side] => {}
                _ => self.weights[side] = 0.0,
            }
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
        let is_current = self.blended_for == setup.recordings_revision;
        let heard = self
            .playing_zones(setup)
            .filter(|it| self.weights[it.0] > 0.0);
        heard.flat_map(move |(side, own, _)| {
            let blend = self.blendings[side].blend.as_ref().filter(|_| is_current);
            let members = blend.iter().flat_map(|it| &it.members).map(|it| &it.head);
            let heads: ArrayVec<_, 8> = members.chain(blend.is_none().then_some(own)).collect();
            heads.into_iter().filter_map(move |Head { cursor, .. }| {
                let (zone, seconds) = (cursor.zone, cursor.seconds as f32);
                let recording = &setup.instruments()[side]?.zones()[zone].recording;
                (seconds <= recording.seconds()).then_some(Playhead {
                    side,
                    zone,
                    seconds,
                })
            })
        })
    }

    pub fn is_numbered(&self, slot: usize) -> bool {
        self.heads.iter().all(Option::is_none) || self.layout.owner(slot).is_none()
    }

    pub fn numbered(&self) -> crate::dsp::Chunks {
        self.layout.numbered()
    }
}
