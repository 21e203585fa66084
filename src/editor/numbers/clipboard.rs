//! Copying and pasting drawings, as text under a line that names their kind.

use std::sync::{Mutex, PoisonError};

use egui::{Context, Event};

use super::Drawing;
use crate::editor::session::{Notice, Session};

/// What any instance in this process copied last. On X11 the clipboard empties when the window that
/// filled it closes, and many hosts show one plugin's window at a time.
static LAST_COPY: Mutex<String> = Mutex::new(String::new());

/// A paste that waits for the system's clipboard, which comes with the next frame.
pub struct Paste {
    onto: Drawing,
    frame: u64,
}

pub fn copy(ctx: &Context, session: &mut Session, drawing: Drawing) {
    let (kind, lines) = (
        drawing.kind(),
        drawing.write(&session.patch, &session.content),
    );
    let text = format!("Argand {kind}\n{lines}\n");
    (LAST_COPY.lock().unwrap_or_else(PoisonError::into_inner)).clone_from(&text);
    ctx.copy_text(text);
    session.notice = Some(Notice::Done(format!("Copied the {kind}.")));
}

pub fn start_paste(ctx: &Context, session: &mut Session, onto: Drawing) {
    let frame = ctx.cumulative_frame_nr();
    session.paste = Some(Paste { onto, frame });
    ctx.request_repaint();
}

/// Call it before any text field is shown, which would take the clipboard's text.
pub fn finish_paste(ctx: &Context, session: &mut Session) {
    let frame = ctx.cumulative_frame_nr();
    let Some(Paste { onto, .. }) = session.paste.take_if(|it| it.frame < frame) else {
        return;
    };
    let pasted = ctx.input_mut(|input| {
        let is_paste = |it: &mut Event| matches!(it, Event::Paste(_));
        input.events.extract_if(.., is_paste).last()
    });
    let text = match pasted {
        Some(Event::Paste(text)) if kind_and_lines(&text).is_some() => text,
        _ => (LAST_COPY.lock().unwrap_or_else(PoisonError::into_inner)).clone(),
    };
    let wanted = onto.kind();
    let outcome = match kind_and_lines(&text) {
        Some((kind, lines)) if kind == wanted => {
            session.edit(|patch, document| onto.read(lines, patch, &mut document.content))
        }
        Some((kind, _)) => Err(format!("The {kind} that was copied is no {wanted}.")),
        None => Err(format!("No {wanted} has been copied.")),
    };
    session.notice = Some(match outcome {
        Ok(()) => Notice::Done(format!("Pasted the {wanted}.")),
        Err(cause) => Notice::Error(format!("Not pasted. {cause}")),
    });
}

/// The lines start with the end of the first, so that an error counts them as the text does.
pub fn kind_and_lines(text: &str) -> Option<(&'static str, &str)> {
    let text = text.trim_start_matches('\u{feff}').trim_start();
    let (first, lines) = text.split_at(text.find(['\r', '\n'])?);
    let named = first.trim_end().strip_prefix("Argand ")?;
    Some((Drawing::KINDS.into_iter().find(|it| *it == named)?, lines))
}
