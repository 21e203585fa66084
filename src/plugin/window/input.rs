//! The mouse, the keys and dropped files as egui's input, and the pointer's shape and the
//! clipboard as its output.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, mem};

use baseview::dpi::PhysicalPosition;
use baseview::{
    DropData, DropEffect, EventStatus, MouseButton, MouseCursor, MouseEvent, ScrollDelta,
    WindowContext,
};
use copypasta::{ClipboardContext, ClipboardProvider};
use egui::{
    CursorIcon, DroppedFile, Event, HoveredFile, Key, Modifiers, MouseWheelSource, MouseWheelUnit,
    OutputCommand, PlatformOutput, PointerButton, Pos2, RawInput, Rect, TouchPhase, Vec2, pos2,
    vec2,
};
use keyboard_types::{KeyState, KeyboardEvent};

/// Places are in pixels until a frame takes them, since a resize changes the size of a point.
#[derive(Default)]
pub struct Input {
    raw: RawInput,
    pointer: Pos2,
    buttons: Vec<PointerButton>,
    modifiers: Modifiers,
    cursor: CursorIcon,
    /// Made when first used, as on X11 it takes a thread and two connections.
    clipboard: Option<ClipboardContext>,
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        fs::read(&self.0).map_err(|error| error.to_string())
    }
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
            self.press(button, false);
        }
        self.raw.events.push(Event::PointerGone);
    }

    pub fn obey(&mut self, output: PlatformOutput, window: &WindowContext) {
        for command in output.commands {
            if let OutputCommand::CopyText(text) = command {
                self.clipboard().map(|it| it.set_contents(text));
            }
        }
        if mem::replace(&mut self.cursor, output.cursor_icon) != self.cursor {
            // The old shape will do.
            let _ = window.set_mouse_cursor(shape(self.cursor));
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
                self.hold(modifiers);
                self.point(position);
            }
            MouseEvent::ButtonPressed { button, modifiers }
            | MouseEvent::ButtonReleased { button, modifiers } => {
                self.hold(modifiers);
                match button {
                    MouseButton::Left => self.press(PointerButton::Primary, is_down),
                    MouseButton::Right => self.press(PointerButton::Secondary, is_down),
                    MouseButton::Middle => self.press(PointerButton::Middle, is_down),
                    _ => return EventStatus::Ignored,
                }
            }
            MouseEvent::WheelScrolled { delta, modifiers } => {
                self.hold(modifiers);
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
            // A drag goes on outside the window.
            MouseEvent::CursorLeft if self.buttons.is_empty() => self.release_buttons(),
            MouseEvent::DragLeft => self.raw.hovered_files.clear(),
            MouseEvent::DragEntered { position, data, .. }
            | MouseEvent::DragMoved { position, data, .. }
            | MouseEvent::DragDropped { position, data, .. } => {
                let DropData::Files(paths) = data else {
                    return EventStatus::Ignored;
                };
                self.point(position);
                self.carry(paths, is_drop);
                return EventStatus::AcceptDrop(DropEffect::Copy);
            }
            _ => {}
        }
        EventStatus::Captured
    }

    fn point(&mut self, position: PhysicalPosition<f64>) {
        self.pointer = pos2(position.x as f32, position.y as f32);
        self.raw.events.push(Event::PointerMoved(self.pointer));
    }

    fn press(&mut self, button: PointerButton, pressed: bool) {
        self.buttons.retain(|&held| held != button);
        self.buttons.extend(pressed.then_some(button));
        self.raw.events.push(Event::PointerButton {
            pos: self.pointer,
            button,
            pressed,
            modifiers: self.modifiers,
        });
    }

    fn carry(&mut self, paths: Vec<PathBuf>, is_drop: bool) {
        self.raw.hovered_files.clear();
        for path in paths {
            if is_drop {
                self.raw.dropped_files.push(Arc::new(Dropped(path)));
            } else {
                self.raw.hovered_files.push(HoveredFile {
                    path: Some(path),
                    ..HoveredFile::default()
                });
            }
        }
    }

    fn hold(&mut self, held: keyboard_types::Modifiers) {
        let is_mac = cfg!(target_os = "macos");
        let modifiers = Modifiers {
            alt: held.alt(),
            ctrl: held.ctrl(),
            shift: held.shift(),
            mac_cmd: is_mac && held.meta(),
            command: if is_mac { held.meta() } else { held.ctrl() },
        };
        if mem::replace(&mut self.modifiers, modifiers) != modifiers {
            self.raw.events.push(Event::ModifiersChanged(modifiers));
        }
    }

    fn key(&mut self, event: &KeyboardEvent) {
        self.hold(event.modifiers);
        if event.state != KeyState::Down {
            return;
        }
        let (name, modifiers) = (event.key.to_string(), self.modifiers);
        // Windows reports AltGr as Ctrl and Alt.
        let is_shortcut = (modifiers.command || modifiers.ctrl) && !modifiers.alt;
        let place = event.code.to_string();
        // On a layout without Latin letters, shortcuts go by the key's place.
        let by_place = || Key::from_name(place.strip_prefix("Key").filter(|_| is_shortcut)?);
        let key = Key::from_name(&name).or_else(by_place);
        // The key is lifted at once, because the host may have the keyboard by the time it is.
        let stroke = |key| {
            [true, false].map(|pressed| Event::Key {
                key,
                physical_key: None,
                pressed,
                repeat: false,
                modifiers,
            })
        };
        self.raw.events.extend(key.into_iter().flat_map(stroke));
        let is_text = matches!(event.key, keyboard_types::Key::Character(_));
        let meaning = match key {
            _ if !is_shortcut => is_text.then_some(Event::Text(name)),
            Some(Key::X) => Some(Event::Cut),
            Some(Key::C) => Some(Event::Copy),
            Some(Key::V) => (self.clipboard())
                .and_then(|clipboard| clipboard.get_contents().ok())
                .map(Event::Paste),
            _ => None,
        };
        self.raw.events.extend(meaning);
    }

    fn clipboard(&mut self) -> Option<&mut ClipboardContext> {
        if self.clipboard.is_none() {
            self.clipboard = ClipboardContext::new().ok();
        }
        self.clipboard.as_mut()
    }
}

fn shape(cursor: CursorIcon) -> MouseCursor {
    match cursor {
        CursorIcon::None => MouseCursor::Hidden,
        CursorIcon::PointingHand | CursorIcon::Grab => MouseCursor::Hand,
        CursorIcon::Grabbing => MouseCursor::HandGrabbing,
        CursorIcon::Text => MouseCursor::Text,
        CursorIcon::Crosshair => MouseCursor::Crosshair,
        CursorIcon::Move | CursorIcon::AllScroll => MouseCursor::Move,
        CursorIcon::NoDrop | CursorIcon::NotAllowed => MouseCursor::NotAllowed,
        CursorIcon::ResizeHorizontal | CursorIcon::ResizeColumn => MouseCursor::EwResize,
        CursorIcon::ResizeVertical | CursorIcon::ResizeRow => MouseCursor::NsResize,
        CursorIcon::ResizeNwSe => MouseCursor::NwseResize,
        _ => MouseCursor::Default,
    }
}
