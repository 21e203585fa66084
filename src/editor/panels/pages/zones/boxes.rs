//! Groups an instrument's zones into the boxes of its map.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::model::{Instrument, Zone};

/// The place of a zone on the map.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ranges {
    pub is_release: bool,
    pub keys: [u8; 2],
    pub velocities: [u8; 2],
}

pub struct ZoneBox {
    pub ranges: Ranges,
    pub zones: Vec<usize>,
    /// Of its first zone.
    pub root: f32,
    /// Alternates between neighbours.
    pub is_shaded: bool,
}

impl Ranges {
    pub fn of(zone: &Zone) -> Self {
        let is_release = zone.is_release();
        let velocities = [*zone.velocities.start(), *zone.velocities.end()];
        Self {
            is_release,
            keys: [*zone.keys.start(), *zone.keys.end()],
            velocities: if is_release { [0, 127] } else { velocities },
        }
    }

    fn area(self) -> usize {
        let length = |[low, high]: [u8; 2]| usize::from(high - low) + 1;
        length(self.keys) * length(self.velocities)
    }
}

/// Largest first.
pub fn boxes(instrument: &Instrument) -> Vec<ZoneBox> {
    let mut groups = BTreeMap::new();
    for (index, zone) in instrument.zones().iter().enumerate() {
        groups
            .entry(Ranges::of(zone))
            .or_insert_with(Vec::new)
            .push(index);
    }
    let groups = Vec::from_iter(groups);
    let mut boxes = Vec::new();
    for (column, layers) in groups.chunk_by(|a, b| a.0.keys == b.0.keys).enumerate() {
        for (layer, (ranges, zones)) in layers.iter().enumerate() {
            let is_shaded = (column + layer) % 2 == 1;
            boxes.push(ZoneBox {
                ranges: *ranges,
                zones: zones.clone(),
                root: instrument.zones()[zones[0]].root,
                is_shaded,
            });
        }
    }
    boxes.sort_by_key(|it| Reverse(it.ranges.area()));
    boxes
}
