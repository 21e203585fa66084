//! What the commands that write a file have in common.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::Outcome;
use crate::file::{Fault, FileError};

/// The file that writing to `output` would replace.
pub fn behind_links(output: &Path) -> PathBuf {
    output.canonicalize().unwrap_or_else(|_| output.into())
}

pub fn error_in(output: &Path, cause: impl Display) -> FileError {
    Fault::new(cause.to_string()).in_file(output)
}

/// A progress bar, which is drawn only on a terminal.
pub fn progress_bar(steps: u64) -> Outcome<ProgressBar> {
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3} %, {eta} left")?;
    let bar = ProgressBar::new(steps).with_style(style);
    Ok(bar.with_finish(ProgressFinish::AndClear))
}
