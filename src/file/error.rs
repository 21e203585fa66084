//! Errors in files, worded for the user.

use std::io;
use std::path::{Path, PathBuf};

/// An error in a file's contents: its cause, and its line if it has one.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}{cause}", .line.map(|line| format!("line {line}: ")).unwrap_or_default())]
pub struct Fault {
    pub line: Option<usize>,
    pub cause: String,
}

/// A fault, and the file that has it.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}: {fault}", super::one_line(&.path.to_string_lossy()))]
pub struct FileError {
    pub path: PathBuf,
    pub fault: Fault,
}

impl Fault {
    pub fn new(cause: impl Into<String>) -> Self {
        Self {
            line: None,
            cause: cause.into(),
        }
    }

    pub fn at(line: usize, cause: impl Into<String>) -> Self {
        Self {
            line: Some(line),
            cause: cause.into(),
        }
    }

    pub fn in_file(self, path: &Path) -> FileError {
        FileError {
            path: path.to_owned(),
            fault: self,
        }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::new(match error.kind() {
            io::ErrorKind::NotFound => "no such file or folder".to_owned(),
            io::ErrorKind::PermissionDenied => "permission denied".to_owned(),
            _ => error.to_string(),
        })
    }
}

/// The most characters of users' text that a message repeats.
const MAX_QUOTED: usize = 40;

/// Users' text for a message: in quotes, on one line, and cut short if it is long.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED) {
        Some((end, _)) => format!("\"{}…\"", super::one_line(&text[..end])),
        None => format!("\"{}\"", super::one_line(text)),
    }
}

/// `; did you mean "…"?` if one of the names is close to what was typed, and otherwise nothing.
pub fn suggestion<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let short = |text: &str| -> String {
        let letters = text.chars().take(MAX_QUOTED);
        letters.flat_map(char::to_lowercase).collect()
    };
    let typed = short(typed);
    let similarity = |name: &str| {
        let name = short(name);
        let is_part = typed.len() >= 3 && name.contains(&typed);
        strsim::normalized_damerau_levenshtein(&typed, &name) + if is_part { 0.5 } else { 0.0 }
    };
    (names.into_iter())
        .map(|name| (similarity(name), name))
        .filter(|&(similarity, _)| similarity >= 0.6)
        .min_by(|a, b| b.0.total_cmp(&a.0))
        .map(|(_, name)| format!("; did you mean {}?", quoted(name)))
        .unwrap_or_default()
}
