//! Runs SuperCollider, and Csound and Faust on their programs in `benches/`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use testkit::Signal;

use super::supercollider;
use super::workload::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Peer {
    SuperCollider,
    Csound,
    Faust,
}

impl Peer {
    pub const ALL: [Self; 3] = [Self::SuperCollider, Self::Csound, Self::Faust];

    pub fn label(self, workload: Workload) -> String {
        let unit = match (self, workload.motion) {
            (Self::SuperCollider, Motion::Held) => "Klang",
            (Self::SuperCollider, Motion::Damped) => "Klank",
            (Self::SuperCollider, _) => "DynKlang",
            (Self::Csound, Motion::Held) => "adsynt",
            (Self::Csound, _) => "adsynt2",
            (Self::Faust, _) => "os.oscrs",
        };
        format!("{self:?} {unit}")
    }

    /// The version, or how to get the peer if one of its programs is missing.
    pub fn version(self) -> Result<String, &'static str> {
        let (programs, flag, advice): (&[_], _, _) = match self {
            Self::SuperCollider => (
                &["scsynth"],
                "-v",
                "sudo apt-get install supercollider-server",
            ),
            Self::Csound => (&["csound"], "--version", "sudo apt-get install csound"),
            Self::Faust => (
                &["faust", "g++"],
                "--version",
                "sudo apt-get install faust g++",
            ),
        };
        let outputs = programs
            .iter()
            .map(|program| Command::new(program).arg(flag).output());
        let outputs = outputs.collect::<Result<Vec<_>, _>>().or(Err(advice))?;
        let text = [&outputs[0].stdout[..], &outputs[0].stderr].concat();
        let text = String::from_utf8_lossy(&text);
        let is_number = |word: &&str| word.split('.').all(|part| part.parse::<u32>().is_ok());
        Ok(text
            .split_whitespace()
            .find(is_number)
            .unwrap_or("of unknown version")
            .into())
    }

    /// Compiles whatever can be compiled ahead, so that none of it is timed.
    pub fn prepare(self, workload: Workload, seconds: f64, scratch: &Path) -> Result<Job> {
        let mut folder = scratch.join(format!("{self:?}"));
        let fill = |folder: &Path, name| fill_template(name, workload, seconds, folder);
        let render = match self {
            Self::SuperCollider => {
                folder.push(format!("{:?}-{seconds}", workload.motion));
                supercollider::write_score(workload, seconds, &folder)?;
                let mut scsynth = Command::new("scsynth");
                scsynth.args(["-D", "0", "-i", "0", "-o", "1", "-m", "262144"]);
                scsynth.args([
                    "-z",
                    &BUFFER_SAMPLES.to_string(),
                    "-N",
                    "score.osc",
                    "_",
                    "out.raw",
                ]);
                scsynth.args([&RATE.to_string(), "raw", "float"]);
                scsynth
            }
            Self::Csound => {
                folder.push(format!("{:?}-{seconds}", workload.motion));
                fill(&folder, "csound.csd")?;
                let mut csound = Command::new("csound");
                csound.args([
                    "-d",
                    "-m0",
                    "--nopeaks",
                    "-h",
                    "-f",
                    "-o",
                    "out.raw",
                    "csound.csd",
                ]);
                csound
            }
            Self::Faust => {
                folder.push(voice(workload));
                let program = folder.join("faust-bank");
                if !program.exists() {
                    fill(&folder, "faust.dsp")?;
                    fill(&folder, "faust.cpp")?;
                    run_in(
                        Command::new("faust").args(["faust.dsp", "-o", "partials.h"]),
                        &folder,
                    )?;
                    let flags = [
                        "-std=c++17",
                        "-O3",
                        "-march=native",
                        "-ffast-math",
                        "faust.cpp",
                        "-o",
                    ];
                    run_in(Command::new("g++").args(flags).arg(&program), &folder)?;
                }
                let mut bank = Command::new(program);
                bank.args([seconds, workload.depth()].map(|number| number.to_string()));
                bank
            }
        };
        Ok(Job { render, folder })
    }
}

/// A peer's render, ready to run as often as wanted.
pub struct Job {
    render: Command,
    folder: PathBuf,
}

impl Job {
    /// The seconds from the program's start to its exit.
    pub fn time(&mut self) -> Result<f64> {
        let start = Instant::now();
        run_in(&mut self.render, &self.folder)?;
        Ok(start.elapsed().as_secs_f64())
    }

    /// Runs the render, and reads what it wrote.
    pub fn render_output(&mut self) -> Result<Signal> {
        self.time()?;
        read_samples(&self.folder.join("out.raw"))
    }
}

/// A file of bare 32-bit floats.
pub fn read_samples(file: &Path) -> Result<Signal> {
    let bytes = fs::read(file)?;
    let samples = bytes.as_chunks().0.iter().copied().map(f32::from_ne_bytes);
    Ok(Signal::new(samples.collect(), RATE))
}

/// The name of the instrument or function that plays the workload in the programs of `benches/`.
fn voice(workload: Workload) -> &'static str {
    if workload.motion == Motion::Held {
        "held"
    } else {
        "moving"
    }
}

fn fill_template(name: &str, workload: Workload, seconds: f64, folder: &Path) -> Result<()> {
    let fundamentals: Vec<_> = (0..workload.voices)
        .map(|voice| format!("{:?}", workload.fundamental_hz(voice)))
        .collect();
    let numbers = [
        ("RATE", RATE),
        ("BUFFER", BUFFER_SAMPLES as f64),
        ("SECONDS", seconds),
        ("PARTIALS", workload.partials as f64),
        ("LEVEL", workload.first_amplitude()),
        ("TILT_EXPONENT", Workload::tilt_exponent()),
        ("DEPTH", workload.depth()),
        ("VIBRATO_HZ", VIBRATO_HZ),
        ("VIBRATO_SEMITONES", VIBRATO_SEMITONES),
        ("CUTOFF_HZ", CUTOFF_HZ),
        ("SWEEP_HZ", SWEEP_HZ),
        ("SWEEP_OCTAVES", SWEEP_OCTAVES),
    ];
    let mut text = fs::read_to_string(Path::new("benches").join(name))?
        .replace("@VOICE@", voice(workload))
        .replace("@FUNDAMENTALS@", &fundamentals.join(", "));
    for (key, number) in numbers {
        text = text.replace(&format!("@{key}@"), &number.to_string());
    }
    fs::create_dir_all(folder)?;
    Ok(fs::write(folder.join(name), text)?)
}

fn run_in(command: &mut Command, folder: &Path) -> Result<()> {
    let program = command.get_program().display().to_string();
    let output = command
        .current_dir(folder)
        .output()
        .with_context(|| format!("cannot start {program}"))?;
    let messages = [output.stdout, output.stderr].concat();
    ensure!(
        output.status.success(),
        "{program} failed:\n{}",
        String::from_utf8_lossy(&messages)
    );
    Ok(())
}
