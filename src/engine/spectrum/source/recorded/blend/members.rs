//! The zones that one side of a voice is blending, each with a playhead of its own.

use arrayvec::ArrayVec;

use super::super::head::Head;
use super::super::interval::Interval;
use super::super::transport::Transport;
use super::{Aim, MOST_MEMBERS};
use crate::model::{Instrument, Zone};

/// The least time in which a weight goes from 0 to 1, and the time in which the lead passes on.
const WEIGHT_SECONDS: f32 = 0.015;
const LEAD_SECONDS: f32 = 0.08;

/// The lead passes to a member that weighs this many times as much, so that it does not flutter.
const LEAD_MARGIN: f32 = 1.5;

/// A member that has a vibrato counts so many times for the lead, since only the leader's is heard.
const VIBRATO_CLAIM: f32 = 4.0;

/// An attack is sped up or slowed by at most this, to end with the others.
const MOST_PACE: f64 = 3.0;

/// A library's velocity curve counts from −60 dB up.
const LEAST_CURVE_GAIN: f32 = 1e-3;

#[derive(Clone)]
pub struct Member {
    pub head: Head,
    pub weight: f32,
    /// Its share in what is not interpolated: strays, stereo images and vibrato. At most two
    /// members have any.
    pub lead: f32,
    target: f32,
    /// Its velocity curve over that of the zone that was struck.
    gain: f32,
}

#[derive(Clone, Default)]
pub struct Blend {
    pub members: ArrayVec<Member, MOST_MEMBERS>,
    leader: usize,
    aim: Option<Aim>,
    /// How much of the recordings has been played, as if all attacks were as long as their mean.
    elapsed_seconds: f64,
    pub is_settled: bool,
}

impl Blend {
    /// The one zone that a playhead is in, with no crossfade from an earlier strike.
    pub fn of(head: &Head) -> Self {
        let member = Member {
            head: head.without_earlier_strike(),
            weight: 1.0,
            lead: 1.0,
            target: 1.0,
            gain: 1.0,
        };
        Self {
            members: ArrayVec::from_iter([member]),
            leader: head.cursor.zone,
            elapsed_seconds: head.elapsed_seconds,
            ..Self::default()
        }
    }

    /// The playhead of the only member, if that is in the zone `own`.
    pub fn only(&self, own: usize) -> Option<&Head> {
        match &self.members[..] {
            [only] if only.head.cursor.zone == own => Some(&only.head),
            _ => None,
        }
    }

    /// Moves the weights towards `aim`, or sets them at once if `is_struck`.
    pub fn follow(
        &mut self,
        (instrument, own): (&Instrument, &Head),
        aim: Aim,
        transport: &Transport,
        block_seconds: f32,
        is_struck: bool,
    ) {
        if self.aim.replace(aim) == Some(aim) && self.is_settled {
            return;
        }
        let zones = instrument.zones();
        self.is_settled = self.set_targets(instrument, own, aim, transport);
        let most_step = if is_struck {
            1.0
        } else {
            block_seconds / WEIGHT_SECONDS
        };
        let mut total = 0.0;
        for member in &mut self.members {
            let distance = member.target - member.weight;
            self.is_settled &= distance.abs() <= most_step;
            member.weight = member.target - (distance - distance.clamp(-most_step, most_step));
            total += member.weight;
        }
        let curve = |zone: &Zone| zone.velocity_gain(aim.strength).max(LEAST_CURVE_GAIN);
        for member in &mut self.members {
            // While all room is taken by members that must go, they keep their weights' sum.
            member.weight = if total > 0.0 {
                member.weight / total
            } else {
                member.lead
            };
            member.gain = curve(&zones[member.head.cursor.zone]) / curve(&zones[own.cursor.zone]);
        }
        self.pass_lead(
            zones,
            if is_struck {
                1.0
            } else {
                block_seconds / LEAD_SECONDS
            },
        );
        (self.members).retain(|it| it.weight > 0.0 || it.lead > 0.0 || it.target > 0.0);
    }

