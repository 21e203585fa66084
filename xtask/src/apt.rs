//! Installs the system packages that a task needs, on Debian and Ubuntu.

use std::env;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::project;

/// What a task needs from the system.
pub struct Requirements {
    /// Who needs them, for messages.
    pub purpose: &'static str,
    /// Their common names, for a system without apt.
    pub summary: &'static str,
    /// What must be on the `PATH` of such a system.
    pub programs: &'static [&'static str],
    /// The names of the Debian and Ubuntu packages.
    pub packages: &'static [&'static str],
}

impl Requirements {
    /// Installs the missing packages. Without apt, it only checks that the programs are there.
    pub fn install(&self) -> Result<()> {
        let purpose = self.purpose;
        if !is_on_path("apt-get") {
            let has_programs = self.programs.iter().all(|it| is_on_path(it));
            ensure!(has_programs, "install {} for {purpose}", self.summary);
            return Ok(());
        }
        let mut missing = self.packages.to_vec();
        missing.retain(|package| !is_installed(package));
        if missing.is_empty() {
            return Ok(());
        }
        let names = missing.join(" ");
        eprintln!("Installing {names} with apt-get, for {purpose}");
        // One unreachable repository fails the update, though the others may have the packages.
        let _ = project::run(apt_get()?.arg("update"), "updating apt's lists");
        let mut install = apt_get()?;
        install.args(["install", "--yes", "--no-install-recommends"]);
        project::run(install.args(missing), "installing packages")
            .with_context(|| format!("run this as root, and try again: apt-get install {names}"))
    }
}

fn is_on_path(program: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&path).any(|folder| folder.join(program).is_file())
}

fn is_installed(package: &str) -> bool {
    let mut query = Command::new("dpkg-query");
    query.args(["--show", "--showformat=${db:Status-Status}\n", package]);
    let answer = query.output().map(|it| it.stdout).unwrap_or_default();
    String::from_utf8_lossy(&answer)
        .lines()
        .any(|it| it == "installed")
}

/// An `apt-get` command, run through sudo unless the user is root.
fn apt_get() -> Result<Command> {
    let user = project::read(Command::new("id").arg("-u"), "finding the user's ID")?;
    let mut command = Command::new(if user.trim() == "0" { "env" } else { "sudo" });
    command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]);
    Ok(command)
}
