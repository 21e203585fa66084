//! The tasks that open the built bundle's window, on a virtual X11 display of their own.

mod check;
mod instance;
mod screenshot;

pub use check::run as check;
pub use screenshot::run as screenshot;

use anyhow::{Result, ensure};
use testkit::Library;

use crate::bundle;
use crate::project::Project;

fn library(project: &Project) -> Result<Library> {
    ensure!(cfg!(target_os = "linux"), "this task runs only on Linux");
    crate::display::set_up()?;
    bundle::library(project)
}
