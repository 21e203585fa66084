//! Every control can be reached and changed with the keyboard alone.

use std::collections::BTreeSet;

use egui::accesskit::{Action, NodeId};
use egui::{Event, Key, Modifiers, Role};
use egui_kittest::kittest::{NodeT, Queryable};

use super::rig::Rig;
use crate::patch::{AMOUNTS, Param};

impl Rig {
    pub fn with_keyboard_control() -> Self {
        let mut rig = Self::new();
        rig.ui.state_mut().keyboard_control.set_reader(true);
        rig.settle();
        rig
    }

    fn focused_node(&self) -> (NodeId, String) {
        let node = self.ui.get_by(|node| node.is_focused());
        let node = node.accesskit_node();
        (node.locate().0, node.label().unwrap_or_default())
    }

    pub fn focused(&self) -> String {
        self.focused_node().1
    }

    /// Presses and releases a key, and draws only the frames that it needs.
    pub fn tap(&mut self, modifiers: Modifiers, key: Key) {
        let events = &mut self.ui.input_mut().events;
        events.push(Event::ModifiersChanged(modifiers));
        events.extend([true, false].map(|pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers,
        }));
        events.push(Event::ModifiersChanged(Modifiers::NONE));
        (0..4).for_each(|_| self.step());
    }

    /// Moves the focus to a control as a screen reader does.
    pub fn focus(&mut self, name: &str) {
        self.ui.get_by_label(name).focus();
        self.settle();
        assert_eq!(self.focused(), name);
    }

    fn tab_to(&mut self, name: &str) {
        for _ in 0..60 {
            if self.focused() == name {
                return;
            }
            self.tap(Modifiers::NONE, Key::Tab);
        }
        panic!("Tab does not reach {name}");
    }

    fn write_letters(&mut self, text: &str) {
        let letters = text.chars().map(|it| Event::Text(it.into()));
        self.ui.input_mut().events.extend(letters);
        self.settle();
        self.settle();
    }

    /// The stops of one round by Tab.
    fn round(&mut self, held: Modifiers) -> Vec<(NodeId, String)> {
        let mut stops = vec![self.focused_node()];
        loop {
            self.tap(held, Key::Tab);
            let stop = self.focused_node();
            if stops.iter().any(|it| it.0 == stop.0) {
                assert_eq!(stop, stops[0], "the round is not closed");
                return stops;
            }
            stops.push(stop);
        }
    }
}

#[test]
fn tab_reaches_every_control_of_every_page() {
    let mut rig = Rig::with_keyboard_control();
    let pages = rig.ui.query_all_by(|node| {
        node.role() == Role::Button && node.label().is_some_and(|it| it.ends_with(" page"))
    });
    let pages: Vec<_> = pages.flat_map(|it| it.accesskit_node().label()).collect();
    assert!(pages.len() >= 6, "{pages:?}");
    for page in pages {
        rig.focus(&page);
        rig.key(Key::Enter);
        let controls = rig.ui.query_all_by(|node| {
            // A drawing has its list of numbers, and a handle its knob.
            let is_backdrop =
                matches!(node.role(), Role::Canvas | Role::Splitter | Role::ScrollBar);
            node.role() == Role::Slider
                || node.data().supports_action(Action::Click) && !is_backdrop
        });
        let controls: BTreeSet<_> = controls
            .flat_map(|it| it.accesskit_node().label())
            .collect();
        assert!(controls.contains("Undo") && controls.contains("Macro 1"));
        let reached = rig.round(Modifiers::NONE).into_iter().map(|it| it.1);
        let reached: BTreeSet<_> = reached.collect();
        let missed: Vec<_> = controls.difference(&reached).collect();
        assert!(missed.is_empty(), "{page}: {missed:?}");
    }
}

#[test]
fn a_panel_is_read_from_the_left_and_shift_tab_goes_back() {
    let mut rig = Rig::with_keyboard_control();
    rig.focus("Attack");
    for name in ["Decay", "Sustain", "Release"] {
        rig.tap(Modifiers::NONE, Key::Tab);
        assert_eq!(rig.focused(), name);
    }
    rig.tap(Modifiers::SHIFT, Key::Tab);
    assert_eq!(rig.focused(), "Sustain");
    rig.focus("Partials");
    rig.key(Key::F6);
    assert_eq!(rig.focused(), "Strobe");
}

