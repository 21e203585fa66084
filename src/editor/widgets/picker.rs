//! The menus of sources and destinations. Each closes itself once something is chosen.

use egui::{Align2, Ui, vec2};

use super::{Button, list_row, paint};
use crate::editor::edits::routing::source_name;
use crate::editor::theme::{FAINT, SMALL, TEAL};
use crate::patch::{AMOUNTS, Content, Destination, Route, Section, Source};

const COLUMN_WIDTH: f32 = 124.0;
pub const SOURCES_WIDTH: f32 = 3.0 * COLUMN_WIDTH + 8.0;
const MAX_ROWS: usize = 26;
const CONTROLLERS_IN_A_ROW: u8 = 12;

pub fn title(ui: &mut Ui, width: f32, text: &str) {
    let rect = ui
        .allocate_space(vec2(width, 22.0))
        .1
        .shrink2(vec2(8.0, 2.0));
    paint::text(ui.painter(), rect, Align2::LEFT_BOTTOM, text, SMALL, FAINT);
}

/// Shows items in columns, and returns the one that is clicked. An item is (value, name, column
/// title).
fn columns<T: Copy + PartialEq>(
    ui: &mut Ui,
    width: f32,
    titles: &[&str],
    items: &[(T, String, &str)],
    marked: &[T],
) -> Option<T> {
    let mut picked = None;
    ui.horizontal_top(|ui| {
        for heading in titles {
            let listed: Vec<_> = items.iter().filter(|item| item.2 == *heading).collect();
            for column in listed.chunks(MAX_ROWS) {
                ui.vertical(|ui| {
                    title(ui, width, heading);
                    for (item, name, _) in column {
                        if list_row(ui, width, name, "", marked.contains(item)).clicked() {
                            picked = Some(*item);
                        }
                    }
                });
            }
        }
    });
    picked
}

/// Offers every source but `Off`. The 120 controllers are on a second page of the menu.
pub fn source(ui: &mut Ui, content: &Content, marked: &[Source]) -> Option<Source> {
    const TITLES: [&str; 3] = ["Envelopes, LFOs", "Playing", "Macros"];
    let item = |source: Source| {
        let column = match source {
            Source::Off | Source::Controller(_) => return None,
            Source::ModEnvelope | Source::Envelope3 | Source::Random => 0,
            Source::Macro(_) => 2,
            _ => usize::from(!Source::LFOS.contains(&source)),
        };
        Some((source, source_name(content, source), TITLES[column]))
    };
    let mut items: Vec<_> = Source::every().filter_map(item).collect();
    items.sort_by_key(|item| (item.0 == Source::Random, Source::LFOS.contains(&item.0)));

    // The pass in which the controllers were last shown, so that the menu reopens without them.
    let (id, pass) = (
        ui.scope_id().with("controllers"),
        ui.ctx().cumulative_pass_nr(),
    );
    let mut shows_controllers = ui
        .data(|data| data.get_temp(id))
        .is_some_and(|it: u64| it + 1 >= pass);
    let picked = if shows_controllers {
        controllers(ui, marked)
    } else {
        let picked = columns(ui, COLUMN_WIDTH, &TITLES, &items, marked);
        let is_marked = marked.iter().any(|it| matches!(it, Source::Controller(_)));
        let row = list_row(
            ui,
            SOURCES_WIDTH,
            "Another controller",
            "CC 0 to CC 119",
            is_marked,
        );
        shows_controllers = row.clicked();
        picked
    };
    if shows_controllers {
        ui.data_mut(|data| data.insert_temp(id, pass));
    }
    picked.inspect(|_| ui.close())
}

fn controllers(ui: &mut Ui, marked: &[Source]) -> Option<Source> {
    title(ui, SOURCES_WIDTH, "MIDI controller");
    let rows = f32::from(Source::CONTROLLERS / CONTROLLERS_IN_A_ROW);
    let cell = vec2(SOURCES_WIDTH / f32::from(CONTROLLERS_IN_A_ROW), 23.4);
    let corner = ui.allocate_space(vec2(SOURCES_WIDTH, rows * cell.y)).1.min;
    let mut picked = None;
    for number in 0..Source::CONTROLLERS {
        let place = [number % CONTROLLERS_IN_A_ROW, number / CONTROLLERS_IN_A_ROW].map(f32::from);
        let rect = egui::Rect::from_min_size(corner + cell * egui::Vec2::from(place), cell);
        let (source, name) = (Source::controller(number), format!("CC {number}"));
        let button = Button::new(&name).caption(&name[3..]);
        if (button.lit(marked.contains(&source).then_some(TEAL))).show(ui, rect.shrink(1.0)) {
            picked = Some(source);
        }
    }
    picked
}

/// Offers every destination, but the amounts of empty slots.
pub fn destination(ui: &mut Ui, routes: &[Route], marked: Destination) -> Option<Destination> {
    const TITLES: [&str; 7] = [
        "Voice",
        "Spectrum",
        "Filter",
        "Envelopes",
        "LFOs and macros",
        "Effects",
        "Matrix",
    ];
    let item = |destination: Destination| {
        use Section::*;
        let param = destination.param();
        let slot = AMOUNTS.iter().position(|&amount| Some(amount) == param);
        let column = match param.map(|param| param.declaration().section) {
            _ if slot.is_some_and(|slot| routes[slot] == Route::default()) => return None,
            None | Some(Oscillator | Unison | Output | Playing | Controller) => 0,
            Some(Spectrum | Ratios | Recording | Noise) => 1,
            Some(Filter) => 2,
            Some(Envelope | ModEnvelope | Envelope3) => 3,
            Some(Lfo | MoreLfos | Macros) => 4,
            Some(Chorus | Delay | Reverb) => 5,
            Some(Warp) => 1,
            Some(Sympathy | Drive | Arpeggio) => 5,
            Some(Matrix | LaterSlots) => 6,
        };
        Some((destination, destination.to_string(), TITLES[column]))
    };
    let items: Vec<_> = Destination::every().filter_map(item).collect();
    columns(ui, 150.0, &TITLES, &items, &[marked]).inspect(|_| ui.close())
}
