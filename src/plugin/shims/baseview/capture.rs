//! Supplies the releases that the library omits on Windows when the window loses the mouse capture
//! during a drag, as on Alt+Tab. Without them a gesture would stay open, or a key down.

use std::cell::RefCell;

use baseview::{MouseButton, MouseEvent};
use keyboard_types::Modifiers;

#[derive(Default)]
pub struct HeldButtons(RefCell<Vec<MouseButton>>);

impl HeldButtons {
    pub fn observe(&self, event: &MouseEvent) {
        let mut held = self.0.borrow_mut();
        match *event {
            MouseEvent::ButtonPressed { button, .. } if !held.contains(&button) => {
                held.push(button)
            }
            MouseEvent::ButtonReleased { button, .. } => held.retain(|&it| it != button),
            _ => {}
        }
    }

    /// The library holds the capture for as long as a button is down. So without it, no release
    /// will come for the buttons that are still held.
    pub fn missing_events(&self, has_capture: bool) -> Vec<MouseEvent> {
        if has_capture || self.0.borrow().is_empty() {
            return Vec::new();
        }
        let modifiers = Modifiers::empty();
        (self.0.take().into_iter())
            .map(|button| MouseEvent::ButtonReleased { button, modifiers })
            .chain([MouseEvent::CursorLeft])
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use baseview::MouseButton::{Left, Right};
    use baseview::MouseEvent::{ButtonPressed, ButtonReleased, CursorLeft};

    use super::*;

    #[test]
    fn losing_the_capture_releases_the_held_buttons_once() {
        let (held, modifiers) = (HeldButtons::default(), Modifiers::empty());
        let release = |button| ButtonReleased { button, modifiers };
        for button in [Left, Right] {
            held.observe(&ButtonPressed { button, modifiers });
        }
        held.observe(&release(Right));
        assert_eq!(held.missing_events(true), []);
        assert_eq!(held.missing_events(false), [release(Left), CursorLeft]);
        assert_eq!(held.missing_events(false), []);
    }
}
