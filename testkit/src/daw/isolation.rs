//! Runs a test in a process of its own, where an abort, a hang or a panic on any of the plugin's
//! threads fails that test alone.

use std::io::{self, BufRead, BufReader};
use std::process::{self, Command};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;
use std::{env, thread};

use super::journal::lock;
use crate::Display;

/// How long anything may take before it counts as a hang. No test waits this long and passes.
pub(super) const TIMEOUT: Duration = Duration::from_secs(90);
const IS_CHILD: &str = "ARGAND_ISOLATED";
const FINISHED: &str = "the isolated test ran to its end";

static HAS_PROGRESSED: AtomicBool = AtomicBool::new(false);

pub(super) fn reset_watchdog() {
    HAS_PROGRESSED.store(true, Relaxed);
}

/// Runs `body`, which must be all of the calling test, with an empty home folder and, on Linux, a
/// display of its own.
#[track_caller]
pub fn isolated(body: impl FnOnce()) {
    if let Err(failure) = outcome_of(body) {
        panic!("{failure}");
    }
}

/// The same for a test that expects a failure.
pub fn outcome_of(body: impl FnOnce()) -> Result<(), String> {
    if env::var_os(IS_CHILD).is_none() {
        return run_child().expect("the test starts again");
    }
    thread::spawn(watchdog);
    body();
    println!("{FINISHED}");
    process::exit(0)
}

fn watchdog() {
    loop {
        thread::sleep(TIMEOUT);
        if !HAS_PROGRESSED.swap(false, Relaxed) {
            eprintln!("the UI thread has hung for {TIMEOUT:?}");
            process::abort();
        }
    }
}

fn run_child() -> anyhow::Result<Result<(), String>> {
    // Windows has one desktop and one mouse, so there the tests take turns.
    static DESKTOP: Mutex<()> = Mutex::new(());
    let _turn = cfg!(windows).then(|| lock(&DESKTOP));
    let home = tempfile::tempdir()?;
    let display = cfg!(target_os = "linux").then(Display::start).transpose()?;
    let (output, writer) = io::pipe()?;
    let test = thread::current();
    let mut child = Command::new(env::current_exe()?)
        .args(["--exact", "--include-ignored", "--nocapture"])
        .arg(test.name().expect("a test's thread bears its name"))
        .env(IS_CHILD, "1")
        .env("HOME", home.path())
        .env("ARGAND_PRESETS", home.path().join("Presets"))
        // The user's own bus may have a screen reader. A test that wants one starts a bus here.
        .env("XDG_RUNTIME_DIR", home.path())
        .env(
            "DBUS_SESSION_BUS_ADDRESS",
            format!("unix:path={}/bus", home.path().display()),
        )
        .env_remove("AT_SPI_BUS_ADDRESS")
        .env_remove("NICE_LOG")
        .envs(display.iter().map(|display| ("DISPLAY", display.name())))
        .stdout(writer.try_clone()?)
        .stderr(writer)
        .spawn()?;

    // The plugin has its own copy of the standard library, so its panics show only in the output.
    let (mut panic, mut finished, mut after_panic) = (None::<String>, false, false);
    for line in BufReader::new(output).split(b'\n') {
        let line = String::from_utf8_lossy(&line?).into_owned();
        println!("{line}");
        finished |= line.contains(FINISHED);
        if std::mem::take(&mut after_panic) {
            panic = panic.map(|place| format!("{place} {line}"));
        } else if panic.is_none() && line.contains("panicked at") {
            (panic, after_panic) = (Some(line), true);
        }
    }
    let status = child.wait()?;
    Ok(match panic {
        Some(panic) => Err(panic),
        None if finished && status.success() => Ok(()),
        None => Err(format!("the test's process ended early: {status}")),
    })
}
