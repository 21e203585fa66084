//! The window as a screen reader gets it. egui's tree is flat and in the order of painting. This one
//! has panels and lists, is in reading order, and carries the announcements.

use std::collections::HashMap;

use egui::accesskit::{self, Live, Node, NodeId, Toggled, TreeUpdate};
use egui::{Context, Id, Rect, Role, pos2};

use super::order::{self, Content, Item};
use super::{Focus, Level, with};

/// Has `text` spoken once. Call it in every frame while the text holds: it is spoken again only
/// after a frame without it, or with another `occasion`.
pub fn announce(ctx: &Context, text: &str, occasion: u64, is_urgent: bool) {
    let id = Id::unique(("announcement", text, occasion));
    let live = match is_urgent {
        true => Live::Assertive,
        false => Live::Polite,
    };
    with(ctx, |focus| {
        if focus.announcements.iter().all(|it| it.0 != id) {
            focus.announcements.push((id, text.to_owned(), live));
        }
    });
}

/// Rebuilds the tree of the frame that `ctx` has just run.
pub fn for_reader(ctx: &Context, mut update: TreeUpdate) -> TreeUpdate {
    let Some(root) = update.tree.as_ref().map(|tree| tree.root) else {
        return update;
    };
    with(ctx, |focus| {
        let mut builder = Builder {
            focus,
            old: update.nodes.drain(..).collect(),
            new: Vec::new(),
        };
        builder.add(root);
        update.nodes = builder.new;
    });
    if update.nodes.iter().all(|it| it.0 != update.focus) {
        update.focus = root;
    }
    update
}

struct Builder<'a> {
    focus: &'a Focus,
    old: HashMap<NodeId, Node>,
    new: Vec<(NodeId, Node)>,
}

impl Builder<'_> {
    fn add(&mut self, id: NodeId) {
        let Some(mut node) = self.old.remove(&id) else {
            return;
        };
        let mut children = self.parts_of(&node);
        children.iter().for_each(|&(child, _)| self.add(child));
        let ids = match node.role() {
            Role::Window => {
                node.set_label("Argand");
                let is_dialog = |it: &mut (NodeId, Rect)| self.role_of(it.0) == Some(Role::Dialog);
                let dialogs: Vec<_> = children.extract_if(.., is_dialog).collect();
                let mut ids = self.arrange(children, Level::Window);
                ids.extend(dialogs.into_iter().map(|it| it.0));
                ids.extend(self.announcements());
                ids
            }
            Role::Dialog => self.arrange(children, Level::Dialog),
            _ => children.into_iter().map(|it| it.0).collect(),
        };
        node.set_children(ids);
        self.reword(id, &mut node);
        self.new.push((id, node));
    }

    fn role_of(&self, id: NodeId) -> Option<Role> {
        Some(self.new.iter().find(|it| it.0 == id)?.1.role())
    }

    /// The children and their places, without the containers that only lay them out and the parts
    /// that only serve the mouse.
    fn parts_of(&self, node: &Node) -> Vec<(NodeId, Rect)> {
        let parts = |id: &NodeId| match self.old.get(id) {
            None => Vec::new(),
            Some(child) => match child.role() {
                Role::GenericContainer | Role::Unknown | Role::Pane => self.parts_of(child),
                Role::Tooltip | Role::ScrollBar => Vec::new(),
                _ => vec![(*id, rect_of(child))],
            },
        };
        node.children().iter().flat_map(parts).collect()
    }

    fn arrange(&mut self, children: Vec<(NodeId, Rect)>, level: Level) -> Vec<NodeId> {
        let item = |(id, rect): (NodeId, Rect)| {
            let stop = (self.focus.stops.iter()).find(|it| it.id.accesskit_id() == id);
            Item::new(rect, stop.map_or(rect.center(), |it| it.anchor), id)
        };
        let items = order::arrange(children.into_iter().map(item), &self.focus.groups, level);
        self.add_groups(items)
    }

    fn add_groups(&mut self, items: Vec<Item<NodeId>>) -> Vec<NodeId> {
        let add = |item: Item<NodeId>| match item.content {
            Content::One(id) => id,
            Content::Group(index, items) => {
                let group = &self.focus.groups[index];
                let mut node = Node::new(group.rows.map_or(Role::Group, |_| Role::List));
                match group.rows {
                    Some(rows) => node.set_size_of_set(rows),
                    None => node.set_label(group.name.as_str()),
                }
                let Rect { min, max } = group.rect;
                let [x0, y0, x1, y1] = [min.x, min.y, max.x, max.y].map(f64::from);
                node.set_bounds(accesskit::Rect { x0, y0, x1, y1 });
                node.set_children(self.add_groups(items));
                // Two panels may have one title.
                let id = group.id.with([x0 as i32, y0 as i32]).accesskit_id();
                self.new.push((id, node));
                id
            }
        };
        items.into_iter().map(add).collect()
    }

    fn announcements(&mut self) -> Vec<NodeId> {
        let add = |(id, text, live): &(Id, String, Live)| {
            let mut node = Node::new(Role::Label);
            node.set_value(text.as_str());
            node.set_live(*live);
            self.new.push((id.accesskit_id(), node));
            id.accesskit_id()
        };
        self.focus.announcements.iter().map(add).collect()
    }

    /// Gives rows their proper roles. Screen readers speak no value for a button or a status, so
    /// there it joins the name.
    fn reword(&self, id: NodeId, node: &mut Node) {
        let stop = (self.focus.stops.iter()).find(|it| it.id.accesskit_id() == id);
        if let Some(stop) = stop.filter(|it| it.is_row()) {
            let is_chosen = node.toggled() == Some(Toggled::True);
            node.clear_toggled();
            if let Some(row) = stop.row {
                node.set_role(Role::ListItem);
                node.set_selected(is_chosen);
                node.set_position_in_set(row.index);
            } else if stop.level() == Level::Menu && is_chosen {
                node.set_role(Role::MenuItemRadio);
                node.set_toggled(Toggled::True);
            } else if stop.level() == Level::Menu {
                node.set_role(Role::MenuItem);
            } else {
                node.set_toggled(is_chosen.into());
            }
        }
        let parts = [node.label(), node.value()].into_iter().flatten();
        let text = (parts.filter(|it| !it.is_empty()).collect::<Vec<_>>()).join(": ");
        match node.role() {
            Role::Status => {
                node.set_role(Role::Label);
                node.clear_label();
                node.set_value(text);
            }
            Role::Button | Role::ListItem | Role::Canvas | Role::Splitter => {
                node.clear_value();
                node.set_label(text);
            }
            // The reader says the role itself.
            Role::Dialog => node.set_label(text.trim_end_matches(" dialog")),
            Role::Keyboard => node.set_role(Role::Slider),
            _ => {}
        }
    }
}

fn rect_of(node: &Node) -> Rect {
    node.bounds().map_or(Rect::ZERO, |it| {
        Rect::from_min_max(
            pos2(it.x0 as f32, it.y0 as f32),
            pos2(it.x1 as f32, it.y1 as f32),
        )
    })
}
