//! Counts Argand's partials one voice at a time, since in the chord many lie too close to tell
//! apart.

use anyhow::{Context, Result, ensure};
use testkit::{Host, Library, Score, Signal};

use super::check::{RETRIGGERED_SECONDS, WINDOW_SECONDS};
use super::player::{Player, note};
use super::workload::*;

/// The faintest peak that counts as a partial. Relative to `Gain`, Argand's spurs lie below
/// −115 dB, and it skips partials below −120 dB.
const FAINTEST_DB: f64 = GAIN_DB - 112.0;
/// A voice rounds differently in the chord than alone, and the differences of all voices add.
const ROUNDING_DB: f64 = GAIN_DB - 100.0;

/// Holds both LFOs at 1 for 50 seconds.
const STOPPED_LFOS: [(&str, &str); 4] = [
    ("LFO 1 Shape", "Square"),
    ("LFO 1 Rate", "0.01 Hz"),
    ("LFO 2 Shape", "Square"),
    ("LFO 2 Rate", "0.01 Hz"),
];

/// Every partial must still sound at the end of a round, with the LFOs at either extreme.
pub fn check(library: &Library, workload: Workload, settings: &[(&str, &str)]) -> Result<()> {
    // Noise and unison copies would add peaks that are not partials, so both are turned off.
    let mut settings = settings.to_vec();
    settings.retain(|&(name, value)| name != "Breath" && value != "Breath");
    let mut player = Player::silent(
        library,
        Workload {
            unison: 1,
            ..workload
        },
        &settings,
    );
    player.host.set_all(&STOPPED_LFOS);
    count(&mut player, workload)?;
    if !matches!(workload.motion, Motion::Held | Motion::Damped) {
        negate_amounts(&mut player.host);
        count(&mut player, workload).context("at the other end of the swing")?;
    }
    Ok(())
}

/// Each voice must have its partials, and the chord must be the sum of the voices.
fn count(player: &mut Player, workload: Workload) -> Result<()> {
    let chord = player.chord();
    let mut last_window = |score: &Score| {
        let sound = player.host.reset().render(score, RETRIGGERED_SECONDS).left;
        sound.after(RETRIGGERED_SECONDS - WINDOW_SECONDS)
    };
    let mut remainder = last_window(&chord);
    for voice in 0..workload.voices {
        let solo = last_window(&Score::new().on(note(voice)));
        let found = partials_in(&solo);
        ensure!(
            found >= workload.partials,
            "only {found} of voice {voice}'s {} partials sound",
            workload.partials
        );
        remainder = remainder.minus(&solo);
    }
    ensure!(
        remainder.spectrum().peaks_above(ROUNDING_DB).is_empty(),
        "the chord is not the sum of its voices"
    );
    Ok(())
}

fn partials_in(sound: &Signal) -> usize {
    sound.spectrum().peaks_above(FAINTEST_DB).len()
}

fn negate_amounts(host: &mut Host) {
    for name in ["Mod 1 Amount", "Mod 2 Amount", "Mod 9 Amount"] {
        let (value, range) = (host.value(name), host.parameter(name));
        let mirrored = (range.max - value) / (range.max - range.min);
        host.set(name, mirrored);
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use testkit::gain;

    use super::*;

    fn two_sines(second_db: f64) -> Signal {
        let sine = |hz: f64, db: f64, t: f64| gain(GAIN_DB + db) * f64::sin(TAU * hz * t);
        Signal::from_fn(RATE, WINDOW_SECONDS, |t| {
            sine(101.0, 0.0, t) + sine(9001.0, second_db, t)
        })
    }

    #[test]
    fn a_partial_that_argand_would_skip_is_not_counted() {
        assert_eq!(partials_in(&two_sines(-100.0)), 2);
        assert_eq!(partials_in(&two_sines(-120.0)), 1);
    }
}
