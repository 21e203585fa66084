//! The messages of the MIDI Tuning Standard.

use super::ShortName;

const NAME_BYTES: usize = 16;
const KEYS: usize = 128;
const PITCH_CLASSES: usize = 12;

/// In place of a pitch, this leaves a key as it is.
const NO_CHANGE: [u8; 3] = [0x7f; 3];

/// A tuning program: a stored tuning, which RPN 3 and 4 select.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Program {
    pub bank: u8,
    pub number: u8,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    Program(Program),
    /// A bit for each of a port's channels.
    Channels(u16),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Pitches<'a> {
    /// Three bytes for each of the 128 keys.
    AllKeys(&'a [u8]),
    /// A key and three bytes, for each of some keys.
    SomeKeys(&'a [u8]),
    /// One or two bytes for each of the twelve notes from C up.
    Octave(&'a [u8]),
}

#[derive(Debug, PartialEq)]
pub struct Retuning<'a> {
    pub target: Target,
    /// False for a non-real-time change, which applies only to later notes.
    pub moves_sounding_notes: bool,
    name: &'a [u8],
    pitches: Pitches<'a>,
}

impl<'a> Retuning<'a> {
    /// `form` is the second sub-ID, and `data` the 7-bit bytes after it. `None` for a request, and
    /// for a message that is cut short.
    pub fn parse(form: u8, data: &'a [u8], is_real_time: bool) -> Option<Self> {
        let program = |bank, number| Target::Program(Program { bank, number });
        let (target, data) = match (form, data) {
            (1 | 2, &[number, ref data @ ..]) => (program(0, number), data),
            (4..=7, &[bank, number, ref data @ ..]) => (program(bank, number), data),
            (8 | 9, &[high, middle, low, ref data @ ..]) => {
                let bits = u16::from(high & 3) << 14 | u16::from(middle) << 7 | u16::from(low);
                (Target::Channels(bits), data)
            }
            _ => return None,
        };
        let is_dump = matches!(form, 1 | 4..=6);
        let (name, data) = data.split_at_checked(if is_dump { NAME_BYTES } else { 0 })?;
        let pitches = match form {
            1 | 4 => Pitches::AllKeys(data.get(..3 * KEYS)?),
            5 | 8 => Pitches::Octave(data.get(..PITCH_CLASSES)?),
            6 | 9 => Pitches::Octave(data.get(..2 * PITCH_CLASSES)?),
            _ => {
                let (&count, changes) = data.split_first()?;
                Pitches::SomeKeys(changes.get(..4 * usize::from(count))?)
            }
        };
        Some(Self {
            target,
            moves_sounding_notes: is_real_time || is_dump,
            name,
            pitches,
        })
    }

    /// Empty for all but dumps.
    pub fn name(&self) -> ShortName {
        super::short_name(self.name)
    }

    /// Whether the message has an entry for this key.
    pub fn covers(&self, key: u8) -> bool {
        match self.pitches {
            Pitches::SomeKeys(bytes) => bytes.iter().step_by(4).any(|&it| it == key),
            Pitches::AllKeys(_) | Pitches::Octave(_) => true,
        }
    }

    /// Calls `retune` with each key that changes, and its semitones above equal temperament.
    pub fn for_each_key(&self, mut retune: impl FnMut(u8, f32)) {
        let mut set_pitch = |key: u8, pitch @ [semitone, high, low]: [u8; 3]| {
            if pitch != NO_CHANGE {
                let fraction = fourteen_bits(high, low) / 16_384.0;
                retune(key, f32::from(semitone) - f32::from(key) + fraction);
            }
        };
        match self.pitches {
            Pitches::AllKeys(bytes) => {
                (0..)
                    .zip(bytes.as_chunks().0)
                    .for_each(|(key, &it)| set_pitch(key, it));
            }
            Pitches::SomeKeys(bytes) => {
                for &[key, semitone, high, low] in bytes.as_chunks().0 {
                    set_pitch(key, [semitone, high, low]);
                }
            }
            Pitches::Octave(bytes) => {
                let notes = bytes.chunks(bytes.len() / PITCH_CLASSES).cycle();
                for (key, offset) in (0..KEYS as u8).zip(notes) {
                    let semitones = match *offset {
                        [high, low] => (fourteen_bits(high, low) - 8192.0) / 8192.0,
                        _ => (f32::from(offset[0]) - 64.0) / 100.0,
                    };
                    retune(key, semitones);
                }
            }
        }
    }
}

fn fourteen_bits(high: u8, low: u8) -> f32 {
    f32::from(high) * 128.0 + f32::from(low)
}
