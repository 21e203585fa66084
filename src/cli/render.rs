//! `argand render`.

use std::path::{Path, PathBuf};

use super::instrument::Instrument;
use super::interrupt::Interrupt;
use super::normalize::{self, Normalizer};
use super::output::{behind_links, error_in, progress_bar};
use super::parts::Selection;
use super::player::Player;
use super::score::{self, Score};
use super::wav::{Bits, Measures, Wav};
use super::{Outcome, print, sound, values, warn};
use crate::file::{Draft, Fault, one_line};
use crate::patch::Param;
use crate::preset::{self, Preset};
use crate::tuning::Tuning;

/// The output may not have these extensions: it would overwrite a user's file, or be mislabelled.
const OTHER_EXTENSIONS: [&str; 12] = [
    "mid",
    "midi",
    "rmi",
    "scl",
    "ascl",
    "kbm",
    preset::EXTENSION,
    "mp3",
    "flac",
    "ogg",
    "aif",
    "aiff",
];

#[derive(clap::Args)]
pub struct Options {
    /// The WAV file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    score: score::Options,
    #[command(flatten)]
    sound: sound::Options,
    /// The sample rate
    #[arg(long, value_name = "HZ", default_value = "48000", value_parser = values::rate_hertz)]
    rate: u32,
    /// 16 and 24 are integers; 32 is float, which cannot clip
    #[arg(long, default_value = "32")]
    bits: Bits,
    /// Raise or lower the whole render so that its peak is -1 dBFS
    #[arg(long)]
    normalize: bool,
}

pub fn run(options: &Options) -> Outcome {
    let about_output = |error| error_in(&options.output, error);
    check_output(options).map_err(about_output)?;
    let presets = options.sound.presets()?;
    let tuning = options.sound.tuning()?;
    let score = Score::open(&options.score, &options.sound.parts)?;
    warn_of_parts(&options.sound, &score);

    let interrupt = Interrupt::catch()?;
    let written = write(options, score, &presets, tuning.tuning(), &interrupt);
    interrupt.resume()?;
    report(options, written.map_err(about_output)?)
}

fn warn_of_parts(sound: &sound::Options, score: &Score) {
    for (index, part) in sound.parts.iter().enumerate() {
        let mut earlier = score.places[..index].iter().flatten();
        if score.places[index].is_empty() && earlier.any(|&it| part.selection.contains(it)) {
            warn(format!(
                "the part for {} plays nothing, since an earlier --part has its notes",
                part.selection
            ));
        }
    }
    let others = score
        .places
        .last()
        .filter(|_| !sound.parts.is_empty() && !sound.has_preset());
    if let Some(tracks) = others.and_then(Selection::tracks_of) {
        warn(format!(
            "notes in {tracks} belong to no --part, and play as sines: give them --preset, or leave them out with --track or --channel"
        ));
    }
}

fn check_output(options: &Options) -> Outcome {
    let output = &options.output;
    // Only plain files are compared, since comparing opens them and opening a pipe would block.
    let is_output = |input: &PathBuf| {
        input.is_file()
            && output.is_file()
            && same_file::is_same_file(input, output).unwrap_or(false)
    };
    let behind_links = behind_links(output);
    let extension = behind_links.extension().unwrap_or_default();
    if options
        .sound
        .inputs()
        .chain(&options.score.song)
        .any(is_output)
    {
        Err("the output is also an input".into())
    } else if OTHER_EXTENSIONS
        .iter()
        .any(|other| extension.eq_ignore_ascii_case(other))
    {
        Err("this names another kind of file: the output should end in .wav".into())
    } else if output == Path::new("-") {
        Err("the output must be a file, since a WAV header is finished last".into())
    } else {
        Ok(())
    }
}

fn write(
    options: &Options,
    score: Score,
    presets: &[Preset],
    tuning: &Tuning,
    interrupt: &Interrupt,
) -> Outcome<Measures> {
    let rate_hertz = f64::from(options.rate);
    // With no parts, even a song without notes has its instrument, which may drone.
    let played = Vec::from_iter(
        (presets.iter().zip(&score.places))
            .map(|(preset, places)| (presets.len() == 1 || !places.is_empty()).then_some(preset)),
    );
    let releases = played
        .iter()
        .flatten()
        .map(|it| it.patch.value(Param::Release));
    let seconds = score.seconds;
    let frames = ((seconds + releases.fold(0.0, f64::max)) * rate_hertz) as u64;
    options.bits.check_length(frames, options.rate)?;

    let draft = Draft::new(&options.output).map_err(Fault::from)?;
    let mut wav = Wav::new(draft.file(), options.rate, options.bits)?;
    let progress = progress_bar(frames)?;
    let normalizer = options
        .normalize
        .then(|| Normalizer::beside(&options.output));
    let mut normalizer = normalizer.transpose()?;
    let instruments = played
        .iter()
        .map(|it| it.map(|preset| Instrument::new(preset, tuning, rate_hertz)));
    let mut player = Player::new(
        instruments.collect(),
        rate_hertz,
        |left: &[f32], right: &[f32]| {
            progress.inc(left.len() as u64);
            interrupt.check()?;
            match &mut normalizer {
                Some(normalizer) => normalizer.push(left, right),
                None => wav.write(left, right),
            }
        },
    );
    score.play(|seconds, part, action| {
        interrupt
            .check()
            .and_then(|()| player.play(seconds, part, action))
    })?;
    let mut warnings = Vec::new();
    for (index, instrument) in player.parts.iter().enumerate() {
        let name = (options.sound.parts.get(index))
            .map_or(String::new(), |it| format!("{}: ", it.selection));
        let own = instrument.iter().flat_map(Instrument::warnings);
        warnings.extend(own.map(|warning| format!("{name}{warning}")));
    }
    player.finish(seconds)?;
    if let Some(normalizer) = normalizer {
        normalizer.finish(|left, right| interrupt.check().and_then(|()| wav.write(left, right)))?;
    }
    progress.finish_and_clear();
    warnings.into_iter().for_each(warn);
    let measures = wav.finish()?;
    // Flushing a long file takes seconds, and Ctrl-C in that time still counts.
    draft.file().sync_all()?;
    interrupt.check()?;
    draft.replace()?;
    Ok(measures)
}

fn report(options: &Options, measures: Measures) -> Outcome {
    let peak_db = 20.0 * measures.peak.log10();
    let remedies = format!(
        "lower Gain by {:.1} dB, or use --normalize, which brings the peak to {} dBFS",
        (peak_db * 10.0).ceil() / 10.0,
        normalize::PEAK_DBFS
    );
    if measures.clipped_samples > 0 {
        warn(format!(
            "{} samples clipped: {remedies}",
            measures.clipped_samples
        ));
    } else if measures.peak > 1.0 {
        warn(format!(
            "the peak is over full scale, and will clip when it is played: {remedies}"
        ));
    }
    print(&format!(
        "{}: {:.2} s, {} Hz, {}, peak {peak_db:.2} dBFS\n",
        one_line(&options.output.to_string_lossy()),
        measures.frames as f64 / f64::from(options.rate),
        options.rate,
        options.bits.name(),
    ))
}
