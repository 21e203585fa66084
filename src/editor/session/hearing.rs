//! Playing one zone alone, for a moment. It is no edit: nothing is saved, and nothing can be undone.

use egui::Context;

use super::Session;
use crate::document::Side;
use crate::model::Zone;
use crate::monitor::Monitor;

/// The key is struck this long after the solo begins, so that the engine has the solo first.
const LEAD_SECONDS: f64 = 0.1;
/// The solo outlasts the key by this, for the release.
const TAIL_SECONDS: f64 = 0.4;
const HELD_SECONDS: [f64; 2] = [0.4, 3.0];

pub struct Hearing {
    key: u8,
    velocity: f32,
    /// On egui's clock. `None` once the key is struck.
    strikes_at: Option<f64>,
    lifts_at: f64,
}

impl Session {
    /// Plays the key of the zone that is nearest its root, in the middle of its velocities.
    pub fn hear(&mut self, side: Side, index: usize, zone: &Zone) {
        let (keys, velocities) = (&zone.keys, &zone.velocities);
        let middle = f32::from(*velocities.start()).midpoint(f32::from(*velocities.end()));
        let seconds = f64::from(zone.recording.seconds()).clamp(HELD_SECONDS[0], HELD_SECONDS[1]);
        self.hearing = Some(Hearing {
            key: (zone.root.round() as u8).clamp(*keys.start(), *keys.end()),
            velocity: middle.max(1.0) / 127.0,
            strikes_at: Some(self.now + LEAD_SECONDS),
            lifts_at: self.now + LEAD_SECONDS + seconds,
        });
        (self.host).edit_document(&mut |document| document.solo = Some((side, index)));
    }

    pub fn is_hearing(&self) -> bool {
        self.hearing.is_some()
    }

    pub fn stop_hearing(&mut self) {
        if self.hearing.take().is_some() {
            (self.host).edit_document(&mut |document| document.solo = None);
        }
    }

    /// Call it in every frame.
    pub fn play_heard_zone(&mut self, ctx: &Context, monitor: &Monitor) {
        let Some(hearing) = &mut self.hearing else {
            return monitor.lift_heard_key();
        };
        ctx.request_repaint_after_secs(0.03);
        if hearing.strikes_at.take_if(|it| *it <= self.now).is_some() {
            monitor.press_heard_key(hearing.key, hearing.velocity);
        } else if hearing.lifts_at <= self.now {
            monitor.lift_heard_key();
            if hearing.lifts_at + TAIL_SECONDS <= self.now {
                self.stop_hearing();
            }
        }
    }
}
