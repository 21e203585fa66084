//! The table of an instrument's zones, one row for each.

use egui::{Align2, Rect, Ui, vec2};

use super::marks::{Marks, edit_zones};
use crate::editor::layout::Cut;
use crate::editor::panels::Selection;
use crate::editor::session::Session;
use crate::editor::theme::{AMBER, FAINT, LABEL, SMALL, TEXT};
use crate::editor::widgets::{Number, describe, list_with, paint, row_area};
use crate::model::{Instrument, Trigger, Zone};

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

/// Shows the column headings at the right of `strip`, and leaves the rest of it.
pub fn show(
    ui: &mut Ui,
    strip: &mut Rect,
    body: Rect,
    session: &mut Session,
    selection: &mut Selection,
    instrument: &Instrument,
    (marks, sounding): (&mut Marks, &[usize]),
) {
    let right = body.max.x - 8.0;
    let left = right - COLUMNS.len() as f32 * COLUMN_WIDTH;
    let cells =
        |row: Rect| (row.with_min_x(left).with_max_x(right)).columns([1.0; COLUMNS.len()], 4.0);
    for (cell, (title, ..)) in cells(*strip).into_iter().zip(COLUMNS) {
        paint::text(
            ui.painter(),
            cell,
            Align2::CENTER_CENTER,
            title,
            SMALL,
            FAINT,
        );
    }
    strip.max.x = left;

    let (id, selected) = (ui.scope_id().with("zone in view"), selection.zone);
    let before = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(id), selected));
    let (zones, revealed) = (instrument.zones(), (before != selected).then_some(selected));
    list_with(
        ui,
        body,
        "zones",
        zones.len(),
        revealed,
        |ui, index, width| {
            let (zone, name) = (&zones[index], format!("Recording {}", index + 1));
            let row = row_area(ui, width, &name, marks.contains(index, selection.zone));
            let role = role(zone);
            describe(&row, &role);
            label(ui, row.rect.with_max_x(left), zone, &role);
            if sounding.contains(&index) {
                let lamp = row.rect.left_center() + vec2(3.5, 0.0);
                ui.painter().circle_filled(lamp, 2.5, AMBER);
            }
            if row.clicked() && session.fine {
                marks.toggle(&[index], selection.zone);
            } else if row.clicked() {
                marks.zones.clear();
                selection.zone = index;
            }
            let cells = cells(row.rect.shrink2(vec2(0.0, 2.0)));
            for (cell, (title, read, write)) in cells.into_iter().zip(COLUMNS) {
                let most = if title == "Cents" { 49 } else { 127 };
                let least = if title == "Cents" { -most } else { 0 };
                let number = Number {
                    name: &format!("{title} of recording {}", index + 1),
                    value: read(zone),
                    range: least..=most,
                    is_key: title == "Root" || title.ends_with("key"),
                };
                if let Some(value) = number.show(ui, cell, session) {
                    selection.zone = index;
                    if !marks.zones.contains(&index) {
                        marks.zones.clear();
                    }
                    // All that are selected move by as much.
                    let by = value - read(zone);
                    edit_zones(
                        session,
                        selection,
                        instrument,
                        &marks.selected(index),
                        |it| write(it, (read(it) + by).clamp(least, most)),
                    );
                }
            }
        },
    );
}

fn label(ui: &Ui, rect: Rect, zone: &Zone, role: &str) {
    let (painter, mut rect) = (ui.painter(), rect.shrink2(vec2(8.0, 0.0)));
    let length = format!("{:.2} s", zone.recording.seconds());
    paint::text(
        painter,
        rect.cut_right(48.0, 4.0),
        Align2::RIGHT_CENTER,
        &length,
        SMALL,
        FAINT,
    );
    let role = paint::text(painter, rect, Align2::RIGHT_CENTER, role, SMALL, LABEL);
    let name = rect.with_max_x(role.min.x - 6.0);
    paint::text(painter, name, Align2::LEFT_CENTER, &zone.name, SMALL, TEXT);
}

/// What tells a zone apart from others on the same keys and velocities.
fn role(zone: &Zone) -> String {
    let Some(articulation) = &zone.articulation else {
        return String::new();
    };
    let trigger = match articulation.trigger {
        Trigger::Attack => None,
        Trigger::First => Some("first note"),
        Trigger::Legato => Some("legato"),
        Trigger::Release { .. } => Some("release"),
    };
    let turn = articulation.round_robin;
    let parts = [
        trigger.map(String::from),
        (turn.length > 1)
            .then(|| format!("take {} of {}", u16::from(turn.position) + 1, turn.length)),
        (articulation.random != [0.0, 1.0]).then(|| "random".to_owned()),
    ];
    Vec::from_iter(parts.into_iter().flatten()).join(", ")
}
