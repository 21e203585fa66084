//! A random variation of the sound, which keeps its pitch, its level and its routing.

use crate::document::Side;
use crate::editor::relevance::has_effect;
use crate::editor::session::Session;
use crate::patch::{AMOUNTS, Destination, Param, Section};

/// The most that a control moves, as a share of its range.
const MAX_STEP: f32 = 0.07;
/// The most that a drawn bar or a slot's amount changes, as a share of itself.
const MAX_SCALING: f32 = 0.3;
/// A lone sine has no timbre to vary, so it gets this many partials.
const FIRST_PARTIALS: f64 = 16.0;

fn shapes_the_timbre(param: Param) -> bool {
    use Section::*;
    let is_kept = matches!(
        param,
        Param::Position | Param::Velocity | Param::DelayTime | Param::FmRatio | Param::KeepBass
    );
    let is_free = !matches!(
        param.declaration().section,
        Oscillator | Output | Playing | Controller | Macros | Matrix | LaterSlots | Arpeggio
    );
    param.is_continuous() && is_free && !is_kept
}

pub fn vary(session: &mut Session, seed: u64) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut bipolar = move || 2.0 * random.f32() - 1.0;
    // A control at either end of its range is a deliberate choice, so it stays.
    let is_between = |param| !matches!(session.patch.position(param), 0.0 | 1.0);
    // Those that came with format 3 are off at their defaults, some in the middle of their ranges.
    let is_off =
        |it: Param| it.first_format() >= 3 && session.patch.position(it) == it.default_position();
    let varied: Vec<Param> = (Param::ALL.into_iter())
        .filter(|&it| shapes_the_timbre(it) && is_between(it) && !is_off(it))
        .filter(|&it| has_effect(session, it))
        .collect();
    let routes = session.routes;
    session.edit(|patch, document| {
        for param in varied {
            patch.set_position(
                param,
                (patch.position(param) + MAX_STEP * bipolar()).clamp(0.01, 0.99),
            );
        }
        for (route, amount) in routes.iter().zip(AMOUNTS) {
            let is_pitch = matches!(
                route.destination,
                Destination::Pitch | Destination::FinePitch | Destination::Param(Param::Frequency)
            );
            if route.is_on() && !is_pitch {
                let value = patch.value(amount) * f64::from(1.0 + MAX_SCALING * bipolar());
                patch.set_value(amount, value);
            }
        }
        if patch.value(Param::Partials) == 1.0 {
            patch.set_value(Param::Partials, FIRST_PARTIALS);
        }
        let (content, sounding) = (&mut document.content, patch.value(Param::Partials) as usize);
        for side in Side::BOTH {
            if side.is_heard(patch, content) && side.instrument(content).is_none() {
                for level in &mut side.levels_mut(&mut content.spectra)[1..sounding] {
                    *level = (*level * (1.0 + MAX_SCALING * bipolar())).min(1.0);
                }
            }
        }
    });
}
