//! What is declared about a parameter, and what follows from it.

use std::sync::LazyLock;

use super::{Param, Scale};

/// One parameter. Everything here but `help` is frozen: projects and presets rely on it.
#[derive(Debug)]
pub struct Declaration {
    pub id: &'static str,
    pub name: &'static str,
    pub section: Section,
    pub scale: Scale,
    pub unit: Unit,
    /// A value, not a position.
    pub default: f64,
    /// Tells a musician what the control does.
    pub help: &'static str,
}

/// What a value measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    Plain,
    Hertz,
    Seconds,
    /// Held as a fraction: 1 is shown as 100 %.
    Percent,
    Decibels,
    DecibelsPerOctave,
    DecibelsPerSecond,
    Semitones,
    Cents,
    Samples,
    Bits,
    /// 0 to 4 passes through A, E, I, O and U.
    Vowel,
}

/// The parts of the instrument, in the order in which hosts list them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Section {
    Oscillator,
    Spectrum,
    Ratios,
    Filter,
    Unison,
    Envelope,
    Output,
    Playing,
    ModEnvelope,
    Lfo,
    Matrix,
    Macros,
    Controller,
    Envelope3,
    MoreLfos,
    LaterSlots,
    Recording,
    Noise,
    Chorus,
    Delay,
    Reverb,
    Sympathy,
    Warp,
    Drive,
    Arpeggio,
}

impl Section {
    pub fn name(self) -> &'static str {
        match self {
            Self::Oscillator => "Oscillator",
            Self::Spectrum => "Spectrum",
            Self::Ratios => "Ratios",
            Self::Filter => "Filter",
            Self::Unison => "Unison",
            Self::Envelope => "Envelope",
            Self::Output => "Output",
            Self::Playing => "Playing",
            Self::ModEnvelope => "Mod Envelope",
            Self::Lfo => "LFOs",
            Self::Matrix => "Matrix",
            Self::Macros => "Macros",
            Self::Controller => "Controller",
            Self::Envelope3 => "Envelope 3",
            Self::MoreLfos => "More LFOs",
            Self::LaterSlots => "Mod 9 to 32",
            Self::Recording => "Recording",
            Self::Noise => "Noise",
            Self::Chorus => "Chorus",
            Self::Delay => "Delay",
            Self::Reverb => "Reverb",
            Self::Sympathy => "Sympathy",
            Self::Warp => "Warp",
            Self::Drive => "Drive",
            Self::Arpeggio => "Arpeggio",
        }
    }
}

/// Filled when the first `Patch` is made, so before any audio runs.
static DEFAULT_POSITIONS: LazyLock<[f32; Param::COUNT]> =
    LazyLock::new(|| Param::ALL.map(|param| param.position_of(param.declaration().default)));

impl Param {
    pub fn name(self) -> &'static str {
        self.declaration().name
    }

    /// The parameters of each section, in the order of the table.
    pub fn by_section() -> impl Iterator<Item = &'static [Self]> {
        // Later rows join their section.
        static SORTED: LazyLock<[Param; Param::COUNT]> = LazyLock::new(|| {
            let mut params = Param::ALL;
            params.sort_by_key(|param| param.declaration().section as usize);
            params
        });
        SORTED.chunk_by(|a, b| a.declaration().section == b.declaration().section)
    }

    pub fn default_position(self) -> f32 {
        DEFAULT_POSITIONS[self as usize]
    }

    pub fn value_at(self, position: f32) -> f64 {
        let declaration = self.declaration();
        // A position has 24 bits, and the default 440 Hz should not be 440.00003.
        if position == self.default_position() {
            declaration.default
        } else {
            declaration.scale.value(position)
        }
    }

    /// A value out of range gives the nearer end.
    pub fn position_of(self, value: f64) -> f32 {
        self.declaration().scale.position(value)
    }

    /// Whether a preset sets it. MPE describes the player's controller, not the sound.
    pub fn belongs_to_preset(self) -> bool {
        !matches!(self, Self::Mpe | Self::MpeBendRange)
    }

    /// Whether it has values between any two, so that the matrix can move it.
    pub fn is_continuous(self) -> bool {
        self.declaration().scale.steps().is_none()
    }

    /// The first format of states and presets that has it.
    pub fn first_format(self) -> u32 {
        if self as usize <= Self::Mod8Amount as usize {
            1
        } else if self as usize <= Self::ReverbPreDelay as usize {
            2
        } else {
            3
        }
    }
}
