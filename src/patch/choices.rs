//! The lists that parameters choose from. Their order and length are frozen: a host stores
//! automation as a position in the list.

pub use crate::dsp::effects::DriveCharacter;
use crate::dsp::{Algorithm, LfoShape};

/// An enum that a parameter selects by index.
pub trait Choice: Copy + 'static {
    const ALL: &'static [Self];
    const NAMES: &'static [&'static str];

    /// `None` for a variant that came after the list was frozen.
    fn index_in_list(self) -> Option<usize>
    where
        Self: PartialEq,
    {
        Self::ALL.iter().position(|&listed| listed == self)
    }
}

/// Lists an enum's variants with their names, and with `enum` declares it too.
macro_rules! choice {
    ($(#[$doc:meta])* enum $list:ident { $($variant:ident = $name:literal),+ $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $list { $($variant),+ }
        choice!($list { $($variant = $name),+ });
    };
    ($list:ident { $($variant:ident = $name:literal),+ $(,)? }) => {
        impl Choice for $list {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const NAMES: &'static [&'static str] = &[$($name),+];
        }
    };
}

choice!(Algorithm {
    PhasorTaylor = "Phasor (Taylor)",
    PhasorExact = "Phasor (Exact)",
    PhasorFree = "Phasor (Free)",
    TwoPole = "Two-Pole",
    LevineVicanek = "Levine-Vicanek",
});

choice!(LfoShape {
    Sine = "Sine",
    Triangle = "Triangle",
    RampUp = "Ramp Up",
    RampDown = "Ramp Down",
    Square = "Square",
    Steps = "Random Steps",
    Wander = "Wander",
});

choice! { enum Switch { Off = "Off", On = "On" } }
choice! { enum Output { Stereo = "Stereo", Quadrature = "Quadrature" } }
choice! { enum VoiceMode { Poly = "Poly", Mono = "Mono", Legato = "Legato" } }
choice! { enum LfoTrigger { Note = "Note", Shared = "Shared" } }
choice! { enum LfoDrawn { Off = "Off", Looped = "Looped", Once = "Once" } }
choice! { enum Pedal { Switch = "Switch", Continuous = "Continuous" } }

choice!(DriveCharacter { Soft = "Soft", Tube = "Tube", Hard = "Hard", Fold = "Fold" });

choice! {
    enum Arpeggio {
        Off = "Off", Up = "Up", Down = "Down", UpAndDown = "Up and Down", AsPlayed = "As Played",
        Random = "Random",
    }
}

choice! {
    /// The length of an arpeggio's step as a note value.
    enum ArpeggioRate {
        Whole = "1/1", Half = "1/2", DottedQuarter = "1/4 Dotted", Quarter = "1/4",
        DottedEighth = "1/8 Dotted", QuarterTriplet = "1/4 Triplet", Eighth = "1/8",
        DottedSixteenth = "1/16 Dotted", EighthTriplet = "1/8 Triplet", Sixteenth = "1/16",
        SixteenthTriplet = "1/16 Triplet", ThirtySecond = "1/32", SixtyFourth = "1/64",
    }
}

impl ArpeggioRate {
    /// Quarter notes per step.
    pub fn beats(self) -> f64 {
        match self {
            Self::Whole => 4.0,
            Self::Half => 2.0,
            Self::DottedQuarter => 1.5,
            Self::Quarter => 1.0,
            Self::DottedEighth => 0.75,
            Self::QuarterTriplet => 2.0 / 3.0,
            Self::Eighth => 0.5,
            Self::DottedSixteenth => 0.375,
            Self::EighthTriplet => 1.0 / 3.0,
            Self::Sixteenth => 0.25,
            Self::SixteenthTriplet => 1.0 / 6.0,
            Self::ThirtySecond => 0.125,
            Self::SixtyFourth => 0.0625,
        }
    }
}

choice! {
    /// How a held note sustains on a recording.
    enum Loop {
        Off = "Off", Forward = "Forward", BackAndForth = "Back and Forth", UntilRelease = "Until Release",
    }
}

choice! {
    /// The vibrating body whose modes give the partials' ratios.
    enum Structure {
        Harmonic = "Harmonic", Bar = "Bar", Marimba = "Marimba", Tine = "Tine",
        Membrane = "Membrane", Plate = "Plate", Bell = "Bell",
    }
}

choice! {
    enum FilterType {
        Off = "Off", LowPass = "Low Pass", BandPass = "Band Pass", HighPass = "High Pass",
        Notch = "Notch", Comb = "Comb",
    }
}

choice! {
    /// The length of an LFO's cycle as a note value.
    enum Sync {
        Free = "Free", Eight = "8/1", Four = "4/1", Two = "2/1", Whole = "1/1",
        DottedHalf = "1/2 Dotted", Half = "1/2", DottedQuarter = "1/4 Dotted",
        HalfTriplet = "1/2 Triplet", Quarter = "1/4", DottedEighth = "1/8 Dotted",
        QuarterTriplet = "1/4 Triplet", Eighth = "1/8", EighthTriplet = "1/8 Triplet",
        Sixteenth = "1/16", SixteenthTriplet = "1/16 Triplet", ThirtySecond = "1/32",
    }
}

impl Sync {
    /// Quarter notes per cycle, or `None` if the LFO runs at its own rate.
    pub fn beats(self) -> Option<f64> {
        Some(match self {
            Self::Free => return None,
            Self::Eight => 32.0,
            Self::Four => 16.0,
            Self::Two => 8.0,
            Self::Whole => 4.0,
            Self::DottedHalf => 3.0,
            Self::Half => 2.0,
            Self::DottedQuarter => 1.5,
            Self::HalfTriplet => 4.0 / 3.0,
            Self::Quarter => 1.0,
            Self::DottedEighth => 0.75,
            Self::QuarterTriplet => 2.0 / 3.0,
            Self::Eighth => 0.5,
            Self::EighthTriplet => 1.0 / 3.0,
            Self::Sixteenth => 0.25,
            Self::SixteenthTriplet => 1.0 / 6.0,
            Self::ThirtySecond => 0.125,
        })
    }
}

/// The values of [`Sync`] that fit in the delay: none is longer than a whole note.
#[derive(Clone, Copy)]
pub struct DelaySync(pub Sync);

impl DelaySync {
    const LEFT_OUT: usize = Sync::Whole as usize - 1;
    const COUNT: usize = Sync::ALL.len() - Self::LEFT_OUT;
    const LISTS: ([Self; Self::COUNT], [&str; Self::COUNT]) = {
        let mut all = [Self(Sync::Free); Self::COUNT];
        let (mut names, mut n) = ([Sync::NAMES[0]; Self::COUNT], 1);
        while n < Self::COUNT {
            all[n] = Self(Sync::ALL[n + Self::LEFT_OUT]);
            names[n] = Sync::NAMES[n + Self::LEFT_OUT];
            n += 1;
        }
        (all, names)
    };
}

impl Choice for DelaySync {
    const ALL: &'static [Self] = &Self::LISTS.0;
    const NAMES: &'static [&'static str] = &Self::LISTS.1;
}
