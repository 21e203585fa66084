//! What the matrix does to a control, and the edits of its slots.

use egui::Rangef;

use crate::editor::session::Session;
use crate::patch::{AMOUNTS, Content, Destination, MACROS, Param, Route, Source};

const FULL: &str = "Every slot that could hold this is in use. Remove one on the Modulation page.";

pub fn is_modulated(routes: &[Route], param: Param) -> bool {
    (routes.iter()).any(|route| route.is_on() && route.destination == Destination::Param(param))
}

/// Whether a slot that is on has it as its source or its via.
pub fn is_used(routes: &[Route], source: Source) -> bool {
    (routes.iter()).any(|route| route.is_on() && [route.source, route.via].contains(&source))
}

/// A macro's index, and the source that it is.
pub fn macro_of(param: Param) -> Option<(usize, Source)> {
    let index = MACROS.iter().position(|&it| it == param)?;
    Some((index, Source::Macro(index as u8)))
}

/// The destination that a source gets when it is dropped on the control of `param`.
pub fn destination_of(param: Param) -> Option<Destination> {
    match param {
        Param::Transpose => Some(Destination::Pitch),
        _ => param.is_continuous().then_some(Destination::Param(param)),
    }
}

/// The slots that move a control.
pub fn slots_of(session: &Session, param: Param) -> Vec<usize> {
    let moves = |route: Route| route.is_on() && Some(route.destination) == destination_of(param);
    (0..AMOUNTS.len())
        .filter(|&slot| moves(session.routes[slot]))
        .collect()
}

/// The slot whose depth a control's arc sets: that of the source last touched, or else the last.
pub fn active_slot(session: &Session, param: Param) -> Option<usize> {
    let slots = slots_of(session, param).into_iter();
    slots.max_by_key(|&slot| session.routes[slot].source == session.source)
}

/// How far a slot moves the control's position when its source is lowest, and when it is highest.
pub fn offsets(session: &Session, param: Param, slot: usize) -> [f32; 2] {
    // Pitch moves by 24 of the 96 semitones that Transpose spans.
    let scale = if param == Param::Transpose { 0.25 } else { 1.0 };
    let amount = scale * session.patch.value(AMOUNTS[slot]) as f32;
    let Route { source, via, .. } = session.routes[slot];
    let is_bipolar = source.is_bipolar() || via.is_bipolar();
    [if is_bipolar { -amount } else { 0.0 }, amount]
}

/// The positions that the matrix can move a control through.
pub fn range(session: &Session, param: Param) -> Rangef {
    let mut range = Rangef::point(session.patch.position(param));
    for slot in slots_of(session, param) {
        let [low, high] = offsets(session, param, slot);
        range.min += low.min(high);
        range.max += low.max(high);
    }
    Rangef::new(range.min.max(0.0), range.max.min(1.0))
}

/// The amount of a new route, chosen so that it is audible at once.
fn first_amount(session: &Session, destination: Destination) -> f64 {
    match destination.param() {
        // About a semitone.
        Some(Param::Frequency) => 0.01,
        Some(param) if session.patch.position(param) > 0.85 => -0.25,
        _ => 0.25,
    }
}

/// Lets `source` move a control, unless it does so already.
pub fn connect(session: &mut Session, source: Source, param: Param) {
    let Some(destination) = destination_of(param) else {
        return session.show_error(format!(
            "{} moves in steps, so it cannot be modulated.",
            param.name()
        ));
    };
    session.source = source;
    let slots = slots_of(session, param);
    if slots
        .iter()
        .any(|&slot| session.routes[slot].source == source)
    {
        return;
    }
    let route = Route {
        source,
        via: Source::Off,
        destination,
    };
    let amount = first_amount(session, destination);
    let slot = session.edit(|patch, document| route.add(amount, patch, &mut document.content));
    if slot.is_none() {
        session.show_error(FULL);
    }
}

/// Replaces a slot's route, and returns the slot that now has it.
pub fn put(session: &mut Session, slot: usize, route: Route) -> usize {
    let is_new = route.is_on() && !session.routes[slot].is_on();
    let amount = first_amount(session, route.destination);
    let placed = session.edit(|patch, document| {
        let placed = route.put(slot, patch, &mut document.content)?;
        if is_new && patch.value(AMOUNTS[placed]) == 0.0 {
            patch.set_value(AMOUNTS[placed], amount);
        }
        Some(placed)
    });
    if placed.is_none() {
        session.show_error(FULL);
    }
    placed.unwrap_or(slot)
}

/// Frees a slot, and those that only moved its amount.
pub fn remove(session: &mut Session, slot: usize) {
    session.edit(|patch, document| {
        let (content, mut to_remove) = (&mut document.content, vec![slot]);
        while let Some(slot) = to_remove.pop() {
            Route::remove(slot, patch, content);
            let routes = Route::all(patch, content);
            let moves_it = |it: &usize| routes[*it].destination.param() == Some(AMOUNTS[slot]);
            to_remove.extend((0..routes.len()).filter(moves_it));
        }
    });
}

/// The source's name, or a macro's label if it has one.
pub fn source_name(content: &Content, source: Source) -> String {
    match source {
        Source::Macro(index) if !content.macro_labels[usize::from(index)].is_empty() => {
            content.macro_labels[usize::from(index)].clone()
        }
        _ => source.to_string(),
    }
}
