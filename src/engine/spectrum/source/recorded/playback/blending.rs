//! When a side of a voice blends several zones, and when it plays its own alone.

use super::super::blend::{Aim, Blend};
use super::super::head::Head;
use super::super::interval::Interval;
use super::super::seam::Cause;
use super::super::transport::Transport;
use crate::model::Instrument;

#[derive(Clone, Default)]
pub struct Blending {
    /// `None` while the side's own playhead is all that is heard.
    pub blend: Option<Blend>,
    /// The blend of the strike before, while it rings under this one.
    pub earlier: Option<Blend>,
    pub tilt_db_per_octave: f32,
    is_struck: bool,
}

impl Blending {
    /// `ringing` is the side's own playhead from before the strike.
    pub fn strike(&mut self, ringing: Option<&Head>, transport: &Transport) {
        let alone = ringing.filter(|_| transport.blends()).map(Blend::of);
        (self.earlier, self.is_struck) = (self.blend.take().or(alone), true);
    }

    /// After a change of the instrument, whose zones may have other indices now.
    pub fn forget(&mut self) {
        *self = Self::default();
    }

    /// As `clone_from`, but copies no blend that is absent.
    pub fn copy_from(&mut self, other: &Self) {
        self.blend.clone_from(&other.blend);
        self.earlier.clone_from(&other.earlier);
        (self.tilt_db_per_octave, self.is_struck) = (other.tilt_db_per_octave, other.is_struck);
    }

    /// Whether the members and their weights stay as they are while the controls do.
    pub fn is_settled(&self) -> bool {
        self.earlier.is_none() && self.blend.as_ref().is_none_or(|it| it.is_settled)
    }

    pub fn release(&mut self) {
        self.blend.iter_mut().for_each(Blend::release);
    }

    /// Call it before `own` moves. `velocity` is the strike's, and `level` the zone's envelope.
    #[inline]
    pub fn advance(
        &mut self,
        (instrument, own): (&Instrument, &mut Head),
        (velocity, level): (f32, f32),
        transport: &Transport,
        interval: Interval,
    ) {
        let is_struck = std::mem::take(&mut self.is_struck);
        if !transport.blends() && self.blend.is_none() && self.earlier.is_none() {
            return self.tilt_db_per_octave = 0.0;
        }
        let (zones, aim) = (
            instrument.zones(),
            Aim::new(instrument, own.cursor.zone, velocity, transport),
        );
        if own.seam.is_none_or(|it| it.cause != Cause::Strike) {
            self.earlier = None;
        }
        let blend = self.blend.get_or_insert_with(|| match own.seam {
            Some(seam) if seam.cause == Cause::Strike && self.earlier.is_none() => {
                self.earlier = Some(Blend::of(&own.at(seam.leaving)));
                Blend::of(own)
            }
            _ => Blend::of(own),
        });
        let block_seconds = interval.seconds() as f32;
        blend.follow((instrument, own), aim, transport, block_seconds, is_struck);
        if let Some(only) = blend.only(own.cursor.zone)
            && !transport.blends()
            && self.earlier.is_none()
        {
            *own = *only;
            return self.forget();
        }
        self.tilt_db_per_octave = aim.tilt_db_per_octave;
        blend.advance(zones, transport, Some(level), interval);
        if let Some(earlier) = &mut self.earlier {
            earlier.advance(zones, transport, None, interval);
        }
    }
}
