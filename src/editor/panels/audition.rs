//! Playing the window's piano with keyboard control: the arrows choose a key, and each plays it.

use egui::{Response, Role, Ui};

use crate::editor::focus;
use crate::editor::widgets::describe;
use crate::monitor::Monitor;
use crate::tuning::key_name;

const MIDDLE_C: i32 = 60;
const NOTE_SECONDS: f64 = 0.8;
const VELOCITY: f32 = 0.8;

/// Returns whether a note is being held. `ends` are the piano's lowest and highest keys.
pub fn audition(ui: &Ui, piano: &Response, ends: [u8; 2], monitor: &Monitor) -> bool {
    focus::stop(ui, piano, Role::Keyboard, "Keyboard", false);
    let now = ui.input(|input| input.time);
    let stored = ui.data(|data| data.get_temp(piano.id));
    let (mut key, mut until): (i32, f64) = stored.unwrap_or((MIDDLE_C, 0.0));
    let steps = focus::steps(piano);
    if steps != 0 || focus::is_activated(piano) {
        key = (key + steps).clamp(ends[0].into(), ends[1].into());
        until = now + NOTE_SECONDS;
        ui.data_mut(|data| data.insert_temp(piano.id, (key, until)));
        monitor.press_key(key as u8, VELOCITY);
    }
    describe(piano, &key_name(key));
    ui.ctx().accesskit_node_builder(piano.id, |node| {
        node.set_numeric_value(key.into());
        node.add_action(egui::accesskit::Action::Click);
    });
    if now < until {
        ui.ctx().request_repaint_after_secs((until - now) as f32);
    }
    now < until
}
