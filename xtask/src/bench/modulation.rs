//! Checks the workloads that only Argand plays: turning off any one feature must change the sound.

use anyhow::{Context, Result, ensure};
use testkit::{Library, Signal, gain};

use super::player::Player;
use super::workload::*;

/// A difference this far below the sound is more than rounding.
const LEAST_CHANGE_DB: f64 = -60.0;

pub const NO_LFO: (&str, &str) = ("Mod 9 Amount", "0 %");
const COMBINED_OFF: [(&str, &str); 5] = [
    ("Mod 1 Amount", "0 %"),
    ("Mod 2 Amount", "0 %"),
    ("Formant", "0 %"),
    ("Damping", "0 dB/s"),
    ("Spread", "0 %"),
];

pub fn check(library: &Library, workload: Workload, settings: &[(&str, &str)]) -> Result<()> {
    let round = |change: &[(&str, &str)]| {
        let mut player = Player::silent(library, workload, &[settings, change].concat());
        player
            .render(RETRIGGERED_END_SECONDS)
            .left
            .after(SETTLING_SECONDS)
    };
    let switches: &[_] = match workload.motion {
        Motion::Combined => &COMBINED_OFF,
        _ => &[NO_LFO],
    };
    let sound = round(&[]);
    for &switch in switches {
        differs(&sound, &round(&[switch])).context(switch.0)?;
    }
    Ok(())
}

pub fn differs(sound: &Signal, without: &Signal) -> Result<()> {
    let change = sound.minus(without).rms() / sound.rms();
    ensure!(change > gain(LEAST_CHANGE_DB), "it makes no difference");
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    #[test]
    fn a_change_as_small_as_rounding_is_no_difference() {
        let sine = |db| Signal::from_fn(RATE, 0.1, |t| gain(db) * f64::sin(TAU * 440.0 * t));
        assert!(differs(&sine(0.0), &sine(-0.1)).is_ok());
        assert!(differs(&sine(0.0), &sine(-0.0001)).is_err());
    }
}
