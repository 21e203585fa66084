//! `argand analyze`.

use std::path::PathBuf;
use std::sync::Arc;

use super::interrupt::Interrupt;
use super::output::{behind_links, error_in, progress_bar};
use super::{Outcome, print, sound, values, warn};
use crate::analysis::{self, Analysis, MOST_BYTES_PER_SECOND};
use crate::file::{Draft, Fault, one_line};
use crate::preset::{self, Preset};

const PROGRESS_STEPS: u64 = 1000;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Side {
    A,
    B,
}

#[derive(clap::Args)]
pub struct Options {
    /// Up to 32 WAV, AIFF, FLAC, Ogg Vorbis or MP3 files, which make one instrument
    #[arg(required = true, value_name = "RECORDING")]
    recordings: Vec<PathBuf>,
    /// The preset to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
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
    #[arg(long, hide = true, default_value_t = MOST_BYTES_PER_SECOND)]
    bytes_per_second: usize,
}

pub fn run(options: &Options) -> Outcome {
    let about_output = |error| error_in(&options.output, error);
    check_output(options).map_err(about_output)?;
    let (roots, count) = (options.root.len(), options.recordings.len());
    if roots > 1 && roots != count {
        return Err(format!(
            "--root takes one note, or one for each recording: {count}, not {roots}"
        )
        .into());
    }
    let mut preset = sound::preset_or_default(options.preset.as_deref())?;
    // A slip in a setting or in the output's path should not wait for the analysis.
    sound::apply(&options.set, &mut preset.clone())?;
    drop(Draft::new(&options.output).map_err(|it| Fault::from(it).in_file(&options.output))?);

    let Analysis {
        instrument,
        findings,
        warnings,
    } = analyze(options)?;
    preset.set_recording(options.side as usize, Arc::new(instrument))?;
    sound::apply(&options.set, &mut preset)?;
    preset.name = one_line(
        &options
            .output
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy(),
    );

    let interrupt = Interrupt::catch()?;
    let written = write(options, &preset);
    interrupt.resume()?;
    let kilobytes = written.map_err(about_output)?.div_ceil(1000);
    warnings.into_iter().for_each(warn);
    let output = one_line(&options.output.to_string_lossy());
    print(&format!(
        "{}\n{output}: {kilobytes} kB\n",
        findings.join("\n")
    ))
}

/// A preset under any other name could replace a recording, and no library would list it.
fn check_output(options: &Options) -> Outcome {
    let behind_links = behind_links(&options.output);
    let extension = behind_links.extension().unwrap_or_default();
    if !extension.eq_ignore_ascii_case(preset::EXTENSION) {
        return Err(format!("the output should end in .{}", preset::EXTENSION).into());
    }
    if (options.recordings.iter()).any(|it| it.canonicalize().is_ok_and(|it| it == behind_links)) {
        return Err("the output is also an input".into());
    }
    Ok(())
}

fn analyze(options: &Options) -> Outcome<Analysis> {
    let bar = progress_bar(PROGRESS_STEPS)?;
    let mut show = |fraction: f32| {
        bar.set_position((fraction * PROGRESS_STEPS as f32) as u64);
        true
    };
    let bytes_per_second = options.bytes_per_second.clamp(1, MOST_BYTES_PER_SECOND);
    Ok(analysis::analyze_files_within(
        &options.recordings,
        &options.root,
        bytes_per_second,
        &mut show,
    )?)
}

/// Returns the number of bytes.
fn write(options: &Options, preset: &Preset) -> Outcome<usize> {
    let (draft, text) = (
        Draft::new(&options.output).map_err(Fault::from)?,
        preset.to_text(),
    );
    std::io::Write::write_all(&mut draft.file(), text.as_bytes())?;
    draft.replace()?;
    Ok(text.len())
}
