//! The character that a key types on X11.
//!
//! The library composes no accents, gives the letters of a US keyboard while Ctrl is down, and keeps
//! the layout that it found at the start. It hides the key's number, but that follows from its `Code`.

use std::env;
use std::ffi::{CStr, CString};
use std::ptr::NonNull;

use baseview::WindowContext;
use keyboard_types::{Key, KeyState, KeyboardEvent, Modifiers, NamedKey};
use xkbcommon_dl::x11::{XkbCommonX11, xkbcommon_x11_option};
use xkbcommon_dl::xkb_compose_compile_flags::XKB_COMPOSE_COMPILE_NO_FLAGS;
use xkbcommon_dl::xkb_compose_state_flags::XKB_COMPOSE_STATE_NO_FLAGS;
use xkbcommon_dl::xkb_compose_status::*;
use xkbcommon_dl::xkb_context_flags::XKB_CONTEXT_NO_FLAGS;
use xkbcommon_dl::xkb_keymap_compile_flags::XKB_KEYMAP_COMPILE_NO_FLAGS;
use xkbcommon_dl::{
    XkbCommon, XkbCommonCompose, keysyms, xkb_compose_state, xkb_keymap, xkb_state_component,
    xkbcommon_compose_option, xkbcommon_option,
};

use crate::plugin::window::platform::connect;

/// Runs of keys that may type or compose, each with the X11 number of its first.
const KEYS: [(u32, &str); 9] = [
    (
        10,
        "Digit1 Digit2 Digit3 Digit4 Digit5 Digit6 Digit7 Digit8 Digit9 Digit0 Minus Equal",
    ),
    (
        22,
        "Backspace Tab KeyQ KeyW KeyE KeyR KeyT KeyY KeyU KeyI KeyO KeyP",
    ),
    (
        34,
        "BracketLeft BracketRight Enter ControlLeft KeyA KeyS KeyD KeyF KeyG KeyH KeyJ KeyK KeyL",
    ),
    (
        47,
        "Semicolon Quote Backquote ShiftLeft Backslash KeyZ KeyX KeyC KeyV KeyB KeyN KeyM",
    ),
    (
        59,
        "Comma Period Slash ShiftRight NumpadMultiply AltLeft Space CapsLock",
    ),
    (94, "IntlBackslash F11 F12 IntlRo"),
    (105, "ControlRight NumpadDivide PrintScreen AltRight"),
    (132, "IntlYen MetaLeft MetaRight ContextMenu"),
    (9, "Escape"),
];
/// X11's masks. AltGr is Mod5 in every common layout.
const MASKS: [(Modifiers, u32); 2] = [(Modifiers::SHIFT, 1), (Modifiers::CAPS_LOCK, 2)];
const ALT_GR_MASK: u32 = 0x80;

/// The server's keyboard map as it was when this was made, and the accent that awaits its letter.
pub struct Keymap {
    xkb: &'static XkbCommon,
    x11: &'static XkbCommonX11,
    composing: &'static XkbCommonCompose,
    device: i32,
    map: NonNull<xkb_keymap>,
    compose: Option<NonNull<xkb_compose_state>>,
    is_alt_gr_down: bool,
}

impl Keymap {
    pub fn new(context: &WindowContext) -> Option<Self> {
        let (xkb, x11) = (xkbcommon_option()?, xkbcommon_x11_option()?);
        let composing = xkbcommon_compose_option()?;
        let connection = connect(context)?.0.get_raw_xcb_connection();
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"].iter().flat_map(env::var);
        let locale = locale.filter(|it| it.contains('_')).flat_map(CString::new);
        // SAFETY: `context` keeps the connection open. No null is passed on, except to `unref`,
        // which allows it. The map and the state hold references of their own to what is released.
        unsafe {
            let library = NonNull::new((xkb.xkb_context_new)(XKB_CONTEXT_NO_FLAGS))?.as_ptr();
            let device = (x11.xkb_x11_get_core_keyboard_device_id)(connection);
            let flags = XKB_KEYMAP_COMPILE_NO_FLAGS;
            let map = (x11.xkb_x11_keymap_new_from_device)(library, connection, device, flags);
            let mut locales = locale.chain([c"en_US.UTF-8".into()]);
            let compose = locales.find_map(|locale| {
                let (new, flags) = (
                    &composing.xkb_compose_table_new_from_locale,
                    XKB_COMPOSE_COMPILE_NO_FLAGS,
                );
                let table = NonNull::new(map)
                    .and_then(|_| NonNull::new(new(library, locale.as_ptr(), flags)))?;
                let state =
                    (composing.xkb_compose_state_new)(table.as_ptr(), XKB_COMPOSE_STATE_NO_FLAGS);
                (composing.xkb_compose_table_unref)(table.as_ptr());
                NonNull::new(state)
            });
            (xkb.xkb_context_unref)(library);
            Some(Self {
                xkb,
                x11,
                composing,
                device,
                map: NonNull::new(map)?,
                compose,
                is_alt_gr_down: false,
            })
        }
    }

