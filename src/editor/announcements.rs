//! What a screen reader says without being asked: errors, results, progress and the preset's name.

use egui::Context;

use super::focus::announce;
use super::session::{Notice, Session};

/// Progress is spoken this many times in a job.
const PROGRESS_STEPS: f32 = 4.0;

pub fn announce_state(ctx: &Context, session: &Session) {
    let say = |text: &str| announce(ctx, text, 0, false);
    if !session.preset.name.is_empty() {
        say(&format!("Preset: {}", session.preset.name));
    }
    match (&session.notice, &session.last_import) {
        (Some(Notice::Error(error)), _) => announce(ctx, error, 0, true),
        (Some(Notice::Done(text)), _) => say(text),
        (Some(Notice::Imported), Some(import)) => say(&import.one_line()),
        _ => {}
    }
    if let Some(param) = session.learning {
        say(&format!(
            "Move the control that is to play {}.",
            param.name()
        ));
    }
    if let Some((activity, side, fraction)) = session.loader.progress() {
        let percent = (fraction * PROGRESS_STEPS).floor() * 100.0 / PROGRESS_STEPS;
        say(&format!("{activity} for {}: {percent} %", side.name()));
    }
}
