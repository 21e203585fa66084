//! Corrects the library's mouse events on macOS.
//!
//! - A press or a scroll carries no position, and an inactive window is sent no moves.
//! - A dragged file's position is in the coordinates of the host's window, whose y axis points up.
//! - A click with Ctrl held is reported as a left click, though it should open a menu.

use std::cell::Cell;

use baseview::MouseButton::{Left, Right};
use baseview::MouseEvent::{self, *};
use baseview::dpi::PhysicalPosition;

/// Where the view and the current event are in the host's window, in points from its bottom left.
#[derive(Clone, Copy)]
pub struct Geometry {
    pub view_left: f64,
    pub view_top: f64,
    /// Pixels per point.
    pub scale: f64,
    pub event_location: Option<(f64, f64)>,
}

impl Geometry {
    /// In pixels from the view's top left.
    fn in_view(self, (x, y): (f64, f64)) -> PhysicalPosition<f64> {
        let (right, down) = (x - self.view_left, self.view_top - y);
        PhysicalPosition::new(right * self.scale, down * self.scale)
    }
}

#[derive(Default)]
pub struct MacMouse {
    /// The last position that the client was given, unless the pointer has left since.
    pointer: Cell<Option<PhysicalPosition<f64>>>,
    /// Whether the left button is down as a right one. Ctrl may be released before it is.
    is_ctrl_click: Cell<bool>,
}

impl MacMouse {
    /// Returns the move that must be delivered before the event, if one is missing.
    pub fn correct(&self, event: &mut MouseEvent, geometry: Geometry) -> Option<MouseEvent> {
        match event {
            CursorMoved { position, .. } => self.pointer.set(Some(*position)),
            CursorLeft => self.pointer.set(None),
            DragEntered { position, .. }
            | DragMoved { position, .. }
            | DragDropped { position, .. } => {
                let points = (position.x / geometry.scale, position.y / geometry.scale);
                *position = geometry.in_view(points);
                self.pointer.set(Some(*position));
            }
            ButtonPressed { button, modifiers } if *button == Left => {
                self.is_ctrl_click.set(modifiers.ctrl());
                *button = if modifiers.ctrl() { Right } else { Left };
            }
            ButtonReleased { button, .. } if *button == Left && self.is_ctrl_click.take() => {
                *button = Right;
            }
            _ => {}
        }
        let (ButtonPressed { modifiers, .. } | WheelScrolled { modifiers, .. }) = *event else {
            return None;
        };
        let position = geometry.in_view(geometry.event_location?);
        (self.pointer.replace(Some(position)) != Some(position)).then_some(CursorMoved {
            position,
            modifiers,
        })
    }
}

#[cfg(test)]
mod tests {
    use baseview::{DropData, MouseButton, ScrollDelta};
    use keyboard_types::Modifiers;

    use super::*;

    const PLAIN: Modifiers = Modifiers::empty();
    /// A Retina screen. The view is 200 points from the left of the host's window and its top is
    /// 800 from the bottom, so the event is 30 points right of its corner and 50 below.
    const GEOMETRY: Geometry = Geometry {
        view_left: 200.0,
        view_top: 800.0,
        scale: 2.0,
        event_location: Some((230.0, 750.0)),
    };

    fn press(button: MouseButton, modifiers: Modifiers) -> MouseEvent {
        ButtonPressed { button, modifiers }
    }

    fn release(button: MouseButton, modifiers: Modifiers) -> MouseEvent {
        ButtonReleased { button, modifiers }
    }

    fn move_to(x: f64, y: f64) -> MouseEvent {
        CursorMoved {
            position: (x, y).into(),
            modifiers: PLAIN,
        }
    }

    #[test]
    fn a_first_click_or_scroll_on_an_inactive_window_lands_under_the_pointer() {
        let scroll = WheelScrolled {
            delta: ScrollDelta::Lines { x: 0.0, y: 1.0 },
            modifiers: PLAIN,
        };
        for mut event in [press(Left, PLAIN), press(Right, PLAIN), scroll] {
            let mouse = MacMouse::default();
            mouse.correct(&mut move_to(900.0, 5.0), GEOMETRY);
            assert_eq!(
                mouse.correct(&mut event, GEOMETRY),
                Some(move_to(60.0, 100.0))
            );
            assert_eq!(mouse.correct(&mut event, GEOMETRY), None);
        }
    }

    #[test]
    fn a_dropped_file_lands_under_the_pointer() {
        let drop_at = |x: f64, y: f64| DragDropped {
            position: (x, y).into(),
            modifiers: PLAIN,
            data: DropData::None,
        };
        let mut event = drop_at(2.0 * 230.0, 2.0 * 750.0);
        MacMouse::default().correct(&mut event, GEOMETRY);
        assert_eq!(event, drop_at(60.0, 100.0));
    }

    #[test]
    fn ctrl_click_is_a_right_click_even_if_ctrl_is_released_first() {
        let (mouse, ctrl) = (MacMouse::default(), Modifiers::CONTROL);
        for (mut event, wanted) in [
            (press(Left, ctrl), press(Right, ctrl)),
            (release(Left, PLAIN), release(Right, PLAIN)),
            (press(Left, PLAIN), press(Left, PLAIN)),
            (release(Left, ctrl), release(Left, ctrl)),
        ] {
            mouse.correct(&mut event, GEOMETRY);
            assert_eq!(event, wanted);
        }
    }
}
