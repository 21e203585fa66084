//! Harmonics as broad bands of power. Those of a section of strings, a tremolo or a short pluck are
//! too wide or too ragged to be told as lines, yet each stands above the spectrum beside it.

use super::lines::Lines;
use crate::analysis::signal::RATE_HERTZ;
use crate::model::hertz_of_key;

const HARMONICS: u8 = 8;

/// A harmonic's band reaches this far each way, and the gaps begin this far out, in fundamentals.
const BAND: f32 = 0.15;
const GAP: f32 = 0.25;

/// No one harmonic counts for or against a pitch by more than this.
const CONTRAST_DB: [f32; 2] = [-3.0, 10.0];
const PRESENT_DB: f32 = 3.0;

/// The spectrum is taken to lie at most 60 dB below its peak.
const FLOOR: f32 = 1e-6;

/// The pitches that are tried, in tenths of a key.
const TENTHS: std::ops::Range<u16> = 220..1030;

pub struct Comb {
    /// The power below each bin.
    sums: Vec<f64>,
    floor: f32,
    bin_hertz: f32,
}

/// How well the first harmonics of one pitch stand out.
#[derive(Clone, Copy)]
pub struct Series {
    pub hertz: f32,
    /// The mean height of the harmonics above the higher gap beside each.
    pub contrast_db: f32,
    /// The part of the sound's power that they have.
    pub share: f32,
    present: u8,
}

impl Series {
    /// The modes of a bar or a cymbal match a few harmonics by chance, but not most.
    pub fn is_harmonic(self) -> bool {
        self.contrast_db > 4.5 && self.share > 0.5 && self.present >= 6
    }
}

impl Comb {
    pub fn new(lines: &Lines) -> Self {
        let mut sum = 0.0;
        let sums = lines.bins.iter().map(|&power| {
            sum += f64::from(power);
            sum
        });
        Self {
            sums: [0.0].into_iter().chain(sums).collect(),
            floor: FLOOR * lines.bins.iter().fold(0.0, |most, it| it.max(most)),
            bin_hertz: RATE_HERTZ / 2.0 / (lines.bins.len() - 1) as f32,
        }
    }

    pub fn best(&self) -> Series {
        self.best_of(TENTHS.map(|it| f32::from(it) / 10.0))
    }

    /// The best within half a semitone of a key.
    pub fn near(&self, key: f32) -> Series {
        self.best_of((-5..=5_i8).map(|it| key + f32::from(it) / 10.0))
    }

    fn best_of(&self, keys: impl Iterator<Item = f32>) -> Series {
        let all = keys.map(|key| self.at(hertz_of_key(key)));
        let best = all.max_by(|a, b| a.contrast_db.total_cmp(&b.contrast_db));
        let best = best.expect("there are keys to try");
        Series {
            hertz: self.centre(best.hertz),
            ..best
        }
    }

    fn at(&self, hertz: f32) -> Series {
        let (mut contrast_db, mut power, mut present) = (0.0, 0.0, 0);
        let density = |from: f32, to: f32| {
            self.power(from * hertz, to * hertz) * self.bin_hertz / ((to - from) * hertz)
                + self.floor
        };
        for number in (1..=HARMONICS).map(f32::from) {
            let [below, above] = [number - 1.0, number].map(|it| density(it + GAP, it + 1.0 - GAP));
            let decibels =
                10.0 * (density(number - BAND, number + BAND) / below.max(above)).log10();
            contrast_db += decibels.clamp(CONTRAST_DB[0], CONTRAST_DB[1]) / f32::from(HARMONICS);
            present += u8::from(decibels > PRESENT_DB);
            power += self.power((number - BAND) * hertz, (number + BAND) * hertz);
        }
        Series {
            hertz,
            contrast_db,
            share: power / self.power(0.0, RATE_HERTZ),
            present,
        }
    }

    /// The pitch that halves the power of each band, averaged over the harmonics by amplitude.
    fn centre(&self, hertz: f32) -> f32 {
        let (mut sum, mut all) = (0.0, 0.0);
        for number in (1..=HARMONICS).map(f32::from) {
            let (bottom, mut high) = ((number - BAND) * hertz, (number + BAND) * hertz);
            let (power, mut low) = (self.power(bottom, high), bottom);
            for _ in 0..14 {
                let middle = low.midpoint(high);
                *(if self.power(bottom, middle) < power / 2.0 {
                    &mut low
                } else {
                    &mut high
                }) = middle;
            }
            // A higher harmonic places the pitch more finely.
            (sum, all) = (sum + power.sqrt() * low, all + power.sqrt() * number);
        }
        if all > 0.0 { sum / all } else { hertz }
    }

    fn power(&self, from_hertz: f32, to_hertz: f32) -> f32 {
        let below = |hertz: f32| {
            let place = f64::from(hertz / self.bin_hertz + 0.5).min((self.sums.len() - 2) as f64);
            let bin = place as usize;
            self.sums[bin] + place.fract() * (self.sums[bin + 1] - self.sums[bin])
        };
        (below(to_hertz) - below(from_hertz)).max(0.0) as f32
    }
}
