//! Files that are dragged over the window, or dropped on it.

use std::path::PathBuf;

use egui::{Context, Rect};

use super::modal::drop_target;
use super::purpose::Purpose;
use crate::document::Side;
use crate::editor::session::Session;
use crate::loader::FileKind;

/// Returns whether files have been dropped in this frame. An instrument goes to `side`.
pub fn receive(
    ctx: &Context,
    covered: Rect,
    session: &mut Session,
    side: Side,
    is_mono: bool,
) -> bool {
    let (hovered, dropped) = ctx.input(|input| {
        let hovered = input.raw.hovered_files.first().map(|it| it.path.clone());
        let dropped = input
            .raw
            .dropped_files
            .iter()
            .map(|it| it.path().to_owned());
        (hovered, dropped.collect::<Vec<PathBuf>>())
    });
    if let Some(path) = hovered {
        let mono = if is_mono { ", in mono" } else { "" };
        let text = match path.as_deref().and_then(FileKind::by_name) {
            Some(kind) if kind.is_sound() => format!("Drop to play on {}{mono}", side.name()),
            Some(kind) => format!("Drop to load the {}", kind.name()),
            None => format!(
                "Drop recordings or a library{mono}, a wavetable, a picture, a preset or a scale"
            ),
        };
        drop_target(ctx, covered, &text);
    }
    let is_missing =
        || (side.instrument(&session.content)).is_some_and(|it| it.missing().is_some());
    let purpose = match &dropped[..] {
        [] => return false,
        // Opening the file by itself would lose the edits of its zones that the project holds.
        [path] if FileKind::by_name(path) == Some(FileKind::Instrument) && is_missing() => {
            Purpose::Find(side)
        }
        _ => Purpose::Load,
    };
    purpose.start(dropped, side, is_mono, session);
    true
}
