//! The pitch by the sound alone: which of the estimators to believe.

use super::comb::Comb;
use super::contour::Contour;
use super::fit::Fit;
use super::lines::Lines;
use super::strike::Strike;
use super::{modal, strings};
use crate::analysis::loudness::Loudness;
use crate::model::key_of_hertz;

/// A pitch that wanders further than this would smear the lines of the spectrum.
const STEADY_CENTS: f32 = 12.0;

/// A sound has a pitch if the lines that fit it have this part of its power.
pub const LEAST_SHARE: f32 = 0.3;

/// A drum's thud may be one line too, but it is over in fewer cycles than this. A pure
/// tone needs a quarter as many.
const LEAST_CYCLES: f32 = 80.0;

/// One series displaces another if its harmonics stand out by this much more.
pub const CLEARLY_BETTER_DB: f32 = 1.5;

pub struct Spectra {
    pub lines: Lines,
    pub comb: Comb,
    pub strike: Strike,
}

pub enum Heard {
    /// Harmonics that follow a contour.
    Moving(Contour),
    /// Harmonics of this frequency.
    Steady(f32),
    /// The main mode or strike note of a sound that has no harmonics.
    Mode {
        hertz: f32,
        is_clear: bool,
    },
    Unpitched,
}

impl Spectra {
    pub fn new(samples: &[f32]) -> Self {
        let lines = Lines::new(samples);
        Self {
            comb: Comb::new(&lines),
            strike: Strike::new(samples),
            lines,
        }
    }
}

impl Heard {
    pub fn hertz(&self) -> Option<f32> {
        match self {
            Self::Moving(contour) => Some(contour.median.exp2()),
            Self::Steady(hertz) | Self::Mode { hertz, .. } => Some(*hertz),
            Self::Unpitched => None,
        }
    }

    pub fn new(
        samples: &[f32],
        spectra: &Spectra,
        contour: Option<Contour>,
        loudness: &Loudness,
    ) -> Self {
        let heard = by_lines_or_periods(samples, spectra, contour, loudness);
        let key = heard.hertz().map(key_of_hertz);
        let differs = |&hertz: &f32| key.is_none_or(|it| (key_of_hertz(hertz) - it).abs() > 0.5);
        let has_harmonics = matches!(heard, Self::Moving(_) | Self::Steady(_));
        let is_bell = key.is_some() && modal::strike_note(&spectra.lines) == heard.hertz();

        let series = spectra.comb.best();
        let rival_db = key.map_or(0.0, |it| spectra.comb.near(it).contrast_db);
        let is_better = match heard {
            Self::Moving(_) => false,
            Self::Steady(_) => rival_db < series.contrast_db / 3.0 && series.share > 0.75,
            _ => !is_bell && series.contrast_db > rival_db + CLEARLY_BETTER_DB,
        };
        let broad = (series.is_harmonic() && is_better).then_some(series.hertz);
        let high = || match has_harmonics {
            _ if is_bell || !loudness.dies_away() => None,
            true => spectra.strike.lone_tone(),
            false => spectra.strike.tone_over_knock(),
        };
        broad
            .or_else(high)
            .filter(differs)
            .map_or(heard, Self::Steady)
    }
}

fn by_lines_or_periods(
    samples: &[f32],
    Spectra { lines, strike, .. }: &Spectra,
    mut contour: Option<Contour>,
    loudness: &Loudness,
) -> Heard {
    let dies_away = loudness.dies_away();
    let fit = lines.best_fit(|_| true).filter(|it| it.share > LEAST_SHARE);
    let moves = |it: &mut Contour| match dies_away {
        // The period of a bell or a drum leaps from one mode to another, which is no movement.
        true => it.glide_cents() > 2.0 * STEADY_CENTS && it.is_strong() && !lines.is_sharp,
        // In noise the period can be octaves out, so clear lines overrule a weak one.
        false => {
            let contradicts =
                |fit: &Fit| fit.share > 0.85 && (fit.hertz.log2() - it.median).abs() > 0.5;
            it.spread_cents() > STEADY_CENTS
                && (it.is_strong() || !fit.as_ref().is_some_and(contradicts))
        }
    };
    if let Some(contour) = contour.take_if(moves) {
        return Heard::Moving(contour);
    }

    let is_pure = fit.as_ref().is_some_and(Fit::is_pure);
    let harmonic = (fit.as_ref()).filter(|it| it.is_harmonic() || is_pure && !dies_away);
    let high = || strike.high_string().filter(|_| dies_away && !is_pure);
    let hertz = match (harmonic.map(|it| it.hertz), strings::low(lines)) {
        // A fit of the first harmonics is the more exact, unless it took a later one for the first.
        (Some(hertz), Some(low)) if hertz > 1.5 * low => Some(low),
        (hertz, low) => hertz.or(low).or_else(high),
    };
    if let Some(hertz) = hertz {
        return Heard::Steady(hertz);
    }
    if let Some(contour) = contour.filter(|it| fit.is_none() && it.is_strong()) {
        return Heard::Moving(contour);
    }

    let mut mode = fit.map(|it| it.hertz);
    if dies_away {
        let main = || {
            if is_pure {
                mode
            } else {
                modal::main_mode(samples, mode)
            }
        };
        let bell = modal::strike_note(lines).filter(|_| !is_pure);
        mode = bell.or_else(|| main().map(|it| modal::first_of_bar(lines, it)));
    }
    let least_cycles = LEAST_CYCLES / if lines.top_share() > 0.9 { 4.0 } else { 1.0 };
    match mode.filter(|hertz| hertz * loudness.audible_seconds() > least_cycles) {
        Some(hertz) => Heard::Mode {
            hertz,
            is_clear: is_pure,
        },
        None => Heard::Unpitched,
    }
}
