//! FluidSynth, the sampler beside which the pianist's performance is timed.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};
use testkit::Performance;

use super::entries::PeerStatus;
use super::peers::read_samples;
use super::workload::RATE;
use crate::project;

const FONT: &str = "/usr/share/sounds/sf2/TimGM6mb.sf2";
const ADVICE: &str = "sudo apt-get install fluidsynth timgm6mb-soundfont";

/// The performance without its notes and with them.
const SONGS: [&str; 2] = ["pedal.mid", "notes.mid"];

pub struct FluidSynth {
    folder: PathBuf,
    best_seconds: [f64; 2],
}

impl FluidSynth {
    /// `None` if the program or its piano is not installed.
    pub fn find(scratch: &Path, status: &mut PeerStatus) -> Result<Option<Self>> {
        let output = Command::new("fluidsynth").arg("--version").output();
        let Some(output) = output.ok().filter(|_| Path::new(FONT).exists()) else {
            let absent = "FluidSynth, which is not installed with its piano";
            (status.absent).push(format!("{absent} (on Debian or Ubuntu: `{ADVICE}`)"));
            return Ok(None);
        };
        let text = String::from_utf8_lossy(&output.stdout);
        let version = (text.split_whitespace()).find(|word| word.starts_with(char::is_numeric));
        (status.present).push(format!("FluidSynth {}", version.unwrap_or_default()));
        for (song, has_notes) in SONGS.into_iter().zip([false, true]) {
            let bytes = Performance::new(false).midi_file(has_notes);
            fs::write(scratch.join(song), bytes)?;
        }
        Ok(Some(Self {
            folder: scratch.into(),
            best_seconds: [f64::INFINITY; 2],
        }))
    }

    pub fn run_round(&mut self) -> Result<()> {
        for (song, best) in SONGS.into_iter().zip(&mut self.best_seconds) {
            let mut command = Command::new("fluidsynth");
            command.args(["-niq", "-R0", "-C0", "-o", "synth.polyphony=64"]);
            command.args(["-r", &RATE.to_string(), "-T", "raw", "-O", "float"]);
            command.args(["-F", "out.raw", FONT, song]);
            let began = Instant::now();
            project::read(command.current_dir(&self.folder), "running FluidSynth")?;
            *best = best.min(began.elapsed().as_secs_f64());
        }
        let peak = read_samples(&self.folder.join("out.raw"))?.peak();
        ensure!(peak > 1e-3, "FluidSynth is silent");
        Ok(())
    }

    /// The time that the notes add, so that start-up is not counted.
    pub fn seconds(&self) -> f64 {
        self.best_seconds[1] - self.best_seconds[0]
    }
}
