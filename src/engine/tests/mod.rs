//! What holds whatever is played. `ARGAND_SEEDS=0..999 cargo test --lib engine` tries more scripts.

mod arpeggio;
mod drive;
mod instruction_sets;
mod libraries;
mod modulation;
mod player;
mod recordings;
mod rig;
mod script;
mod sounding;
mod takes;
mod warps;

use player::{Player, Restart};
use script::script;

fn seeds() -> std::ops::Range<u64> {
    let text = std::env::var("ARGAND_SEEDS").unwrap_or_else(|_| "0..16".into());
    let (first, end) = text.split_once("..").expect("a range such as 0..999");
    first.parse().unwrap()..end.parse().unwrap()
}

#[track_caller]
fn assert_same_samples(one: &Player, other: &Player, seed: u64) {
    assert_eq!(one.samples.len(), other.samples.len());
    let bits = |player: &Player, n: usize| player.samples[n].map(f32::to_bits);
    let first = (0..one.samples.len()).find(|&n| bits(one, n) != bits(other, n));
    assert_eq!(first, None, "seed {seed}: the samples differ");
}

/// The player checks each buffer as it goes.
#[test]
fn output_is_bounded_and_ends_in_silence_with_each_note_ended_once() {
    let mut heard = 0;
    for seed in seeds() {
        let mut player = Player::new(seed, &[256], Restart::Reset).played(&script(seed));
        heard += usize::from(
            player
                .samples
                .iter()
                .flatten()
                .any(|sample| sample.abs() > 0.01),
        );
        player.let_go_and_expect_silence();
    }
    assert!(
        heard >= seeds().count() * 3 / 4,
        "only {heard} scripts were heard"
    );
}

#[test]
fn the_size_of_buffers_changes_no_sample() {
    for seed in seeds() {
        let script = script(seed);
        let play = |sizes| Player::new(seed, sizes, Restart::Reset).played(&script);
        assert_same_samples(&play(&[4096]), &play(&[1, 37, 0, 2, 64, 31]), seed);
    }
}

#[test]
fn after_a_reset_the_samples_are_those_of_a_new_engine_with_the_same_set_up() {
    for seed in seeds() {
        let script = script(seed);
        let play = |restart| Player::new(seed, &[256], restart).played(&script);
        assert_same_samples(&play(Restart::Reset), &play(Restart::NewEngine), seed);
    }
}
