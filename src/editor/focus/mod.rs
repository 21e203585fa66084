//! The keyboard's focus. Every control that is made with `widgets::sense` or `widgets::row_area`
//! is a stop, so a panel needs no code for it.
//!
//! egui's own focus is used for text fields alone: it follows the order of painting, takes the
//! arrows away from a knob, and does not stay inside a dialog.
//!
//! | Module | Job |
//! |---|---|
//! | `stop` | what widgets call: to be a stop, and to learn what the keys ask of them |
//! | `keys`, `moves` | what each key does, and where it takes the focus |
//! | `order` | the reading order of a layout |
//! | `tree` | the window as a screen reader gets it |

mod keys;
mod moves;
mod order;
mod stop;
mod tree;

pub use stop::{
    Command, command, forget_selection, group, is_activated, list, set_row, steps, stop, was_left,
};
pub use tree::{announce, for_reader};

use std::collections::VecDeque;
use std::mem;

use egui::accesskit::Live;
use egui::{
    Context, Event, FullOutput, Id, LayerId, Order, Plugin, RawInput, Rect, Stroke, StrokeKind,
};

use super::theme::{CORNER, TEXT};
use stop::{Group, Row, Stop};

/// The focus stays on the highest level that has any stop.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    #[default]
    Window,
    Dialog,
    Menu,
}

impl From<Order> for Level {
    fn from(order: Order) -> Self {
        match order {
            Order::Background => Self::Window,
            Order::Middle => Self::Dialog,
            _ => Self::Menu,
        }
    }
}

#[derive(Default)]
struct Focus {
    /// Whether keyboard control is on. Without it, keys work in menus alone.
    is_on: bool,
    level: Level,
    layer: Option<LayerId>,
    /// The focused stop of each level, and its last place.
    focused: [Option<(Id, Rect)>; 3],
    /// After a frame, those of `level` alone, in reading order.
    stops: Vec<Stop>,
    groups: Vec<Group>,
    announcements: Vec<(Id, String, Live)>,
    /// The row of a list that is being drawn.
    row: Option<Row>,
    /// A row that is to be scrolled into view and focused.
    wanted_row: Option<Row>,
    /// The stop that a key has just reached, and the one that it has left.
    arrived: Option<Id>,
    left: Option<Id>,
    /// What a key asks of the focused control in this frame.
    command: Option<Command>,
    /// Whether the keys belong to a text field.
    is_typing: bool,
    keys: VecDeque<Event>,
    /// How many frames the next key must wait for the last one's effect.
    wait: u8,
    /// What has been typed to find a row of a menu.
    search: String,
    /// Whether the text at the head of `keys` has already clicked its control.
    has_opened_field: bool,
}

fn with<T>(ctx: &Context, work: impl FnOnce(&mut Focus) -> T) -> T {
    work(&mut ctx.plugin_or_default::<Focus>().lock())
}

/// Holds egui's focus while ours is on a control. A dialog's search field would take it otherwise.
fn placeholder() -> Id {
    Id::unique("focused control")
}

pub fn begin_frame(ctx: &Context, is_on: bool) {
    with(ctx, |focus| {
        focus.is_on = is_on;
        if let Some(stop) = focus.current().filter(|_| is_on)
            && (stop.is_text() || focus.level != Level::Window)
            && ctx.memory(|memory| memory.focused().is_none())
        {
            let id = stop.is_text().then_some(stop.id);
            ctx.memory_mut(|memory| memory.request_focus(id.unwrap_or_else(placeholder)));
        }
        focus.stops.clear();
        focus.groups.clear();
        focus.announcements.clear();
    });
}

