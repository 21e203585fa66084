//! Choosing files from the disk: to open them, or to edit an instrument with them.

use std::mem;
use std::path::PathBuf;

use egui::{Align2, Rect, Ui};

use super::files::FileBrowser;
use super::modal::footer;
use super::purpose::Purpose;
use super::sources::{model_menu, read_as_menu};
use crate::document::Side;
use crate::editor::layout::{Cut, GAP};
use crate::editor::session::Session;
use crate::editor::theme::{LABEL, SMALL, TEAL};
use crate::editor::widgets::{Button, paint};
use crate::import::ReadAs;
use crate::loader::{FileKind, InstrumentEdit, Job, OpenFiles};

pub struct OpenDialog {
    files: FileBrowser,
    read_as: ReadAs,
}

/// The switch that makes every later import mono.
pub fn mono_switch(ui: &Ui, rect: Rect, is_mono: &mut bool) {
    let switch = Button::new("Import in mono")
        .caption("Mono")
        .help("Mixes stereo files to mono, which is quicker and smaller. It also applies to dropped files.")
        .lit(is_mono.then_some(TEAL));
    *is_mono ^= switch.show(ui, rect);
}

impl OpenDialog {
    pub fn new(home: PathBuf) -> Self {
        Self {
            files: FileBrowser::new(home),
            read_as: ReadAs::Found,
        }
    }

    pub fn prepare(&mut self) {
        self.files.marked.clear();
        self.files.refresh();
        self.read_as = ReadAs::Found;
    }

    /// Returns whether the user has chosen, and the job has been started.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        session: &mut Session,
        purpose: Purpose,
        side: &mut Side,
        is_mono: &mut bool,
    ) -> bool {
        let mut row = rect.cut_bottom(28.0, 4.0);
        footer(
            ui,
            rect.cut_bottom(28.0, 4.0),
            "Open status",
            purpose.help(),
            session,
        );
        let (mut chosen, mut model) = (None, None);
        match purpose {
            Purpose::Load => {
                chosen = self.selection_buttons(ui, &mut row);
                chosen = self
                    .folder_button(ui, row.cut_left(92.0, GAP), "Whole folder")
                    .or(chosen);
                mono_switch(ui, row.cut_right(52.0, 2.0 * GAP), is_mono);
                side_buttons(ui, row, side);
                let mut menus = rect.cut_bottom(24.0, GAP);
                model = model_menu(ui, menus.cut_left(168.0, 0.0));
                read_as_menu(ui, menus.cut_right(180.0, 0.0), &mut self.read_as);
            }
            Purpose::Add(_) => {
                chosen = self.selection_buttons(ui, &mut row);
                mono_switch(ui, row.cut_right(52.0, GAP), is_mono);
            }
            Purpose::Replace(..) => mono_switch(ui, row.cut_right(52.0, GAP), is_mono),
            Purpose::Find(side) => {
                chosen = self.folder_button(ui, row.cut_right(130.0, 4.0), "Search this folder");
                let rebuild = row.cut_right(160.0, 0.0);
                if let Some(folder) = self.folder_button(ui, rebuild, "Rebuild from this folder") {
                    session.start_edit(side, InstrumentEdit::Rebuild(folder));
                    return true;
                }
            }
        }
        let chosen = self.browse(ui, rect, session, purpose).or(chosen);
        if purpose == Purpose::Load && (chosen.is_some() || model.is_some()) {
            session.start(Job::Open(OpenFiles {
                paths: chosen.unwrap_or_default(),
                side: *side,
                is_mono: *is_mono,
                program: None,
                read_as: self.read_as,
                model,
            }));
            return true;
        }
        chosen
            .map(|paths| purpose.start(paths, *side, *is_mono, session))
            .is_some()
    }

    /// A click marks a recording where several can be chosen, and chooses any other file at once.
    fn browse(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        session: &mut Session,
        purpose: Purpose,
    ) -> Option<Vec<PathBuf>> {
        let pick = self.files.show(ui, rect, purpose.kinds(), session);
        let marked = &mut self.files.marked;
        if let Some(pick) = pick {
            let can_mark = matches!(purpose, Purpose::Load | Purpose::Add(_))
                && FileKind::by_name(&pick.path) == Some(FileKind::Recording);
            if pick.is_final || !can_mark {
                return Some(vec![pick.path]);
            }
            match marked.iter().position(|path| *path == pick.path) {
                Some(index) => _ = marked.remove(index),
                None => marked.push(pick.path),
            }
        }
        (self.files.is_entered && !marked.is_empty()).then(|| mem::take(marked))
    }

    /// Returns the folder in view, if the button is clicked.
    fn folder_button(&self, ui: &Ui, rect: Rect, name: &str) -> Option<Vec<PathBuf>> {
        let folder = self.files.folder();
        let is_clicked = Button::new(name).enabled(folder.is_some()).show(ui, rect);
        folder.filter(|_| is_clicked).map(|it| vec![it.to_owned()])
    }

    /// Returns the marked recordings, if they are to be analysed.
    fn selection_buttons(&mut self, ui: &Ui, rect: &mut Rect) -> Option<Vec<PathBuf>> {
        let recordings = || {
            self.files
                .found()
                .filter(|it| it.kind == FileKind::Recording)
        };
        let all = Button::new("Select all").enabled(recordings().next().is_some());
        if all.show(ui, rect.cut_left(76.0, 4.0)) {
            self.files.marked = recordings().map(|it| it.path.clone()).collect();
        }
        let marked = &mut self.files.marked;
        let none = Button::new("Select none").enabled(!marked.is_empty());
        if none.show(ui, rect.cut_left(88.0, 4.0)) {
            marked.clear();
        }
        let caption = match marked.len() {
            0 => "Analyse".to_owned(),
            1 => "Analyse 1 recording".to_owned(),
            count => format!("Analyse {count} recordings"),
        };
        let analyse = Button::new("Analyse").caption(&caption).lit(Some(TEAL));
        let place = rect.cut_right(160.0, GAP);
        (analyse.enabled(!marked.is_empty()).show(ui, place)).then(|| mem::take(marked))
    }
}

fn side_buttons(ui: &Ui, mut rect: Rect, side: &mut Side) {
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
}
