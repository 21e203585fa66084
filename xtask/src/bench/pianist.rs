//! What the pianist's performance costs on the pianos, beside the release and FluidSynth.

use std::path::Path;

use anyhow::{Result, ensure};
use testkit::{Host, Library, Performance, Score};

use super::entries::PeerStatus;
use super::fluidsynth::FluidSynth;
use super::release::COMMIT;
use super::targets::Bound::AtMost;
use super::targets::Target;
use super::workload::{BUFFER_SAMPLES, RATE};
use super::{Bench, loading};
use crate::record::{significant, table};

const PRESET: &str = "keys/studio-grand.argand";
const SECONDS: f64 = Performance::SECONDS;
const SHORT_BUFFER_SAMPLES: usize = 64;

struct Piano {
    host: Host,
    score: Score,
    /// Each buffer's least time over the rounds. All rounds do the same work in it, so whatever
    /// else the machine did is left out.
    buffer_seconds: Vec<f64>,
}

impl Piano {
    fn new(library: &Library, presets: &Path, rate: f64, has_chord: bool) -> Result<Self> {
        let mut host = Host::of(library, rate);
        loading::file(&mut host, &presets.join(PRESET))?;
        host.set("Voices", "64").set("Reverb", "0 %");
        host.buffer_sizes(&[match has_chord {
            true => SHORT_BUFFER_SAMPLES,
            false => BUFFER_SAMPLES,
        }]);
        Ok(Self {
            host,
            score: Performance::new(has_chord).score(),
            buffer_seconds: Vec::new(),
        })
    }

    fn run_round(&mut self) -> Result<()> {
        let (mut times, mut peak) = (Vec::new(), 0.0);
        self.host.reset().stream(&self.score, SECONDS, |buffer| {
            times.push(buffer.elapsed.as_secs_f64());
            peak = buffer.left.iter().fold(peak, |peak, it| it.abs().max(peak));
        });
        ensure!(peak > 0.01, "the piano is silent");
        for (time, best) in times.iter_mut().zip(&self.buffer_seconds) {
            *time = best.min(*time);
        }
        self.buffer_seconds = times;
        Ok(())
    }

    fn seconds(&self) -> f64 {
        self.buffer_seconds.iter().sum()
    }

    fn worst_seconds(&self) -> f64 {
        self.buffer_seconds.iter().copied().fold(0.0, f64::max)
    }
}

/// The targets, and a table of the times.
pub fn measure(
    bench: &Bench,
    scratch: &Path,
    status: &mut PeerStatus,
) -> Result<(Vec<Target>, String)> {
    let (ours, theirs) = (Path::new("presets"), &*bench.release.presets);
    let contenders = [
        (
            format!("{COMMIT}, mono piano"),
            &bench.release.library,
            theirs,
        ),
        ("Argand, mono piano".into(), &bench.library, theirs),
        ("Argand, stereo piano".into(), &bench.library, ours),
    ];
    let mut pianos = Vec::new();
    for (_, library, presets) in &contenders {
        let piano = |rate, has_chord| Piano::new(library, presets, rate, has_chord);
        pianos.push([
            piano(RATE, false)?,
            piano(2.0 * RATE, false)?,
            piano(RATE, true)?,
        ]);
    }
    let mut sampler = FluidSynth::find(scratch, status)?;
    for _ in 0..bench.effort.long_rounds {
        (pianos.iter_mut().flatten()).try_for_each(Piano::run_round)?;
        sampler.iter_mut().try_for_each(FluidSynth::run_round)?;
    }

    let times = Vec::from_iter(pianos.iter().map(|[plain, doubled, with_chord]| {
        [
            plain.seconds(),
            doubled.seconds(),
            with_chord.worst_seconds(),
        ]
    }));
    let (released, mono, stereo) = (times[0], times[1], times[2]);
    let against_release = format!("time against {COMMIT}");
    let against_48 = "time at 96 kHz against 48 kHz";
    let target = |piano, what: &str, ratio: f64, most| {
        let what = format!("The pianist, {piano} piano: {what}");
        Target::new(what, ratio, AtMost(most), "×")
    };
    let worst = format!("the worst buffer against {COMMIT}");
    let targets = vec![
        target("mono", &against_release, mono[0] / released[0], 0.5),
        target("stereo", &against_release, stereo[0] / released[0], 1.0),
        target("mono", against_48, mono[1] / mono[0], 1.6),
        target("stereo", against_48, stereo[1] / stereo[0], 1.6),
        target("mono", &worst, mono[2] / released[2], 0.5),
    ];

    let share = |seconds: f64| significant(100.0 * seconds / SECONDS, 3);
    let rows = contenders.iter().zip(&times).map(|((label, ..), it)| {
        let worst = format!("{:.0}", 1e6 * it[2]);
        [label.clone(), share(it[0]), share(it[1]), worst]
    });
    let sampler = sampler.map(|it| ["FluidSynth", &share(it.seconds()), "", ""].map(String::from));
    let head = [
        "The pianist, on",
        "% of a core",
        "The same at 96 kHz",
        "Worst buffer of 64, µs",
    ];
    Ok((targets, table(head, rows.chain(sampler))))
}
