//! Choosing one of a library's programs.

use egui::{Key, Modifiers, Rect, Ui};

use super::modal::footer;
use super::open::mono_switch;
use crate::editor::layout::{Cut, GAP};
use crate::editor::session::Session;
use crate::editor::widgets::text_entry::{is_entered, text_field};
use crate::editor::widgets::{list_row, list_with, paint};
use crate::file::one_line;
use crate::import::ProgramName;
use crate::loader::{Job, OpenFiles};

#[derive(Default)]
pub struct ProgramsDialog {
    /// The job that has listed the programs.
    files: OpenFiles,
    programs: Vec<ProgramName>,
    search: String,
    /// The row that Enter chooses, among those that match the search.
    highlighted: usize,
}

impl ProgramsDialog {
    pub fn new(mut files: OpenFiles, programs: Vec<ProgramName>) -> Self {
        // A preset or a scale that came with the library has been loaded already.
        files.retain_sounds();
        Self {
            files,
            programs,
            ..Self::default()
        }
    }

    /// Returns whether a program has been chosen, and its job started.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        session: &mut Session,
        is_mono: &mut bool,
    ) -> bool {
        footer(
            ui,
            rect.cut_bottom(28.0, 4.0),
            "Programs status",
            &self.help(),
            session,
        );
        let mut top = rect.cut_top(28.0, GAP);
        mono_switch(ui, top.cut_right(52.0, GAP), is_mono);
        let [down, up] = [Key::ArrowDown, Key::ArrowUp]
            .map(|key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)));
        let field = text_field(ui, top, "Search", &mut self.search);
        let is_entered = is_entered(&field);
        if !is_entered && ui.memory(|memory| memory.focused().is_none()) {
            field.request_focus();
        }

        let search = self.search.to_lowercase();
        let matches = |program: &&ProgramName| {
            let text = program.to_string().to_lowercase();
            search.split_whitespace().all(|word| text.contains(word))
        };
        let shown: Vec<_> = self.programs.iter().filter(matches).collect();
        let moved = if field.changed() { 0 } else { self.highlighted } + down;
        let highlighted = moved.saturating_sub(up).min(shown.len().saturating_sub(1));
        self.highlighted = highlighted;
        let mut chosen = shown.get(highlighted).filter(|_| is_entered);
        paint::inset(ui, rect);
        let revealed = (down + up > 0).then_some(highlighted);
        let id = ("programs", &self.search);
        list_with(
            ui,
            rect.shrink(5.0),
            id,
            shown.len(),
            revealed,
            |ui, index, width| {
                let name = one_line(&shown[index].name);
                let number = shown[index]
                    .number
                    .map(|it| it.to_string())
                    .unwrap_or_default();
                let row = list_row(ui, width, &name, &number, index == highlighted);
                // The second click of a double click on the library's file can land here.
                if row.clicked() && !row.double_clicked() {
                    chosen = shown.get(index);
                }
            },
        );
        if shown.is_empty() {
            paint::placeholder(ui.painter(), rect, "No program matches");
        }
        if let Some(program) = chosen {
            session.start(Job::Open(OpenFiles {
                program: Some(program.choice()),
                is_mono: *is_mono,
                ..self.files.clone()
            }));
        }
        chosen.is_some()
    }

    fn help(&self) -> String {
        let name = self.files.paths.first().and_then(|it| it.file_name());
        format!(
            "{} has {} programs. Click the one to play on {}.",
            one_line(&name.unwrap_or_default().to_string_lossy()),
            self.programs.len(),
            self.files.side.name()
        )
    }
}
