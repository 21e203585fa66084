//! What a chord costs on each factory preset.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use testkit::{Host, Note, Score};

use super::player::share_of_core;
use super::statistics::median;
use super::targets::Bound::AtMost;
use super::targets::Target;
use super::workload::RATE;
use super::{Bench, loading};

const KEYS: [u8; 8] = [36, 43, 48, 55, 60, 64, 67, 72];
const VELOCITY: f64 = 100.0 / 127.0;
const SECONDS: f64 = 1.0;
/// How many of the costliest presets the report names.
const NAMED: usize = 5;

/// The target, and a paragraph on the costliest presets.
pub fn measure(bench: &Bench) -> Result<(Target, String)> {
    let chord = Score::new().chord(KEYS.map(|key| Note::key(key).velocity(VELOCITY)));
    let mut host = Host::of(&bench.library, RATE);
    let mut presets = Vec::from_iter(files()?.into_iter().map(|file| (f64::INFINITY, file)));
    for _ in 0..bench.effort.long_rounds {
        for (best_share, file) in &mut presets {
            loading::file(&mut host, file)?;
            let share = share_of_core(&mut host, &chord, SECONDS);
            *best_share = best_share.min(share.with_context(|| file.display().to_string())?);
        }
    }
    presets.sort_by(|a, b| b.0.total_cmp(&a.0));

    let named = |(share, file): &(f64, PathBuf)| {
        let name = file.file_stem().unwrap_or_default().display();
        format!("`{name}` {share:.1} %")
    };
    let detail = format!(
        "The chord takes {:.1} % of a core on the median of {} presets. The costliest: {}.\n",
        median(&Vec::from_iter(presets.iter().map(|it| it.0))),
        presets.len(),
        Vec::from_iter(presets.iter().take(NAMED).map(named)).join(", ")
    );
    let what = "An eight-note chord on the costliest factory preset: share of one core";
    Ok((Target::new(what, presets[0].0, AtMost(5.0), "%"), detail))
}

fn files() -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for category in fs::read_dir("presets").context("cannot read presets")? {
        let entries = fs::read_dir(category?.path()).into_iter().flatten();
        files.extend(entries.flatten().map(|entry| entry.path()));
    }
    files.retain(|file| file.extension().is_some_and(|it| it == "argand"));
    files.sort();
    Ok(files)
}
