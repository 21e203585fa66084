//! The modulation matrix: the slots that are in use, and an empty one to fill.

use egui::{Align2, Popup, PopupCloseBehavior, Rect, Response, Ui, vec2};

use crate::editor::edits::routing;
use crate::editor::layout::{Cut, Editor, GAP};
use crate::editor::panels::editor_panel;
use crate::editor::session::Session;
use crate::editor::theme::{FAINT, SMALL};
use crate::editor::widgets::{
    Button, Icon, add_menu_and_entry, bar, dropdown, list_row, list_with, paint, picker,
};
use crate::patch::{AMOUNTS, Destination, Param, Route, SLOTS, Source};
use crate::preset::Identity;

/// Number, source, via, destination, amount, and the button that removes.
const SHARES: [f32; 6] = [17.0, 114.0, 114.0, 140.0, 106.0, 20.0];
const SCROLL_BAR: f32 = 6.0;

#[derive(Default)]
pub struct MatrixPanel {
    /// The slots in use, in the order in which they appeared. So a row stays where it is when its
    /// route moves to a later slot.
    order: Vec<usize>,
    /// When the preset changes, the rows are sorted by slot number again.
    preset: Identity,
}

impl MatrixPanel {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session) {
        let is_wide = session.wide == Some(Editor::Matrix);
        let (strip, body) = editor_panel(ui, rect, session, "Matrix", Some(Editor::Matrix), None);
        let columns = match is_wide {
            true => body.columns([1.0; 2], 2.0 * GAP).to_vec(),
            false => vec![body],
        };
        let known = self.order.len();
        let rows = self.rows(session);
        let cells = headings(ui, strip, columns[0]);
        let count = format!("{} of {}", self.order.len(), AMOUNTS.len());
        let room = cells[2].shrink2(vec2(7.0, 0.0));
        paint::text(
            ui.painter(),
            room,
            Align2::RIGHT_CENTER,
            &count,
            SMALL,
            FAINT,
        );
        let asks = !is_wide
            && (Button::icon("Go to the empty slot", Icon::Plus).flat()).show(ui, cells[5]);
        let revealed =
            (!is_wide && (asks || self.order.len() == known + 1)).then(|| rows.len() - 1);

        let in_column = AMOUNTS.len() / columns.len();
        for (number, (&column, rows)) in columns.iter().zip(rows.chunks(in_column)).enumerate() {
            if number > 0 {
                headings(ui, strip, column);
            }
            list_with(
                ui,
                column,
                ("matrix", number),
                rows.len(),
                revealed,
                |ui, index, width| {
                    let place = ui.allocate_space(vec2(width, 24.0)).1;
                    let place = place.with_max_x(column.max.x - SCROLL_BAR);
                    let slot = row(ui, place.shrink2(vec2(0.0, 1.0)), session, rows[index]);
                    if let Some(listed) = self.order.get_mut(number * in_column + index) {
                        *listed = slot;
                    }
                },
            );
        }
        if self.order.is_empty() {
            let text = "Drag a source onto a knob, or fill in the row above";
            paint::placeholder(ui.painter(), body.with_min_y(body.min.y + 24.0), text);
        }
    }

    /// The slots in use, and then an empty one if there is any.
    fn rows(&mut self, session: &Session) -> Vec<usize> {
        if std::mem::replace(&mut self.preset, session.preset.clone()) != self.preset {
            self.order.clear();
        }
        let is_used = |slot: &usize| session.routes[*slot] != Route::default();
        self.order.retain(is_used);
        let new: Vec<_> = (0..AMOUNTS.len())
            .filter(|it| is_used(it) && !self.order.contains(it))
            .collect();
        self.order.extend(new);
        let is_free = |slot: &usize| {
            !is_used(slot) && !routing::is_modulated(&session.routes, AMOUNTS[*slot])
        };
        (self.order.iter().copied())
            .chain((0..AMOUNTS.len()).find(is_free))
            .collect()
    }
}

/// Paints the headings in `strip`, above `column`, and returns their cells.
fn headings(ui: &Ui, strip: Rect, column: Rect) -> [Rect; 6] {
    let row = (strip.with_min_x(column.min.x)).with_max_x(column.max.x - SCROLL_BAR);
    let cells = row.columns(SHARES, 3.0);
    for (cell, heading) in cells[2..].iter().zip(["Via", "Destination", "Amount"]) {
        let cell = cell.shrink2(vec2(7.0, 0.0));
        paint::text(
            ui.painter(),
            cell,
            Align2::LEFT_CENTER,
            heading,
            SMALL,
            FAINT,
        );
    }
    cells
}

/// Returns the slot that has the row's route afterwards.
fn row(ui: &mut Ui, rect: Rect, session: &mut Session, slot: usize) -> usize {
    let [number, source, via, destination, amount, remove] = rect.columns(SHARES, 3.0);
    let (old, host_params) = (session.routes[slot], SLOTS.get(slot));
    let mut new = old;
    let name = |part: &str| format!("Mod {} {part}", slot + 1);
    paint::text(
        ui.painter(),
        number,
        Align2::CENTER_CENTER,
        &(slot + 1).to_string(),
        SMALL,
        FAINT,
    );

    for (place, part, chosen, param) in [
        (
            source,
            "Source",
            &mut new.source,
            host_params.map(|it| it.source),
        ),
        (via, "Via", &mut new.via, host_params.map(|it| it.via)),
    ] {
        let text = routing::source_name(&session.content, *chosen);
        let face = dropdown(ui, place, &name(part), &text, *chosen == Source::Off);
        menu(ui, &face, session, param, |ui, session| {
            if list_row(ui, picker::SOURCES_WIDTH, "Off", "", *chosen == Source::Off).clicked() {
                *chosen = Source::Off;
                ui.close();
            }
            *chosen = picker::source(ui, &session.content, &[*chosen]).unwrap_or(*chosen);
        });
        if session.is_dragging_source
            && face.contains_pointer()
            && ui.input(|it| it.pointer.primary_released())
        {
            *chosen = session.source;
        }
    }
    let is_off = old.destination == Destination::Off;
    let face = dropdown(
        ui,
        destination,
        &name("Destination"),
        &old.destination.to_string(),
        is_off,
    );
    menu(
        ui,
        &face,
        session,
        host_params.map(|it| it.destination),
        |ui, session| {
            new.destination = picker::destination(ui, &session.routes, old.destination)
                .unwrap_or(old.destination);
        },
    );
    bar(ui, amount, session, AMOUNTS[slot]);
    let removal = format!("Remove Mod {}", slot + 1);
    if old != Route::default() && Button::icon(&removal, Icon::Close).flat().show(ui, remove) {
        routing::remove(session, slot);
    }
    if new == old {
        slot
    } else {
        routing::put(session, slot, new)
    }
}

/// Shows a field's list. The fields of the first eight slots are also parameters, and get a
/// parameter's context menu.
fn menu(
    ui: &mut Ui,
    face: &Response,
    session: &mut Session,
    param: Option<Param>,
    list: impl FnOnce(&mut Ui, &Session),
) {
    let popup = Popup::menu(face).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    popup.gap(3.0).show(|ui| list(ui, session));
    if let Some(param) = param.filter(|_| !session.is_dragging_source) {
        add_menu_and_entry(ui, session, param, face, face.rect);
    }
}
