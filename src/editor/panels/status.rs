//! The line along the bottom: what went wrong, what is under way, or else the preset's description.
//! It has a place of its own, so it covers no control.

use egui::{Align2, Rect, Ui, lerp, vec2};

use crate::editor::bank::Bank;
use crate::editor::layout::Cut;
use crate::editor::session::{Notice, Session};
use crate::editor::theme::{AMBER, CORNER, FAINT, LABEL, RAISED, RED, SMALL, TEAL, TEXT};
use crate::editor::widgets::{Button, Icon, paint, paragraph, readout};

const TIP: &str = "Draw on the bars, or drop a recording on the window. Drag a source onto any knob \
                   to modulate it, and right-click a control for more.";

pub fn status(ui: &Ui, mut rect: Rect, session: &mut Session, bank: &Bank) {
    // The corner belongs to the window's grip.
    rect.max.x -= 4.0;
    if let Some((side, fraction)) = session.loader.progress() {
        let mut place = rect.cut_right(420.0, 12.0);
        if Button::new("Cancel the analysis")
            .caption("Cancel")
            .show(ui, place.cut_right(60.0, 10.0))
        {
            session.loader.cancel_analyses();
        }
        let text = format!("Analysing for {}: {:.0} %", side.name(), 100.0 * fraction);
        readout(ui, place, "Analysis", &text);
        paint::text(
            ui.painter(),
            place.cut_left(130.0, 0.0),
            Align2::LEFT_CENTER,
            &text,
            SMALL,
            TEXT,
        );
        let track = place.shrink2(vec2(0.0, 7.0));
        ui.painter().rect_filled(track, 3, RAISED);
        (ui.painter()).rect_filled(track.with_max_x(lerp(track.x_range(), fraction)), 3, TEAL);
    }
    let (text, colour) = match (&session.notice, session.learning) {
        (Some(Notice::Error(text)), _) => (text.clone(), RED),
        (_, Some(param)) => (
            format!(
                "MIDI learn: move the control that is to play {}.",
                param.name()
            ),
            AMBER,
        ),
        (Some(Notice::Warning(text)), _) => (text.clone(), AMBER),
        (Some(Notice::Done(text)), _) => (text.clone(), TEAL),
        (None, None) => {
            let (text, colour) = match bank
                .original(session)
                .map_or("", |it| it.description.as_str())
            {
                "" => (TIP, FAINT),
                description => (description, LABEL),
            };
            return paragraph(
                ui,
                rect.shrink2(vec2(8.0, 0.0)),
                "About the preset",
                text,
                colour,
            );
        }
    };
    ui.painter()
        .rect_filled(rect, CORNER, colour.gamma_multiply(0.16));
    let dismiss = Button::icon("Dismiss", Icon::Close).flat();
    if dismiss.show(ui, rect.cut_right(26.0, 0.0)) {
        (session.notice, session.learning) = (None, None);
    }
    paragraph(
        ui,
        rect.shrink2(vec2(8.0, 0.0)),
        "Notice",
        &text,
        colour.lerp_to_gamma(TEXT, 0.35),
    );
}
