//! What all voices have in common, worked out once.

use std::array::from_fn;
use std::f64::consts::TAU;
use std::sync::LazyLock;

use super::units::SILENT;
use crate::dsp::{MAX_PARTIALS, Row, modes};
use crate::model::NOISE_BANDS;
use crate::model::noise::{OVERLAP, centre_hertz, width_hertz};
use crate::patch::{Choice, Spectra, Structure};

/// Steps of this fraction of a turn never repeat, and spread evenly however few are taken.
const GOLDEN_TURN: f64 = 0.618_033_988_749_894_9;

/// Found by a search for the lowest crest factor: about 9 dB at most for a flat spectrum, where
/// aligned phases reach 30 dB, and no more than a sawtooth's own at its slope.
const SCATTER_TURN: f64 = 0.380_141_421_356;

/// Constants, for each partial k.
pub struct Tables {
    pub numbers: Row,
    pub log2_numbers: Row,
    /// 1 for the even partials and 0 for the others.
    pub is_even: Row,
    /// 1 for the odd partials above the first.
    pub is_upper_odd: Row,
    /// Start phases in turns. They grow as k², which keeps the crest low for any number of partials.
    pub scattered: Row,
    /// −1 to 1.
    pub pans: Row,
    /// For each `Structure`, how many octaves its modes lie above the harmonics.
    pub octaves_from_harmonic: Vec<Row>,
    pub noise: NoiseBands,
}

/// Constants, for each band of noise.
pub struct NoiseBands {
    pub centres_hertz: [f32; NOISE_BANDS],
    /// log₂ of the centres.
    pub octaves: [f32; NOISE_BANDS],
    pub widths_hertz: [f32; NOISE_BANDS],
    /// The highest frequency that the band's sine reaches.
    pub tops_hertz: [f32; NOISE_BANDS],
}

impl Tables {
    /// The first call takes a few milliseconds, so `Engine::new` makes it.
    pub fn get() -> &'static Self {
        static TABLES: LazyLock<Tables> = LazyLock::new(Tables::new);
        &TABLES
    }

    fn new() -> Self {
        let row =
            |value: &dyn Fn(f64) -> f64| Row::from_fn(|index| value((index + 1) as f64) as f32);
        let octaves_from_harmonic = |structure: &Structure| {
            let ratios = match structure {
                Structure::Harmonic => return Row::ZERO,
                Structure::Bar => modes::free_bar(),
                Structure::Marimba => modes::marimba(),
                Structure::Tine => modes::tine(),
                Structure::Membrane => modes::membrane(),
                Structure::Plate => modes::plate(),
                Structure::Bell => modes::bell(),
            };
            row(&|k| (ratios[k as usize - 1] / k).log2())
        };
        Self {
            numbers: row(&|k| k),
            log2_numbers: row(&f64::log2),
            is_even: row(&|k| 1.0 - k % 2.0),
            is_upper_odd: row(&|k| if k > 1.0 { k % 2.0 } else { 0.0 }),
            scattered: row(&|k| (SCATTER_TURN * (k * k - 1.0)).fract()),
            pans: row(&|k| (TAU * GOLDEN_TURN * (k - 1.0)).sin()),
            octaves_from_harmonic: Structure::ALL.iter().map(octaves_from_harmonic).collect(),
            noise: NoiseBands {
                centres_hertz: from_fn(centre_hertz),
                octaves: from_fn(|band| centre_hertz(band).log2()),
                widths_hertz: from_fn(width_hertz),
                tops_hertz: from_fn(|band| centre_hertz(band) + OVERLAP * width_hertz(band) / 2.0),
            },
        }
    }
}

/// One drawn spectrum, ready for vectors.
pub struct Drawn {
    pub levels: Row,
    /// Entry i is the tallest of the first i + 1 bars.
    tallest: [f32; MAX_PARTIALS],
}

impl Drawn {
    pub fn pair(spectra: &Spectra) -> [Self; 2] {
        [&spectra.a, &spectra.b].map(|bars| {
            let level = |index: usize| {
                if bars[index] >= SILENT {
                    bars[index].min(1.0)
                } else {
                    0.0
                }
            };
            let mut so_far = 0.0;
            let tallest = from_fn(|index| {
                so_far = level(index).max(so_far);
                so_far
            });
            Self {
                levels: Row::from_fn(level),
                tallest,
            }
        })
    }

    pub fn tallest_of_first(&self, count: usize) -> f32 {
        self.tallest[count - 1]
    }
}
