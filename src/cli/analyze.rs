//! `argand analyze`.

use std::path::{Path, PathBuf};

use super::interrupt::Interrupt;
use super::output::{behind_links, error_in, progress_bar};
use super::{Outcome, print, sound, values, warn};
use crate::file::{Draft, Fault, has_extension, one_line};
use crate::import::{self, Imported, ReadAs, Request};
use crate::preset::{self, Library, Preset};

const PROGRESS_STEPS: u64 = 1000;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Side {
    A,
    B,
}

#[derive(clap::Args)]
pub struct Options {
    /// Sound files or folders of them, which make one instrument; or one library: .sfz, .sf2, .sf3,
    /// .dspreset or .dslibrary; or one wavetable, single cycle or picture: .wav, .wt, .png or .jpg
    #[arg(required_unless_present_any = ["model", "list_models"], value_name = "RECORDING")]
    recordings: Vec<PathBuf>,
    /// The preset to write
    #[arg(
        short,
        long,
        value_name = "FILE",
        required_unless_present_any = ["list_programs", "list_models"]
    )]
    output: Option<PathBuf>,
    /// One of a library's programs: its name, or its number from 1
    #[arg(long, value_name = "NAME_OR_NUMBER")]
    program: Option<String>,
    /// List the library's programs, and analyse nothing
    #[arg(long, conflicts_with = "output")]
    list_programs: bool,
    /// Read the sound file as cycles of SIZE samples; `whole` makes it one cycle, and `off` a recording
    #[arg(long, value_name = "SIZE", value_parser = read_as)]
    wavetable: Option<ReadAs>,
    /// A built-in model, in place of any file
    #[arg(long, value_name = "NAME")]
    #[arg(conflicts_with_all = ["recordings", "program", "list_programs", "wavetable", "root", "mono"])]
    model: Option<String>,
    /// List the built-in models
    #[arg(long, exclusive = true)]
    list_models: bool,
    /// Mix stereo recordings to one channel
    #[arg(long)]
    mono: bool,
    /// Put a large instrument into the preset itself, and not into a file in your library
    #[arg(long)]
    embed: bool,
    /// The key that plays a recording at its own pitch: one for all, or one for each
    #[arg(long, value_name = "NOTE", value_delimiter = ',', value_parser = values::key)]
    root: Vec<u8>,
    /// The sound to put the instrument into: a name from `argand presets`, or a preset's file
    #[arg(long, value_name = "NAME_OR_FILE")]
    preset: Option<PathBuf>,
    /// The end of Morph at which the instrument lies
    #[arg(long, default_value = "a", ignore_case = true)]
    side: Side,
    /// Set a parameter from `argand params`, last of all: --set "Morph=50 %"
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// A smaller and rougher model, as the built-in instruments have
    #[arg(long, hide = true)]
    bytes_per_second: Option<usize>,
}

fn read_as(text: &str) -> Result<ReadAs, &'static str> {
    match &*text.trim().to_lowercase() {
        "off" => Ok(ReadAs::Recording),
        "whole" => Ok(ReadAs::Cycle),
        size => (size.parse().map(ReadAs::Wavetable))
            .map_err(|_| "expected the samples in a cycle, such as 2048, or `whole` or `off`"),
    }
}

pub fn run(options: &Options) -> Outcome {
    if options.list_models {
        return print(&String::from_iter(
            preset::model_names().map(|it| format!("{it}\n")),
        ));
    }
    let Some(output) = &options.output else {
        return list_programs(&options.recordings);
    };
    let about_output = |error| error_in(output, error);
    check_output(output, &options.recordings).map_err(about_output)?;
    let mut preset = sound::preset_or_default(options.preset.as_deref())?;
    // A slip in a setting or in the output's path should not wait for the analysis.
    sound::apply(&options.set, &mut preset.clone())?;
    drop(Draft::new(output).map_err(|it| Fault::from(it).in_file(output))?);

    let library = Library::user().filter(|_| !options.embed);
    let imported = analyze(options, library.clone())?;
    imported.put_on(options.side as usize, &mut preset)?;
    let mut lines = imported.findings;
    lines.extend(
        (lines.len() != 1 || imported.instrument.zones()[0].articulation.is_some())
            .then_some(imported.summary),
    );
    if let Some(path) = library.and_then(|it| it.path_of(&imported.instrument)) {
        let megabytes = path.metadata().map_or(0, |it| it.len()) as f64 / 1e6;
        lines.push(format!(
            "{}: {megabytes:.1} MB, which the preset needs",
            shown(&path)
        ));
    }
    sound::apply(&options.set, &mut preset)?;
    preset.name = one_line(&output.file_stem().unwrap_or_default().to_string_lossy());

    let replaced = if output.exists() {
        "; it replaced the earlier preset"
    } else {
        ""
    };
    let interrupt = Interrupt::catch()?;
    let written = write(output, &preset);
    interrupt.resume()?;
    let kilobytes = written.map_err(about_output)?.div_ceil(1000);
    imported.warnings.into_iter().for_each(warn);
    lines.push(format!("{}: {kilobytes} kB{replaced}\n", shown(output)));
    print(&lines.join("\n"))
}

fn list_programs(paths: &[PathBuf]) -> Outcome {
    match &import::programs(paths)?[..] {
        [] => Err("only a library has programs to list".into()),
        programs => print(&String::from_iter(
            programs.iter().map(|it| format!("{it}\n")),
        )),
    }
}

fn shown(path: &Path) -> String {
    one_line(&path.to_string_lossy())
}

/// A preset under any other name could replace a recording, and no library would list it.
fn check_output(output: &Path, inputs: &[PathBuf]) -> Outcome {
    let behind_links = behind_links(output);
    if !has_extension(&behind_links, &[preset::EXTENSION]) {
        return Err(format!("the output should end in .{}", preset::EXTENSION).into());
    }
    if (inputs.iter()).any(|it| it.canonicalize().is_ok_and(|it| it == behind_links)) {
        return Err("the output is also an input".into());
    }
    Ok(())
}

fn analyze(options: &Options, library: Option<Library>) -> Outcome<Imported> {
    if let Some(name) = &options.model {
        return Ok(Imported::built_in(name)?);
    }
    let request = Request {
        read_as: options.wavetable.unwrap_or_default(),
        paths: options.recordings.clone(),
        program: options.program.clone(),
        roots: options.root.clone(),
        is_mono: options.mono,
        library,
        bytes_per_second: options.bytes_per_second,
    };
    let bar = progress_bar(PROGRESS_STEPS)?;
    let show = |fraction: f32| {
        bar.set_position((fraction * PROGRESS_STEPS as f32) as u64);
        true
    };
    Ok(import::run(&request, &show)?)
}

/// Returns the number of bytes.
fn write(output: &Path, preset: &Preset) -> Outcome<usize> {
    let (draft, text) = (Draft::new(output).map_err(Fault::from)?, preset.to_text());
    std::io::Write::write_all(&mut draft.file(), text.as_bytes())?;
    draft.replace()?;
    Ok(text.len())
}
