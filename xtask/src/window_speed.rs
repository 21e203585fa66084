//! `cargo xtask time-window`: how long the window takes to open and to follow a resize.

use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use testkit::{Desktop, Host, Library, Picture};

use crate::project::Project;
use crate::{bundle, display, record};

const OPENINGS: usize = 9;
/// The window grows by this many pixels, so that the new strip shows when it has been drawn.
const GROWTH: (u32, u32) = (128, 78);
const POLL_INTERVAL: Duration = Duration::from_millis(2);
/// Lets the window finish its first frames before the next measurement.
const PAUSE: Duration = Duration::from_millis(400);
const TIME_LIMIT: Duration = Duration::from_secs(30);

pub fn run(project: &Project) -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "this task runs only on Linux");
    display::set_up()?;
    let (clap, home) = (bundle::clap(project)?, tempfile::tempdir()?);
    let desktop = Desktop::start(home.path())?;
    let library = Library::load(&clap)?;
    let mut best_ms = [f64::INFINITY; 2];
    for _ in 0..OPENINGS {
        let milliseconds = open_and_resize(&library, &desktop)?;
        best_ms = [0, 1].map(|index| best_ms[index].min(milliseconds[index]));
    }
    let [opening, resizing] = best_ms;
    let megabytes = clap.metadata()?.len() as f64 / 1e6;
    println!("Measured on {}, best of {OPENINGS}.", record::machine());
    println!("Opening {opening:.0} ms, resizing {resizing:.0} ms, bundle {megabytes:.1} MB");
    Ok(())
}

/// The milliseconds from each request until its picture is on the screen, in a new instance.
fn open_and_resize(library: &Library, desktop: &Desktop) -> Result<[f64; 2]> {
    let (mut host, frame) = (Host::of(library, 48_000.0), desktop.frame(0)?);
    let wait_until = |start: Instant, is_drawn: &dyn Fn(Picture) -> bool| {
        while !is_drawn(desktop.picture(frame)?) {
            ensure!(start.elapsed() < TIME_LIMIT, "the window was not drawn");
            sleep(POLL_INTERVAL);
        }
        let milliseconds = 1e3 * start.elapsed().as_secs_f64();
        sleep(PAUSE);
        Ok(milliseconds)
    };

    let start = Instant::now();
    host.create_window();
    host.show_window(frame, None);
    let (width, height) = host.window_size();
    desktop.resize(frame, (width, height))?;
    let opening = wait_until(start, &|picture| picture.is_painted())?;

    let start = Instant::now();
    host.resize_window((width + GROWTH.0, height + GROWTH.1));
    desktop.resize(frame, host.window_size())?;
    let resizing = wait_until(start, &|picture| {
        let new_columns = width as usize..picture.width;
        picture.crop(new_columns, 0..height as usize).is_painted()
    })?;

    host.close_window();
    desktop.destroy(frame)?;
    Ok([opening, resizing])
}
