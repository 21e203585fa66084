//! Everything that a host and its user may do, in a seeded random order, to several instances of
//! both formats at once, in hosts with Bitwig's and Reaper's habits.
//! The seed fixes the actions; their timing depends on the machine.
//!
//! After each round of actions, every instance must fall silent, and the process's resources are
//! measured.

mod actions;
mod growth;
mod player;

use std::collections::BTreeMap;
use std::thread;
use std::time::{Duration, Instant};

use fastrand::Rng;
use testkit::daw::{Call, Format, isolated};
use testkit::{Footprint, Profile};

use growth::Measurement;
use player::Player;

const HOSTS: [(Format, Profile); 5] = [
    (Format::Clap, Profile::Bitwig),
    (Format::Clap, Profile::Reaper),
    (Format::Vst3, Profile::Bitwig),
    (Format::Vst3, Profile::Reaper),
    (Format::Vst3WithoutRunLoop, Profile::Standard),
];
const ACTIONS_PER_ROUND: usize = 50;
const FEWEST_ROUNDS: usize = 3;
/// A long storm rests between rounds, so as to take no more than this of one core.
const LONG_STORM_LOAD: f64 = 0.4;

struct Storm {
    random: Rng,
    /// The first instance in each of [`HOSTS`] stays throughout, so that a slow leak within an instance shows.
    players: Vec<Player>,
    /// Saved in this round, by an instance of this format.
    states: Vec<(Format, Vec<u8>)>,
    counts: BTreeMap<&'static str, usize>,
}

impl Storm {
    /// Runs every instance's UI loop for this long, as a host's one UI thread does.
    fn pause(&mut self, milliseconds: u64) {
        let end = Instant::now() + Duration::from_millis(milliseconds);
        while Instant::now() < end {
            for player in &mut self.players {
                for call in player.track.idle().take_calls() {
                    let name = match call {
                        Call::Edit(..) => "edits heard",
                        Call::Dirty => "marks heard",
                        _ => continue,
                    };
                    *self.counts.entry(name).or_default() += 1;
                }
            }
            thread::sleep(Duration::from_millis(5));
        }
    }

    fn round(&mut self) {
        for _ in 0..ACTIONS_PER_ROUND {
            let act = self.act();
            *self.counts.entry(act).or_default() += 1;
            // Half of the actions follow the last with no turn of the loop between.
            if self.random.bool() {
                let milliseconds = self.random.u64(1..80);
                self.pause(milliseconds);
            }
        }
        self.players.iter_mut().for_each(Player::release_all);
        self.players[0].track.hold_button(false);
        self.players
            .iter_mut()
            .for_each(Player::assert_falls_silent);
        self.players.truncate(HOSTS.len());
        self.players
            .iter_mut()
            .for_each(Player::restore_first_state);
        self.states.clear();
    }

    fn measure_after(&mut self, milliseconds: u64) -> Measurement {
        self.pause(milliseconds);
        (
            Footprint::now(),
            self.counts.get("open").copied().unwrap_or(0),
        )
    }
}

fn setting<T: std::str::FromStr>(name: &str) -> Option<T> {
    let value = std::env::var(name).ok()?.parse();
    Some(value.unwrap_or_else(|_| panic!("{name} is not a number")))
}

#[test]
fn no_panic_hang_stuck_note_or_growth() {
    isolated(|| {
        let minutes: f64 = setting("ARGAND_STORM_MINUTES").unwrap_or(0.0);
        let seed = setting("ARGAND_STORM_SEED").unwrap_or(1);
        println!("seed {seed}");
        let mut storm = Storm {
            random: Rng::with_seed(seed),
            players: HOSTS.map(Player::new).into(),
            states: Vec::new(),
            counts: BTreeMap::new(),
        };
        let (start, mut measurements) = (Instant::now(), Vec::new());
        let seconds = || start.elapsed().as_secs_f64();
        while measurements.len() < FEWEST_ROUNDS || seconds() < 60.0 * minutes {
            storm.round();
            let (footprint, openings) = storm.measure_after(50);
            measurements.push((footprint, openings));
            println!("{:.0} s, {openings} openings: {footprint}", seconds());
            if minutes > 0.0 {
                let rest_seconds = footprint.processor_seconds / LONG_STORM_LOAD - seconds();
                storm.pause((1e3 * rest_seconds) as u64);
            }
        }
        println!("{} rounds: {:?}", measurements.len(), storm.counts);
        if measurements.len() < growth::FEWEST_FOR_RESIDENT {
            println!("too few rounds to judge resident memory: `cargo xtask storm` does that");
        }
        if growth::among(&measurements).is_some() {
            // On a busy machine, a thread that has been told to end may not have yet.
            *measurements.last_mut().unwrap() = storm.measure_after(5000);
        }
        assert_eq!(growth::among(&measurements), None);
    });
}
