//! The tunings that are built in, each worked out from its definition and written as a scale file.

use crate::file::spelling;
use Definition::{Equal, Fifths, Ratios};

/// Sizes in cents: 3/2, and the commas 81/80 and 3¹²/2¹⁹.
const FIFTH: f64 = 701.955_000_865_387_4;
const SYNTONIC: f64 = 21.506_289_596_714_85;
const PYTHAGOREAN: f64 = 23.460_010_384_649_01;

enum Definition {
    /// A number of equal steps, and the ratio that they divide, from middle C.
    Equal(u32, u32),
    /// Ratios above middle C. The last is the period.
    Ratios(&'static str),
    /// The chain E♭ B♭ F C G D A E B F♯ C♯ G♯, with A at 440 Hz: by how many parts each of its
    /// eleven fifths is narrower than pure, and the cents in a part.
    Fifths([u8; 11], f64),
}

pub struct FactoryTuning {
    pub name: &'static str,
    pub description: &'static str,
    definition: Definition,
}

const fn tuning(
    name: &'static str,
    description: &'static str,
    definition: Definition,
) -> FactoryTuning {
    FactoryTuning {
        name,
        description,
        definition,
    }
}

#[rustfmt::skip]
static TUNINGS: [FactoryTuning; 16] = [
    tuning("Just", "Pure thirds and fifths on C (5-limit)",
        Ratios("16/15 9/8 6/5 5/4 4/3 45/32 3/2 8/5 5/3 9/5 15/8 2/1")),
    tuning("Just 7-Limit", "Just on C, with the harmonic seventh and the 7/5 tritone",
        Ratios("16/15 9/8 6/5 5/4 4/3 7/5 3/2 8/5 5/3 7/4 15/8 2/1")),
    tuning("Harmonics", "Twelve of the harmonics from 16 to 32, on C",
        Ratios("17/16 9/8 19/16 5/4 21/16 11/8 3/2 13/8 27/16 7/4 15/8 2/1")),
    tuning("Pythagorean", "Pure fifths from E flat to G sharp",
        Fifths([0; 11], 0.0)),
    tuning("Meantone", "Quarter-comma: pure major thirds, and a wolf from G sharp to E flat",
        Fifths([1; 11], SYNTONIC / 4.0)),
    tuning("Werckmeister III", "C-G-D-A and B-F sharp each lose a quarter of a Pythagorean comma",
        Fifths([0, 0, 0, 1, 1, 1, 0, 0, 1, 0, 0], PYTHAGOREAN / 4.0)),
    tuning("Vallotti", "The six fifths from F to B each lose a sixth of a Pythagorean comma",
        Fifths([0, 0, 1, 1, 1, 1, 1, 1, 0, 0, 0], PYTHAGOREAN / 6.0)),
    tuning("Young II", "The six fifths from C to F sharp each lose a sixth of a Pythagorean comma",
        Fifths([0, 0, 0, 1, 1, 1, 1, 1, 1, 0, 0], PYTHAGOREAN / 6.0)),
    tuning("17 Equal", "17 steps to the octave: wide fifths and neutral thirds", Equal(17, 2)),
    tuning("19 Equal", "19 steps to the octave: all but pure minor thirds", Equal(19, 2)),
    tuning("22 Equal", "22 steps to the octave: good thirds and sevenths, wide fifths", Equal(22, 2)),
    tuning("24 Equal", "Quarter tones", Equal(24, 2)),
    tuning("31 Equal", "31 steps to the octave: meantone with no wolf", Equal(31, 2)),
    tuning("53 Equal", "53 steps to the octave: all but pure fifths and thirds", Equal(53, 2)),
    tuning("Bohlen-Pierce", "13 equal steps to the ratio 3/1, for sounds of odd harmonics", Equal(13, 3)),
    tuning("Bohlen-Pierce Just", "13 steps to the ratio 3/1, in ratios of 3, 5 and 7",
        Ratios("27/25 25/21 9/7 7/5 75/49 5/3 9/5 49/25 15/7 7/3 63/25 25/9 3/1")),
];

pub fn factory() -> &'static [FactoryTuning] {
    &TUNINGS
}

impl FactoryTuning {
    /// Case, spaces and punctuation do not count. `19-EDO` and `19-TET` are `19 Equal`, and `3` is
    /// `III`.
    pub fn is_named(&self, name: &str) -> bool {
        let letters = |name| {
            let letters = spelling(name).replace("iii", "3").replace("ii", "2");
            letters.replace("edo", "equal").replace("tet", "equal")
        };
        letters(name) == letters(self.name)
    }

    /// The text of its scale file, which a project keeps as it does any other.
    pub fn text(&self) -> String {
        let cents = |cents: f64| format!("{cents:.9}");
        let (pitches, reference): (Vec<_>, _) = match self.definition {
            Equal(steps, ratio) => {
                let step = 1200.0 * f64::from(ratio).log2() / f64::from(steps);
                let inner = (1..steps).map(|index| cents(f64::from(index) * step));
                (inner.chain([format!("{ratio}/1")]).collect(), "")
            }
            Ratios(ratios) => (ratios.split(' ').map(str::to_owned).collect(), ""),
            Fifths(parts, part_cents) => {
                let inner = chain_of_fifths(parts, part_cents)
                    .into_iter()
                    .skip(1)
                    .map(cents);
                let reference = "! @ABL REFERENCE_PITCH 3 9 440.0\n";
                (inner.chain(["2/1".to_owned()]).collect(), reference)
            }
        };
        format!(
            "{}\n{}\n{}\n{reference}",
            self.name,
            pitches.len(),
            pitches.join("\n")
        )
    }
}

/// The cents of the twelve notes from C up.
fn chain_of_fifths(parts: [u8; 11], part_cents: f64) -> [f64; 12] {
    let (mut cents, mut note) = ([0.0; 12], 3);
    for parts in parts {
        let above = cents[note] + FIFTH - f64::from(parts) * part_cents;
        note = (note + 7) % 12;
        cents[note] = above;
    }
    cents.map(|above_e_flat| (above_e_flat - cents[0]).rem_euclid(1200.0))
}
