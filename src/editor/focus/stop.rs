//! What a widget calls to take part in keyboard control.

use egui::accesskit::{Action, ActionData};
use egui::containers::menu::{MenuConfig, is_in_menu};
use egui::{
    Context, Id, LayerId, PointerButton, PopupCloseBehavior, Pos2, Rect, Response, Role, Ui, vec2,
};

use super::{Level, placeholder, with};

/// A list scrolls this far past its focused control, so that the next row is drawn too.
const SCROLL_MARGIN: f32 = 26.0;

/// A control that the focus can rest on.
pub struct Stop {
    pub id: Id,
    pub name: String,
    /// `ListBoxOption` for the row of a list or a menu.
    pub role: Role,
    pub layer: LayerId,
    pub rect: Rect,
    pub clip: Rect,
    /// The point that decides which group it is in. A list's rows may lie outside the list.
    pub anchor: Pos2,
    pub row: Option<Row>,
    pub is_selected: bool,
    /// Whether the arrows change it. They move the focus otherwise.
    pub is_adjustable: bool,
}

impl Stop {
    pub(super) fn level(&self) -> Level {
        self.layer.order.into()
    }

    pub fn is_text(&self) -> bool {
        self.role == Role::TextInput
    }

    pub fn is_row(&self) -> bool {
        self.role == Role::ListBoxOption
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Row {
    pub list: Id,
    pub index: usize,
}

/// A panel or a list, whose controls are read together.
pub struct Group {
    pub id: Id,
    pub name: String,
    pub(super) level: Level,
    pub rect: Rect,
    /// `None` for a panel.
    pub rows: Option<usize>,
}

/// What a key or a screen reader asks of a control.
#[derive(Clone, PartialEq)]
pub enum Command {
    Step(i32),
    Least,
    Most,
    Reset,
    SetText(String),
    SetNumber(f64),
}

/// Makes `response` a stop. Returns whether a key has just brought the focus to it.
pub fn stop(ui: &Ui, response: &Response, role: Role, name: &str, is_selected: bool) -> bool {
    if ui.is_sizing_pass() {
        return false;
    }
    let (id, rect, layer) = (response.id, response.rect, response.layer_id);
    let level = Level::from(layer.order);
    let is_asked = ui.input(|input| input.has_accesskit_action_request(id, Action::Focus));
    let is_pressed = response.is_pointer_button_down_on() || response.clicked();
    ui.ctx()
        .accesskit_node_builder(id, |node| node.add_action(Action::Focus));
    // egui closes such a menu after a click of the mouse only.
    if is_activated(response)
        && is_in_menu(ui)
        && MenuConfig::find(ui).close_behavior == PopupCloseBehavior::CloseOnClick
    {
        ui.close();
    }
    let has_arrived = with(ui.ctx(), |focus| {
        if !focus.is_on && level != Level::Menu {
            return false;
        }
        let row = focus.row.filter(|_| level != Level::Menu);
        let list = row.and_then(|row| focus.groups.iter().find(|it| it.id == row.list));
        let stop = Stop {
            id,
            name: name.to_owned(),
            role,
            layer,
            rect,
            clip: ui.clip_rect(),
            anchor: list.map_or(rect, |it| it.rect).center(),
            row,
            is_selected,
            is_adjustable: false,
        };
        let is_wanted = stop.is_row() && focus.wanted_row.take_if(|it| Some(*it) == row).is_some();
        if is_asked || is_wanted || is_pressed && focus.is_on {
            focus.focused[level as usize] = Some((id, rect));
        }
        if is_asked {
            ui.memory_mut(|memory| memory.request_focus(placeholder()));
        }
        focus.stops.push(stop);
        is_asked || focus.arrived.take_if(|it| *it == id).is_some()
    });
    if has_arrived {
        ui.scroll_to_rect(rect.expand2(vec2(0.0, SCROLL_MARGIN)), None);
        ui.ctx().request_repaint();
    }
    has_arrived
}

/// Whether Enter, Space or a screen reader has clicked the control.
pub fn is_activated(response: &Response) -> bool {
    !response.clicked_by(PointerButton::Primary)
        && (response.ctx).input(|it| it.has_accesskit_action_request(response.id, Action::Click))
}

/// Whether a key has just taken the focus away from the control.
pub fn was_left(response: &Response) -> bool {
    with(&response.ctx, |focus| focus.left == Some(response.id))
}

/// What is asked of the control in this frame. By calling this, a stop claims the arrows.
pub fn command(response: &Response) -> Option<Command> {
    let (ctx, id) = (&response.ctx, response.id);
    ctx.accesskit_node_builder(id, |node| {
        node.add_action(Action::Increment);
        node.add_action(Action::Decrement);
    });
    let from_keys = with(ctx, |focus| {
        let stop = focus.stops.iter_mut().rfind(|stop| stop.id == id)?;
        stop.is_adjustable = true;
        // A control keeps its level's focus under an open menu, whose keys are not for it.
        let (focused, _) = focus.focused[focus.level as usize]?;
        focus.command.clone().filter(|_| focused == id)
    });
    from_keys.or_else(|| {
        ctx.input(|input| {
            let count = |action| input.num_accesskit_action_requests(id, action) as i32;
            let steps = count(Action::Increment) - count(Action::Decrement);
            let request = input.accesskit_action_requests(id, Action::SetValue).last();
            match request.and_then(|it| it.data.as_ref()) {
                Some(ActionData::Value(text)) => Some(Command::SetText(text.to_string())),
                Some(&ActionData::NumericValue(number)) if number.is_finite() => {
                    Some(Command::SetNumber(number))
                }
                _ => (steps != 0).then_some(Command::Step(steps)),
            }
        })
    })
}

/// The steps by which the arrows or a screen reader move the control in this frame.
pub fn steps(response: &Response) -> i32 {
    match command(response) {
        Some(Command::Step(steps)) => steps,
        _ => 0,
    }
}

/// Declares a panel.
pub fn group(ui: &Ui, rect: Rect, name: &str) {
    add_group(ui, ui.scope_id().with(("group", name)), rect, name, None);
}

/// Declares a list. Returns the row that it must bring into view, if any.
pub fn list(ui: &Ui, id: Id, rect: Rect, rows: usize) -> Option<usize> {
    add_group(ui, id, rect, "", Some(rows));
    with(ui.ctx(), |focus| {
        Some(focus.wanted_row.filter(|row| row.list == id)?.index)
    })
}

fn add_group(ui: &Ui, id: Id, rect: Rect, name: &str, rows: Option<usize>) {
    let group = Group {
        id,
        name: name.to_owned(),
        level: ui.layer_id().order.into(),
        rect,
        rows,
    };
    with(ui.ctx(), |focus| focus.groups.push(group));
}

/// Says which row of `list` the next stops are in.
pub fn set_row(ctx: &Context, list: Id, index: Option<usize>) {
    with(ctx, |it| it.row = index.map(|index| Row { list, index }));
}

/// Makes the menu that has just been drawn start at its top, although rows are marked.
pub fn forget_selection(ui: &Ui) {
    with(ui.ctx(), |focus| {
        let stops = focus.stops.iter_mut();
        (stops.filter(|it| it.layer == ui.layer_id())).for_each(|it| it.is_selected = false);
    });
}
