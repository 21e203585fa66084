//! Which recordings make each built-in model. `presets/models/CREDITS.md` credits them.

pub struct Recipe {
    /// The model's file is `presets/models/<name>.model`.
    pub name: &'static str,
    pub origin: Origin,
    /// The limit on the model's size.
    pub bytes_per_second: usize,
    /// The key that plays it at its recorded pitch. Set for sounds whose pitch the analysis cannot
    /// find.
    pub root: Option<u8>,
}

pub enum Origin {
    /// Notes of the soundfont's instruments.
    Font(&'static [Part], Ending),
    /// The same with both sides of each stereo pair, where `Font` takes the left.
    StereoFont(&'static [Part], Ending),
    /// One of the soundfont's programs, imported as a library.
    Program(&'static str),
    /// One of Sonic Pi's samples, by name.
    File(&'static str),
    /// The same in stereo, where `File` is mixed to one channel.
    StereoFile(&'static str),
}

pub struct Part {
    pub instrument: &'static str,
    /// The root keys of the samples to take.
    pub keys: &'static [u8],
    /// The peak that each sample is given. Softer takes of one key become its lower velocities.
    pub peak: f32,
}

#[derive(Clone, Copy)]
pub enum Ending {
    /// The note sustains on the sample's own loop.
    Looped,
    /// The note is cut to these seconds, and loops on the later half. For samples with long loops.
    Held(f32),
    /// The note dies away in these seconds at middle C, and half as many two octaves higher. The
    /// soundfont cuts such notes short and leaves the rest to a loop and an envelope.
    Dying(f32),
}

use Ending::{Dying, Held, Looped};
use Origin::{File, Font, Program, StereoFile, StereoFont};

const fn part(instrument: &'static str, keys: &'static [u8]) -> Part {
    Part {
        instrument,
        keys,
        peak: 0.9,
    }
}

const fn soft(instrument: &'static str, keys: &'static [u8]) -> Part {
    Part {
        peak: 0.3,
        ..part(instrument, keys)
    }
}

const fn recipe(name: &'static str, kilobytes_per_second: usize, origin: Origin) -> Recipe {
    Recipe {
        name,
        origin,
        bytes_per_second: 1000 * kilobytes_per_second,
        root: None,
    }
}

const fn rooted(key: u8, recipe: Recipe) -> Recipe {
    Recipe {
        root: Some(key),
        ..recipe
    }
}

const LOW_PIANO: &[u8] = &[27, 33, 38, 43, 48, 52, 57, 62, 67, 72, 76, 80, 85];
const LOW_GRAND: &[u8] = &[
    23, 27, 31, 35, 40, 43, 47, 50, 52, 55, 57, 60, 64, 67, 69, 72, 76, 79, 83, 85,
];
const HIGH_GRAND: &[u8] = &[89, 93, 97, 101, 105];

#[rustfmt::skip]
pub const RECIPES: &[Recipe] = &[
    recipe("piano", 20, Font(&[
        soft("Piano MF-low", LOW_PIANO),
        part("Piano FF-low", LOW_PIANO),
        part("Piano FF-high", &[91, 97, 103]),
    ], Dying(7.0))),
    recipe("stereo-piano", 28, StereoFont(&[
        soft("Piano MF-low", LOW_GRAND),
        soft("Piano MF-high", HIGH_GRAND),
        part("Piano FF-low", LOW_GRAND),
        part("Piano FF-high", HIGH_GRAND),
    ], Dying(7.0))),
    recipe("guitar", 16, Font(&[part("Nylon Guitar", &[40, 45, 50, 55, 59, 64, 69, 76])], Dying(4.0))),
    recipe("bass", 12, Font(&[part("Acoustic Bass", &[29, 36, 41, 46, 54, 60])], Dying(2.2))),
    recipe("pizzicato", 20, Font(&[
        part("Celli Pizz_v2", &[36, 43, 50, 57]),
        part("Violins Pizz_v2", &[62, 69, 76, 83]),
    ], Dying(1.5))),
    recipe("marimba", 16, Font(&[part("Marimba", &[48, 60, 66, 72, 78, 84])], Dying(2.0))),
    recipe("violin", 30, Font(&[part("Violin", &[56, 62, 68, 74, 80, 86, 89, 95])], Looped)),
    recipe("cello", 30, Font(&[part("Cello_F", &[37, 41, 47, 51, 54, 59, 64, 69, 75])], Looped)),
    recipe("strings", 24, Font(&[
        part("Celli Slow_v2", &[36, 43, 50, 57]),
        part("Violins Slow_v2", &[62, 69, 76, 83]),
    ], Held(3.2))),
    recipe("flute", 24, Font(&[part("Flute", &[61, 67, 71, 74, 78, 84, 90])], Looped)),
    recipe("oboe", 24, Font(&[part("Oboe", &[63, 67, 70, 74, 79, 82])], Looped)),
    recipe("bassoon", 20, Font(&[part("Bassoon", &[35, 40, 46, 52, 58, 64, 70])], Looped)),
    recipe("saxophone", 20, Font(&[part("Sax-Tenor", &[47, 52, 56, 60, 65, 69, 75])], Looped)),
    recipe("horns", 16, Font(&[part("French Horns", &[39, 45, 51, 57, 63, 69, 75])], Held(2.5))),
    recipe("pan-pipes", 24, Font(&[part("Pan Flute", &[54, 60, 66, 72, 78, 84])], Looped)),
    recipe("choir", 24, Font(&[part("Ahh Choir", &[42, 48, 54, 60, 66, 72, 78])], Looped)),
    recipe("oohs", 16, Font(&[part("Ohh Voices", &[48, 54, 60, 66, 72, 78])], Looped)),
    recipe("celesta", 16, Program("Celesta")),
    recipe("wide-drone", 60, StereoFile("ambi_drone")),
    recipe("glass", 24, File("ambi_glass_rub")),
    rooted(84, recipe("chime", 40, Font(&[part("Tubular Bells", &[84])], Dying(2.8)))),
    rooted(88, recipe("bell", 16, File("perc_bell"))),
    rooted(60, recipe("cymbal", 80, File("drum_splash_hard"))),
    rooted(63, recipe("tabla", 30, File("tabla_na_o"))),
];
