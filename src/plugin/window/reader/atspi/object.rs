//! A node as AT-SPI describes it. The numbers are those of `atspi-constants.h`.

use accesskit_consumer::{FilterResult, NodeRef, common_filter};
use egui::Role;
use egui::accesskit::{NodeId, Toggled};

pub const ROOT: &str = "/org/a11y/atspi/accessible/root";
const PREFIX: &str = "/org/a11y/atspi/accessible/";

pub fn path(node: &NodeRef) -> String {
    format!("{PREFIX}{}", node.locate().0.0)
}

pub fn id_in(path: &str) -> Option<NodeId> {
    path.strip_prefix(PREFIX)?.parse().ok().map(NodeId)
}

pub fn is_listed(node: &NodeRef) -> bool {
    common_filter(node) == FilterResult::Include
}

pub fn children<'a>(node: &NodeRef<'a>) -> Vec<NodeRef<'a>> {
    node.filtered_children(common_filter).collect()
}

pub fn parent<'a>(node: &NodeRef<'a>) -> Option<NodeRef<'a>> {
    node.filtered_parent(&common_filter)
}

pub fn index_in_parent(node: &NodeRef) -> i32 {
    let siblings = parent(node).map(|it| children(&it)).unwrap_or_default();
    (siblings.iter().position(|it| it.id() == node.id())).unwrap_or(0) as i32
}

/// A closed menu has no child that could give its value, so the value joins the name.
pub fn name(node: &NodeRef) -> String {
    let label = node.label().unwrap_or_default();
    match node.value().filter(|it| !it.is_empty()) {
        Some(value) if node.label_comes_from_value() => value,
        Some(value) if node.role() == Role::ComboBox => format!("{label}: {value}"),
        _ => label,
    }
}

pub fn role(node: &NodeRef) -> (u32, &'static str) {
    match node.role() {
        Role::Canvas => (6, "canvas"),
        Role::CheckBox | Role::Switch => (7, "check box"),
        Role::ComboBox => (11, "combo box"),
        Role::Dialog => (16, "dialog"),
        Role::Window => (23, "frame"),
        Role::Label => (29, "label"),
        Role::List => (31, "list"),
        Role::ListItem => (32, "list item"),
        Role::Menu => (33, "menu"),
        Role::MenuItem => (35, "menu item"),
        Role::Button if node.toggled().is_some() => (62, "toggle button"),
        Role::Button => (43, "push button"),
        Role::MenuItemRadio => (45, "radio menu item"),
        Role::Splitter => (50, "separator"),
        Role::Slider => (51, "slider"),
        Role::SpinButton => (52, "spin button"),
        Role::TextInput | Role::MultilineTextInput => (79, "entry"),
        _ => (39, "panel"),
    }
}

/// Each state's number and name, and whether the node has it.
pub fn states(node: &NodeRef) -> [(u8, &'static str, bool); 15] {
    let is_on = node.toggled() == Some(Toggled::True);
    let is_button = node.role() == Role::Button;
    let is_active = node.is_root() && node.tree_state.is_host_focused();
    [
        (1, "active", is_active),
        (4, "checked", is_on && !is_button),
        (7, "editable", node.is_text_input()),
        (8, "enabled", !node.is_disabled()),
        (11, "focusable", node.is_focusable(&common_filter)),
        (12, "focused", node.is_focused()),
        (16, "modal", node.is_modal()),
        (20, "pressed", is_on && is_button),
        (22, "selectable", node.is_selected().is_some()),
        (23, "selected", node.is_selected() == Some(true)),
        (24, "sensitive", !node.is_disabled()),
        (25, "showing", true),
        (26, "single-line", node.role() == Role::TextInput),
        (30, "visible", true),
        (41, "checkable", node.toggled().is_some() && !is_button),
    ]
}

pub fn is_clickable(node: &NodeRef) -> bool {
    node.is_clickable(&common_filter)
}

pub fn interfaces(node: &NodeRef) -> Vec<&'static str> {
    let all = [
        ("Accessible", true),
        ("Component", true),
        ("Action", is_clickable(node)),
        ("Value", node.numeric_value().is_some()),
        ("Text", node.is_text_input()),
        ("EditableText", node.is_text_input()),
    ];
    all.into_iter().filter(|it| it.1).map(|it| it.0).collect()
}

pub fn attributes(node: &NodeRef) -> Vec<(&'static str, String)> {
    let position = node.position_in_set();
    let size = position.and_then(|_| parent(node)?.size_of_set());
    let all = [
        ("valuetext", node.numeric_value().and(node.value())),
        ("posinset", position.map(|it| (it + 1).to_string())),
        ("setsize", size.map(|it| it.to_string())),
    ];
    (all.into_iter()
        .filter_map(|(key, value)| Some((key, value?))))
    .collect()
}
