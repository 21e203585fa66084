//! A piano's 88 keys. They show what is held, and play louder towards their front.

use egui::{Align2, Color32, CornerRadius, Rect, Role, Sense, Ui, lerp, pos2, remap_clamp, vec2};

use super::audition::audition;
use super::wheels::wheels;
use crate::editor::layout::{Cut, GAP};
use crate::editor::theme::{FAINT, INSET, TEAL, TINY};
use crate::editor::widgets::sense;
use crate::monitor::Monitor;
use crate::tuning::key_name;

const KEYS: std::ops::RangeInclusive<u8> = 21..=108;
const WHITE_KEYS: f32 = 52.0;
const IVORY: Color32 = Color32::from_rgb(190, 197, 209);

/// The keys, with the wheels at their left.
pub fn keyboard(ui: &Ui, mut rect: Rect, monitor: &Monitor) {
    wheels(ui, rect.cut_left(124.0, GAP), monitor);
    let response = sense(ui, rect, Role::Keyboard, "Keyboard", Sense::DRAG);
    let keys = keys_within(rect);
    let key_at = |at| keys.iter().rev().find(|(_, place)| place.contains(at));
    // A press and its release may both arrive within one frame.
    let pressed = response.contains_pointer() && ui.input(|input| input.pointer.primary_pressed());
    let held =
        response.is_pointer_button_down_on() && ui.input(|input| input.pointer.primary_down());
    let pointer = ui.input(|input| input.pointer.interact_pos());
    if let Some(at) = pointer.filter(|_| pressed || held)
        && let Some(&(key, place)) = key_at(at)
        && (pressed || monitor.held_key().is_some_and(|held| held != key))
    {
        monitor.press_key(key, remap_clamp(at.y, place.y_range(), 0.25..=1.0));
    }
    if !audition(ui, &response, [*KEYS.start(), *KEYS.end()], monitor) && !held {
        monitor.lift_key();
    }

    let hovered = response.hover_pos().and_then(key_at).map(|&(key, _)| key);
    let front = CornerRadius {
        sw: 3,
        se: 3,
        ..CornerRadius::ZERO
    };
    for &(key, place) in &keys {
        let down = monitor.snapshot().keys_down & 1 << key != 0 || monitor.held_key() == Some(key);
        let light = match (down, hovered == Some(key)) {
            (true, _) => 1.0,
            (false, true) => 0.3,
            (false, false) => 0.0,
        };
        let colour = if is_black(key) { INSET } else { IVORY };
        let face = place.shrink2(vec2(0.6, 0.0));
        if is_black(key) {
            ui.painter()
                .rect_filled(face.expand2(vec2(0.8, 0.0)), front, INSET);
        }
        (ui.painter()).rect_filled(face, front, colour.lerp_to_gamma(TEAL, light));
        if key % 12 == 0 {
            let (at, name) = (place.center_bottom() - vec2(0.0, 3.0), key_name(key.into()));
            let text_colour = FAINT.lerp_to_gamma(INSET, 0.4);
            (ui.painter()).text(at, Align2::CENTER_BOTTOM, name, TINY, text_colour);
        }
    }
}

fn is_black(key: u8) -> bool {
    matches!(key % 12, 1 | 3 | 6 | 8 | 10)
}

/// Each key with its place. The black ones come last, since they lie on top.
fn keys_within(rect: Rect) -> Vec<(u8, Rect)> {
    let width = rect.width() / WHITE_KEYS;
    let mut edge = rect.min.x;
    let mut keys: Vec<_> = KEYS
        .map(|key| {
            let (left, right, length) = if is_black(key) {
                (edge - 0.32 * width, edge + 0.32 * width, 0.6)
            } else {
                edge += width;
                (edge - width, edge, 1.0)
            };
            let front = pos2(right, lerp(rect.y_range(), length));
            (key, Rect::from_min_max(pos2(left, rect.min.y), front))
        })
        .collect();
    keys.sort_by_key(|&(key, _)| is_black(key));
    keys
}
