//! What an instance costs before it plays: memory, and the time to start.

use std::time::Instant;

use anyhow::Result;
use testkit::{Host, Score, resident_megabytes};

use super::Bench;
use super::entries::LARGEST;
use super::player::Player;
use super::statistics::median;
use super::targets::Bound::AtMost;
use super::targets::Target;
use super::workload::RATE;

const INSTANCES: usize = 5;

/// Must run before any other instance has been freed, or new ones would reuse its pages.
pub fn measure(bench: &Bench) -> Result<[Target; 2]> {
    let start = |_| {
        let began = Instant::now();
        let mut host = Host::of(&bench.library, RATE);
        host.render_samples(&Score::new().on(69), 256);
        (1e3 * began.elapsed().as_secs_f64(), host)
    };
    let (milliseconds, _kept): (Vec<_>, Vec<_>) = (0..INSTANCES).map(start).unzip();

    // Memory becomes resident as it is touched, so the instance plays the largest workload.
    let before = resident_megabytes()?;
    let mut fullest = Player::silent(&bench.library, LARGEST, &[("Unison", "8")]);
    fullest.render(0.02);
    let megabytes = resident_megabytes()? - before;

    Ok([
        Target::new(
            "An instance's memory, playing 128 × 1024 with Unison 8",
            megabytes,
            AtMost(64.0),
            "MB",
        ),
        Target::new(
            "An instance's start, to the end of its first buffer",
            median(&milliseconds),
            AtMost(50.0),
            "ms",
        ),
    ])
}
