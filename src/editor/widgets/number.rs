//! An integer field that is not a parameter. It is dragged, scrolled or typed.

use std::ops::RangeInclusive;

use egui::{Align2, CursorIcon, PointerButton, Rect, Role, Sense, Ui};

use super::accessible::describe_number;
use super::adjust::WHEEL_LINGER_SECONDS;
use super::{describe, paint, sense, text_entry, wheel_notches};
use crate::editor::focus::{self, Command};
use crate::editor::session::Session;
use crate::editor::theme::{CORNER, HOVERED, RAISED, SMALL, TEXT};
use crate::file::quoted;
use crate::patch::key_of_note_name;
use crate::tuning::key_name;

const POINTS_PER_STEP: f32 = 6.0;

pub struct Number<'a> {
    pub name: &'a str,
    pub value: i32,
    pub range: RangeInclusive<i32>,
    /// Whether it is a key, which is shown as a note and may be typed as one.
    pub is_key: bool,
}

impl Number<'_> {
    fn spell(&self, value: i32) -> String {
        if self.is_key {
            key_name(value)
        } else {
            value.to_string()
        }
    }

    fn read(&self, text: &str) -> Result<i32, String> {
        let text = text.trim().replace('−', "-");
        let key = key_of_note_name(&text).filter(|_| self.is_key);
        let value = key
            .or(text.parse().ok())
            .filter(|it| self.range.contains(it));
        value.ok_or_else(|| {
            let [least, most] = [self.range.start(), self.range.end()].map(|&end| self.spell(end));
            format!(
                "{} takes {least} to {most}, not {}",
                self.name,
                quoted(&text)
            )
        })
    }

    /// Returns the new value if it has changed. A gesture is then open for the caller's edit.
    pub fn show(self, ui: &mut Ui, rect: Rect, session: &mut Session) -> Option<i32> {
        let response = sense(
            ui,
            rect,
            Role::SpinButton,
            self.name,
            Sense::CLICK | Sense::DRAG,
        )
        .on_hover_cursor(CursorIcon::ResizeVertical);
        let (id, shown) = (response.id, self.spell(self.value));
        describe(&response, &shown);
        let [least, most] = [*self.range.start(), *self.range.end()];
        describe_number(&response, self.value.into(), [least, most].map(f64::from));
        let fill = if response.hovered() { HOVERED } else { RAISED };
        ui.painter().rect_filled(rect, CORNER, fill);
        paint::text(
            ui.painter(),
            rect,
            Align2::CENTER_CENTER,
            &shown,
            SMALL,
            TEXT,
        );

        let mut steps = wheel_notches(&response);
        if steps != 0 {
            session.hold_gesture(id, WHEEL_LINGER_SECONDS);
        }
        if response.dragged_by(PointerButton::Primary) {
            session.hold_gesture(id, 0.0);
            let by = response.drag_delta();
            ui.data_mut(|data| {
                let rest = data.get_temp_mut_or_default::<f32>(id);
                *rest += (by.x - by.y) / POINTS_PER_STEP;
                (steps, *rest) = (*rest as i32, rest.fract());
            });
        }
        if response.clicked() {
            text_entry::start(ui.ctx(), id.with("typed"));
        }
        let name = format!("{} value", self.name);
        let asked = match focus::command(&response) {
            Some(Command::Least) => Some(Ok(least)),
            Some(Command::Most) => Some(Ok(most)),
            Some(Command::SetText(text)) => Some(self.read(&text)),
            Some(Command::SetNumber(value)) => Some(Ok((value.round() as i32).clamp(least, most))),
            _ => None,
        };
        let typed = text_entry::in_place(ui, id.with("typed"), rect, &name, &shown);
        match typed.map(|it| self.read(&it)).or(asked) {
            Some(Ok(value)) => {
                session.end_gesture();
                session.hold_gesture(id, 0.0);
                return Some(value);
            }
            Some(Err(error)) => session.show_error(error),
            None => {}
        }
        (steps != 0).then(|| (self.value + steps).clamp(least, most))
    }
}
