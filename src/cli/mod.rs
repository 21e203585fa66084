//! The `argand` program. `docs/command-line.md` is its manual.

mod analyze;
mod instrument;
mod interrupt;
mod lists;
mod midi;
mod normalize;
mod note_counts;
mod output;
mod pairing;
mod parts;
mod play;
mod player;
mod render;
mod score;
mod sound;
mod values;
mod wav;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

/// A result whose error is a message for the user.
type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// An additive synthesizer whose partials are turning phasors.
#[derive(Parser)]
#[command(name = "argand", version)]
enum Command {
    /// Render a MIDI file, or one note, to a WAV file
    Render(Box<render::Options>),
    /// Make a preset that plays recordings on every key
    Analyze(Box<analyze::Options>),
    /// List the parameters that --set takes
    Params,
    /// List the presets that --preset takes
    Presets,
    /// List the built-in tunings that --scl takes
    Tunings,
    /// Open the editor with this computer's audio and MIDI devices
    #[command(disable_help_flag = true)]
    Play(play::Options),
}

/// The whole of the `argand` program.
pub fn run_command_line() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Render(options) => render::run(&options),
        Command::Analyze(options) => analyze::run(&options),
        Command::Params => print(&lists::params()),
        Command::Presets => print(&lists::presets()),
        Command::Tunings => print(&lists::tunings()),
        Command::Play(options) => play::run(options),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            print_diagnostic("error", error);
            ExitCode::FAILURE
        }
    }
}

/// Writes to standard output. A closed pipe, as with `| head`, is no error.
fn print(text: &str) -> Outcome {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("standard output: {error}").into())
        }
        _ => Ok(()),
    }
}

fn warn(message: impl Display) {
    print_diagnostic("warning", message);
}

fn print_diagnostic(kind: &str, message: impl Display) {
    // `eprintln!` would panic if standard error were closed.
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}
