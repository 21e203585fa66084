//! Text of any length: all that the last import has reported, or the status line in full.

use egui::{Rect, RichText, ScrollArea, Ui, UiBuilder};

use crate::editor::session::LastImport;
use crate::editor::theme::{AMBER, LABEL, TEXT, strong};
use crate::editor::widgets::paint;

pub fn show(ui: &mut Ui, rect: Rect, import: &LastImport) {
    scrolling(ui, rect, |ui| {
        ui.label(
            RichText::new(&import.summary)
                .font(strong(13.0))
                .color(TEXT),
        );
        for (lines, colour) in [(&import.warnings, AMBER), (&import.findings, LABEL)] {
            for line in lines {
                ui.label(RichText::new(line).color(colour));
            }
        }
    });
}

pub fn text(ui: &mut Ui, rect: Rect, text: &str) {
    scrolling(ui, rect, |ui| _ = ui.label(text));
}

fn scrolling(ui: &mut Ui, rect: Rect, contents: impl FnOnce(&mut Ui)) {
    paint::inset(ui, rect);
    let mut ui = ui.new_child(
        UiBuilder::new()
            .id_salt("details")
            .max_rect(rect.shrink(12.0)),
    );
    ui.spacing_mut().item_spacing.y = 8.0;
    ScrollArea::vertical()
        .auto_shrink(false)
        .show(&mut ui, contents);
}
