//! Times contenders in turn, round after round, so that other load slows them all alike.

use std::path::Path;

use anyhow::{Context, Result};
use testkit::Score;

use super::peers::{Job, Peer};
use super::player::Player;
use super::statistics::{mean, median, quantile};
use super::workload::{BUFFER_SAMPLES, RATE, RETRIGGERED_BUFFERS, Workload};
use super::{Effort, check};

/// A peer renders both lengths, and the difference is its time without start-up.
const PEER_SECONDS: [f64; 2] = [0.125, 2.125];

pub enum Contender {
    Argand(Box<Player>),
    /// Argand in a new instance for each round, timed once its notes have settled.
    Retriggered(Box<dyn Fn() -> Player>),
    Peer(Box<[Job; 2]>),
    /// Returns nanoseconds per operation.
    Baseline(fn() -> f64),
}

impl Contender {
    /// A peer whose output has been checked.
    pub fn peer(peer: Peer, workload: Workload, scratch: &Path) -> Result<Self> {
        check::output(workload, |workload, seconds| {
            peer.prepare(workload, seconds + PEER_SECONDS[0], scratch)?
                .render_output()
        })
        .with_context(|| format!("{} does not play {workload}", peer.label(workload)))?;
        let [short, long] = PEER_SECONDS.map(|seconds| peer.prepare(workload, seconds, scratch));
        Ok(Self::Peer(Box::new([short?, long?])))
    }
}

pub struct Entry {
    pub label: String,
    pub workload: Workload,
    pub contender: Contender,
    nanoseconds_by_round: Vec<f64>,
    /// A peer's least times for the short and the long render.
    best_peer_seconds: [f64; 2],
    buffer_seconds: Vec<f64>,
}

impl Entry {
    pub fn new(label: impl Into<String>, workload: Workload, contender: Contender) -> Self {
        Self {
            label: label.into(),
            workload,
            contender,
            nanoseconds_by_round: Vec::new(),
            best_peer_seconds: [f64::INFINITY; 2],
            buffer_seconds: Vec::new(),
        }
    }

    /// Per partial and sample: the median round's mean.
    pub fn nanoseconds(&self) -> f64 {
        median(&self.nanoseconds_by_round)
    }

    /// Per partial and sample, in the round that was disturbed least.
    pub fn best_nanoseconds(&self) -> f64 {
        match self.contender {
            // The least difference of one round would favour a round whose short render was slow.
            Contender::Peer(_) => peer_nanoseconds(self.best_peer_seconds, self.workload),
            _ => quantile(&self.nanoseconds_by_round, 0.0),
        }
    }

    /// The mean time of a buffer, in the median round.
    pub fn mean_buffer_seconds(&self) -> f64 {
        self.nanoseconds() * 1e-9 * self.workload.oscillators() * BUFFER_SAMPLES as f64
    }

    /// The 99.9th percentile over all rounds, if there were enough buffers to have one.
    pub fn slow_buffer_seconds(&self) -> Option<f64> {
        (self.buffer_seconds.len() >= 1000).then(|| quantile(&self.buffer_seconds, 0.999))
    }

    fn run_round(&mut self, effort: Effort) -> Result<()> {
        let mut time = |player: &mut Player, buffers| {
            let times = player.time_calls(&Score::new(), buffers);
            self.buffer_seconds.extend(&times);
            1e9 * mean(&times) / (BUFFER_SAMPLES as f64 * self.workload.oscillators())
        };
        self.nanoseconds_by_round.push(match &mut self.contender {
            Contender::Argand(player) => {
                // Warms the caches, which the other contenders have just filled.
                player.time_calls(&Score::new(), 2);
                time(player, effort.buffers_per_round)
            }
            Contender::Retriggered(new_player) => time(
                &mut new_player(),
                effort.buffers_per_round.min(RETRIGGERED_BUFFERS),
            ),
            Contender::Peer(jobs) => {
                let (short, long) = (jobs[0].time()?, jobs[1].time()?);
                let [best_short, best_long] = self.best_peer_seconds;
                self.best_peer_seconds = [best_short.min(short), best_long.min(long)];
                peer_nanoseconds([short, long], self.workload)
            }
            Contender::Baseline(measure) => measure(),
        });
        Ok(())
    }
}

fn peer_nanoseconds([short, long]: [f64; 2], workload: Workload) -> f64 {
    1e9 * (long - short) / ((PEER_SECONDS[1] - PEER_SECONDS[0]) * RATE * workload.oscillators())
}

pub fn run(entries: &mut [Entry], effort: Effort) -> Result<()> {
    for round in 1..=effort.rounds {
        eprint!("\rRound {round} of {}", effort.rounds);
        entries
            .iter_mut()
            .try_for_each(|entry| entry.run_round(effort))?;
    }
    eprintln!();
    Ok(())
}
