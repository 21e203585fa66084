//! The controls that need a whole instrument, each under an LFO and beside `Cutoff` under one.

use anyhow::{Context, Result};
use testkit::Host;

use super::controls::{CUTOFF, ON_INSTRUMENTS};
use super::modulation::{NO_LFO, differs};
use super::player::share_of_core;
use super::presets::{SECONDS, chord};
use super::targets::Bound::AtMost;
use super::targets::Target;
use super::workload::RATE;
use super::{Bench, loading};

/// The target, and a paragraph with each control's time against `Cutoff`'s.
pub fn measure(bench: &Bench) -> Result<(Target, String)> {
    let instance = |settings: &[(&str, &str)]| -> Result<Host> {
        let lfo = [
            ("Mod 9 Source", "LFO 1"),
            ("LFO 1 Rate", "5 Hz"),
            ("Partials", "1024"),
        ];
        let mut host = Host::of(&bench.library, RATE);
        loading::lines(&mut host, &[&lfo, settings].concat())?;
        Ok(host)
    };
    let mut ratios = Vec::new();
    for control in ON_INSTRUMENTS {
        let [mut own, mut still] = [
            instance(&control.settings())?,
            instance(&control.settings())?,
        ];
        still.set_all(&[NO_LFO]);
        let [with, without] =
            [&mut own, &mut still].map(|it| it.reset().render(&chord(), SECONDS).left);
        differs(&with, &without).context(control.name)?;

        let mut hosts = [
            own,
            instance(&[control.stage, &CUTOFF.settings()].concat())?,
        ];
        let mut shares = [f64::INFINITY; 2];
        for _ in 0..bench.effort.long_rounds {
            for (best, host) in shares.iter_mut().zip(&mut hosts) {
                *best = best.min(share_of_core(host, &chord(), SECONDS)?);
            }
        }
        ratios.push((control.name, shares[0] / shares[1]));
    }
    let named = Vec::from_iter(
        ratios
            .iter()
            .map(|(name, it)| format!("`{name}` {it:.2} ×")),
    );
    let detail = format!(
        "The chord on a built-in instrument under an LFO, against the same with the LFO on `Cutoff`: {}.\n",
        named.join(", ")
    );
    let what = "A chord on an instrument, under an LFO, the slowest control: time against Cutoff";
    let slowest = ratios.iter().map(|it| it.1).fold(0.0, f64::max);
    Ok((Target::new(what, slowest, AtMost(2.0), "×"), detail))
}
