//! The line along the bottom: what went wrong, what is under way, or else the preset's description.
//! It has a place of its own, so it covers no control.

use egui::{Align2, Color32, Rect, Ui, lerp, vec2};

use crate::document::Side;
use crate::editor::bank::Bank;
use crate::editor::dialogs::Dialog;
use crate::editor::layout::Cut;
use crate::editor::session::{Notice, Session};
use crate::editor::theme::{AMBER, CORNER, FAINT, LABEL, RAISED, RED, SMALL, TEAL, TEXT};
use crate::editor::widgets::{Button, Icon, paint, paragraph, readout};
use crate::file::one_line;

const TIP: &str = "Draw on the bars, or drop a recording or a sample library on the window. Drag a \
                   source onto any knob to modulate it, and right-click a control for more.";

/// `shown` is the side in view. Returns the dialog that the user asks for.
pub fn status(
    ui: &Ui,
    mut rect: Rect,
    session: &mut Session,
    bank: &Bank,
    shown: &mut Side,
) -> Option<Dialog> {
    // The corner belongs to the window's grip.
    rect.max.x -= 4.0;
    progress(ui, &mut rect, session);
    if let Some((text, colour)) = notice(session) {
        ui.painter()
            .rect_filled(rect, CORNER, colour.gamma_multiply(0.16));
        let dismiss = Button::icon("Dismiss", Icon::Close).flat();
        if dismiss.show(ui, rect.cut_right(26.0, 0.0)) {
            (session.notice, session.learning) = (None, None);
        }
        let wants_details = matches!(session.notice, Some(Notice::Imported))
            && Button::new("Details").show(ui, rect.cut_right(60.0, 0.0));
        let more = line(ui, rect, "Notice", &text, colour.lerp_to_gamma(TEXT, 0.35));
        return wants_details.then_some(Dialog::Details).or(more);
    }
    if let Some((side, text)) = missing(session) {
        ui.painter()
            .rect_filled(rect, CORNER, AMBER.gamma_multiply(0.16));
        let show = Button::new("Show the missing instrument").caption("Show");
        if side != *shown && show.show(ui, rect.cut_right(60.0, 0.0)) {
            *shown = side;
        }
        return line(ui, rect, "Notice", &text, AMBER.lerp_to_gamma(TEXT, 0.35));
    }
    let (text, colour) = description(session, bank);
    line(ui, rect, "About the preset", text, colour)
}

pub fn status_text(session: &Session, bank: &Bank) -> String {
    let urgent = (notice(session).map(|it| it.0)).or(missing(session).map(|it| it.1));
    urgent.unwrap_or_else(|| description(session, bank).0.into())
}

fn description<'a>(session: &Session, bank: &'a Bank) -> (&'a str, Color32) {
    match bank.original(session).map_or("", |it| &it.description) {
        "" => (TIP, FAINT),
        description => (description, LABEL),
    }
}

/// A text that does not fit gets a button for the rest.
fn line(ui: &Ui, mut rect: Rect, name: &str, text: &str, colour: Color32) -> Option<Dialog> {
    let is_cut =
        text.contains('\n') || paint::width(ui.painter(), text, SMALL) > rect.width() - 16.0;
    let more = Button::new("Show the whole text").caption("More");
    let is_asked = is_cut && more.show(ui, rect.cut_right(48.0, 0.0));
    paragraph(ui, rect.shrink2(vec2(8.0, 0.0)), name, text, colour);
    is_asked.then_some(Dialog::Status)
}

fn notice(session: &Session) -> Option<(String, Color32)> {
    Some(match (&session.notice, session.learning) {
        (Some(Notice::Error(text)), _) => (text.clone(), RED),
        (_, Some(param)) => {
            let name = param.name();
            (
                format!("MIDI learn: move the control that is to play {name}."),
                AMBER,
            )
        }
        (Some(Notice::Done(text)), _) => (text.clone(), TEAL),
        (Some(Notice::Imported), _) => {
            let import = session.last_import.as_ref()?;
            (
                import.one_line(),
                if import.warnings.is_empty() {
                    TEAL
                } else {
                    AMBER
                },
            )
        }
        (None, None) => return None,
    })
}

/// The first side whose instrument is missing, and a line that says so.
fn missing(session: &Session) -> Option<(Side, String)> {
    Side::BOTH.into_iter().find_map(|side| {
        let instrument = (side.instrument(&session.content)).filter(|it| it.missing().is_some())?;
        let name = instrument
            .origin()
            .map(|it| format!(" “{}”", one_line(&it.name)));
        let (name, letter) = (name.unwrap_or_default(), side.name());
        Some((
            side,
            format!("The instrument{name} on {letter} is missing. Find or rebuild it to hear it."),
        ))
    })
}

/// Takes its place from the right of `rect`, while a job is working on an instrument.
fn progress(ui: &Ui, rect: &mut Rect, session: &Session) {
    let Some((activity, side, fraction)) = session.loader.progress() else {
        return;
    };
    let mut place = rect.cut_right(420.0, 12.0);
    let cancel = Button::new("Cancel the analysis").caption("Cancel");
    if cancel.show(ui, place.cut_right(60.0, 10.0)) {
        session.loader.cancel_analyses();
    }
    let text = format!("{activity} for {}: {:.0} %", side.name(), 100.0 * fraction);
    readout(ui, place, "Analysis", &text);
    let (painter, label) = (ui.painter(), place.cut_left(130.0, 0.0));
    paint::text(painter, label, Align2::LEFT_CENTER, &text, SMALL, TEXT);
    let track = place.shrink2(vec2(0.0, 7.0));
    painter.rect_filled(track, 3, RAISED);
    painter.rect_filled(track.with_max_x(lerp(track.x_range(), fraction)), 3, TEAL);
}
