//! The sources of modulation, always in view so that they can be dragged onto any page.

use egui::{Align2, Popup, PopupCloseBehavior, Rect, Ui, vec2};

use crate::editor::edits::routing::source_name;
use crate::editor::layout::Cut;
use crate::editor::session::Session;
use crate::editor::theme::{FAINT, SMALL};
use crate::editor::widgets::{chip, dropdown, paint, picker};
use crate::patch::Source;

const CHIPS: [(Source, &str); 11] = [
    (Source::ModEnvelope, "Mod Env"),
    (Source::Envelope3, "Env 3"),
    (Source::Lfo1, "LFO 1"),
    (Source::Lfo2, "LFO 2"),
    (Source::Lfo3, "LFO 3"),
    (Source::Lfo4, "LFO 4"),
    (Source::Random, "Random"),
    (Source::Velocity, "Velocity"),
    (Source::Key, "Key"),
    (Source::ModWheel, "Wheel"),
    (Source::Pressure, "Pressure"),
];

pub struct SourceChips {
    /// The last chip, which can be any source.
    spare: Source,
}

impl Default for SourceChips {
    fn default() -> Self {
        Self {
            spare: Source::Brightness,
        }
    }
}

impl SourceChips {
    /// Returns the source that was clicked.
    pub fn show(&mut self, ui: &Ui, rect: Rect, session: &mut Session) -> Option<Source> {
        let mut rect = rect.shrink2(vec2(0.0, 2.0));
        let more = dropdown(ui, rect.cut_right(22.0, 4.0), "More sources", "", true);
        let menu = Popup::menu(&more).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        menu.gap(3.0).show(|ui| {
            self.spare = picker::source(ui, &session.content, &[self.spare]).unwrap_or(self.spare);
        });
        let spare = source_name(&session.content, self.spare);
        let has_chip =
            matches!(self.spare, Source::Macro(_)) || CHIPS.iter().any(|it| it.0 == self.spare);
        let spare = (!has_chip).then_some((self.spare, spare.as_str()));
        let mut clicked = None;
        for (source, caption) in CHIPS.into_iter().chain(spare).rev() {
            let width = paint::width(ui.painter(), caption, SMALL).ceil().min(96.0) + 14.0;
            let help = format!("{source}: drag this onto a knob.");
            let response = chip(ui, rect.cut_right(width, 3.0), session, source, caption);
            clicked = response
                .on_hover_text(help)
                .clicked()
                .then_some(source)
                .or(clicked);
        }
        rect.max.x -= 4.0;
        if rect.width() > 50.0 {
            paint::text(
                ui.painter(),
                rect,
                Align2::RIGHT_CENTER,
                "Sources",
                SMALL,
                FAINT,
            );
        }
        clicked
    }
}