    pub fn correct(&mut self, context: &WindowContext, event: &mut KeyboardEvent) -> Option<()> {
        let code = event.code.to_string();
        let number = KEYS.iter().find_map(|(first, names)| {
            Some(first + names.split(' ').position(|it| it == code)? as u32)
        })?;
        let (symbol, character) = self.look_up(context, number, event.modifiers)?;
        let is_down = event.state == KeyState::Down;
        if symbol == keysyms::ISO_Level3_Shift || code == "AltRight" {
            self.is_alt_gr_down = is_down && symbol == keysyms::ISO_Level3_Shift;
        }
        let character = character.filter(|it| !it.is_control());
        if event.modifiers.ctrl() {
            // Without Latin letters, shortcuts stay where they are on a US keyboard.
            event.key = Key::Character(character.filter(char::is_ascii_alphabetic)?.into());
        } else if is_down {
            event.key = match self.compose(symbol) {
                Some(text) if text.is_empty() => Key::Named(NamedKey::Dead),
                Some(text) => Key::Character(text),
                None => Key::Character(character?.into()),
            };
        }
        Some(())
    }

    /// The key's symbol and character in the present layout. The modifiers are the event's, since
    /// the server's may have changed since.
    fn look_up(
        &self,
        context: &WindowContext,
        key: u32,
        held: Modifiers,
    ) -> Option<(u32, Option<char>)> {
        let masks = MASKS.iter().filter(|it| held.contains(it.0));
        let mask =
            masks.map(|it| it.1).sum::<u32>() | (ALT_GR_MASK * u32::from(self.is_alt_gr_down));
        let (xkb, connection) = (self.xkb, connect(context)?.0.get_raw_xcb_connection());
        // SAFETY: `context` keeps the connection open, the map is alive, and the state is not null.
        unsafe {
            let state = (self.x11.xkb_x11_state_new_from_device)(
                self.map.as_ptr(),
                connection,
                self.device,
            );
            let state = NonNull::new(state)?.as_ptr();
            let layout = (xkb.xkb_state_serialize_layout)(
                state,
                xkb_state_component::XKB_STATE_LAYOUT_EFFECTIVE,
            );
            (xkb.xkb_state_update_mask)(state, mask, 0, 0, 0, 0, layout);
            let symbol = (xkb.xkb_state_key_get_one_sym)(state, key);
            let character = char::from_u32((xkb.xkb_state_key_get_utf32)(state, key));
            (xkb.xkb_state_unref)(state);
            Some((symbol, character))
        }
    }

    /// What the key types as part of a sequence, which is nothing until its last key. `None` if it
    /// is part of none. A key that does not fit ends the sequence, and counts by itself.
    fn compose(&mut self, symbol: u32) -> Option<String> {
        let (state, library) = (self.compose?.as_ptr(), self.composing);
        let mut text = [0u8; 64];
        // SAFETY: the state is alive, and the length given is the buffer's.
        unsafe {
            (library.xkb_compose_state_feed)(state, symbol);
            match (library.xkb_compose_state_get_status)(state) {
                XKB_COMPOSE_COMPOSING => {}
                XKB_COMPOSE_COMPOSED => {
                    (library.xkb_compose_state_get_utf8)(
                        state,
                        text.as_mut_ptr().cast(),
                        text.len(),
                    );
                    (library.xkb_compose_state_reset)(state);
                }
                XKB_COMPOSE_NOTHING | XKB_COMPOSE_CANCELLED => return None,
            }
        }
        Some(
            CStr::from_bytes_until_nul(&text)
                .ok()?
                .to_str()
                .ok()?
                .into(),
        )
    }
}

impl Drop for Keymap {
    fn drop(&mut self) {
        // SAFETY: these are our own references, and are not used again.
        unsafe {
            (self.xkb.xkb_keymap_unref)(self.map.as_ptr());
            if let Some(state) = self.compose {
                (self.composing.xkb_compose_state_unref)(state.as_ptr());
            }
        }
    }
}
