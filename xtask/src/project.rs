//! The project's folders, and how tasks run other programs in it.

use std::env;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use cargo_metadata::MetadataCommand;

/// The checkout. While a task runs, its root is the current folder.
pub struct Project {
    /// Cargo's build folder, as an absolute path.
    pub target: PathBuf,
    /// The version of the `argand` package.
    pub version: String,
}

impl Project {
    /// Makes the checkout the current folder. Cargo is asked first, because a relative
    /// `CARGO_TARGET_DIR` counts from the user's folder.
    pub fn enter() -> Result<Self> {
        let metadata = MetadataCommand::new().no_deps().exec();
        let metadata = metadata.context("cannot read the workspace")?;
        env::set_current_dir(&metadata.workspace_root)?;
        let argand = metadata
            .root_package()
            .context("there is no root package")?;
        Ok(Self {
            version: argand.version.to_string(),
            target: metadata.target_directory.into(),
        })
    }

    /// The cargo that started this task, with the same build folder.
    pub fn cargo(&self) -> Command {
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        cargo.env("CARGO_TARGET_DIR", &self.target);
        cargo
    }

    /// This machine, as a Rust target.
    pub fn host(&self) -> Result<String> {
        let facts = read(self.cargo().arg("-vV"), "asking cargo for its version")?;
        let host = facts.lines().find_map(|line| line.strip_prefix("host: "));
        Ok(host.context("cargo does not name this machine")?.into())
    }
}

/// Runs a program to its end. `what` names the step if it fails.
pub fn run(command: &mut Command, what: &str) -> Result<()> {
    read(command.stdout(Stdio::inherit()), what).map(drop)
}

/// As [`run`], but returns the standard output.
pub fn read(command: &mut Command, what: &str) -> Result<String> {
    let output = (command.stdin(Stdio::inherit()).stderr(Stdio::inherit())).output();
    let program = command.get_program().display();
    let output = output.with_context(|| format!("{what}: cannot start {program}"))?;
    ensure!(output.status.success(), "{what} failed ({})", output.status);
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
