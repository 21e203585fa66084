//! Puts each side's playhead in its zone, and moves it as the zone's articulation says.

use super::super::head::Head;
use super::super::interval::Interval;
use super::super::transport::Transport;
use super::super::zone_level::ZoneLevel;
use super::Playback;
use crate::dsp::Envelope;
use crate::model::{Instrument, LoopMode};
use crate::patch::Loop;

impl Playback {
    /// After a strike, or a change of the instruments. Tells whether the sound jumps.
    pub(super) fn place_head(
        &mut self,
        side: usize,
        instrument: Option<&Instrument>,
        transport: &Transport,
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
            self.blendings[side].forget();
            return is_struck && old.is_some() && instrument.is_some();
        };
        if let Some(mut head) = old.filter(|_| !is_struck) {
            if std::mem::replace(&mut head.cursor.zone, index) != index {
                self.blendings[side].forget();
            }
            head.seam = head.seam.filter(|seam| seam.leaving.zone < zones.len());
            self.heads[side] = Some(head);
            return false;
        }
        let ringing = old.and_then(|head| Some((head, zones.get(head.cursor.zone)?)));
        let envelope = self.levels[side].and_then(|it| it.play.envelope);
        let rise_seconds = envelope.map_or(0.0, |it| it.delay + it.attack).into();
        let transport = self.transport_of(side, transport);
        self.blendings[side].strike(ringing.as_ref().map(|it| &it.0), &transport);
        self.heads[side] = Some(Head::strike(
            index,
            &zones[index],
            &transport,
            ringing,
            rise_seconds,
        ));
        old.is_some_and(|head| head.seam.is_some())
    }

    pub(super) fn advance_head(
        &mut self,
        side: usize,
        instrument: &Instrument,
        transport: &Transport,
        interval: Interval,
    ) {
        let mut transport = self.transport_of(side, transport);
        let Some(head) = &mut self.heads[side] else {
            return;
        };
        let (zone, level) = (
            &instrument.zones()[head.cursor.zone],
            &mut self.levels[side],
        );
        let gain = level.as_mut().map_or(1.0, |it| {
            it.advance(
                interval.seconds(),
                Envelope::release_speed(self.pedal_depth),
            )
        });
        if !level.is_some_and(|it| it.is_delayed()) {
            if transport.humanize > 0.0
                && head.elapsed_seconds < zone.recording.attack_seconds.into()
            {
                transport.attack_pace = self.variation.pace(transport.humanize.into());
            }
            self.blendings[side].advance(
                (instrument, head),
                (self.velocity, gain),
                &transport,
                interval,
            );
            head.advance(zone, &transport, 1.0, interval);
        }
        head.set_zone_level(gain);
        if let Some(level) = level {
            level.has_run_out = head.cursor.end_fade(zone) == 0.0;
            level.stands_still = head.cursor.step_seconds == 0.0 && !level.is_delayed();
        }
    }

    /// With the zone's own speed and loop mode, if it has them.
    fn transport_of(&self, side: usize, transport: &Transport) -> Transport {
        let Some(level) = &self.levels[side] else {
            return *transport;
        };
        let looping = match level.loop_mode() {
            None => transport.looping,
            Some(LoopMode::Off | LoopMode::OneShot) => Loop::Off,
            Some(LoopMode::Forward | LoopMode::UntilRelease) => Loop::Forward,
            Some(LoopMode::BackAndForth) => Loop::BackAndForth,
        };
        Transport {
            looping,
            speed: transport.speed * f64::from(level.play.speed),
            ..*transport
        }
    }

    /// A pitched zone is chosen by the note's pitch, and an unpitched one by its key in any tuning.
    fn choose_plain_zone(&self, instrument: &Instrument, transport: &Transport) -> Option<usize> {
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
}