#[test]
fn keys_step_set_type_and_reset_a_knob() {
    let mut rig = Rig::with_keyboard_control();
    rig.focus("Transpose");
    rig.key(Key::End);
    assert_eq!(rig.patch().position(Param::Transpose), 1.0);
    rig.write_letters("-7");
    rig.key(Key::Enter);
    assert_eq!(rig.patch().value(Param::Transpose), -7.0);
    assert_eq!(rig.focused(), "Transpose");
    rig.key(Key::Delete);
    assert_eq!(rig.patch().value(Param::Transpose), 0.0);

    // A step is 2 % of the travel, a fine one a tenth of that, and a page five.
    rig.focus("Resonance");
    rig.key(Key::Home);
    rig.key(Key::PageUp);
    rig.key(Key::ArrowLeft);
    rig.tap(Modifiers::SHIFT, Key::ArrowUp);
    assert!((rig.patch().position(Param::Resonance) - 0.082).abs() < 1e-4);
}

#[test]
fn the_focus_is_drawn_around_its_control_and_only_with_keyboard_control() {
    let rings = |rig: &Rig| -> Vec<_> {
        let ring = |shape: &egui::epaint::ClippedShape| match &shape.shape {
            egui::Shape::Rect(it) if it.stroke.color == crate::editor::theme::TEXT => Some(it.rect),
            _ => None,
        };
        rig.ui.output().shapes.iter().filter_map(ring).collect()
    };
    assert_eq!(rings(&Rig::new()), []);
    let mut rig = Rig::with_keyboard_control();
    rig.focus("Cutoff");
    assert_eq!(rings(&rig), [rig.place("Cutoff")]);
}

#[test]
fn down_and_enter_choose_in_a_menu_without_keyboard_control() {
    let mut rig = Rig::new();
    let before = rig.patch().value(Param::Filter);
    rig.click("Filter");
    for key in [Key::ArrowDown, Key::ArrowDown, Key::ArrowUp, Key::Enter] {
        rig.key(key);
    }
    assert_eq!(rig.patch().value(Param::Filter), before + 1.0);
    assert!(!rig.has_keys(), "the menu has closed");
}

#[test]
fn a_route_is_added_from_a_controls_menu_by_its_first_letters() {
    let mut rig = Rig::with_keyboard_control();
    rig.focus("Cutoff");
    rig.tap(Modifiers::SHIFT, Key::Enter);
    assert_eq!(rig.focused(), "Type a value");
    rig.write_letters("lfo 2");
    rig.key(Key::Enter);
    assert!(rig.routes()[0].starts_with("1: LFO 2 > Cutoff"));
    assert_eq!(rig.focused(), "Cutoff");

    let before = rig.patch();
    let [cutoff, depth] = [Param::Cutoff, AMOUNTS[0]].map(|it| before.position(it));
    rig.tap(Modifiers::SHIFT, Key::Enter);
    rig.focus("LFO 2 depth");
    rig.key(Key::ArrowRight);
    assert!(rig.patch().position(AMOUNTS[0]) > depth);
    assert_eq!(rig.patch().position(Param::Cutoff), cutoff);
}

#[test]
fn tab_stays_in_a_dialog_and_the_arrows_scroll_its_list() {
    let mut rig = Rig::with_keyboard_control();
    rig.focus("Presets");
    rig.key(Key::Enter);
    assert_eq!(rig.focused(), "Search");
    let round = rig.round(Modifiers::NONE);
    assert!(round.len() < 12, "{round:?}");
    assert_eq!(round.len(), rig.round(Modifiers::SHIFT).len());

    let names: Vec<_> = crate::preset::factory()
        .iter()
        .map(|it| it.name.clone())
        .collect();
    rig.tab_to(&names[0]);
    for (key, index) in [
        (Key::End, names.len() - 1),
        (Key::ArrowUp, names.len() - 2),
        (Key::Home, 0),
        (Key::PageDown, 10),
        (Key::ArrowDown, 11),
    ] {
        rig.key(key);
        assert_eq!(rig.focused(), names[index]);
        assert!((rig.place("Presets dialog")).contains_rect(rig.row(&names[index])));
    }
    rig.key(Key::Enter);
    assert_eq!(rig.reading("Presets"), names[11]);
    rig.key(Key::Escape);
    assert_eq!(rig.focused(), "Presets");
}

#[test]
fn the_arrows_play_the_piano() {
    let mut rig = Rig::with_keyboard_control();
    rig.focus("Keyboard");
    rig.tap(Modifiers::NONE, Key::ArrowRight);
    rig.listen(0.3);
    assert!(testkit::cents(rig.listen(0.5).pitch_hz(), testkit::key_hz(61)).abs() < 0.1);
    (0..20).for_each(|_| rig.step());
    rig.listen(0.3);
    assert_eq!(rig.listen(0.1).peak(), 0.0);
}
