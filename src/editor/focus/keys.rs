//! What each key does. Keys are taken one at a time, and each waits for the frames that show the
//! last one's effect, so that a fast typist on a slow machine loses none.

use std::mem;

use egui::accesskit::{Action, ActionRequest, TreeId};
use egui::{Context, Event, Key, Modifiers, Role};

use super::{Command, Focus, Level};

/// A menu or a dialog is asked for, measured and shown in three frames.
const FRAMES_TO_OPEN: u8 = 3;
const STEPS_PER_PAGE: i32 = 5;

fn is_from_keyboard(event: &Event) -> bool {
    use Event::*;
    matches!(
        event,
        Key { .. } | Text(_) | ModifiersChanged(_) | Copy | Cut | Paste(_)
    )
}

fn leaves_field(event: &Event) -> bool {
    matches!(
        event,
        Event::Key {
            key: Key::Tab | Key::F6,
            pressed: true,
            ..
        }
    )
}

fn is_release(event: &Event) -> bool {
    matches!(event, Event::Key { pressed: false, .. })
}

impl Focus {
    /// Replaces the keys in `events` with what egui is to see of them in this frame.
    pub(super) fn take_keys(&mut self, ctx: &Context, events: &mut Vec<Event>) {
        self.wait = self.wait.saturating_sub(1);
        if !self.is_on && self.level != Level::Menu && self.keys.is_empty() && self.wait == 0 {
            return;
        }
        (self.keys).extend(events.extract_if(.., |event| is_from_keyboard(event)));
        // A field must get what was typed before it loses the focus.
        let mut has_typed = false;
        while self.wait == 0
            && let Some(event) = (self.keys).pop_front_if(|it| !(has_typed && leaves_field(it)))
        {
            has_typed |= self.is_typing && !matches!(event, Event::ModifiersChanged(_));
            self.wanted_row = None;
            let passed = match event {
                _ if !self.is_on && self.level != Level::Menu => Some(event),
                Event::Key {
                    key,
                    modifiers,
                    pressed: true,
                    ..
                } => self.press(ctx, key, modifiers, event),
                Event::Text(text) if !self.is_typing => self.write(ctx, text),
                _ => Some(event),
            };
            events.extend(passed);
        }
    }

    /// Returns the event that egui gets.
    fn press(&mut self, ctx: &Context, key: Key, held: Modifiers, event: Event) -> Option<Event> {
        let direction = if held.shift { -1 } else { 1 };
        let target = match key {
            _ if held.command || held.ctrl || held.alt || key == Key::Escape => {
                self.wait = FRAMES_TO_OPEN;
                return Some(event);
            }
            Key::Tab => self.next_by_tab(direction),
            Key::F6 => self.next_group(direction),
            Key::Enter if self.is_typing => {
                self.wait = FRAMES_TO_OPEN;
                return Some(event);
            }
            _ if self.is_typing => return Some(event),
            Key::Enter | Key::F10 if held.shift => return self.request(Action::ShowContextMenu),
            Key::Enter => return self.request(Action::Click),
            _ if self.adjust(key, &event) || self.move_in_list(key) => return None,
            Key::ArrowLeft if self.level == Level::Menu => self.next_column(-1.0),
            Key::ArrowRight if self.level == Level::Menu => self.next_column(1.0),
            Key::ArrowUp | Key::ArrowLeft => self.next(-1),
            Key::ArrowDown | Key::ArrowRight => self.next(1),
            Key::Home => Some(0),
            Key::End => self.stops.len().checked_sub(1),
            _ => return Some(event),
        };
        self.search.clear();
        self.move_to(ctx, target);
        None
    }

    /// Returns whether the key changes the focused control.
    fn adjust(&mut self, key: Key, event: &Event) -> bool {
        let Some(stop) = self.current().filter(|stop| stop.is_adjustable) else {
            return false;
        };
        // A menu's later choices are further down.
        let up = if stop.role == Role::ComboBox { -1 } else { 1 };
        let mut command = match key {
            Key::ArrowUp | Key::ArrowDown if self.level == Level::Menu => return false,
            Key::ArrowUp => Command::Step(up),
            Key::ArrowDown => Command::Step(-up),
            Key::ArrowRight => Command::Step(1),
            Key::ArrowLeft => Command::Step(-1),
            Key::PageUp => Command::Step(up * STEPS_PER_PAGE),
            Key::PageDown => Command::Step(-up * STEPS_PER_PAGE),
            Key::Home => Command::Least,
            Key::End => Command::Most,
            Key::Delete | Key::Backspace => Command::Reset,
            _ => return false,
        };
        // A held key may repeat faster than frames are drawn.
        if let Command::Step(steps) = &mut command {
            let step = *steps;
            while let Some(next) = (self.keys).pop_front_if(|it| it == event || is_release(it)) {
                *steps += if is_release(&next) { 0 } else { step };
            }
        }
        (self.command, self.wait) = (Some(command), 1);
        true
    }

    /// Text finds a row of a menu, or starts a typed value. Space clicks.
    fn write(&mut self, ctx: &Context, text: String) -> Option<Event> {
        let has_opened_field = mem::take(&mut self.has_opened_field);
        let is_number = text.starts_with(|it: char| it.is_ascii_digit() || "+-.,".contains(it));
        let takes_number = (self.current())
            .is_some_and(|stop| matches!(stop.role, Role::Slider | Role::SpinButton));
        if is_number && takes_number && !has_opened_field {
            self.keys.push_front(Event::Text(text));
            self.has_opened_field = true;
            return self.request(Action::Click);
        }
        match self.find_in_menu(&text) {
            None if text == " " => self.request(Action::Click),
            None => None,
            found => {
                self.move_to(ctx, found);
                None
            }
        }
    }

    /// Asks the focused control for `action`, as a screen reader would.
    fn request(&mut self, action: Action) -> Option<Event> {
        self.search.clear();
        self.wait = FRAMES_TO_OPEN;
        let stop = (self.current()).or_else(|| self.stops.get(self.chosen_in_menu()?))?;
        Some(Event::AccessKitActionRequest(ActionRequest {
            action,
            target_tree: TreeId::ROOT,
            target_node: stop.id.accesskit_id(),
            data: None,
        }))
    }
}
