//! How recordings are played, and where each lies among the keys and velocities.

use egui::{Align2, Rect, Role, Sense, Stroke, StrokeKind, Ui, lerp, pos2, vec2};

use crate::editor::layout::Cut;
use crate::editor::panels::panel_with_controls;
use crate::editor::panels::spectrum::Selection;
use crate::editor::places::PLAYBACK;
use crate::editor::session::Session;
use crate::editor::theme::{AMBER, FAINT, GRID, SMALL, TEAL, TEXT};
use crate::editor::widgets::{Button, Number, list_with, paint, row_area, sense};
use crate::model::Zone;

type Column = (&'static str, fn(&Zone) -> i32, fn(&mut Zone, i32));

/// A new root keeps its cents, which put the recording in tune.
const COLUMNS: [Column; 6] = [
    (
        "Root",
        |it| it.root.round() as i32,
        |it, key| it.root += key as f32 - it.root.round(),
    ),
    (
        "Cents",
        |it| (100.0 * (it.root - it.root.round())).round() as i32,
        |it, cents| it.root = it.root.round() + cents as f32 / 100.0,
    ),
    (
        "Low key",
        |it| (*it.keys.start()).into(),
        |it, key| it.keys = key as u8..=(key as u8).max(*it.keys.end()),
    ),
    (
        "High key",
        |it| (*it.keys.end()).into(),
        |it, key| it.keys = (key as u8).min(*it.keys.start())..=key as u8,
    ),
    (
        "Softest",
        |it| (*it.velocities.start()).into(),
        |it, least| it.velocities = least as u8..=(least as u8).max(*it.velocities.end()),
    ),
    (
        "Hardest",
        |it| (*it.velocities.end()).into(),
        |it, most| it.velocities = (most as u8).min(*it.velocities.start())..=most as u8,
    ),
];
const COLUMN_WIDTH: f32 = 66.0;

/// The knobs, under a map with the keys across and the velocities upwards.
pub fn playback(ui: &mut Ui, rect: Rect, session: &mut Session, selection: &mut Selection) {
    let (_, body) = panel_with_controls(ui, rect, session, &PLAYBACK);
    let (painter, mut plot) = (paint::inset(ui, body), body.shrink2(vec2(6.0, 5.0)));
    plot.cut_bottom(11.0, 0.0);
    let x = |key: f32| lerp(plot.x_range(), key / 128.0);
    let y = |velocity: f32| lerp(plot.y_range(), 1.0 - velocity / 128.0);
    for octave in 0..=8u8 {
        let at = pos2(x(12.5 + 12.0 * f32::from(octave)), plot.max.y + 2.0);
        painter.vline(at.x, plot.y_range(), Stroke::new(1.0, GRID));
        paint::axis_label(&painter, at, Align2::CENTER_TOP, &format!("C{octave}"));
    }
    let Some(instrument) = selection.side.instrument(&session.content) else {
        return;
    };
    let map = sense(ui, plot, Role::Canvas, "Key map", Sense::CLICK).on_hover_text(
        "Each box is a recording: its keys across, its velocities upwards, and a dot at its root.",
    );
    for (index, zone) in instrument.zones().iter().enumerate() {
        let [keys, velocities] = [&zone.keys, &zone.velocities]
            .map(|it| (f32::from(*it.start()), f32::from(*it.end()) + 1.0));
        let area = Rect::from_x_y_ranges(x(keys.0)..=x(keys.1), y(velocities.1)..=y(velocities.0));
        if map.clicked() && map.hover_pos().is_some_and(|at| area.contains(at)) {
            selection.zone = index;
            ui.ctx().request_repaint();
        }
        let strength = if index == selection.zone { 1.0 } else { 0.4 };
        let (fill, stroke) = (
            TEAL.gamma_multiply(0.22 * strength),
            Stroke::new(1.0, TEAL.gamma_multiply(strength)),
        );
        painter.rect(area.shrink(0.5), 2, fill, stroke, StrokeKind::Inside);
        painter.circle_filled(pos2(x(zone.root + 0.5), area.center().y), 2.2, AMBER);
    }
}

/// Returns whether the user asks for the file browser.
pub fn table(ui: &mut Ui, rect: Rect, session: &mut Session, selection: &mut Selection) -> bool {
    let (strip, body) = paint::panel(
        ui,
        rect,
        &format!("Recordings on {}", selection.side.name()),
    );
    let Some(instrument) = selection.side.instrument(&session.content) else {
        let (painter, middle) = (paint::inset(ui, body), body.center());
        let text = "Drop up to 32 recorded notes on the window to play them";
        paint::placeholder(&painter, body.translate(vec2(0.0, -20.0)), text);
        let button = Rect::from_center_size(middle + vec2(0.0, 18.0), vec2(130.0, 28.0));
        return Button::new("Choose files").lit(Some(TEAL)).show(ui, button);
    };
    let right = body.max.x - 8.0;
    let cells = |row: Rect| {
        let row = row
            .with_max_x(right)
            .with_min_x(right - COLUMNS.len() as f32 * COLUMN_WIDTH);
        row.columns([1.0; COLUMNS.len()], 4.0)
    };
    for (cell, column) in cells(strip).into_iter().zip(COLUMNS) {
        paint::text(
            ui.painter(),
            cell,
            Align2::CENTER_CENTER,
            column.0,
            SMALL,
            FAINT,
        );
    }
    let id = ui.scope_id().with("zone in view");
    let has_moved = ui
        .data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(id), selection.zone))
        != selection.zone;
    let zones = instrument.zones();
    list_with(
        ui,
        body,
        "zones",
        zones.len(),
        has_moved.then_some(selection.zone),
        |ui, index, width| {
            let zone = &zones[index];
            let row = row_area(
                ui,
                width,
                &format!("Recording {}", index + 1),
                index == selection.zone,
            );
            let cells = cells(row.rect.shrink2(vec2(0.0, 2.0)));
            let mut name = row.rect.with_max_x(cells[0].min.x).shrink2(vec2(8.0, 0.0));
            let length = format!("{:.2} s", zone.recording.seconds());
            paint::text(
                ui.painter(),
                name.cut_right(52.0, 4.0),
                Align2::RIGHT_CENTER,
                &length,
                SMALL,
                FAINT,
            );
            paint::text(
                ui.painter(),
                name,
                Align2::LEFT_CENTER,
                &zone.name,
                SMALL,
                TEXT,
            );
            if row.clicked() {
                selection.zone = index;
            }
            for (cell, (title, read, write)) in cells.into_iter().zip(COLUMNS) {
                let number = Number {
                    name: &format!("{title} of recording {}", index + 1),
                    value: read(zone),
                    range: if title == "Cents" { -49..=49 } else { 0..=127 },
                    is_key: title == "Root" || title.ends_with("key"),
                };
                if let Some(value) = number.show(ui, cell, session) {
                    selection.zone = index;
                    session.edit_zone(selection.side, index, |zone| write(zone, value));
                }
            }
        },
    );
    false
}
