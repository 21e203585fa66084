//! Runs `benches/loris.py`, which stays alive so that only its synthesis is timed.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, ensure};
use testkit::Signal;

use super::peers::read_samples;
use super::workload::RATE;
use crate::project::Project;
use crate::python;

pub const NOTE: &str = "../shared/data/notes/cello-C3.flac";
const ORIGIN: &str =
    "Samples/sus/C2_f_d.wav in https://github.com/sfzinstruments/karoryfer-bigcat.cello";

/// A Python that has Loris. The error says what is missing.
pub fn find(project: &Project) -> Result<PathBuf> {
    ensure!(
        Path::new(NOTE).is_file(),
        "{NOTE} is absent: it is {ORIGIN}, cut to 4 s"
    );
    python::environment(project, "bench-venv", "benches/requirements.txt")
}

pub struct Loris {
    pub version: String,
    /// The note as recorded, at [`RATE`].
    pub recording: Signal,
    pub resynthesis: Signal,
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl Loris {
    /// Starts the script, which analyses the note and synthesizes it once.
    pub fn start(python: &Path, scratch: &Path) -> Result<Self> {
        let mut command = Command::new(python);
        command
            .args(["-B", "benches/loris.py", NOTE, &RATE.to_string()])
            .arg(scratch);
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().context("cannot start Python")?;
        let mut answers = BufReader::new(process.stdout.take().expect("a pipe"));
        Ok(Self {
            version: next_line(&mut answers)?,
            recording: read_samples(&scratch.join("recording.raw"))?,
            resynthesis: read_samples(&scratch.join("loris.raw"))?,
            process,
            answers,
        })
    }

    /// The seconds that one synthesis of the note takes.
    pub fn time(&mut self) -> Result<f64> {
        writeln!(self.process.stdin.as_mut().expect("a pipe"))?;
        Ok(next_line(&mut self.answers)?.parse()?)
    }
}

impl Drop for Loris {
    fn drop(&mut self) {
        // `wait` closes the script's standard input, which makes it exit.
        self.process.wait().ok();
    }
}

fn next_line(answers: &mut impl BufRead) -> Result<String> {
    Ok(answers.lines().next().context("Loris has stopped")??)
}
