//! A view of one folder. The browser is our own: a system's dialog would need a system package on
//! Linux, and would hold up the host.

use std::path::{Path, PathBuf};

use egui::{Rect, Ui};

use super::drives;
use crate::editor::layout::{Cut, GAP};
use crate::editor::session::Session;
use crate::editor::widgets::text_entry::{focus, is_entered, text_field};
use crate::editor::widgets::{Button, list, list_row, paint};
use crate::editor::workers::Workers;
use crate::file::FileError;
use crate::loader::{FileKind, FolderEntry, list_folder};

enum Found {
    Folder(PathBuf, Vec<FolderEntry>),
    File(PathBuf),
}

/// A file that the user has chosen.
pub struct Pick {
    pub path: PathBuf,
    /// It was typed or double-clicked, and not merely clicked.
    pub is_final: bool,
}

pub struct FileBrowser {
    /// The files that are highlighted.
    pub marked: Vec<PathBuf>,
    /// Whether Enter was pressed in this frame, and not on a typed path.
    pub is_entered: bool,
    home: PathBuf,
    /// Empty while the drives are listed.
    folder: PathBuf,
    typed_path: String,
    search: String,
    items: Vec<FolderEntry>,
    lookups: Workers<Result<Found, FileError>>,
}

impl FileBrowser {
    pub fn new(home: PathBuf) -> Self {
        Self {
            marked: Vec::new(),
            is_entered: false,
            folder: home.clone(),
            home,
            typed_path: String::new(),
            search: String::new(),
            items: Vec::new(),
            lookups: Workers::default(),
        }
    }

    /// The folder in view. `None` while the drives are listed.
    pub fn folder(&self) -> Option<&Path> {
        Some(self.folder.as_path()).filter(|it| !it.as_os_str().is_empty())
    }

    pub fn refresh(&mut self) {
        self.go_to(self.folder.clone());
    }

    fn go_to(&mut self, path: PathBuf) {
        if path.as_os_str().is_empty() {
            let home = self.home.clone();
            return (self.lookups).start(move || Ok(Found::Folder(path, drives::list(&home))));
        }
        self.lookups.start(move || match FileKind::of(&path)? {
            FileKind::Folder => list_folder(&path).map(|items| Found::Folder(path, items)),
            _ => Ok(Found::File(path)),
        });
    }

    /// The entries that match the search.
    pub fn found(&self) -> impl Iterator<Item = &FolderEntry> {
        let search = self.search.trim().to_lowercase();
        (self.items.iter()).filter(move |item| item.name.to_lowercase().contains(&search))
    }

    /// Lists the folders, and the files of these `kinds`.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        kinds: &[FileKind],
        session: &mut Session,
    ) -> Option<Pick> {
        let mut wanted = self.address(ui, rect.cut_top(28.0, GAP));
        let is_listed =
            |item: &&FolderEntry| item.kind == FileKind::Folder || kinds.contains(&item.kind);
        let shown: Vec<&FolderEntry> = self.found().filter(is_listed).collect();
        let mut pick = None;
        list(
            ui,
            rect,
            (&self.folder, &self.search),
            shown.len(),
            |ui, index, width| {
                let FolderEntry { kind, name, path } = shown[index];
                let row = list_row(ui, width, name, kind.name(), self.marked.contains(path));
                // The second click of a double click on a folder hits a row of the new listing, and
                // is ignored.
                let was_clicked = self.marked.contains(path);
                match kind {
                    _ if !row.clicked() => {}
                    FileKind::Folder if !row.double_clicked() => wanted = Some(path.clone()),
                    _ if row.double_clicked() && !was_clicked => {}
                    _ => {
                        let (path, is_final) = (path.clone(), row.double_clicked());
                        pick = Some(Pick { path, is_final });
                    }
                }
            },
        );
        if shown.is_empty() {
            paint::placeholder(ui.painter(), rect, "Nothing to open here");
        }
        if let Some(path) = wanted {
            session.notice = None;
            self.go_to(path);
        }
        self.collect(ui, session).or(pick)
    }

    /// Returns the path that the user asked for, if any.
    fn address(&mut self, ui: &mut Ui, mut rect: Rect) -> Option<PathBuf> {
        let parent = self.folder.parent().map(Path::to_owned);
        let up = Button::new("Up")
            .enabled(parent.is_some())
            .show(ui, rect.cut_left(40.0, 4.0));
        let home = Button::new("Home").show(ui, rect.cut_left(52.0, 4.0));
        let drives = Button::new("Drives").show(ui, rect.cut_left(54.0, 4.0));
        let find = rect.cut_right(130.0, 4.0);
        let field = text_field(ui, rect, "Path", &mut self.typed_path);
        let find = text_field(ui, find, "Find", &mut self.search);
        // Find has the focus at first, so a pasted path lands there. No name has a separator.
        let is_path_in_find = self.search.contains(std::path::is_separator);
        self.is_entered = is_entered(&find) && !is_path_in_find;
        if field.gained_focus() {
            focus(&field, &self.typed_path);
        } else if is_entered(&field) {
            return Some(self.resolve(&self.typed_path));
        } else if is_entered(&find) && is_path_in_find {
            return Some(self.resolve(&self.search));
        } else if ui.memory(|memory| memory.focused().is_none()) {
            find.request_focus();
        }
        parent
            .filter(|_| up)
            .or_else(|| home.then(|| self.home.clone()))
            .or_else(|| drives.then(PathBuf::new))
    }

    fn resolve(&self, typed: &str) -> PathBuf {
        // File managers put quotes around a path that they copy.
        let typed = Path::new(typed.trim().trim_matches(['"', '\'']));
        let from_home = typed.strip_prefix("~").map(|rest| self.home.join(rest));
        from_home.unwrap_or_else(|_| self.folder.join(typed))
    }

    fn collect(&mut self, ui: &Ui, session: &mut Session) -> Option<Pick> {
        let mut pick = None;
        for result in self.lookups.collect(ui.ctx()) {
            match result {
                Ok(Found::Folder(folder, items)) => {
                    let from_home = folder
                        .strip_prefix(&self.home)
                        .map(|rest| Path::new("~").join(rest));
                    self.typed_path = from_home
                        .as_deref()
                        .unwrap_or(&folder)
                        .display()
                        .to_string();
                    self.search.clear();
                    (self.folder, self.items) = (folder, items);
                }
                Ok(Found::File(path)) => {
                    // The next visit begins beside this file.
                    if let Some(folder) = path.parent() {
                        self.folder = folder.to_owned();
                        self.refresh();
                    }
                    pick = Some(Pick {
                        path,
                        is_final: true,
                    })
                }
                Err(error) => session.show_error(error),
            }
        }
        pick
    }
}
