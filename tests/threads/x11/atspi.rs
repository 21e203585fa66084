//! A screen reader's end of AT-SPI: `libatspi`, which Orca uses, on the test's own session bus.
//! The process ends with the test, so nothing is freed.

use std::ffi::{CStr, CString, c_char, c_void};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::ptr::null_mut;
use std::sync::{LazyLock, Mutex};

use libloading::Library;

type Pointer = *mut c_void;
const NULL: Pointer = null_mut();

// SAFETY: loading the library has no precondition.
static ATSPI: LazyLock<Library> = LazyLock::new(|| unsafe {
    Library::new("libatspi.so.0").expect("`cargo xtask test` installs at-spi2-core")
});
static HEARD: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// Calls a function of `libatspi` or GLib.
macro_rules! call {
    ($name:ident($($argument:expr => $kind:ty),*) -> $result:ty) => {{
        let name = stringify!($name).as_bytes();
        // SAFETY: each use gives the function's declaration in the library's header.
        let function = unsafe { ATSPI.get::<extern "C" fn($($kind),*) -> $result>(name) };
        function.unwrap()($($argument),*)
    }};
}

fn string(text: *const c_char) -> String {
    // SAFETY: the library's strings are null or end in a NUL.
    let text = (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) });
    text.unwrap_or_default().to_string_lossy().into_owned()
}

/// The bus at the address that `isolated` has chosen. AT-SPI's daemons end with it.
pub struct SessionBus(Child);

impl SessionBus {
    pub fn start() -> Self {
        let address = std::env::var("DBUS_SESSION_BUS_ADDRESS").unwrap();
        let daemon = Command::new("dbus-daemon")
            .args([
                "--session",
                "--nofork",
                "--print-address",
                "--address",
                &address,
            ])
            .env("GSETTINGS_BACKEND", "memory")
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn();
        let mut bus = Self(daemon.expect("`cargo xtask test` installs dbus"));
        let mut output = BufReader::new(bus.0.stdout.as_mut().unwrap());
        output.read_line(&mut String::new()).unwrap();
        bus
    }

    /// Does what Orca does as it starts.
    pub fn start_reader(&self) {
        let set = Command::new("dbus-send")
            .args(["--session", "--print-reply", "--reply-timeout=60000"])
            .args(["--dest=org.a11y.Bus", "/org/a11y/bus"])
            .args([
                "org.freedesktop.DBus.Properties.Set",
                "string:org.a11y.Status",
            ])
            .args(["string:ScreenReaderEnabled", "variant:boolean:true"])
            .output();
        assert!(set.unwrap().status.success());
        assert_eq!(call!(atspi_init() -> i32), 0);
        call!(atspi_set_timeout(60_000 => i32, 60_000 => i32) -> ());
        let callback = hear as extern "C" fn(&Event, Pointer);
        let listener = call!(atspi_event_listener_new(
            callback => extern "C" fn(&Event, Pointer), NULL => Pointer, NULL => Pointer) -> Pointer);
        for kind in [c"object:state-changed:focused", c"object:announcement"] {
            let is_done = call!(atspi_event_listener_register(
                listener => Pointer, kind.as_ptr() => *const c_char, NULL => Pointer) -> i32);
            assert_ne!(is_done, 0);
        }
    }
}

impl Drop for SessionBus {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// `AtspiEvent`.
#[repr(C)]
struct Event {
    kind: *const c_char,
    source: Pointer,
    details: [i32; 2],
    /// A `GValue`.
    data: [usize; 3],
}

extern "C" fn hear(event: &Event, _: Pointer) {
    let text = if string(event.kind).contains("announcement") {
        string(call!(g_value_get_string(&event.data => &[usize; 3]) -> *const c_char))
    } else if event.details[0] == 1 {
        let source = Object(event.source);
        format!("{}, {}", source.name(), source.role())
    } else {
        return;
    };
    HEARD.lock().unwrap().push(text);
}

/// Every announcement so far, and the name and role of each control that got the focus.
pub fn heard() -> Vec<String> {
    while call!(g_main_context_iteration(NULL => Pointer, 0 => i32) -> i32) != 0 {}
    HEARD.lock().unwrap().clone()
}

#[derive(Clone, Copy)]
pub struct Object(Pointer);

impl Object {
    pub fn desktop() -> Self {
        heard();
        Self(call!(atspi_get_desktop(0 => i32) -> Pointer))
    }

    pub fn name(self) -> String {
        string(
            call!(atspi_accessible_get_name(self.0 => Pointer, NULL => Pointer) -> *const c_char),
        )
    }

    /// The library's name for the role's number.
    pub fn role(self) -> String {
        let role = call!(atspi_accessible_get_role(self.0 => Pointer, NULL => Pointer) -> i32);
        // Newer versions call a "push button" a "button".
        string(call!(atspi_role_get_name(role => i32) -> *const c_char)).replace("push ", "")
    }

    pub fn children(self) -> Vec<Self> {
        let count =
            call!(atspi_accessible_get_child_count(self.0 => Pointer, NULL => Pointer) -> i32);
        let child = |index| {
            call!(atspi_accessible_get_child_at_index(
                self.0 => Pointer, index => i32, NULL => Pointer) -> Pointer)
        };
        (0..count)
            .map(child)
            .filter(|it| !it.is_null())
            .map(Self)
            .collect()
    }

    pub fn find(self, role: &str, name: &str) -> Option<Self> {
        if self.name() == name && self.role() == role {
            return Some(self);
        }
        (self.children().into_iter()).find_map(|it| it.find(role, name))
    }

    pub fn click(self) {
        call!(atspi_action_do_action(self.0 => Pointer, 0 => i32, NULL => Pointer) -> i32);
    }

    pub fn focus(self) {
        call!(atspi_component_grab_focus(self.0 => Pointer, NULL => Pointer) -> i32);
    }

    pub fn set_number(self, number: f64) {
        call!(atspi_value_set_current_value(self.0 => Pointer, number => f64, NULL => Pointer) -> i32);
    }

    /// A slider's value as text, from where every version of Orca reads it.
    pub fn value(self) -> String {
        let table =
            call!(atspi_accessible_get_attributes(self.0 => Pointer, NULL => Pointer) -> Pointer);
        let key = c"valuetext".as_ptr();
        string(call!(g_hash_table_lookup(table => Pointer, key => *const c_char) -> *const c_char))
    }

    pub fn text(self) -> String {
        string(call!(atspi_text_get_text(
            self.0 => Pointer, 0 => i32, -1 => i32, NULL => Pointer) -> *const c_char))
    }

    pub fn set_text(self, text: &str) {
        let text = CString::new(text).unwrap();
        call!(atspi_editable_text_set_text_contents(
            self.0 => Pointer, text.as_ptr() => *const c_char, NULL => Pointer) -> i32);
    }
}
