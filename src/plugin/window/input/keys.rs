//! Key presses as egui's events.

use egui::{Event, Key, Modifiers};
use keyboard_types::{KeyState, KeyboardEvent};

pub fn modifiers(held: keyboard_types::Modifiers) -> Modifiers {
    let is_mac = cfg!(target_os = "macos");
    Modifiers {
        alt: held.alt(),
        ctrl: held.ctrl(),
        shift: held.shift(),
        mac_cmd: is_mac && held.meta(),
        command: if is_mac { held.meta() } else { held.ctrl() },
    }
}

/// The key's press and release, followed by its text or clipboard action. The release is sent at
/// once, because the host may have the focus by the time the key is really released.
pub fn events(
    event: &KeyboardEvent,
    read_clipboard: impl FnOnce() -> Option<String>,
) -> Vec<Event> {
    if event.state != KeyState::Down {
        return Vec::new();
    }
    let (name, modifiers) = (event.key.to_string(), modifiers(event.modifiers));
    // egui has no Menu key, and Shift+F10 means the same.
    let (name, modifiers) = match name.as_str() {
        "ContextMenu" => ("F10".to_owned(), Modifiers::SHIFT),
        _ => (name, modifiers),
    };
    // Windows reports AltGr as Ctrl and Alt.
    let is_shortcut = (modifiers.command || modifiers.ctrl) && !modifiers.alt;
    // On a layout without Latin letters, shortcuts go by the physical key.
    let code = event.code.to_string();
    let by_code = || Key::from_name(code.strip_prefix("Key").filter(|_| is_shortcut)?);
    let key = Key::from_name(&name).or_else(by_code);
    let press_and_release = |key| {
        [true, false].map(|pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers,
        })
    };
    let is_text = matches!(event.key, keyboard_types::Key::Character(_));
    let action = match key {
        _ if !is_shortcut => is_text.then_some(Event::Text(name)),
        Some(Key::X) => Some(Event::Cut),
        Some(Key::C) => Some(Event::Copy),
        Some(Key::V) => read_clipboard().map(Event::Paste),
        _ => None,
    };
    (key.into_iter().flat_map(press_and_release).chain(action)).collect()
}
