//! Measures the built CLAP bundle beside its peers. `docs/performance.md` gives the method.

mod baselines;
mod cello;
mod census;
mod chart;
mod check;
mod controls;
mod effects;
mod field;
mod instance;
mod loading;
mod loris;
mod modulation;
mod pairs;
mod peers;
mod player;
mod presets;
mod race;
mod report;
mod simd;
mod statistics;
mod supercollider;
mod targets;
mod work;

use std::fs;

use anyhow::{Context, Result, bail};
use testkit::Library;

use crate::project::Project;
use crate::{bundle, record};
use player::Player;
use work::{Motion, Work};

const PARTS: [&str; 18] = [
    "held",
    "moving",
    "damped",
    "controls",
    "combined",
    "cello",
    "presets",
    "bank",
    "largest",
    "sines",
    "algorithms",
    "simd",
    "renorm",
    "buffers",
    "scaling",
    "chord",
    "effects",
    "instance",
];

#[derive(Clone, Copy)]
struct Effort {
    rounds: usize,
    /// For the cello and the presets, where a round takes seconds.
    long_rounds: usize,
    buffers_per_round: usize,
    /// Whether peers take part and outputs are checked.
    is_thorough: bool,
}

const FULL: Effort = Effort {
    rounds: 11,
    long_rounds: 5,
    buffers_per_round: 375,
    is_thorough: true,
};
const QUICK: Effort = Effort {
    rounds: 5,
    long_rounds: 1,
    buffers_per_round: 100,
    is_thorough: false,
};

struct Bench<'a> {
    library: Library,
    effort: Effort,
    /// Empty for all of them.
    parts: Vec<&'a str>,
}

impl Bench<'_> {
    fn runs(&self, part: &str) -> bool {
        self.parts.is_empty() || self.parts.contains(&part)
    }

    fn check(&self, work: Work, settings: &[(&str, &str)]) -> Result<()> {
        if !self.effort.is_thorough {
            return Ok(());
        }
        (self.plays(work, settings)).with_context(|| format!("Argand does not play {work}"))
    }

    fn plays(&self, work: Work, settings: &[(&str, &str)]) -> Result<()> {
        let render = |work, seconds| Player::silent(&self.library, work, settings).render(seconds);
        match work.motion {
            Motion::Damped => check::decays_in_stereo(work, &render(work, check::STRUCK_SECONDS)),
            Motion::Combined | Motion::Modulated => {
                modulation::check(&self.library, work, settings)
            }
            _ => check::output(work, |work, seconds| Ok(render(work, seconds).left)),
        }?;
        if work.partials == field::HELD.partials && work.voices <= work::PITCHES {
            census::check(&self.library, work, settings)?;
        }
        Ok(())
    }
}

pub fn run(project: &Project, arguments: &[&str]) -> Result<()> {
    let parts: Vec<_> = arguments
        .iter()
        .copied()
        .filter(|&it| it != "--quick")
        .collect();
    let controls = controls::DRAWN.map(|control| control.name);
    let is_known = |part: &&str| PARTS.contains(part) || controls.contains(part);
    if let Some(unknown) = parts.iter().find(|part| !is_known(part)) {
        bail!(
            "the benchmark has no part `{unknown}`; it has {}, and each control by its name",
            PARTS.join(", ")
        );
    }
    let effort = if arguments.contains(&"--quick") {
        QUICK
    } else {
        FULL
    };
    let instruction_set = simd::chosen()?;
    let bench = Bench {
        library: bundle::library(project)?,
        effort,
        parts,
    };

    let instance = bench
        .runs("instance")
        .then(|| instance::measure(&bench))
        .transpose()?;
    let scratch = tempfile::tempdir_in(&project.target)?;
    let (mut entries, mut attendance) = field::gather(&bench, scratch.path())?;
    race::run(&mut entries, effort)?;
    let mut targets = targets::from_race(&entries);
    let mut details = Vec::from_iter(report::controls(&entries));
    if bench.runs("cello") {
        let (target, detail) = cello::measure(&bench, project, scratch.path(), &mut attendance)?;
        targets.push(target);
        details.extend(detail);
    }
    if bench.runs("presets") {
        let (target, detail) = presets::measure(&bench)?;
        targets.push(target);
        details.push(detail);
    }
    targets.extend(pairs::measure(&bench)?);
    targets.extend(bench.runs("effects").then(|| effects::measure(&bench)));
    targets.extend(instance.into_iter().flatten());

    let summary = vec![
        report::heading(&instruction_set, &attendance),
        report::targets(&targets),
        report::times(&entries),
    ];
    let results = [summary, details].concat().join("\n");
    println!("\n{results}");
    if arguments.is_empty() {
        fs::write("docs/performance.svg", chart::draw(&entries))?;
        record::write(record::PERFORMANCE, "bench", &results)?;
    }
    Ok(())
}
