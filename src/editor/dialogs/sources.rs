//! The file browser's two menus: the built-in models, and what a lone sound file is taken for.

use egui::{Popup, Rect, Ui};

use crate::editor::widgets::{dropdown, list_row};
use crate::import::ReadAs;
use crate::preset::model_names;

const MENU_ROWS: usize = 14;
const USUAL_SIZES: [usize; 8] = [32, 64, 128, 256, 512, 1024, 2048, 4096];

/// Returns the name that is chosen.
pub fn model_menu(ui: &Ui, rect: Rect) -> Option<&'static str> {
    let menu = dropdown(ui, rect, "Built-in model", "Built-in model", false)
        .on_hover_text("Plays one of the factory's instruments, wavetables or pictures.");
    let (names, mut chosen) = (Vec::from_iter(model_names()), None);
    Popup::menu(&menu).gap(3.0).show(|ui| {
        ui.horizontal_top(|ui| {
            for column in names.chunks(MENU_ROWS) {
                ui.vertical(|ui| {
                    for &name in column {
                        if list_row(ui, 150.0, name, "", false).clicked() {
                            chosen = Some(name);
                        }
                    }
                });
            }
        });
    });
    chosen
}

pub fn read_as_menu(ui: &Ui, rect: Rect, read_as: &mut ReadAs) {
    let menu = dropdown(ui, rect, "Read as", &caption(*read_as), false)
        .on_hover_text("For a sound file that Argand takes for the wrong kind.");
    let choices = [ReadAs::Found, ReadAs::Recording, ReadAs::Cycle];
    Popup::menu(&menu).gap(3.0).show(|ui| {
        for choice in choices
            .into_iter()
            .chain(USUAL_SIZES.map(ReadAs::Wavetable))
        {
            if list_row(ui, 230.0, &caption(choice), "", choice == *read_as).clicked() {
                *read_as = choice;
            }
        }
    });
}

fn caption(read_as: ReadAs) -> String {
    match read_as {
        ReadAs::Found => "Read as what it seems".into(),
        ReadAs::Recording => "Read as a recording".into(),
        ReadAs::Cycle => "Read as one cycle".into(),
        ReadAs::Wavetable(size) => format!("Read as frames of {size}"),
    }
}
