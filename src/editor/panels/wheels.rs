//! The pitch wheel, which springs back, and the mod wheel. Both follow those of a MIDI keyboard.

use egui::{Align2, CursorIcon, PointerButton, Rangef, Rect, Role, Sense, Stroke, Ui, remap, vec2};

use crate::editor::focus;
use crate::editor::layout::Cut;
use crate::editor::theme::{
    CORNER, HOVERED, INSET, LABEL, PANEL, PANEL_CORNER, SMALL, TEAL, TEXT, VIOLET,
};
use crate::editor::widgets::{describe, paint, sense, wheel_notches};
use crate::monitor::{Monitor, Wheel};

/// The drag that takes a wheel from rest to its end.
const THROW_POINTS: f32 = 40.0;
const STEP_PER_NOTCH: f32 = 0.05;

pub fn wheels(ui: &Ui, rect: Rect, monitor: &Monitor) {
    ui.painter().rect_filled(rect, PANEL_CORNER, PANEL);
    let [pitch, modulation] = rect.shrink2(vec2(8.0, 4.0)).columns([1.06, 1.0], 6.0);
    wheel(ui, pitch, monitor, Wheel::Pitch);
    wheel(ui, modulation, monitor, Wheel::Modulation);
}

fn wheel(ui: &Ui, mut rect: Rect, monitor: &Monitor, wheel: Wheel) {
    let (caption, least, colour) = match wheel {
        Wheel::Pitch => ("Pitch", -1.0, TEAL),
        Wheel::Modulation => ("Mod", 0.0, VIOLET),
    };
    let response = sense(
        ui,
        rect,
        Role::Slider,
        &format!("{caption} wheel"),
        Sense::DRAG,
    )
    .on_hover_cursor(CursorIcon::ResizeVertical);
    let mut value = monitor.wheel(wheel);
    let notches = if wheel == Wheel::Modulation {
        wheel_notches(&response)
    } else {
        focus::steps(&response)
    };
    if response.dragged_by(PointerButton::Primary) {
        // The dragged value is stored separately, because the engine reports it rounded and late.
        let held = ui
            .data(|data| data.get_temp(response.id))
            .filter(|_| !response.drag_started());
        let before: f32 = held.unwrap_or(value);
        value = (before - response.drag_delta().y / THROW_POINTS).clamp(least, 1.0);
        ui.data_mut(|data| data.insert_temp(response.id, value));
        if value != before {
            monitor.turn_wheel(wheel, value);
        }
    } else if (response.drag_stopped() || focus::was_left(&response)) && wheel == Wheel::Pitch {
        value = 0.0;
        monitor.turn_wheel(wheel, value);
    } else if notches != 0 {
        value = (value + notches as f32 * STEP_PER_NOTCH).clamp(least, 1.0);
        monitor.turn_wheel(wheel, value);
    }
    describe(&response, &format!("{:.0} %", 100.0 * value));

    let (painter, slot) = (ui.painter(), rect.cut_left(18.0, 5.0));
    let y = |value| remap(value, 1.0..=least, slot.y_range().shrink(4.0));
    painter.rect_filled(slot, CORNER, INSET);
    let across = slot.x_range().shrink(3.0);
    for rib in 0..=8u8 {
        let at = y(least + (1.0 - least) * f32::from(rib) / 8.0);
        painter.hline(across, at, Stroke::new(1.0, HOVERED.gamma_multiply(0.6)));
    }
    let turned = Rangef::new(y(0.0), y(value)).as_positive();
    painter.rect_filled(
        Rect::from_x_y_ranges(across, turned),
        0,
        colour.gamma_multiply(0.3),
    );
    let grip = Rect::from_x_y_ranges(
        slot.x_range().shrink(1.5),
        Rangef::point(y(value)).expand(2.0),
    );
    painter.rect_filled(grip, 2, colour);
    let text_colour = if response.hovered() || response.dragged() {
        TEXT
    } else {
        LABEL
    };
    paint::text(
        painter,
        rect,
        Align2::LEFT_CENTER,
        caption,
        SMALL,
        text_colour,
    );
}
