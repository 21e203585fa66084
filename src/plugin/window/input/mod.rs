//! Turns the system's events into egui's input, and applies egui's output: the pointer's shape and
//! the clipboard.

mod cursor;
mod files;
mod keys;

use std::mem;

use baseview::dpi::PhysicalPosition;
use baseview::{
    DropData, DropEffect, EventStatus, MouseButton, MouseEvent, ScrollDelta, WindowContext,
};
use copypasta::{ClipboardContext, ClipboardProvider};
use egui::{
    CursorIcon, Event, Modifiers, MouseWheelSource, MouseWheelUnit, OutputCommand, PlatformOutput,
    PointerButton, Pos2, RawInput, Rect, TouchPhase, Vec2, pos2, vec2,
};
use keyboard_types::KeyboardEvent;

/// Positions stay in pixels until a frame takes them, since a resize changes the size of a point.
#[derive(Default)]
pub struct Input {
    raw: RawInput,
    pointer: Pos2,
    buttons: Vec<PointerButton>,
    modifiers: Modifiers,
    cursor: CursorIcon,
    /// Created on first use, as on X11 it takes a thread and two connections.
    clipboard: Option<ClipboardContext>,
}

impl Input {
    pub fn take(&mut self, pixels: Vec2, pixels_per_point: f32) -> RawInput {
        let mut raw = self.raw.take();
        for event in &mut raw.events {
            if let Event::PointerMoved(pos) | Event::PointerButton { pos, .. } = event {
                *pos = *pos / pixels_per_point;
            }
        }
        raw.screen_rect = Some(Rect::from_min_size(Pos2::ZERO, pixels / pixels_per_point));
        let viewport = raw.viewports.entry(raw.viewport_id).or_default();
        viewport.native_pixels_per_point = Some(pixels_per_point);
        raw
    }

    pub fn receive(&mut self, event: baseview::Event, has_keyboard: bool) -> EventStatus {
        match event {
            baseview::Event::Mouse(event) => return self.mouse(event),
            baseview::Event::Keyboard(event) if has_keyboard => {
                self.key(&event);
                return EventStatus::Captured;
            }
            _ => {}
        }
        EventStatus::Ignored
    }

    pub fn release_buttons(&mut self) {
        for button in mem::take(&mut self.buttons) {
            self.set_button(button, false);
        }
        self.raw.events.push(Event::PointerGone);
    }

    pub fn apply_output(&mut self, output: PlatformOutput, window: &WindowContext) {
        for command in output.commands {
            if let OutputCommand::CopyText(text) = command {
                self.clipboard().map(|it| it.set_contents(text));
            }
        }
        if mem::replace(&mut self.cursor, output.cursor_icon) != self.cursor {
            // On failure the pointer keeps its old shape, which is harmless.
            let _ = window.set_mouse_cursor(cursor::shape(self.cursor));
        }
    }

    fn mouse(&mut self, event: MouseEvent) -> EventStatus {
        let is_down = matches!(event, MouseEvent::ButtonPressed { .. });
        let is_drop = matches!(event, MouseEvent::DragDropped { .. });
        match event {
            MouseEvent::CursorMoved {
                position,
                modifiers,
            } => {
                self.set_modifiers(modifiers);
                self.move_pointer(position);
            }
            MouseEvent::ButtonPressed { button, modifiers }
            | MouseEvent::ButtonReleased { button, modifiers } => {
                self.set_modifiers(modifiers);
                match button {
                    MouseButton::Left => self.set_button(PointerButton::Primary, is_down),
                    MouseButton::Right => self.set_button(PointerButton::Secondary, is_down),
                    MouseButton::Middle => self.set_button(PointerButton::Middle, is_down),
                    _ => return EventStatus::Ignored,
                }
            }
            MouseEvent::WheelScrolled { delta, modifiers } => {
                self.set_modifiers(modifiers);
                let (unit, delta) = match delta {
                    ScrollDelta::Lines { x, y } => (MouseWheelUnit::Line, vec2(x, y)),
                    ScrollDelta::Pixels { x, y } => (MouseWheelUnit::Point, vec2(x, y)),
                };
                self.raw.events.push(Event::MouseWheel {
                    unit,
                    delta,
                    modifiers: self.modifiers,
                    phase: TouchPhase::Move,
                    source: MouseWheelSource::Unknown,
                });
            }
            // A drag continues outside the window, so leaving counts only with no button down.
            MouseEvent::CursorLeft if self.buttons.is_empty() => self.release_buttons(),
            MouseEvent::DragLeft => self.raw.hovered_files.clear(),
            MouseEvent::DragEntered { position, data, .. }
            | MouseEvent::DragMoved { position, data, .. }
            | MouseEvent::DragDropped { position, data, .. } => {
                let DropData::Files(paths) = data else {
                    return EventStatus::Ignored;
                };
                self.move_pointer(position);
                files::add_files(&mut self.raw, paths, is_drop);
                return EventStatus::AcceptDrop(DropEffect::Copy);
            }
            _ => {}
        }
        EventStatus::Captured
    }

    fn move_pointer(&mut self, position: PhysicalPosition<f64>) {
        self.pointer = pos2(position.x as f32, position.y as f32);
        self.raw.events.push(Event::PointerMoved(self.pointer));
    }

    fn set_button(&mut self, button: PointerButton, pressed: bool) {
        self.buttons.retain(|&held| held != button);
        self.buttons.extend(pressed.then_some(button));
        self.raw.events.push(Event::PointerButton {
            pos: self.pointer,
            button,
            pressed,
            modifiers: self.modifiers,
        });
    }

    fn set_modifiers(&mut self, held: keyboard_types::Modifiers) {
        let modifiers = keys::modifiers(held);
        if mem::replace(&mut self.modifiers, modifiers) != modifiers {
            self.raw.events.push(Event::ModifiersChanged(modifiers));
        }
    }

    fn key(&mut self, event: &KeyboardEvent) {
        self.set_modifiers(event.modifiers);
        let events = keys::events(event, || self.clipboard()?.get_contents().ok());
        self.raw.events.extend(events);
    }

    pub fn paste(&mut self) {
        let text = self.clipboard().and_then(|it| it.get_contents().ok());
        self.raw.events.extend(text.map(Event::Paste));
    }

    fn clipboard(&mut self) -> Option<&mut ClipboardContext> {
        if self.clipboard.is_none() {
            self.clipboard = ClipboardContext::new().ok();
        }
        self.clipboard.as_mut()
    }
}
