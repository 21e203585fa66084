//! Runs the storm of `tests/threads` for longer than the tests do.

use std::time::{SystemTime, UNIX_EPOCH};

use anyhow::{Context, Result, ensure};

use crate::project::{self, Project};
use crate::{bundle, display, test};

const TEST: &str = "storm::no_panic_hang_stuck_note_or_growth";
const USUAL_MINUTES: u32 = 30;

/// The options are the minutes and the seed. Without a seed, each run has a new one.
pub fn run(project: &Project, options: &[&str]) -> Result<()> {
    ensure!(
        !cfg!(target_os = "macos"),
        "the test hosts cannot open a window on macOS"
    );
    ensure!(
        options.len() <= 2,
        "storm takes only the minutes and a seed"
    );
    let minutes = options.first().map_or(Ok(USUAL_MINUTES), |it| it.parse());
    let minutes = minutes.context("the minutes must be a whole number")?;
    let now = SystemTime::now().duration_since(UNIX_EPOCH)?.as_secs();
    let seed = options.get(1).map_or(Ok(now), |it| it.parse());
    let seed = seed.context("the seed must be a whole number")?;

    display::set_up()?;
    let mut cargo = test::cargo_test(project, &bundle::clap(project)?);
    cargo
        .args(["--test", "threads"])
        .args(["--", "--nocapture", "--exact", TEST])
        // `malloc_trim` does not shrink glibc's per-thread arenas. With them, resident memory
        // drifts by 100 MB while nothing leaks.
        .env("MALLOC_ARENA_MAX", "1")
        .env("ARGAND_STORM_MINUTES", minutes.to_string())
        .env("ARGAND_STORM_SEED", seed.to_string());
    project::run(&mut cargo, &format!("the storm of seed {seed}"))
}
