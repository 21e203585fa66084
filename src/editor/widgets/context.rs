//! The menu that a right click or Shift+Enter opens on any control.

use egui::accesskit::Action;
use egui::{Align2, Id, Popup, PopupCloseBehavior, Response, Role, Sense, Ui, vec2};

use super::adjust::adjust;
use super::control::set_typed;
use super::slider::{number_of, paint_slider};
use super::{Button, Icon, describe, list_row, paint, picker, sense, text_entry};
use crate::editor::amounts;
use crate::editor::edits::routing;
use crate::editor::focus;
use crate::editor::layout::Cut;
use crate::editor::session::Session;
use crate::editor::theme::{BODY, TEXT};
use crate::patch::{AMOUNTS, Param, Source};

pub fn label_field(param: Param) -> Id {
    Id::unique(("label", param))
}

pub fn value_field(param: Param) -> Id {
    Id::unique(("value", param))
}

/// A context menu, at the pointer or, if a key has opened it, at the control.
fn context_popup(response: &Response) -> Popup<'static> {
    let (ctx, id) = (&response.ctx, response.id.with("context"));
    ctx.accesskit_node_builder(response.id, |node| node.add_action(Action::ShowContextMenu));
    if ctx.input(|it| it.has_accesskit_action_request(response.id, Action::ShowContextMenu)) {
        Popup::open_id(ctx, id);
    }
    let popup = Popup::context_menu(response).id(id);
    if response.secondary_clicked() || Popup::position_of_id(ctx, id).is_some() {
        popup
    } else {
        popup.anchor(response)
    }
}

pub fn menu(response: &Response, session: &mut Session, param: Param) {
    let popup = context_popup(response).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    popup.show(|ui| {
        let can_modulate = routing::destination_of(param).is_some();
        let width = if can_modulate {
            picker::SOURCES_WIDTH
        } else {
            200.0
        };
        picker::title(ui, width, param.name());
        commands(ui, width, session, param);
        if !can_modulate {
            return;
        }
        let slots = routing::slots_of(session, param);
        let used: Vec<Source> = slots
            .iter()
            .map(|&slot| session.routes[slot].source)
            .collect();
        if !slots.is_empty() {
            picker::title(ui, width, "Modulated by");
        }
        for slot in slots {
            ui.push_id(slot, |ui| slot_row(ui, width, session, slot));
        }
        if let Some(source) = picker::source(ui, &session.content, &used) {
            routing::connect(session, source, param);
        }
        focus::forget_selection(ui);
    });
}

fn commands(ui: &mut Ui, width: f32, session: &mut Session, param: Param) {
    let ctx = ui.ctx().clone();
    let mut command = |name: &str, note: &str| {
        let is_chosen = list_row(ui, width, name, note, false).clicked();
        if is_chosen {
            ui.close();
        }
        is_chosen
    };
    if command("Type a value", "") {
        text_entry::start(&ctx, value_field(param));
    }
    if command("Reset", &param.display(param.default_position())) {
        session.set(param, param.default_position());
    }
    if routing::macro_of(param).is_some() && command("Name this macro", "") {
        text_entry::start(&ctx, label_field(param));
    }
    if command("MIDI learn", "") {
        (session.learning, session.notice) = (Some(param), None);
    }
    if let Some(controller) = session.learned.controller_of(param)
        && command(&format!("Forget CC {controller}"), "")
    {
        session.edit(|_, document| document.learned.forget(param));
    }
}

/// A source of the control, with its depth and a way to remove it.
fn slot_row(ui: &mut Ui, width: f32, session: &mut Session, slot: usize) {
    let (route, amount) = (session.routes[slot], AMOUNTS[slot]);
    let mut name = routing::source_name(&session.content, route.source);
    if route.via != Source::Off {
        name += &format!(" via {}", routing::source_name(&session.content, route.via));
    }
    let mut rect = ui
        .allocate_space(vec2(width, 24.0))
        .1
        .shrink2(vec2(8.0, 1.0));
    let corner = rect.cut_right(24.0, 4.0);
    let (place, label) = (rect.cut_right(150.0, 8.0), format!("{name} depth"));
    let depth = sense(ui, place, Role::Slider, &label, Sense::CLICK | Sense::DRAG);
    let shown = amounts::shown(session, amount);
    describe(&depth, &shown);
    paint_slider(ui, &depth, session, amount);
    adjust(&depth, session, amount);
    let typed = depth.id.with("typed");
    if depth.double_clicked() {
        text_entry::cancel(ui.ctx(), typed);
    } else if depth.clicked() {
        text_entry::start(ui.ctx(), typed);
    }
    let field = format!("{label} value");
    if let Some(text) = text_entry::in_place(ui, typed, number_of(place), &field, &shown) {
        set_typed(session, amount, &text);
    }
    if depth.dragged() {
        session.source = route.source;
    }
    paint::text(ui.painter(), rect, Align2::LEFT_CENTER, &name, BODY, TEXT);
    // Last, so that the arrows reach the depth first.
    let remove = format!("Remove {name}");
    if Button::icon(&remove, Icon::Close).show(ui, corner) {
        routing::remove(session, slot);
    }
}
