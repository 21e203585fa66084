//! A voice's playheads, one for each side that is a recording.
//!
//! They hold indices, never a pointer, so instruments can be swapped at any moment.

use super::head::Head;
use super::layout::{Layout, unnumbered_slots};
use super::pairing::Pairing;
use super::transport::Transport;
use super::zone_level::ZoneLevel;
use crate::dsp::math::WIDE;
use crate::dsp::{Envelope, Row, Sounding};
use crate::engine::setup::Setup;
use crate::engine::zones::{SideZone, VoiceZones};
use crate::model::{Instrument, LoopMode, Zone};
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
    looping: Option<Loop>,
    /// For each side that plays an articulated zone.
    levels: [Option<ZoneLevel>; 2],
    /// The sides that this voice leaves to other voices of its note.
    is_silent: [bool; 2],
    /// Only the first voice of a note falls back on a plain zone when its own is gone.
    is_companion: bool,
    /// How far the sustain pedal holds back the release, from 0 to 1.
    pub pedal_depth: f64,
}

impl Playback {
    pub fn strike(&mut self, key: u8, velocity: f32) {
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
        for (head, level) in self.heads.iter_mut().zip(&mut self.levels) {
            level.iter_mut().for_each(ZoneLevel::release);
            if has_ending && level.is_none_or(|it| it.loop_mode().is_none()) {
                head.iter_mut().for_each(Head::release);
            }
        }
    }

    pub fn choke(&mut self, side: usize, group: u32) {
        self.levels[side].iter_mut().for_each(|it| it.choke(group));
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
            (self.heads, self.levels, self.pairing) = ([None; 2], [None; 2], None);
            return false;
        };
        (self.weights, self.looping) = ([1.0 - morph, morph], Some(transport.looping));
        let is_new = self.chosen_for.replace(setup.tables_revision) != Some(setup.tables_revision);
        if is_new {
            self.layout = Layout::new(setup.instruments());
        }
        let was_playing = self.heads.iter().any(Option::is_some);
        let mut has_jumped = false;
        for (side, instrument) in setup.instruments().into_iter().enumerate() {
            if is_struck || is_new {
                has_jumped |= self.place_head(side, instrument, transport, is_struck);
            }
            match (instrument, &self.heads[side]) {
                (Some(instrument), Some(_)) => {
                    self.advance_head(side, instrument, transport, setup)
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

    /// After a strike, or a change of the instruments. Tells whether the sound jumps.
    fn place_head(
        &mut self,
        side: usize,
        instrument: Option<&Instrument>,
        transport: Transport,
        is_struck: bool,
    ) -> bool {
        let (old, zones) = (
            self.heads[side].take(),
            instrument.map_or(&[][..], Instrument::zones),
        );
        // A zone that has been edited plays on. One that is gone, or is now another, does not.
        let is_gone = |level: &mut ZoneLevel| {
            (zones.get(usize::from(level.play.index)))
                .is_none_or(|it| it.articulation.is_none() || !it.keys.contains(&level.play.key))
        };
        if self.levels[side].take_if(is_gone).is_some() {
            self.is_silent[side] = self.is_companion;
        }
        let index = match (&self.levels[side], instrument) {
            (Some(level), _) => Some(usize::from(level.play.index)),
            (None, Some(it)) if !self.is_silent[side] => self.choose_plain_zone(it, transport),
            (None, _) => None,
        };
        let Some(index) = index else {
            return is_struck && old.is_some() && instrument.is_some();
        };
        if let Some(mut head) = old.filter(|_| !is_struck) {
            head.cursor.zone = index;
            head.seam = head.seam.filter(|seam| seam.leaving.zone < zones.len());
            self.heads[side] = Some(head);
            return false;
        }
        let ringing = old.and_then(|head| Some((head, zones.get(head.cursor.zone)?)));
        let envelope = self.levels[side].and_then(|it| it.play.envelope);
        let rise_seconds = envelope.map_or(0.0, |it| it.delay + it.attack).into();
        let transport = self.transport_of(side, transport);
        self.heads[side] = Some(Head::strike(
            index,
            &zones[index],
            transport,
            ringing,
            rise_seconds,
        ));
        old.is_some_and(|head| head.seam.is_some())
    }

    fn advance_head(
        &mut self,
        side: usize,
        instrument: &Instrument,
        transport: Transport,
        setup: &Setup,
    ) {
        let transport = self.transport_of(side, transport);
        let Some(head) = &mut self.heads[side] else {
            return;
        };
        let zone = &instrument.zones()[head.cursor.zone];
        let Some(level) = &mut self.levels[side] else {
            head.advance(zone, transport, setup);
            return head.set_zone_level(1.0);
        };
        let release_speed = Envelope::release_speed(self.pedal_depth);
        let gain = level.advance(setup.blocks_per_second.recip(), release_speed);
        if !level.is_delayed() {
            head.advance(zone, transport, setup);
        }
        head.set_zone_level(gain);
        level.has_run_out = head.cursor.end_fade(zone) == 0.0;
        level.stands_still = head.cursor.step_seconds == 0.0 && !level.is_delayed();
    }

    /// With the zone's own loop mode, if it has one.
    fn transport_of(&self, side: usize, transport: Transport) -> Transport {
        let looping = match self.levels[side].as_ref().and_then(ZoneLevel::loop_mode) {
            None => transport.looping,
            Some(LoopMode::Off | LoopMode::OneShot) => Loop::Off,
            Some(LoopMode::Forward | LoopMode::UntilRelease) => Loop::Forward,
            Some(LoopMode::BackAndForth) => Loop::BackAndForth,
        };
        Transport {
            looping,
            ..transport
        }
    }

    fn pair(&self, setup: &Setup) -> Option<Pairing> {
        let mut zones = self.playing_zones(setup).map(|(.., zone)| zone);
        Pairing::new([zones.next()?, zones.next()?], &self.layout)
    }

    /// A pitched zone is chosen by the note's pitch, and an unpitched one by its key in any tuning.
    fn choose_plain_zone(&self, instrument: &Instrument, transport: Transport) -> Option<usize> {
        if !instrument.has_plain_zones() {
            return None;
        }
        let key = f32::from(self.key) + transport.transpose_semitones;
        let by_key = instrument.zone_for(key, self.velocity)?;
        let by_pitch = instrument.zone_for(transport.pitch_as_key, self.velocity)?;
        let is_pitched = |zone: usize| instrument.zones()[zone].recording.is_pitched;
        Some(if is_pitched(by_key) && is_pitched(by_pitch) {
            by_pitch
        } else {
            by_key
        })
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
        Some(turns)
    }
}
