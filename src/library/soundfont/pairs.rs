//! Finds the zones of an instrument that are two sides of one stereo sample.
//!
//! The links between samples are often wrong, and SoundFont 3 drops them. So a pair is two zones,
//! on opposite sides, that play their samples in step and differ in nothing but pan.

use std::collections::HashMap;

use super::generator::PAN;
use super::sound::{Header, LEFT, RIGHT};
use super::zones::Zone;

/// Each zone with the other of its pair, if it has one. Zones whose sample does not exist are dropped.
pub fn pair(zones: Vec<Zone>, headers: &[Header]) -> Vec<(Zone, Option<Zone>)> {
    let mut pairs: Vec<(Zone, Option<Zone>)> = Vec::new();
    let mut unpaired: HashMap<_, Vec<usize>> = HashMap::new();
    for zone in zones {
        let Some(header) = headers.get(zone.target) else {
            continue;
        };
        let side = match (
            zone.generators[PAN].unwrap_or(0).signum(),
            header.kind & (LEFT | RIGHT),
        ) {
            (0, LEFT) => -1,
            (0, RIGHT) => 1,
            (side, _) => side,
        };
        let mut shared = Zone {
            target: 0,
            ..zone.clone()
        };
        shared.generators[PAN] = None;
        let loop_frames = super::voice::loop_mode(&zone)
            .1
            .then_some(header.loop_frames);
        let playback = (
            header.rate,
            header.root,
            header.correction_cents,
            loop_frames,
        );
        let other_side = (shared.clone(), playback, -side);
        match unpaired.get_mut(&other_side).and_then(Vec::pop) {
            Some(index) => pairs[index].1 = Some(zone),
            None => {
                if side != 0 {
                    unpaired
                        .entry((shared, playback, side))
                        .or_default()
                        .push(pairs.len());
                }
                pairs.push((zone, None));
            }
        }
    }
    pairs
}
