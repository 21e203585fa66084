//! The controls under the displays, one page at a time, and the row of tabs and sources above them.

mod curve;
mod drift;
mod effects;
mod envelopes;
mod learned;
mod lfo;
mod matrix;
mod sources;
mod zones;

use egui::{Rect, Ui, vec2};

use super::spectrum::Selection;
use crate::editor::dialogs::Dialog;
use crate::editor::layout::{Cut, GAP, Layout, thirds};
use crate::editor::places::{self, Group};
use crate::editor::session::Session;
use crate::editor::theme::{LABEL, PANEL, PANEL_CORNER, TEAL};
use crate::editor::widgets::{Button, field, knobs, paint};
use crate::engine::Snapshot;
use crate::patch::Source;
use drift::DriftPanel;
use lfo::LfoPanel;
use matrix::MatrixPanel;
use sources::SourceChips;
use zones::ZonesPage;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Page {
    #[default]
    Voice,
    Recording,
    Modulation,
    Effects,
    Playing,
    Drift,
}

/// Each with its share of the row.
const TABS: [(Page, &str, f32); 6] = [
    (Page::Voice, "Voice", 62.0),
    (Page::Recording, "Recording", 86.0),
    (Page::Modulation, "Modulation", 90.0),
    (Page::Effects, "Effects", 68.0),
    (Page::Playing, "Playing", 70.0),
    (Page::Drift, "Drift", 56.0),
];

#[derive(Default)]
pub struct Pages {
    pub page: Page,
    pub drift: DriftPanel,
    /// Which of the two modulation envelopes is shown.
    envelope: usize,
    lfo: LfoPanel,
    matrix: MatrixPanel,
    sources: SourceChips,
    zones: ZonesPage,
}

impl Pages {
    /// Returns the dialog that the user asks for.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        layout: &Layout,
        session: &mut Session,
        snapshot: &Snapshot,
        selection: &mut Selection,
    ) -> Option<Dialog> {
        let (rect, mut dialog) = (layout.page, None);
        let [left, centre, right] = thirds(rect);
        match self.page {
            Page::Voice => {
                envelopes::amplitude(ui, left, session, snapshot);
                stack(ui, centre, session, [&places::RATIOS, &places::NOISE]);
                stack(ui, right, session, [&places::UNISON, &places::OUTPUT]);
            }
            Page::Recording => {
                dialog = self
                    .zones
                    .show(ui, [left, centre.union(right)], session, selection);
            }
            Page::Modulation => {
                let [envelope, lfo, matrix] = rect.columns([288.0, 404.0, 548.0], GAP);
                envelopes::modulating(ui, envelope, session, snapshot, &mut self.envelope);
                self.lfo.show(ui, lfo, session, snapshot);
                self.matrix.show(ui, matrix, session);
            }
            Page::Effects => effects::effects(ui, rect, session),
            Page::Playing => {
                stack(ui, left, session, [&places::VOICES, &places::CONTROLLER]);
                learned::learned(ui, centre.union(right), session);
            }
            Page::Drift => self.drift.show(ui, rect, session),
        }
        // After the page, so that a value that is being typed on it is taken before it goes.
        self.tabs(ui, layout.tabs[0], session);
        if let Some(source) = self.sources.show(ui, layout.tabs[1], session) {
            self.reveal(source);
            ui.ctx().request_repaint();
        }
        dialog
    }

    fn tabs(&mut self, ui: &Ui, rect: Rect, session: &Session) {
        let cells = rect.columns(TABS.map(|tab| tab.2), 3.0);
        for (cell, (page, caption, _)) in cells.into_iter().zip(TABS) {
            let name = format!("{caption} page");
            let tab = Button::new(&name).caption(caption).large();
            if tab
                .tab((page == self.page).then_some(TEAL), session)
                .show(ui, cell)
            {
                self.page = page;
            }
        }
    }

    /// Shows a source's own controls, if it has any.
    fn reveal(&mut self, source: Source) {
        if let Some(index) = Source::LFOS.iter().position(|&lfo| lfo == source) {
            (self.page, self.lfo.shown) = (Page::Modulation, index);
        } else if let Some(index) = Source::ENVELOPES.iter().position(|&it| it == source) {
            (self.page, self.envelope) = (Page::Modulation, index);
        }
    }
}

/// Two low panels, each with its title and menus at the left of its knobs.
fn stack(ui: &mut Ui, rect: Rect, session: &mut Session, groups: [&Group; 2]) {
    let most = groups
        .iter()
        .map(|group| group.knobs.len())
        .fold(3, usize::max);
    for (rect, group) in rect.rows::<2>(GAP).into_iter().zip(groups) {
        ui.painter().rect_filled(rect, PANEL_CORNER, PANEL);
        let mut body = rect.shrink2(vec2(8.0, 7.0));
        let mut side = body.cut_left((0.295 * rect.width()).round(), 6.0);
        let title = side.cut_top(20.0, 6.0).shrink(2.0);
        paint::heading(ui.painter(), title, group.title, 10.5, LABEL);
        for &param in group.fields {
            field(ui, side.cut_top(20.0, 5.0), session, param);
        }
        // The knobs of both panels line up in columns.
        let width = body.width() * group.knobs.len() as f32 / most as f32;
        knobs(ui, body.cut_left(width, 0.0), session, group.knobs);
    }
}
