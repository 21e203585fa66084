//! What a library can ask for that Argand does not do, in a musician's words.

use std::collections::BTreeSet;

use crate::file::{Fault, quoted};

pub type LeftOut = BTreeSet<&'static str>;

pub const BEND_RANGE: &str = "its bend range";
pub const CONTROLLER_LAYERS: &str = "layers that a controller brings in";
pub const CONTROLLER_TRIGGERS: &str = "sounds that a pedal or controller triggers";
pub const EFFECTS: &str = "effects";
pub const ENVELOPE_SHAPES: &str = "the shapes of envelopes";
pub const EQUALISERS: &str = "equalisers";
pub const FILTER_SWEEPS: &str = "filter sweeps";
pub const GLIDE: &str = "glide";
pub const HALF_PEDALLING: &str = "half pedalling";
pub const KEY_SWITCHES: &str = "key switches";
pub const LEGATO_TRANSITIONS: &str = "legato transitions";
pub const MODULATION: &str = "modulation";
pub const OSCILLATORS: &str = "oscillators";
pub const OTHER_FILTERS: &str = "filters other than one low-pass";
pub const PEDAL_LAYERS: &str = "pedal-down samples";
pub const PITCH_ENVELOPES: &str = "pitch envelopes";
pub const RANDOM_VARIATION: &str = "random changes of level, pitch or timing";
pub const REPEATS: &str = "counted repeats";
pub const ROM_SAMPLES: &str = "samples in a sound card's ROM";
pub const SEQUENCES: &str = "note sequences";
pub const STEREO_WIDTH: &str = "changes of stereo width";
pub const SWITCHED_OFF: &str = "groups that are switched off";
pub const TREMOLO: &str = "tremolo";
pub const VIBRATO: &str = "vibrato";

/// The fault of a library in which no region sounds.
pub fn nothing_plays(left_out: &LeftOut) -> Fault {
    let sources = [
        OSCILLATORS,
        CONTROLLER_LAYERS,
        PEDAL_LAYERS,
        CONTROLLER_TRIGGERS,
        LEGATO_TRANSITIONS,
        SWITCHED_OFF,
    ];
    Fault::new(match sources.into_iter().find(|it| left_out.contains(it)) {
        Some(source) => format!("it has only {source}, which Argand leaves out"),
        None => "nothing in it plays a sample from a key".to_owned(),
    })
}

/// `text` is the value of the opcode or attribute `name`, and should have been a number.
pub fn unreadable(name: &str, text: &str) -> String {
    let (value, hint) = match text.strip_prefix('"').and_then(|it| it.strip_suffix('"')) {
        Some(bare) => (quoted(bare), " (a number takes no quotes)"),
        None => (quoted(text), ""),
    };
    format!("the unreadable value {value} for {name}{hint}")
}

/// The first of the items, and how many follow it.
pub fn first_of(mut items: impl Iterator<Item = String>) -> Option<String> {
    let first = items.next()?;
    Some(match items.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    })
}
