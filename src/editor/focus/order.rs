//! The order in which a layout reads: panel by panel, and within each from the top left. It comes
//! from the rectangles alone, so it does not depend on the order of painting.

use egui::{Pos2, Rangef, Rect};

use super::Level;
use super::stop::Group;

/// Neighbours may overlap by this many points.
const OVERLAP: f32 = 1.5;

pub struct Item<T> {
    rect: Rect,
    /// The point that decides which group it is in.
    anchor: Pos2,
    pub content: Content<T>,
}

pub enum Content<T> {
    One(T),
    /// The index of a group, and its items.
    Group(usize, Vec<Item<T>>),
}

impl<T> Item<T> {
    pub fn new(rect: Rect, anchor: Pos2, value: T) -> Self {
        Self {
            rect,
            anchor,
            content: Content::One(value),
        }
    }
}

/// Gathers the items into the groups of `level`, and sorts each.
pub(super) fn arrange<T>(
    items: impl IntoIterator<Item = Item<T>>,
    groups: &[Group],
    level: Level,
) -> Vec<Item<T>> {
    let mut items: Vec<_> = items.into_iter().collect();
    let mut groups: Vec<_> = (groups.iter().enumerate())
        .filter(|(_, group)| group.level == level)
        .collect();
    groups.sort_by(|a, b| a.1.rect.area().total_cmp(&b.1.rect.area()));
    for (index, &Group { rect, .. }) in groups {
        let inside: Vec<_> = (items.extract_if(.., |it| rect.contains(it.anchor))).collect();
        if !inside.is_empty() {
            items.push(Item {
                rect,
                anchor: rect.center(),
                content: Content::Group(index, sorted(inside)),
            });
        }
    }
    sorted(items)
}

pub fn flatten<T>(items: Vec<Item<T>>) -> Vec<T> {
    let values = |item: Item<T>| match item.content {
        Content::One(value) => vec![value],
        Content::Group(_, items) => flatten(items),
    };
    items.into_iter().flat_map(values).collect()
}

/// The recursive XY-cut: splits at the first gap that runs right across, or else right down.
fn sorted<T>(mut items: Vec<Item<T>>) -> Vec<Item<T>> {
    let spans: [fn(&Rect) -> Rangef; 2] = [Rect::y_range, Rect::x_range];
    for span in spans {
        items.sort_by(|a, b| span(&a.rect).min.total_cmp(&span(&b.rect).min));
        let mut end = f32::NEG_INFINITY;
        let gap = items.windows(2).position(|pair| {
            end = end.max(span(&pair[0].rect).max);
            span(&pair[1].rect).min >= end - OVERLAP
        });
        if let Some(gap) = gap {
            let rest = items.split_off(gap + 1);
            let mut items = sorted(items);
            items.extend(sorted(rest));
            return items;
        }
    }
    items
}
