//! The state of one MIDI channel.

use super::rpn::{ChannelTuning, Selection};

const MOD_WHEEL: u8 = 1;
const VOLUME: u8 = 7;
const BALANCE: u8 = 8;
const PAN: u8 = 10;
const EXPRESSION: u8 = 11;
pub const SUSTAIN: u8 = 64;
const PORTAMENTO: u8 = 65;
pub const SOSTENUTO: u8 = 66;
const SOFT_PEDAL: u8 = 67;
const BRIGHTNESS: u8 = 74;

/// The numbers from here up are mode messages, which have no value to keep.
const CONTROLLERS: usize = 120;

/// The centre of a pan, and the least value of a switch that is on.
const MIDDLE: u8 = 64;

#[derive(Clone, Copy)]
pub struct Channel {
    /// −1 to 1.
    pub bend: f64,
    /// Semitones, once RPN 0 has set it.
    pub bend_range: Option<f64>,
    pub tuning: ChannelTuning,
    pub selection: Selection,
    pub pressure: f64,
    /// Each controller's last value, if one has come.
    values: [Option<u8>; CONTROLLERS],
}

impl Default for Channel {
    fn default() -> Self {
        Self {
            bend: 0.0,
            bend_range: None,
            tuning: ChannelTuning::default(),
            selection: Selection::default(),
            pressure: 0.0,
            values: [None; CONTROLLERS],
        }
    }
}

impl Channel {
    /// What a controller stands at, from 0 to 1, until a value comes.
    pub fn initial_value(number: u8) -> f64 {
        match number {
            VOLUME | EXPRESSION => 1.0,
            BALANCE | PAN => fraction(MIDDLE),
            _ => 0.0,
        }
    }

    pub fn receive(&mut self, number: u8, value: u8) {
        if let Some(kept) = self.values.get_mut(usize::from(number)) {
            *kept = Some(value);
        }
    }

    /// 0 to 1.
    pub fn received(&self, number: u8) -> Option<f64> {
        self.byte(number).map(fraction)
    }

    /// 0 to 1.
    pub fn value(&self, number: u8) -> f64 {
        (self.received(number)).unwrap_or_else(|| Self::initial_value(number))
    }

    pub fn is_down(&self, number: u8) -> bool {
        self.byte(number) >= Some(MIDDLE)
    }

    /// CC 121, as MIDI's RP-015 lists it: the mix, the sound controllers and the RPNs' values stay.
    pub fn reset_controllers(&mut self) {
        (self.bend, self.pressure, self.selection) = (0.0, 0.0, Selection::default());
        for number in [
            MOD_WHEEL, EXPRESSION, SUSTAIN, PORTAMENTO, SOSTENUTO, SOFT_PEDAL,
        ] {
            self.values[usize::from(number)] = None;
        }
    }

    /// Keeps only volume, pan and the RPNs' values.
    pub fn reset_performance(&mut self) {
        self.reset_controllers();
        for (number, value) in (0..).zip(&mut self.values) {
            *value = value.filter(|_| matches!(number, VOLUME | PAN));
        }
    }

    pub fn gestures(&self, bend_range_semitones: f64) -> Gestures {
        Gestures {
            semitones: self.bend * bend_range_semitones + self.tuning.semitones(),
            // General MIDI's curve: 40·log₁₀(value / 127) dB for each.
            gain: (self.value(VOLUME) * self.value(EXPRESSION)).powi(2),
            pan: ((f64::from(self.byte(PAN).unwrap_or(MIDDLE)) - 64.0) / 63.0).max(-1.0),
            mod_wheel: self.value(MOD_WHEEL),
            pressure: self.pressure,
            brightness: self.received(BRIGHTNESS),
        }
    }

    fn byte(&self, number: u8) -> Option<u8> {
        *self.values.get(usize::from(number))?
    }
}

fn fraction(value: u8) -> f64 {
    f64::from(value) / 127.0
}

/// The continuous controls of a note: bend, volume, pan, pressure and so on.
#[derive(Clone, Copy)]
pub struct Gestures {
    pub semitones: f64,
    pub gain: f64,
    pub pan: f64,
    pub mod_wheel: f64,
    pub pressure: f64,
    pub brightness: Option<f64>,
}

impl Gestures {
    pub const NONE: Self = Self {
        semitones: 0.0,
        gain: 1.0,
        pan: 0.0,
        mod_wheel: 0.0,
        pressure: 0.0,
        brightness: None,
    };

    /// Combines a note's gestures with its channel's, or a member channel's with its manager's.
    pub fn combined_with(self, other: Self) -> Self {
        Self {
            semitones: self.semitones + other.semitones,
            gain: self.gain * other.gain,
            pan: self.pan + other.pan,
            mod_wheel: self.mod_wheel.max(other.mod_wheel),
            pressure: self.pressure.max(other.pressure),
            brightness: self.brightness.or(other.brightness),
        }
    }
}
