//! Turns a change of the tree into AT-SPI's signals.

use accesskit_consumer::{NodeRef, Tree, TreeChangeHandler};
use egui::accesskit::{Live, TreeUpdate};

use super::super::dbus::Message;
use super::super::dbus::Value::{self, *};
use super::object::{self, ROOT};
use super::server::{CACHE, Server};
use super::text::Field;

pub fn update(server: &mut Server, update: TreeUpdate, has_focus: bool) {
    // If the update panics, the next one starts a new tree.
    let old = server.tree.take();
    let mut events = Events {
        server,
        last: Vec::new(),
    };
    let mut tree = match old {
        Some(mut tree) => {
            tree.update_and_process_changes(update, &mut events);
            tree
        }
        None => {
            let tree = Tree::new(update, false);
            let window = events.server.reference_to(Some(&tree.state().root()));
            events.send(ROOT, "Object.ChildrenChanged", "add", [0, 0], window);
            tree
        }
    };
    if tree.state().is_host_focused() != has_focus {
        let window = object::path(&tree.state().root());
        let name = ["Window.Deactivate", "Window.Activate"][usize::from(has_focus)];
        events.send(&window, name, "", [0, 0], Value::text("Argand"));
        events.state(&window, "active", has_focus);
        tree.update_host_focus_state_and_process_changes(has_focus, &mut events);
    }
    for message in &events.last {
        server.sender.send(message);
    }
    server.tree = Some(tree);
}

struct Events<'a> {
    server: &'a Server,
    /// Announcements go after the change of focus, which would interrupt them.
    last: Vec<Message>,
}

fn event(path: &str, name: &str, detail: &str, numbers: [i32; 2], value: Value) -> Message {
    let [first, second] = numbers.map(I32);
    let properties = Value::array("{sv}", []);
    let body = vec![
        Value::text(detail),
        first,
        second,
        value.variant(),
        properties,
    ];
    Message::signal(path, &format!("org.a11y.atspi.Event.{name}"), body)
}

impl Events<'_> {
    fn send(&self, path: &str, name: &str, detail: &str, numbers: [i32; 2], value: Value) {
        (self.server.sender).send(&event(path, name, detail, numbers, value));
    }

    fn state(&self, path: &str, name: &str, is_set: bool) {
        self.send(
            path,
            "Object.StateChanged",
            name,
            [is_set.into(), 0],
            I32(0),
        );
    }

    fn children(&self, path: &str, old: &NodeRef, new: &NodeRef) {
        let [old, new] = [old, new].map(object::children);
        for (detail, these, others) in [("remove", &old, &new), ("add", &new, &old)] {
            for (index, child) in (0..).zip(these) {
                if others.iter().all(|it| it.id() != child.id()) {
                    let child = self.server.reference_to(Some(child));
                    self.send(path, "Object.ChildrenChanged", detail, [index, 0], child);
                }
            }
        }
    }

    fn text(&self, path: &str, old: Field, new: Field) {
        let same = |pair: &(&char, &char)| pair.0 == pair.1;
        let start = old.chars.iter().zip(&new.chars).take_while(same).count();
        let (removed, added) = (&old.chars[start..], &new.chars[start..]);
        let ends = removed.iter().rev().zip(added.iter().rev());
        let end = ends.take_while(same).count();
        for (detail, chars) in [("delete", removed), ("insert", added)] {
            let chars = &chars[..chars.len() - end];
            if !chars.is_empty() {
                let span = [start, chars.len()].map(|it| it as i32);
                let text = Value::text(String::from_iter(chars));
                self.send(path, "Object.TextChanged", detail, span, text);
            }
        }
        if old.caret != new.caret {
            self.send(path, "Object.TextCaretMoved", "", [new.caret, 0], I32(0));
        }
        if old.selection != new.selection && !(old.selection.is_empty() && new.selection.is_empty())
        {
            self.send(path, "Object.TextSelectionChanged", "", [0, 0], I32(0));
        }
    }
}

impl TreeChangeHandler for Events<'_> {
    fn node_added(&mut self, node: &NodeRef) {
        let urgency = match node.live() {
            Live::Off => return,
            Live::Polite => 1,
            Live::Assertive => 2,
        };
        let (path, text) = (object::path(node), Value::text(object::name(node)));
        (self.last).push(event(&path, "Object.Announcement", "", [urgency, 0], text));
    }

    fn node_updated(&mut self, old: &NodeRef, new: &NodeRef) {
        if !object::is_listed(new) {
            return;
        }
        let path = &object::path(new);
        let changed = |name, value| self.send(path, "Object.PropertyChange", name, [0, 0], value);
        if object::name(old) != object::name(new) {
            changed("accessible-name", Value::text(object::name(new)));
        }
        if old.description() != new.description() {
            let description = new.description().unwrap_or_default();
            changed("accessible-description", Value::text(description));
        }
        if object::role(old) != object::role(new) {
            changed("accessible-role", U32(object::role(new).0));
        }
        let [before, parent] = [old, new].map(object::parent);
        if before.map(|it| it.id()) != parent.as_ref().map(NodeRef::id) {
            changed(
                "accessible-parent",
                self.server.reference_to(parent.as_ref()),
            );
        }
        if let Some(value) = (new.numeric_value()).filter(|&it| old.numeric_value() != Some(it)) {
            changed("accessible-value", F64(value));
        }
        for (before, (_, name, is_set)) in object::states(old).into_iter().zip(object::states(new))
        {
            if before.2 != is_set && !["focused", "active"].contains(&name) {
                self.state(path, name, is_set);
            }
        }
        self.children(path, old, new);
        if new.is_text_input() {
            self.text(path, Field::of(old), Field::of(new));
        }
    }

    fn focus_moved(&mut self, old: Option<&NodeRef>, new: Option<&NodeRef>) {
        for (node, is_focused) in [(old, false), (new, true)] {
            if let Some(node) = node {
                self.state(&object::path(node), "focused", is_focused);
            }
        }
    }

    fn node_removed(&mut self, node: &NodeRef) {
        let (name, node) = ("org.a11y.atspi.Cache.RemoveAccessible", Some(node));
        let body = vec![self.server.reference_to(node)];
        self.server.sender.send(&Message::signal(CACHE, name, body));
    }
}
