//! Each control that affects a sounding voice, and how an LFO moves it.

use anyhow::{Result, ensure};
use testkit::clack_extensions::params::ParamInfoFlags;
use testkit::{Host, Library};

use super::entries::HELD;
use super::workload::{Motion, RATE, Workload};

type Settings = &'static [(&'static str, &'static str)];

#[derive(Clone, Copy)]
pub struct Control {
    pub name: &'static str,
    /// The LFO's depth, as a modulation slot's amount.
    amount: &'static str,
    /// Switches on the control's stage, and sets the control where the LFO stays within its range.
    pub stage: Settings,
}

const fn control(name: &'static str, amount: &'static str, stage: Settings) -> Control {
    Control {
        name,
        amount,
        stage,
    }
}

const LOW_PASS: Settings = &[
    ("Filter", "Low Pass"),
    ("Slope", "12"),
    ("Resonance", "30 %"),
    ("Filter Track", "20 %"),
];
/// The notch silences a partial that it crosses. With this cutoff, none lies at the LFO's extremes.
const NOTCH: Settings = &[("Filter", "Notch"), ("Slope", "12"), ("Cutoff", "145 Hz")];
const FORMANT: Settings = &[("Formant", "50 %"), ("Vowel", "I")];
const DAMPING: Settings = &[("Damping", "1 dB/s")];
const MORPH: Settings = &[
    ("Morph", "50 %"),
    ("Spectrum B", "0.25"),
    ("Spectrum B 1-8", "1"),
];
const MEMBRANE: Settings = &[("Structure", "Membrane"), ("Structure Amount", "5 %")];
/// Stretching triples the highest frequency, so the notes are transposed down to keep it in band.
const STRETCH: Settings = &[("Stretch", "0.0001"), ("Transpose", "-24")];

const FM: Settings = &[("FM", "2"), ("FM Ratio", "1.41")];
const CURVE: Settings = &[
    (
        "Filter Curve",
        "60 Hz 0 dB; 250 Hz -9 dB; 900 Hz +6 dB; 3 kHz -6 dB; 9 kHz +3 dB",
    ),
    ("Curve Depth", "70 %"),
];
const KEEP_BASS: Settings = &[("Keep Bass", "2"), ("Filter", "High Pass"), ("Slope", "6")];
/// `Blur` changes only levels that move, so a second LFO sweeps a filter.
const BLUR: Settings = &[
    ("Blur", "0.3 s"),
    ("Filter", "Low Pass"),
    ("Slope", "12"),
    ("Mod 2 Source", "LFO 2"),
    ("Mod 2 Destination", "Cutoff"),
    ("Mod 2 Amount", "10 %"),
];

pub const CUTOFF: Control = control("Cutoff", "10 %", LOW_PASS);

/// Timed on drawn spectra.
pub const DRAWN: [Control; 37] = [
    control("Pitch", "4 %", &[]),
    control("Fine Pitch", "30 %", &[]),
    control("Level", "30 %", &[]),
    control("Frequency", "0.5 %", &[]),
    control("Key Track", "2 %", &[]),
    control("Tilt", "5 %", &[]),
    control("Odd/Even", "25 %", &[]),
    control("Morph", "25 %", MORPH),
    control("Damping", "3 %", DAMPING),
    control("Damping Curve", "10 %", DAMPING),
    control("Structure Amount", "2 %", MEMBRANE),
    control("Stretch", "1 %", STRETCH),
    control("Scale Pull", "25 %", &[("Scale Pull", "50 %")]),
    CUTOFF,
    control(
        "Cutoff",
        "10 %",
        &[("Filter", "Band Pass"), ("Slope", "12")],
    ),
    control("Cutoff", "10 %", NOTCH),
    control("Cutoff", "10 %", &[("Filter", "Comb"), ("Slope", "12")]),
    control("Slope", "10 %", LOW_PASS),
    control("Resonance", "25 %", LOW_PASS),
    control("Filter Track", "15 %", LOW_PASS),
    control("Formant", "25 %", FORMANT),
    control("Vowel", "25 %", FORMANT),
    control("Formant Shift", "10 %", FORMANT),
    control("Curve Depth", "10 %", CURVE),
    control("Curve Shift", "10 %", CURVE),
    control("FM", "5 %", FM),
    control("FM Ratio", "5 %", FM),
    control("Hard Sync", "15 %", &[("Hard Sync", "17")]),
    control("Frequency Shift", "1 %", &[("Frequency Shift", "60 Hz")]),
    control("Blur", "10 %", BLUR),
    control("Keep Bass", "15 %", KEEP_BASS),
    control("Detune", "5 %", &[]),
    control("Width", "25 %", &[]),
    control("Spread", "25 %", &[("Spread", "50 %")]),
    control("Gain", "5 %", &[]),
    control("Pan", "25 %", &[]),
    control("Breath", "5 %", &[("Breath", "10 %")]),
];

