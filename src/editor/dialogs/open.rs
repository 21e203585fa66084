//! Choosing recordings, a preset or a scale from the disk.

use std::mem;
use std::path::PathBuf;

use egui::{Align2, Rect, Ui};

use super::files::FileBrowser;
use super::modal::footer;
use crate::document::Side;
use crate::editor::layout::{Cut, GAP};
use crate::editor::session::Session;
use crate::editor::theme::{LABEL, SMALL, TEAL};
use crate::editor::widgets::{Button, paint};
use crate::loader::FileKind;

const KINDS: [FileKind; 4] = [
    FileKind::Recording,
    FileKind::Preset,
    FileKind::Scale,
    FileKind::Mapping,
];
const HELP: &str = "Click one recording, or up to 32 to make one instrument of them. \
                    A preset or a scale loads as you click it.";

pub struct OpenDialog(FileBrowser);

impl OpenDialog {
    pub fn new(home: PathBuf) -> Self {
        Self(FileBrowser::new(home))
    }

    pub fn prepare(&mut self) {
        self.0.marked.clear();
        self.0.refresh();
    }

    /// Returns the files to open, once they are chosen.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        session: &mut Session,
        side: &mut Side,
    ) -> Option<Vec<PathBuf>> {
        let is_confirmed = self.buttons(ui, rect.cut_bottom(28.0, 4.0), side);
        footer(ui, rect.cut_bottom(28.0, 4.0), "Open status", HELP, session);
        let pick = self.0.show(ui, rect, &KINDS, session);
        let marked = &mut self.0.marked;
        if let Some(pick) = pick {
            if pick.is_final || FileKind::by_name(&pick.path) != Some(FileKind::Recording) {
                return Some(vec![pick.path]);
            }
            match marked.iter().position(|path| *path == pick.path) {
                Some(index) => _ = marked.remove(index),
                None => marked.push(pick.path),
            }
        }
        (is_confirmed || self.0.is_entered && !marked.is_empty()).then(|| mem::take(marked))
    }

    /// Returns whether the marked recordings are to be analysed.
    fn buttons(&mut self, ui: &Ui, mut rect: Rect, side: &mut Side) -> bool {
        let recordings = self
            .0
            .found()
            .filter(|item| item.kind == FileKind::Recording);
        let recordings: Vec<_> = recordings.map(|item| item.path.clone()).collect();
        let marked = &mut self.0.marked;
        let all = Button::new("Select all").enabled(!recordings.is_empty());
        if all.show(ui, rect.cut_left(76.0, 4.0)) {
            *marked = recordings;
        }
        if (Button::new("Select none").enabled(!marked.is_empty()))
            .show(ui, rect.cut_left(88.0, 4.0))
        {
            marked.clear();
        }
        let caption = match marked.len() {
            0 => "Analyse".to_owned(),
            1 => "Analyse 1 recording".to_owned(),
            count => format!("Analyse {count} recordings"),
        };
        let analyse = Button::new("Analyse").caption(&caption).lit(Some(TEAL));
        let is_confirmed =
            (analyse.enabled(!marked.is_empty())).show(ui, rect.cut_right(160.0, 2.0 * GAP));
        for choice in [Side::B, Side::A] {
            let name = format!("Onto {}", choice.name());
            let button = Button::new(&name)
                .caption(choice.name())
                .lit((choice == *side).then_some(TEAL));
            if button.show(ui, rect.cut_right(32.0, 4.0)) {
                *side = choice;
            }
        }
        rect.max.x -= 4.0;
        paint::text(
            ui.painter(),
            rect,
            Align2::RIGHT_CENTER,
            "Onto",
            SMALL,
            LABEL,
        );
        is_confirmed
    }
}
