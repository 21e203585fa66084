//! Removes a recording, and closes the gap that it leaves.

use std::ops::RangeInclusive;

use super::{overlap, root_key};
use crate::analysis::keymap::layers::set_round_robin;
use crate::model::Zone;

/// Its round robins, else the layers beside it, else the notes beside it take over. A drum's key is
/// left free. The other zones keep their order.
pub fn remove(mut zones: Vec<Zone>, index: usize) -> Vec<Zone> {
    if index >= zones.len() {
        return zones;
    }
    let gone = zones.remove(index);
    let peers = zones
        .iter_mut()
        .filter(|it| it.is_release() == gone.is_release());
    let (siblings, others): (Vec<_>, Vec<_>) = peers.partition(|it| it.keys == gone.keys);
    let is_drum = !gone.recording.is_pitched && gone.keys.len() == 1;
    let (takes, layers): (Vec<_>, Vec<_>) = siblings
        .into_iter()
        .partition(|it| it.velocities == gone.velocities);
    if !takes.is_empty() {
        close_turns(&gone, takes);
    } else if !layers.is_empty() {
        let middle = gone.velocities.start().midpoint(*gone.velocities.end());
        let ranges = layers.into_iter().map(|it| &mut it.velocities);
        close_gap(&gone.velocities, middle, ranges.collect());
    } else if !is_drum {
        let is_note = |it: &&mut Zone| it.recording.is_pitched || it.keys.len() > 1;
        let mut notes: Vec<_> = others.into_iter().filter(is_note).collect();
        notes.retain(|it| overlap(&it.velocities, &gone.velocities));
        let root_of = |touches: &dyn Fn(&Zone) -> bool| {
            let neighbour = notes.iter().find(|it| touches(it));
            neighbour.map_or(root_key(&gone), |it| root_key(it))
        };
        let below = root_of(&|it| it.keys.end() + 1 == *gone.keys.start());
        let above = root_of(&|it| *it.keys.start() == gone.keys.end() + 1);
        let ranges = notes.into_iter().map(|it| &mut it.keys);
        close_gap(&gone.keys, below.midpoint(above), ranges.collect());
    }
    zones
}

/// Shortens the round robin, or gives the removed take's random numbers to the take next to it.
fn close_turns(gone: &Zone, mut takes: Vec<&mut Zone>) {
    let Some(gone) = &gone.articulation else {
        return;
    };
    let turn = |zone: &Zone| {
        zone.articulation
            .as_ref()
            .map(|it| (it.round_robin, it.random))
    };
    // Another microphone's zone may still fill the turn.
    if takes
        .iter()
        .any(|it| turn(it) == Some((gone.round_robin, gone.random)))
    {
        return;
    }
    let has_lower = takes
        .iter()
        .filter_map(|it| turn(it))
        .any(|it| it.1[1] == gone.random[0]);
    for zone in &mut takes {
        let Some(articulation) = &mut zone.articulation else {
            continue;
        };
        let (turn, random) = (articulation.round_robin, &mut articulation.random);
        if has_lower && random[1] == gone.random[0] {
            random[1] = gone.random[1];
        } else if !has_lower && random[0] == gone.random[1] {
            random[0] = gone.random[0];
        }
        if turn.length > 1 && turn.length == gone.round_robin.length {
            let position = turn.position - u8::from(turn.position > gone.round_robin.position);
            set_round_robin(zone, position.into(), usize::from(turn.length) - 1);
        }
    }
}

/// Ranges that touch the gap from below grow as far as `middle`, and those above down to meet them.
fn close_gap(gap: &RangeInclusive<u8>, middle: u8, ranges: Vec<&mut RangeInclusive<u8>>) {
    let (start, end) = (*gap.start(), *gap.end());
    let is_below = |it: &RangeInclusive<u8>| it.end() + 1 == start;
    let is_above = |it: &RangeInclusive<u8>| *it.start() == end + 1;
    let has_below = ranges.iter().any(|it| is_below(it));
    let has_above = ranges.iter().any(|it| is_above(it));
    let first_above = match (has_below, has_above) {
        (true, true) => (middle + 1).clamp(start, end + 1),
        (true, false) => end + 1,
        (false, _) => start,
    };
    for range in ranges {
        if is_below(range) {
            *range = *range.start()..=first_above - 1;
        } else if is_above(range) {
            *range = first_above..=*range.end();
        }
    }
}
