//! Sixteen voices of a recorded cello, beside Loris's synthesis of the same note.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use testkit::{Expression, Host, Note, Score, Signal, db, key_hz};

use super::controls::RECORDED;
use super::entries::PeerStatus;
use super::loris::{self, Loris, NOTE};
use super::modulation::{NO_LFO, differs};
use super::player::share_of_core;
use super::targets::Bound::AtLeast;
use super::targets::Target;
use super::workload::{RATE, VIBRATO_HZ};
use super::{Bench, loading};
use crate::project::{self, Project};

const VOICES: u8 = 16;
const ROOT_KEY: u8 = 48;
/// A faithful resynthesis is about 1 dB from its recording, and another take of the note about 6.
const MAX_DISTANCE_DB: f64 = 2.0;
/// The voices start in phase and beat slowly, so their powers add only roughly.
const LEVEL_TOLERANCE_DB: f64 = 1.5;

/// The target, and a paragraph with the times if Loris took part.
pub fn measure(
    bench: &Bench,
    project: &Project,
    scratch: &Path,
    peer_status: &mut PeerStatus,
) -> Result<(Target, Option<String>)> {
    let outcome = match bench.effort.is_thorough.then(|| loris::find(project)) {
        Some(Ok(python)) => {
            let loris = Loris::start(&python, scratch)?;
            (peer_status.present).push(format!("loristrck {}", loris.version));
            Some(compare(bench, project, loris, scratch)?)
        }
        Some(Err(advice)) => {
            peer_status.absent.push(format!("the cello ({advice:#})"));
            None
        }
        None => None,
    };
    let (speed, detail) = outcome.unzip();
    let what = format!("{VOICES} voices of a recorded cello: speed against Loris");
    Ok((Target::new(what, speed, AtLeast(10.0), "×"), detail))
}

/// Returns Argand's speed relative to Loris's, and a paragraph with the times.
fn compare(
    bench: &Bench,
    project: &Project,
    mut loris: Loris,
    scratch: &Path,
) -> Result<(f64, String)> {
    let (program, preset) = (program(project)?, scratch.join("Cello.argand"));
    let instance = |settings: &[(&str, &str)]| -> Result<Host> {
        analyze(&program, settings, &preset)?;
        let mut host = Host::of(&bench.library, RATE);
        loading::file(&mut host, &preset)?;
        host.reset();
        Ok(host)
    };
    let seconds = loris.recording.seconds();
    check_distance(&loris.resynthesis, &loris.recording)
        .context("Loris does not play the cello")?;
    let mut plain = instance(&[])?;
    check_voices(&mut plain, &loris.recording).context("Argand does not play the cello")?;

    let mut hosts = vec![plain];
    for control in RECORDED {
        let settings = [&[("Mod 9 Source", "LFO 1")][..], &control.settings()].concat();
        let [mut host, mut still] = [instance(&settings)?, instance(&settings)?];
        still.set_all(&[NO_LFO]).reset();
        let [sound, without] = [&mut host, &mut still].map(|it| it.render(&chord(), 1.0).left);
        differs(&sound, &without).context(control.name)?;
        hosts.push(host);
    }

    let (mut theirs, mut ours) = (f64::INFINITY, vec![f64::INFINITY; hosts.len()]);
    for _ in 0..bench.effort.long_rounds {
        theirs = theirs.min(100.0 * f64::from(VOICES) * loris.time()? / seconds);
        for (best, host) in ours.iter_mut().zip(&mut hosts) {
            *best = best.min(share_of_core(host, &chord(), seconds)?);
        }
    }

    let controls = RECORDED.iter().zip(&ours[1..]);
    let controls = controls.map(|(control, share)| format!("`{}` {share:.1} %", control.name));
    let detail = format!(
        "The {VOICES} cellos take {:.1} % of a core, and Loris {theirs:.0} %. Under an LFO: {}.\n",
        ours[0],
        Vec::from_iter(controls).join(", ")
    );
    Ok((theirs / ours[0], detail))
}

/// Each voice has its own pitch, within a quarter tone of the recording's.
fn chord() -> Score {
    (0..VOICES).fold(Score::new(), |score, voice| {
        let note = Note::key(ROOT_KEY).channel(voice);
        let semitones = (f64::from(voice) + 0.5) / f64::from(VOICES) - 0.5;
        score.on(note).express(note, Expression::Tuning, semitones)
    })
}

/// One voice must match the recording, and the chord must have the power of all its voices.
fn check_voices(host: &mut Host, recording: &Signal) -> Result<()> {
    let mut play = |score| host.reset().render(&score, recording.seconds()).left;
    let (solo, all) = (play(Score::new().on(ROOT_KEY)), play(chord()));
    check_distance(&solo, recording)?;
    let excess_db = db(all.rms() / solo.rms() / f64::from(VOICES).sqrt());
    ensure!(
        excess_db.abs() < LEVEL_TOLERANCE_DB,
        "the chord is {excess_db:+.1} dB from {VOICES} voices"
    );
    Ok(())
}

fn check_distance(sound: &Signal, recording: &Signal) -> Result<()> {
    let distance_db = sound
        .distance_from(recording, Some(key_hz(ROOT_KEY)))
        .whole_db;
    ensure!(
        distance_db < MAX_DISTANCE_DB,
        "it is {distance_db:.1} dB from the recording"
    );
    Ok(())
}

fn analyze(program: &Path, settings: &[(&str, &str)], preset: &Path) -> Result<()> {
    let mut analyze = Command::new(program);
    analyze.args([
        "analyze",
        NOTE,
        &format!("--root={ROOT_KEY}"),
        "--set=Loop=Off",
        "--set=Humanize=0",
    ]);
    analyze.arg(format!("--set=LFO 1 Rate={VIBRATO_HZ} Hz"));
    analyze.args(
        settings
            .iter()
            .map(|(name, value)| format!("--set={name}={value}")),
    );
    project::read(analyze.arg("-o").arg(preset), "analysing the cello").map(drop)
}

/// The `argand` that `ARGAND_PROGRAM` names, or else a new build.
fn program(project: &Project) -> Result<PathBuf> {
    if let Some(path) = std::env::var_os("ARGAND_PROGRAM") {
        return Ok(path.into());
    }
    let mut cargo = project.cargo();
    project::run(
        cargo.args(["build", "--release", "--bin", "argand"]),
        "building argand",
    )?;
    Ok(project.target.join(format!("release/argand{EXE_SUFFIX}")))
}
