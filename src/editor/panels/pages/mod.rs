//! The controls under the displays, one page at a time, and the row of tabs and sources above them.

mod curve;
mod drift;
mod effects;
mod envelopes;
mod filter_curve;
mod groups;
mod learned;
mod lfo;
mod matrix;
mod pattern;
mod sources;
mod zones;

use egui::{Rect, Ui};

use super::spectrum::Selection;
use crate::editor::dialogs::Dialog;
use crate::editor::layout::{Cut, Editor, GAP, Layout, thirds};
use crate::editor::places;
use crate::editor::session::Session;
use crate::editor::theme::TEAL;
use crate::editor::widgets::Button;
use crate::engine::Snapshot;
use crate::patch::Source;
use drift::DriftPanel;
use envelopes::EnvelopePanels;
use filter_curve::FilterCurvePanel;
use groups::{arpeggio, low_panel, stack, two_rows};
use lfo::LfoPanel;
use matrix::MatrixPanel;
use pattern::PatternPanel;
use sources::SourceChips;
use zones::ZonesPage;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Page {
    #[default]
    Voice,
    Warp,
    Recording,
    Modulation,
    Arpeggio,
    Effects,
    Playing,
    Drift,
}

/// Of the controls beside a page's editor.
const SIDE_WIDTH: f32 = 288.0;

/// Each with its share of the row.
const TABS: [(Page, &str, f32); 8] = [
    (Page::Voice, "Voice", 52.0),
    (Page::Warp, "Warp", 50.0),
    (Page::Recording, "Recording", 79.0),
    (Page::Modulation, "Modulation", 85.0),
    (Page::Arpeggio, "Arpeggio", 73.0),
    (Page::Effects, "Effects", 60.0),
    (Page::Playing, "Playing", 62.0),
    (Page::Drift, "Drift", 45.0),
];

#[derive(Default)]
pub struct Pages {
    pub page: Page,
    pub drift: DriftPanel,
    envelopes: EnvelopePanels,
    filter_curve: FilterCurvePanel,
    pattern: PatternPanel,
    lfo: LfoPanel,
    matrix: MatrixPanel,
    sources: SourceChips,
    zones: ZonesPage,
}

impl Pages {
    /// Shows the page, or the editor that is `wide`. Returns the dialog that the user asks for.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        layout: &Layout,
        wide: Option<Editor>,
        session: &mut Session,
        snapshot: &Snapshot,
        selection: &mut Selection,
    ) -> Option<Dialog> {
        let (mut rect, mut dialog) = (layout.page, None);
        let ([left, centre, right], voice) = (thirds(rect), snapshot.voice.as_ref());
        match (wide, self.page) {
            (Some(Editor::Spectrum), _) => {}
            (Some(Editor::Zones), _) => {
                let table = rect.cut_bottom((0.33 * rect.height()).round(), GAP);
                dialog = self
                    .zones
                    .show(ui, [rect, table], session, snapshot, selection);
            }
            (Some(Editor::FilterCurve), _) => self.filter_curve.show(ui, rect, session, voice),
            (Some(Editor::Lfo), _) => self.lfo.show(ui, rect, session, snapshot),
            (Some(Editor::Matrix), _) => self.matrix.show(ui, rect, session),
            (Some(Editor::Arpeggio), _) => {
                low_panel(
                    ui,
                    rect.cut_bottom(112.0, GAP),
                    session,
                    &places::ARPEGGIO,
                    3,
                );
                self.pattern.show(ui, rect, session, snapshot.arpeggio_step);
            }
            (None, Page::Voice) => {
                self.envelopes.amplitude(ui, left, session, snapshot);
                stack(ui, centre, session, [&places::RATIOS, &places::NOISE]);
                stack(ui, right, session, [&places::UNISON, &places::OUTPUT]);
            }
            (None, Page::Warp) => {
                two_rows(ui, rect.cut_left(SIDE_WIDTH, GAP), session, &places::WARP);
                self.filter_curve.show(ui, rect, session, voice);
            }
            (None, Page::Recording) => {
                dialog = (self.zones).show(
                    ui,
                    [left, centre.union(right)],
                    session,
                    snapshot,
                    selection,
                );
            }
            (None, Page::Modulation) => {
                let [envelope, lfo, matrix] = rect.columns([288.0, 404.0, 548.0], GAP);
                self.envelopes.modulating(ui, envelope, session, snapshot);
                self.lfo.show(ui, lfo, session, snapshot);
                self.matrix.show(ui, matrix, session);
            }
            (None, Page::Arpeggio) => {
                arpeggio(ui, rect.cut_left(SIDE_WIDTH, GAP), session);
                self.pattern.show(ui, rect, session, snapshot.arpeggio_step);
            }
            (None, Page::Effects) => effects::effects(ui, rect, session),
            (None, Page::Playing) => {
                stack(ui, left, session, [&places::VOICES, &places::CONTROLLER]);
                two_rows(ui, centre, session, &places::EXPRESSION);
                learned::learned(ui, right, session);
            }
            (None, Page::Drift) => self.drift.show(ui, rect, session),
        }
        // After the page, so that a value that is being typed on it is taken before it goes.
        self.tabs(ui, layout.tabs[0], session);
        if let Some(source) = self.sources.show(ui, layout.tabs[1], session) {
            self.reveal(source, session);
            ui.ctx().request_repaint();
        }
        dialog
    }

    fn tabs(&mut self, ui: &Ui, rect: Rect, session: &mut Session) {
        let cells = rect.columns(TABS.map(|tab| tab.2), 2.0);
        for (cell, (page, caption, _)) in cells.into_iter().zip(TABS) {
            let name = format!("{caption} page");
            let lit = (page == self.page && session.wide.is_none()).then_some(TEAL);
            let tab = Button::new(&name).caption(caption).large();
            if tab.tab(lit, session).show(ui, cell) {
                (self.page, session.wide) = (page, None);
            }
        }
    }

    /// Shows a source's own controls, if it has any.
    fn reveal(&mut self, source: Source, session: &mut Session) {
        if let Some(index) = Source::LFOS.iter().position(|&lfo| lfo == source) {
            (self.page, self.lfo.shown) = (Page::Modulation, index);
            session.wide.take_if(|it| *it != Editor::Lfo);
        } else if let Some(index) = Source::ENVELOPES.iter().position(|&it| it == source) {
            (self.page, self.envelopes.shown, session.wide) = (Page::Modulation, index, None);
        }
    }
}
