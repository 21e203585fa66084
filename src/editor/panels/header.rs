//! The strip along the top: the name, the tuning, the preset, undo and redo.

use egui::{Align2, Rect, Response, Role, Sense, Stroke, Ui, Vec2, vec2};

use super::seed;
use crate::editor::bank::PresetCommand;
use crate::editor::dialogs::{Dialog, Dialogs, active_tuning};
use crate::editor::edits::vary::vary;
use crate::editor::layout::Cut;
use crate::editor::session::{Direction, Session};
use crate::editor::theme::{AMBER, CORNER, FAINT, PANEL, RAISED, SMALL, TEAL, TEXT, strong};
use crate::editor::widgets::{Button, Icon, describe, paint, readout, sense};
use crate::engine::Snapshot;

/// Returns the unused area at the right.
pub fn header(
    ui: &Ui,
    [mut left, centre, mut right]: [Rect; 3],
    session: &mut Session,
    dialogs: &mut Dialogs,
    snapshot: &Snapshot,
) -> Rect {
    let square = left.height();
    logo(ui, left.cut_left(square, 8.0));
    paint::heading(ui.painter(), left, "Argand", 17.0, TEXT);
    if tuning(ui, left.cut_right(220.0, 0.0), session, snapshot) {
        dialogs.toggle(Dialog::Tuning, session);
    }
    preset(ui, centre, session, dialogs);

    let save = Button::new("Save").help("Save this sound as a preset of your own.");
    if save.show(ui, right.cut_left(54.0, 3.0)) {
        dialogs.toggle(Dialog::Save, session);
    }
    let button =
        Button::new("Vary").help("Changes the sound a little, at random. Undo takes it back.");
    if button.show(ui, right.cut_left(54.0, 12.0)) {
        vary(session, seed(ui));
    }
    for (name, icon, direction) in [
        ("Undo", Icon::Undo, Direction::Undo),
        ("Redo", Icon::Redo, Direction::Redo),
    ] {
        let button = Button::icon(name, icon).enabled(session.can_step(direction));
        if button.show(ui, right.cut_left(square + 4.0, 3.0)) {
            session.step_history(direction);
        }
    }
    right
}

/// Names the tuning that is in force. Returns whether it was clicked.
fn tuning(ui: &Ui, rect: Rect, session: &Session, snapshot: &Snapshot) -> bool {
    let (origin, name) = active_tuning(session, snapshot);
    let value = origin.map_or(name.clone(), |origin| format!("{origin}: {name}"));
    let (opener, inside) = opener(ui, rect, "Tuning", &value);
    let (label, colour) = origin.map_or(("Tuning", FAINT), |origin| (origin, AMBER));
    let label = paint::text(
        ui.painter(),
        inside,
        Align2::LEFT_CENTER,
        label,
        SMALL,
        colour,
    );
    let inside = inside.with_min_x(label.max.x + 7.0);
    paint::text(
        ui.painter(),
        inside,
        Align2::LEFT_CENTER,
        &name,
        SMALL,
        TEXT,
    );
    opener
        .on_hover_text("Choose a built-in tuning, or load a Scala scale or keyboard mapping.")
        .clicked()
}

fn preset(ui: &Ui, mut rect: Rect, session: &mut Session, dialogs: &mut Dialogs) {
    let square = rect.height();
    if Button::icon("Previous preset", Icon::Left).show(ui, rect.cut_left(square, 3.0)) {
        dialogs.step_preset(session, -1);
    }
    if Button::icon("Next preset", Icon::Right).show(ui, rect.cut_right(square, 3.0)) {
        dialogs.step_preset(session, 1);
    }
    let (opener, inside) = opener(ui, rect, "Presets", &session.preset.name);
    let is_edited = dialogs.bank.is_edited(session);
    let name = match session.preset.name.as_str() {
        "" if is_edited => "Untitled",
        "" => "Choose a preset",
        name => name,
    };
    let room = inside
        .with_min_x(inside.min.x + 22.0)
        .with_max_x(inside.max.x - 10.0);
    let place = paint::text(
        ui.painter(),
        room,
        Align2::CENTER_CENTER,
        name,
        strong(13.0),
        TEXT,
    );
    if is_edited {
        let mark = Rect::from_center_size(place.right_center() + vec2(8.0, 0.5), Vec2::splat(12.0));
        ui.painter().circle_filled(mark.center(), 2.8, AMBER);
        readout(ui, mark, "Edited", "").on_hover_text("The sound differs from the saved preset.");
    }
    let is_starred = dialogs.bank.user.favourites.contains(&session.preset);
    if !session.preset.name.is_empty()
        && Button::star("Favourite", is_starred).show(ui, rect.cut_left(square, 0.0))
    {
        dialogs
            .bank
            .start(PresetCommand::Star(session.preset.clone(), !is_starred));
    }
    if opener.clicked() {
        dialogs.toggle(Dialog::Presets, session);
    }
}

/// A phasor on its circle.
fn logo(ui: &Ui, rect: Rect) {
    let (centre, radius) = (rect.center(), 10.5);
    let tip = centre + radius * Vec2::angled(-0.85);
    let painter = ui.painter();
    painter.circle_stroke(centre, radius, Stroke::new(1.8, TEAL));
    painter.line_segment([centre, tip], Stroke::new(1.8, AMBER));
    painter.circle_filled(centre, 1.6, AMBER);
    paint::glowing_dot(painter, tip, 3.0, AMBER);
}

/// A button that opens a dialog. Also returns the area for its text.
fn opener(ui: &Ui, rect: Rect, name: &str, value: &str) -> (Response, Rect) {
    let response = sense(ui, rect, Role::Button, name, Sense::CLICK);
    describe(&response, value);
    let fill = if response.hovered() { RAISED } else { PANEL };
    ui.painter().rect_filled(rect, CORNER, fill);
    let mut inside = rect.shrink2(vec2(10.0, 0.0));
    Icon::Down.paint(ui.painter(), inside.cut_right(8.0, 4.0).center(), FAINT);
    (response, inside)
}
