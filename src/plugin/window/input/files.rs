//! Files that are dragged over the window or dropped on it.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{DroppedFile, HoveredFile, RawInput};

#[derive(Debug)]
struct Dropped(PathBuf);

impl DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        fs::read(&self.0).map_err(|error| error.to_string())
    }
}

pub fn add_files(input: &mut RawInput, paths: Vec<PathBuf>, is_drop: bool) {
    input.hovered_files.clear();
    for path in paths {
        if is_drop {
            input.dropped_files.push(Arc::new(Dropped(path)));
        } else {
            input.hovered_files.push(HoveredFile {
                path: Some(path),
                ..HoveredFile::default()
            });
        }
    }
}
