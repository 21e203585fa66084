//! Measures the built CLAP bundle beside its peers. `docs/performance.md` gives the method.

mod baselines;
mod cello;
mod chart;
mod check;
mod controls;
mod effects;
mod entries;
mod fluidsynth;
mod instance;
mod instruments;
mod loading;
mod loris;
mod modulation;
mod pairs;
mod partial_count;
mod peers;
mod pianist;
mod player;
mod presets;
mod release;
mod report;
mod rounds;
mod simd;
mod statistics;
mod supercollider;
mod targets;
mod workload;

use std::fs;

use anyhow::{Context, Result, bail};
use testkit::Library;

use crate::project::Project;
use crate::{bundle, record};
use player::Player;
use release::Release;
use workload::{Motion, Workload};

const PARTS: [&str; 20] = [
    "held",
    "moving",
    "damped",
    "controls",
    "combined",
    "cello",
    "instruments",
    "pianist",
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
    /// For the cello, the pianist and the presets, where a round takes seconds.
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
    release: Release,
    effort: Effort,
    /// The parts to measure. Empty means all.
    parts: Vec<&'a str>,
}

impl Bench<'_> {
    fn runs(&self, part: &str) -> bool {
        self.parts.is_empty() || self.parts.contains(&part)
    }

    /// In a thorough run, fails unless the output is what the workload asks for.
    fn check(&self, workload: Workload, settings: &[(&str, &str)]) -> Result<()> {
        if !self.effort.is_thorough {
            return Ok(());
        }
        (self.check_output(workload, settings))
            .with_context(|| format!("Argand does not play {workload}"))
    }

    fn check_output(&self, workload: Workload, settings: &[(&str, &str)]) -> Result<()> {
        let render =
            |workload, seconds| Player::silent(&self.library, workload, settings).render(seconds);
        match workload.motion {
            Motion::Damped => {
                check::decays_in_stereo(workload, &render(workload, check::RETRIGGERED_SECONDS))
            }
            Motion::Combined | Motion::Modulated => {
                modulation::check(&self.library, workload, settings)
            }
            _ => check::output(workload, |workload, seconds| {
                Ok(render(workload, seconds).left)
            }),
        }?;
        if workload.partials == entries::HELD.partials && workload.voices <= workload::PITCHES {
            partial_count::check(&self.library, workload, settings)?;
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
        release: Release::build(project)?,
        effort,
        parts,
    };

    let instance = bench
        .runs("instance")
        .then(|| instance::measure(&bench))
        .transpose()?;
    let scratch = tempfile::tempdir_in(&project.target)?;
    let (mut entries, mut peer_status) = entries::gather(&bench, scratch.path())?;
    rounds::run(&mut entries, effort)?;
    let mut targets = targets::from_rounds(&entries);
    let mut details = Vec::from_iter(report::controls(&entries));
    if bench.runs("cello") {
        let (target, detail) = cello::measure(&bench, project, scratch.path(), &mut peer_status)?;
        targets.push(target);
        details.extend(detail);
    }
    if bench.runs("instruments") {
        let (target, detail) = instruments::measure(&bench)?;
        targets.push(target);
        details.push(detail);
    }
    if bench.runs("pianist") {
        let (more, detail) = pianist::measure(&bench, scratch.path(), &mut peer_status)?;
        targets.extend(more);
        details.push(detail);
    }
    if bench.runs("presets") {
        let (more, detail) = presets::measure(&bench)?;
        targets.extend(more);
        details.push(detail);
    }
    targets.extend(pairs::measure(&bench)?);
    targets.extend(bench.runs("effects").then(|| effects::measure(&bench)));
    targets.extend(instance.into_iter().flatten());

    let heading = report::heading(&instruction_set, &peer_status);
    details.insert(0, report::times(&entries));
    let details = details.join("\n");
    println!("\n{heading}\n{}\n{details}", report::targets(&targets));
    if arguments.is_empty() {
        fs::write("docs/performance.svg", chart::draw(&entries))?;
        let results = format!("{heading}\n{}\n{details}", report::figures(&targets));
        record::write(record::PERFORMANCE, "bench", &results)?;
    }
    Ok(())
}
