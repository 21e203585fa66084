//! What the three effects cost together.

use testkit::Score;

use super::Bench;
use super::player::Player;
use super::statistics::median;
use super::targets::Bound::AtMost;
use super::targets::Target;
use super::workload::{BUFFER_SAMPLES, RATE, Workload};

const ALL_THREE: [(&str, &str); 4] = [
    ("Chorus", "50 %"),
    ("Delay", "50 %"),
    ("Delay Tone", "-50 %"),
    ("Reverb", "50 %"),
];

/// Times the whole process callback, including the one sine that feeds the effects.
pub fn measure(bench: &Bench) -> Target {
    let mut player = Player::playing(&bench.library, Workload::held(1, 1), &ALL_THREE);
    let buffers = bench.effort.buffers_per_round;
    let round = |_| {
        let seconds: f64 = player.time_calls(&Score::new(), buffers).iter().sum();
        100.0 * seconds * RATE / (buffers * BUFFER_SAMPLES) as f64
    };
    Target::new(
        "1 × 1, held, through chorus, delay and reverb: share of one core",
        median(&Vec::from_iter((0..bench.effort.rounds).map(round))),
        AtMost(2.0),
        "%",
    )
}
