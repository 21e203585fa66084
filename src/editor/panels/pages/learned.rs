//! The controllers that MIDI learn has bound.

use egui::{Align2, Rect, Ui, vec2};

use crate::editor::layout::Cut;
use crate::editor::session::Session;
use crate::editor::theme::{AMBER, BODY, SMALL, TEXT};
use crate::editor::widgets::{Button, Icon, list, paint};

const COLUMNS: usize = 2;

pub fn learned(ui: &mut Ui, rect: Rect, session: &mut Session) {
    let (mut strip, body) = paint::panel(ui, rect, "MIDI learn");
    let picks_up = session.learned.picks_up;
    let pick_up = Button::new("Pick-up")
        .help("A learned knob takes over only once it reaches the value, so nothing jumps")
        .lit(picks_up.then_some(AMBER));
    if pick_up.show(ui, strip.cut_right(64.0, 0.0)) {
        session.edit(|_, document| document.learned.picks_up = !picks_up);
    }
    let bindings: Vec<_> = session.learned.bindings().collect();
    let rows: Vec<_> = bindings.chunks(COLUMNS).collect();
    list(ui, body, "learned", rows.len(), |ui, index, width| {
        let cells = ui
            .allocate_space(vec2(width, 24.0))
            .1
            .columns([1.0; COLUMNS], 4.0);
        for (mut cell, &(controller, param)) in cells.into_iter().zip(rows[index]) {
            let (name, number) = (
                format!("Forget CC {controller}"),
                format!("CC {controller}"),
            );
            if Button::icon(&name, Icon::Close)
                .flat()
                .show(ui, cell.cut_left(24.0, 4.0))
            {
                session.edit(|_, document| document.learned.forget(param));
            }
            paint::text(
                ui.painter(),
                cell.cut_left(52.0, 0.0),
                Align2::LEFT_CENTER,
                &number,
                BODY,
                AMBER,
            );
            paint::text(
                ui.painter(),
                cell,
                Align2::LEFT_CENTER,
                param.name(),
                SMALL,
                TEXT,
            );
        }
    });
    if rows.is_empty() {
        let text = "Right-click a control, choose MIDI learn, and move a knob";
        paint::placeholder(ui.painter(), body, text);
    }
}