/// Puts this frame's stops in order, and paints the ring around the focused one.
pub fn end_frame(ctx: &Context) {
    ctx.memory_mut(|memory| memory.surrender_focus(placeholder()));
    let field = (ctx.memory(|memory| memory.focused())).filter(|_| ctx.text_edit_focused());
    // `read_response` would take the focus from a field that a click has just opened.
    let field = field.and_then(|id| ctx.viewport(|it| it.this_pass.widgets.get(id).copied()));
    with(ctx, |focus| {
        focus.sort_stops();
        let field = field.filter(|it| Level::from(it.layer_id.order) >= focus.level);
        focus.is_typing = field.is_some();
        focus.has_opened_field &= !focus.is_typing;
        focus.settle(field.map(|it| it.id));
        (focus.command, focus.left) = (None, None);
        if !focus.keys.is_empty() || focus.wait > 0 || focus.arrived.is_some() {
            ctx.request_repaint();
        }
        if let Some(stop) = focus.current() {
            let painter = ctx.layer_painter(stop.layer).with_clip_rect(stop.clip);
            let stroke = Stroke::new(2.0, TEXT);
            painter.rect_stroke(stop.rect, CORNER, stroke, StrokeKind::Middle);
        }
    });
}

impl Focus {
    fn index(&self) -> Option<usize> {
        let (id, _) = self.focused[self.level as usize]?;
        self.stops.iter().position(|stop| stop.id == id)
    }

    fn current(&self) -> Option<&Stop> {
        self.stops.get(self.index()?)
    }

    fn sort_stops(&mut self) {
        let level = (self.stops.iter().map(Stop::level).max()).unwrap_or_default();
        let is_same_level = mem::replace(&mut self.level, level) == level;
        self.focused[level as usize + 1..].fill(None);
        self.stops.retain(|stop| stop.level() == level);
        let layer = self.stops.first().map(|stop| stop.layer);
        if mem::replace(&mut self.layer, layer) != layer {
            self.search.clear();
            // One dialog has replaced another. It gets a frame in which to choose its own field.
            if is_same_level && level == Level::Dialog {
                self.stops.clear();
                self.wait = self.wait.max(1);
            }
        }
        // A menu is drawn in the order in which it reads: column by column.
        if level != Level::Menu {
            let stops = mem::take(&mut self.stops).into_iter();
            let items = stops.map(|stop| order::Item::new(stop.rect, stop.anchor, stop));
            self.stops = order::flatten(order::arrange(items, &self.groups, level));
        }
    }

    /// Follows a text field that has taken egui's focus. If the focused control has gone, the focus
    /// passes to the nearest.
    fn settle(&mut self, field: Option<Id>) {
        let before = self.focused[self.level as usize];
        let nearest = |(_, place): (Id, Rect)| {
            let distance = |stop: &&Stop| stop.rect.center().distance(place.center());
            (self.stops.iter()).min_by(|a, b| distance(a).total_cmp(&distance(b)))
        };
        let first = || {
            let chosen = self.chosen_in_menu().unwrap_or(0);
            self.stops.get(chosen).filter(|_| self.is_on)
        };
        let stop = (self.stops.iter().find(|stop| Some(stop.id) == field))
            .or_else(|| self.current())
            .or_else(|| {
                before
                    .filter(|_| self.level != Level::Menu)
                    .and_then(nearest)
            })
            .or_else(first);
        let focused = stop.map(|stop| (stop.id, stop.rect));
        self.focused[self.level as usize] = focused;
        self.arrived = (self.arrived).filter(|&id| focused.is_some_and(|it| it.0 == id));
    }

    fn chosen_in_menu(&self) -> Option<usize> {
        (self.stops.iter()).position(|stop| stop.is_selected && self.level == Level::Menu)
    }
}

impl Plugin for Focus {
    fn debug_name(&self) -> &'static str {
        "Focus"
    }

    fn input_hook(&mut self, ctx: &Context, input: &mut RawInput) {
        self.take_keys(ctx, &mut input.events);
    }

    fn output_hook(&mut self, _: &Context, output: &mut FullOutput) {
        if let Some(tree) = &mut output.platform_output.accesskit_update
            && let Some(stop) = self.current().filter(|_| !self.is_typing)
            && tree.nodes.iter().any(|it| it.0 == stop.id.accesskit_id())
        {
            tree.focus = stop.id.accesskit_id();
        }
    }
}