    /// Tells whether there was room for every zone.
    fn set_targets(
        &mut self,
        instrument: &Instrument,
        own: &Head,
        aim: Aim,
        transport: &Transport,
    ) -> bool {
        let (zones, mut has_room) = (instrument.zones(), true);
        self.members.iter_mut().for_each(|it| it.target = 0.0);
        for (index, target) in aim.shares(instrument.neighbours(), own.cursor.zone) {
            if let Some(member) = (self.members.iter_mut()).find(|it| it.head.cursor.zone == index)
            {
                member.target = target;
                continue;
            }
            let (zone, attack) = (&zones[index], self.attack_seconds(zones));
            let own_attack = attack * pace(zone, attack);
            let seconds = match self.elapsed_seconds - attack {
                past @ 0.0.. => own_attack + past,
                _ => self.elapsed_seconds * pace(zone, attack),
            };
            let mut head = own.beside(index, zone, transport, seconds);
            let semitones = zone.tune_semitones() - zones[own.cursor.zone].tune_semitones();
            head.cursor.detune = (semitones / 12.0).exp2();
            let member = Member {
                head,
                weight: 0.0,
                lead: 0.0,
                target,
                gain: 1.0,
            };
            has_room &= self.members.try_push(member).is_ok();
        }
        has_room
    }

    fn pass_lead(&mut self, zones: &[Zone], step: f32) {
        let claim = |it: &Member| match zones[it.head.cursor.zone].recording.vibrato() {
            Some(_) => VIBRATO_CLAIM * it.weight,
            None => it.weight,
        };
        let best = self
            .members
            .iter()
            .max_by(|a, b| claim(a).total_cmp(&claim(b)));
        let margin = if step == 1.0 { 1.0 } else { LEAD_MARGIN };
        let whole = self.members.iter().find(|it| it.lead == 1.0);
        if let (Some(best), Some(whole)) = (best, whole)
            && claim(best) > margin * claim(whole)
        {
            self.leader = best.head.cursor.zone;
        }
        self.is_settled &= whole.is_some_and(|it| it.head.cursor.zone == self.leader);
        let is_leader = |it: &Member| it.head.cursor.zone == self.leader;
        let before = self
            .members
            .iter()
            .find(|it| is_leader(it))
            .map_or(1.0, |it| it.lead);
        let lead = (before + step).min(1.0);
        for member in &mut self.members {
            if is_leader(member) {
                member.lead = lead;
            } else if member.lead > 0.0 {
                member.lead = 1.0 - lead;
            }
        }
    }

    /// The mean of the members' attacks, evenly in ratio.
    fn attack_seconds(&self, zones: &[Zone]) -> f64 {
        let part = |it: &Member| f64::from(it.weight) * attack_of(&zones[it.head.cursor.zone]).ln();
        self.members.iter().map(part).sum::<f64>().exp()
    }

    /// Moves every playhead on. `level` is that of the struck zone's own envelope, or
    /// `None` for an earlier strike, which keeps its level.
    pub fn advance(
        &mut self,
        zones: &[Zone],
        transport: &Transport,
        level: Option<f32>,
        interval: Interval,
    ) {
        const LONGEST_ATTACK_SECONDS: f64 = 2.0;
        let attack = (self.members.len() > 1 && self.elapsed_seconds < LONGEST_ATTACK_SECONDS)
            .then(|| self.attack_seconds(zones))
            .filter(|&it| self.elapsed_seconds < it);
        let mut step_seconds = 0.0;
        for Member { head, gain, .. } in &mut self.members {
            let zone = &zones[head.cursor.zone];
            let (pace, before) = (
                attack.map_or(1.0, |it| pace(zone, it)),
                head.elapsed_seconds,
            );
            head.advance(zone, transport, pace, interval);
            step_seconds = (head.elapsed_seconds - before) / pace;
            level
                .into_iter()
                .for_each(|it| head.set_zone_level(it * *gain));
        }
        self.elapsed_seconds += step_seconds;
    }

    pub fn release(&mut self) {
        self.members.iter_mut().for_each(|it| it.head.release());
    }
}

fn attack_of(zone: &Zone) -> f64 {
    f64::from(zone.recording.attack_seconds).max(0.001)
}

/// The speed at which a zone's attack lasts `attack_seconds`.
fn pace(zone: &Zone, attack_seconds: f64) -> f64 {
    (attack_of(zone) / attack_seconds).clamp(MOST_PACE.recip(), MOST_PACE)
}