/// Only a recording has these.
pub const RECORDED: [Control; 4] = [
    control("Speed", "5 %", &[]),
    control("Position", "1 %", &[("Position", "2 %")]),
    control("Keep Formants", "25 %", &[("Keep Formants", "50 %")]),
    control("Noise", "25 %", &[]),
];

const PIANO: (&str, &str) = ("Recording A", "built-in stereo-piano");
const CELLO: (&str, &str) = ("Recording A", "built-in cello");

/// These need several zones, stereo or a vibrato.
pub const ON_INSTRUMENTS: [Control; 6] = [
    control("Recording Width", "25 %", &[PIANO]),
    control("Blend", "25 %", &[PIANO, ("Blend", "50 %")]),
    control("Dynamics", "10 %", &[PIANO, ("Blend", "100 %")]),
    control("Humanize", "25 %", &[PIANO, ("Humanize", "50 %")]),
    control("Vibrato", "25 %", &[CELLO]),
    control(
        "Extend",
        "25 %",
        &[CELLO, ("Extend", "50 %"), ("Transpose", "-24")],
    ),
];

/// These act only as a note starts.
const AT_NOTE_ON: [&str; 2] = ["Scatter", "Strike"];

impl Control {
    pub fn label(self) -> String {
        match (self.name, self.stage) {
            ("Cutoff", [("Filter", shape), ..]) => format!("Cutoff, {shape}"),
            _ => self.name.into(),
        }
    }

    /// The unison controls play half the voices in two copies each, which is as many oscillators.
    pub fn workload(self) -> Workload {
        let unison = if matches!(self.name, "Detune" | "Width") {
            2
        } else {
            1
        };
        Workload {
            voices: HELD.voices / unison,
            unison,
            ..HELD.with(Motion::Modulated)
        }
    }

    /// Slot 9 is the first that takes every destination.
    pub fn settings(self) -> Vec<(&'static str, &'static str)> {
        let route = [
            ("Mod 9 Destination", self.name),
            ("Mod 9 Amount", self.amount),
        ];
        [self.stage, &route].concat()
    }
}

/// Fails if a parameter that a host can modulate per note is not listed here. Macros are exempt,
/// since they only drive other parameters.
pub fn check_that_none_is_missing(library: &Library) -> Result<()> {
    for parameter in Host::of(library, RATE).parameters() {
        let name = parameter.name.as_str();
        let affects_voice = parameter
            .flags
            .contains(ParamInfoFlags::IS_MODULATABLE_PER_KEY)
            && !name.starts_with("Macro");
        let mut listed = DRAWN.iter().chain(&RECORDED).chain(&ON_INSTRUMENTS);
        let is_listed = listed.any(|it| it.name == name) || AT_NOTE_ON.contains(&name);
        ensure!(
            is_listed || !affects_voice,
            "{name} needs a line in {}",
            file!()
        );
    }
    Ok(())
}
