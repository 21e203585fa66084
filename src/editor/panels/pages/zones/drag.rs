//! Dragging the ranges of the selected zones: by an edge, a corner or the middle.

use std::ops::RangeInclusive;
use std::sync::{Arc, Weak};

use egui::{CursorIcon, Pos2, Rangef, Rect};

use super::marks::edit_zones;
use crate::editor::panels::Selection;
use crate::editor::session::Session;
use crate::model::{Instrument, Zone};

const EDGE_POINTS: f32 = 4.0;

/// For the keys and then the velocities: whether the low end moves, and whether the high end does.
#[derive(Clone, Copy)]
pub struct Grip([[bool; 2]; 2]);

impl Grip {
    /// An edge is grabbed from outside, and from inside as far as leaves the box a middle.
    pub fn at(at: Pos2, place: Rect, is_release: bool) -> Option<Self> {
        let ends = |value: f32, span: Rangef| {
            let reach = EDGE_POINTS.min(span.span() / 4.0);
            [value < span.min + reach, value > span.max - reach]
        };
        let (keys, [top, bottom]) = (ends(at.x, place.x_range()), ends(at.y, place.y_range()));
        // The lane of release samples shows no velocities.
        let ends = [keys, [bottom && !is_release, top && !is_release]];
        let is_middle = ends == [[false; 2]; 2];
        let ends = if is_middle {
            [[true; 2], [!is_release; 2]]
        } else {
            ends
        };
        place
            .expand(EDGE_POINTS / 2.0)
            .contains(at)
            .then_some(Self(ends))
    }

    pub fn cursor(self) -> CursorIcon {
        match self.0 {
            [[true, true], _] => CursorIcon::Grab,
            [_, [false, false]] => CursorIcon::ResizeHorizontal,
            [[false, false], _] => CursorIcon::ResizeVertical,
            [keys, velocities] if keys == velocities => CursorIcon::ResizeNeSw,
            _ => CursorIcon::ResizeNwSe,
        }
    }
}

pub struct RangeDrag {
    grip: Grip,
    /// The instrument as the drag found it, so that going back undoes any clipping.
    base: Arc<Instrument>,
    /// The instrument as the drag has left it. Another has come from elsewhere, and ends the drag.
    latest: Weak<Instrument>,
    zones: Vec<usize>,
    by: [i32; 2],
}

fn ranges(zone: &Zone) -> [&RangeInclusive<u8>; 2] {
    [&zone.keys, &zone.velocities]
}

impl RangeDrag {
    pub fn new(grip: Grip, instrument: &Arc<Instrument>, zones: Vec<usize>) -> Self {
        Self {
            grip,
            base: instrument.clone(),
            latest: Arc::downgrade(instrument),
            zones,
            by: [0; 2],
        }
    }

    /// `by` is in keys and velocities from where the drag began. A gesture is open.
    pub fn move_by(&mut self, by: [i32; 2], session: &mut Session, selection: &Selection) {
        let held = |session: &Session| selection.side.instrument(&session.content);
        let by = [0, 1].map(|axis| self.within_map(axis, by[axis]));
        if by == self.by || held(session).is_none_or(|it| Arc::as_ptr(&it) != self.latest.as_ptr())
        {
            return;
        }
        edit_zones(session, selection, &self.base, &self.zones, |zone| {
            [zone.keys, zone.velocities] =
                [0, 1].map(|axis| moved(ranges(zone)[axis], self.grip.0[axis], by[axis]));
        });
        (self.by, self.latest) = (
            by,
            held(session).as_ref().map_or(Weak::new(), Arc::downgrade),
        );
    }

    /// Whole boxes stop together at the map's edge, so that they keep their sizes and their order.
    fn within_map(&self, axis: usize, by: i32) -> i32 {
        match self.grip.0[axis] {
            [false, false] => 0,
            [true, true] => self.zones.iter().fold(by, |by, &index| {
                let range = ranges(&self.base.zones()[index])[axis];
                by.clamp(-i32::from(*range.start()), 127 - i32::from(*range.end()))
            }),
            _ => by,
        }
    }
}

/// An end stops at the other one.
fn moved(range: &RangeInclusive<u8>, ends: [bool; 2], by: i32) -> RangeInclusive<u8> {
    let (low, high) = (*range.start(), *range.end());
    let shifted = |end: u8| (i32::from(end) + by).clamp(0, 127) as u8;
    match ends {
        [true, true] => shifted(low)..=shifted(high),
        [true, false] => shifted(low).min(high)..=high,
        [false, true] => low..=shifted(high).max(low),
        [false, false] => low..=high,
    }
}
