//! Targets that compare Argand with itself. Differences of a percent or two show only if the two
//! sides alternate every few milliseconds, and over several instances, since an instance's
//! speed depends on where its memory lies.

use anyhow::Result;
use testkit::{Note, Score};

use super::Bench;
use super::entries::{FREE, HELD};
use super::player::Player;
use super::statistics::median;
use super::targets::Bound::AtMost;
use super::targets::Target;
use super::workload::Workload;

const TURNS: usize = 25;
const BUFFERS_PER_TURN: usize = 8;
const CHORD: Workload = Workload::held(16, 1024);

pub fn measure(bench: &Bench) -> Result<Vec<Target>> {
    let playing = |workload| Player::playing(&bench.library, workload, &[]);
    let extra_time = |what: &str, ratio: f64, percent| {
        Target::new(
            format!("{HELD}: extra time {what}"),
            100.0 * (ratio - 1.0),
            AtMost(percent),
            "%",
        )
    };
    let mut targets = Vec::new();
    if bench.runs("renorm") {
        let free = || Player::playing(&bench.library, HELD, &[("Algorithm", FREE)]);
        let ratio = time_ratio(bench, || (playing(HELD), free()));
        targets.push(extra_time(&format!("over {FREE}"), ratio, 2.0));
    }
    if bench.runs("buffers") {
        let ratio = time_ratio(bench, || {
            let mut short = playing(HELD);
            short.host.buffer_sizes(&[32]);
            (short, playing(HELD))
        });
        targets.push(extra_time("with buffers of 32", ratio, 15.0));
    }
    if bench.runs("scaling") {
        for (large, small) in [
            (Workload::held(16, 1000), Workload::held(16, 100)),
            (Workload::held(120, 256), Workload::held(12, 256)),
        ] {
            bench.check(large, &[])?;
            let ratio = time_ratio(bench, || (playing(large), playing(small)));
            let what = format!(
                "{large}: time against {} × {}",
                small.voices, small.partials
            );
            targets.push(Target::new(what, ratio, AtMost(11.0), "×"));
        }
    }
    if bench.runs("chord") {
        bench.check(CHORD, &[])?;
        let (first, later): (Vec<_>, Vec<_>) = (0..bench.effort.rounds)
            .map(|_| chord_starts(bench))
            .unzip();
        for (which, ratios) in [
            ("an instance's first chord", first),
            ("a later chord", later),
        ] {
            let what = format!("{CHORD}: the buffer that starts {which}, against a steady one");
            targets.push(Target::new(what, median(&ratios), AtMost(2.0), "×"));
        }
    }
    Ok(targets)
}

/// The median, over all turns, of the first player's time divided by the second's.
fn time_ratio(bench: &Bench, make_pair: impl Fn() -> (Player, Player)) -> f64 {
    let turn = |player: &mut Player| {
        // One buffer brings back into the caches what the other side pushed out.
        player.time_calls(&Score::new(), 1);
        player
            .time_calls(&Score::new(), BUFFERS_PER_TURN)
            .iter()
            .sum::<f64>()
    };
    let mut ratios = Vec::new();
    for _ in 0..bench.effort.rounds {
        let (mut first, mut second) = make_pair();
        ratios.extend((0..TURNS).map(|_| turn(&mut first) / turn(&mut second)));
    }
    median(&ratios)
}

/// The time of a chord's first buffer over a steady buffer's: in a new instance, and the second
/// time.
fn chord_starts(bench: &Bench) -> (f64, f64) {
    let mut player = Player::silent(&bench.library, CHORD, &[]);
    let mut strike = || {
        player.host.render(&Score::new().off(Note::ANY), 0.2);
        let times = player.time_calls(&player.chord(), 100);
        times[0] / median(&times[50..])
    };
    (strike(), strike())
}
