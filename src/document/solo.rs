//! Hearing one zone alone.

use std::borrow::Cow;
use std::sync::Arc;

use super::Document;
use crate::model::{Articulation, Instrument, LoopMode};
use crate::patch::Content;

impl Document {
    /// What the engine plays: `content`, unless a zone is in `solo`.
    pub fn heard_content(&self) -> Cow<'_, Content> {
        let mut content = Cow::Borrowed(&self.content);
        if let Some((side, zone)) = self.solo
            && let Some(alone) = side
                .instrument(&content)
                .and_then(|it| with_only(&it, zone))
        {
            content.to_mut().recordings[side as usize] = Some(Arc::new(alone));
        }
        content
    }
}

/// Every strike plays the one zone, even if it is a later take or a release sample. The others stay
/// in the list but are never drawn, so that all keep their indices.
fn with_only(instrument: &Instrument, index: usize) -> Option<Instrument> {
    let mut zones = instrument.zones().to_vec();
    let mut alone = zones.get(index)?.clone();
    let (plain, is_release) = (Articulation::default(), alone.is_release());
    (alone.keys, alone.velocities) = (0..=127, 0..=127);
    if let Some(it) = &mut alone.articulation {
        (it.trigger, it.round_robin, it.random) = (plain.trigger, plain.round_robin, plain.random);
        (it.key_fade, it.velocity_fade) = (plain.key_fade, plain.velocity_fade);
        it.loop_mode = if is_release {
            Some(LoopMode::OneShot)
        } else {
            it.loop_mode
        };
    }
    for zone in &mut zones {
        zone.articulation.get_or_insert_default().random = [0.0; 2];
    }
    zones[index] = alone;
    instrument.with_zones(zones).ok()
}
