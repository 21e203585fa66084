//! `cargo xtask`: builds, installs, tests and measures Argand.

mod apt;
mod bench;
mod bundle;
mod display;
mod install;
mod models;
mod project;
mod python;
mod record;
mod resynthesis;
mod soak;
mod storm;
mod svg;
mod test;
mod theory;
mod window;
mod window_speed;
#[cfg(target_os = "linux")]
mod wine;

use std::process::ExitCode;

use anyhow::{Result, bail};

use project::Project;

const USAGE: &str = "\
Usage: cargo xtask TASK

  install   build the plugins, put them in your plugin folders and play a note
  test      set up what the tests need and run them all
  bundle    only build the plugins, into target/bundled
  package   build them fully optimised into target/archive/Argand, with every licence
            [TARGET]... for this Rust target; several make a universal binary for macOS
  storm     open, close, automate and reload instances at random for 30 minutes
            [MINUTES [SEED]] another length, and the seed of an earlier run
  wine      on Linux, build for Windows and run the host and window tests under Wine
            [FILTER]... only the tests with these names
  bench     measure speed beside the peers, and record it in docs/performance.md
            [--quick] Argand alone, unchecked; [PART]... only these; neither records
  soak      play 24 hours of audio twice, and record the outcome in docs/performance.md
            [HOURS] another length, unrecorded
  theory    measure the oscillators, and record the plots and tables of docs/theory.md
  models    make the built-in models again, from two Debian packages and from formulas
            [NAME]... only these
  resynthesis
            compare the analysis with its peers, and record it in docs/resynthesis.md; needs Csound
            [PROGRAM] this `argand`, in place of a fresh release build
  screenshot
            take the pictures in docs/images; on Linux, with Xvfb and xdotool
  check-window
            open the window in a host and check how it behaves; needs the same
  time-window
            time the window's opening and resizing; needs the same";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match run(&arguments.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &[&str]) -> Result<()> {
    let project = &Project::enter()?;
    match arguments {
        ["install"] => install::run(project),
        ["test"] => test::run(project),
        ["bundle"] => bundle::build(project).map(drop),
        ["package", targets @ ..] => bundle::package(project, targets),
        ["storm", options @ ..] => storm::run(project, options),
        #[cfg(target_os = "linux")]
        ["wine", options @ ..] => wine::run(project, options),
        ["bench", options @ ..] => bench::run(project, options),
        ["soak"] => soak::run(project, None),
        ["soak", hours] => soak::run(project, Some(hours)),
        ["theory"] => theory::run(project),
        ["models", names @ ..] => models::run(project, names),
        ["resynthesis"] => resynthesis::run(project, None),
        ["resynthesis", program] => resynthesis::run(project, Some(program)),
        ["screenshot"] => window::screenshot(project),
        ["time-window"] => window_speed::run(project),
        ["check-window"] => window::check(project),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("there is no task `{}`\n\n{USAGE}", arguments.join(" ")),
    }
}
