//! What an instance costs before it plays: memory, and the time to start.

use std::time::Instant;

use anyhow::Result;
use testkit::{Host, Score, resident_megabytes};

use super::Bench;
use super::entries::LARGEST;
use super::player::Player;
use super::release::COMMIT;
use super::statistics::median;
use super::targets::Bound::AtMost;
use super::targets::Target;
use super::workload::RATE;

const INSTANCES: usize = 5;

/// Must run before any other instance has been freed, or new ones would reuse its pages.
pub fn measure(bench: &Bench) -> Result<[Target; 4]> {
    let (libraries, mut kept) = ([&bench.library, &bench.release.library], Vec::new());
    let mut milliseconds = [Vec::new(), Vec::new()];
    for _ in 0..INSTANCES {
        for (library, milliseconds) in libraries.into_iter().zip(&mut milliseconds) {
            let began = Instant::now();
            let mut host = Host::of(library, RATE);
            host.render_samples(&Score::new().on(69), 256);
            milliseconds.push(1e3 * began.elapsed().as_secs_f64());
            kept.push(host);
        }
    }
    let milliseconds = milliseconds.map(|it| median(&it));

    // Memory becomes resident as it is touched, so the instance plays the largest workload.
    let mut megabytes = [0.0; 2];
    for (library, megabytes) in libraries.into_iter().zip(&mut megabytes) {
        let before = resident_megabytes()?;
        let mut fullest = Player::silent(library, LARGEST, &[("Unison", "8")]);
        fullest.render(0.02);
        *megabytes = resident_megabytes()? - before;
        kept.push(fullest.host);
    }

    let memory = "An instance's memory, playing 128 × 1024 with Unison 8";
    let start = "An instance's start, to the end of its first buffer";
    let against_release = |what, [ours, released]: [f64; 2]| {
        let what = format!("{what}: against {COMMIT}");
        Target::new(what, ours / released, AtMost(1.0), "×")
    };
    Ok([
        Target::new(memory, megabytes[0], AtMost(64.0), "MB"),
        against_release(memory, megabytes),
        Target::new(start, milliseconds[0], AtMost(50.0), "ms"),
        against_release(start, milliseconds),
    ])
}
