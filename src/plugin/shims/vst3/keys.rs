//! The arguments of `IPlugView::onKeyDown` as a key press.
//!
//! Reaper on macOS intercepts the space bar, the editing keys and Cmd shortcuts, and runs its own
//! action for each unless the view takes it. Other characters reach the window from the system as
//! well, so taking those would type them twice.

use keyboard_types::{Code, Key, KeyboardEvent, Modifiers, NamedKey};
use nice_plug::wrapper::vst3::vst3::Steinberg::KeyModifier_::*;
use nice_plug::wrapper::vst3::vst3::Steinberg::VirtualKeyCodes_::*;

/// With Cmd or Ctrl: select all, copy, paste, save, cut, redo and undo. Other shortcuts are the host's.
const EDITING_SHORTCUTS: &str = "acsvxyz";

/// `None` for a key that is left to the host.
pub fn translate(unit: u16, code: i16, held: i16, is_mac: bool) -> Option<KeyboardEvent> {
    // VST3's "command" is Cmd on macOS and Ctrl elsewhere, and its "control" is the other one.
    let (command, control) = match is_mac {
        true => (Modifiers::META, Modifiers::CONTROL),
        false => (Modifiers::CONTROL, Modifiers::META),
    };
    let flags = [
        (kShiftKey, Modifiers::SHIFT),
        (kAlternateKey, Modifiers::ALT),
        (kCommandKey, command),
        (kControlKey, control),
    ];
    let modifiers: Modifiers = (flags.into_iter())
        .filter_map(|(bit, flag)| (held & bit as i16 != 0).then_some(flag))
        .collect();
    let is_shortcut = modifiers.contains(command) && !modifiers.alt();
    let key = virtual_key(code).or_else(|| {
        let letter = char::from_u32(unit.into())?.to_ascii_lowercase();
        (letter == ' ' || is_shortcut && EDITING_SHORTCUTS.contains(letter))
            .then(|| Key::Character(letter.into()))
    })?;
    Some(KeyboardEvent {
        modifiers,
        ..KeyboardEvent::key_down(key, Code::Unidentified)
    })
}

fn virtual_key(code: i16) -> Option<Key> {
    let text = |character: char| Some(Key::Character(character.into()));
    Some(Key::Named(match code as _ {
        KEY_BACK => NamedKey::Backspace,
        KEY_DELETE => NamedKey::Delete,
        KEY_TAB => NamedKey::Tab,
        KEY_RETURN | KEY_ENTER => NamedKey::Enter,
        KEY_ESCAPE => NamedKey::Escape,
        KEY_HOME => NamedKey::Home,
        KEY_END => NamedKey::End,
        KEY_LEFT => NamedKey::ArrowLeft,
        KEY_RIGHT => NamedKey::ArrowRight,
        KEY_UP => NamedKey::ArrowUp,
        KEY_DOWN => NamedKey::ArrowDown,
        KEY_PAGEUP => NamedKey::PageUp,
        KEY_PAGEDOWN | KEY_NEXT => NamedKey::PageDown,
        KEY_SPACE => return text(' '),
        KEY_NUMPAD0..=KEY_NUMPAD9 => return text((b'0' + code as u8 - KEY_NUMPAD0 as u8).into()),
        KEY_ADD => return text('+'),
        KEY_SUBTRACT => return text('-'),
        KEY_MULTIPLY => return text('*'),
        KEY_DIVIDE => return text('/'),
        KEY_DECIMAL => return text('.'),
        KEY_SEPARATOR => return text(','),
        KEY_EQUALS => return text('='),
        _ => return None,
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    const COMMAND: i16 = kCommandKey as i16;

    fn name(character: char, code: i16, held: i16) -> Option<String> {
        translate(character as u16, code, held, true).map(|event| event.key.to_string())
    }

    #[test]
    fn the_space_bar_the_editing_keys_and_the_keypad_are_taken() {
        for (code, wanted) in [
            (KEY_SPACE, " "),
            (KEY_BACK, "Backspace"),
            (KEY_RETURN, "Enter"),
            (KEY_LEFT, "ArrowLeft"),
            (KEY_NUMPAD7, "7"),
        ] {
            assert_eq!(name('\0', code as i16, 0).as_deref(), Some(wanted));
        }
        assert_eq!(name(' ', 0, 0).as_deref(), Some(" "));
        assert_eq!(name('V', 0, COMMAND).as_deref(), Some("v"));
    }

    #[test]
    fn letters_function_keys_and_other_shortcuts_are_left_to_the_host() {
        assert_eq!(name('v', 0, 0), None);
        assert_eq!(name('q', 0, COMMAND), None);
        for code in [KEY_F1 as i16, KEY_MEDIA_PLAY as i16, KEY_SHIFT as i16, -1] {
            assert_eq!(name('\0', code, 0), None);
        }
    }

    #[test]
    fn the_command_modifier_is_cmd_on_macos_and_ctrl_elsewhere() {
        let held = COMMAND | kShiftKey as i16;
        let modifiers = |is_mac| translate(b'z'.into(), 0, held, is_mac).unwrap().modifiers;
        assert_eq!(modifiers(true), Modifiers::META | Modifiers::SHIFT);
        assert_eq!(modifiers(false), Modifiers::CONTROL | Modifiers::SHIFT);
    }
}
