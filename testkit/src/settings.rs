//! What many tests need to know of the plugin's parameters.

/// The names of parameters, each with a value as a user types it.
pub type Settings<'a> = &'a [(&'a str, &'a str)];

/// The level of a lone sine at full velocity: the default of `Gain`.
pub const FULL_DB: f64 = -12.0;

/// The choices of `Algorithm`.
pub const ALGORITHMS: [&str; 5] = [
    "Phasor (Taylor)",
    "Phasor (Exact)",
    "Phasor (Free)",
    "Two-Pole",
    "Levine-Vicanek",
];
