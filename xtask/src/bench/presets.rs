//! What a chord costs on each factory preset.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use testkit::{Host, Library, Note, Score};

use super::player::share_of_core;
use super::release::COMMIT;
use super::statistics::median;
use super::targets::Bound::AtMost;
use super::targets::Target;
use super::workload::RATE;
use super::{Bench, loading};

const KEYS: [u8; 8] = [36, 43, 48, 55, 60, 64, 67, 72];
const VELOCITY: f64 = 100.0 / 127.0;
pub const SECONDS: f64 = 1.0;
/// How many of the costliest presets the report names.
const NAMED: usize = 5;

pub fn chord() -> Score {
    Score::new().chord(KEYS.map(|key| Note::key(key).velocity(VELOCITY)))
}

/// Each preset's share of a core in its best round.
struct Shares {
    host: Host,
    presets: Vec<(f64, PathBuf)>,
}

impl Shares {
    fn new(library: &Library, folder: &Path) -> Result<Self> {
        let files = files(folder)?.into_iter();
        Ok(Self {
            host: Host::of(library, RATE),
            presets: files.map(|file| (f64::INFINITY, file)).collect(),
        })
    }

    /// Leaves the costliest first.
    fn run_round(&mut self) -> Result<()> {
        for (best_share, file) in &mut self.presets {
            loading::file(&mut self.host, file)?;
            let share = share_of_core(&mut self.host, &chord(), SECONDS);
            *best_share = best_share.min(share.with_context(|| file.display().to_string())?);
        }
        self.presets.sort_by(|a, b| b.0.total_cmp(&a.0));
        Ok(())
    }
}

/// The targets, and a paragraph on the costliest presets.
pub fn measure(bench: &Bench) -> Result<([Target; 2], String)> {
    let mut ours = Shares::new(&bench.library, Path::new("presets"))?;
    let mut released = Shares::new(&bench.release.library, &bench.release.presets)?;
    for _ in 0..bench.effort.long_rounds {
        ours.run_round()?;
        released.run_round()?;
    }

    let (presets, released) = (ours.presets, &released.presets[0]);
    let named = |(share, file): &(f64, PathBuf)| {
        let name = file.file_stem().unwrap_or_default().display();
        format!("`{name}` {share:.1} %")
    };
    let detail = format!(
        "The chord takes {:.1} % of a core on the median of {} presets. The costliest: {}. In {COMMIT} it is {}.\n",
        median(&Vec::from_iter(presets.iter().map(|it| it.0))),
        presets.len(),
        Vec::from_iter(presets.iter().take(NAMED).map(named)).join(", "),
        named(released)
    );
    let what = "An eight-note chord on the costliest factory preset";
    let (share, ratio) = (presets[0].0, presets[0].0 / released.0);
    let targets = [
        Target::new(
            format!("{what}: share of one core"),
            share,
            AtMost(5.0),
            "%",
        ),
        Target::new(
            format!("{what}: time against {COMMIT}'s"),
            ratio,
            AtMost(1.0),
            "×",
        ),
    ];
    Ok((targets, detail))
}

fn files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for category in fs::read_dir(folder).context("cannot read presets")? {
        let entries = fs::read_dir(category?.path()).into_iter().flatten();
        files.extend(entries.flatten().map(|entry| entry.path()));
    }
    files.retain(|file| file.extension().is_some_and(|it| it == "argand"));
    files.sort();
    Ok(files)
}
