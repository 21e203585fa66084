//! Registered parameters: choosing one, and entering its data.

use crate::tuning::Program;

pub const DATA_COARSE: u8 = 6;
const DATA_FINE: u8 = 38;
const INCREMENT: u8 = 96;

#[derive(Clone, Copy)]
pub enum Registered {
    BendRange,
    FineTuning,
    CoarseTuning,
    TuningProgram,
    TuningBank,
    MpeZone,
}

/// The parameter that data entry goes to. At first it is the null RPN.
#[derive(Clone, Copy)]
pub struct Selection {
    high: u8,
    low: u8,
    is_registered: bool,
}

impl Default for Selection {
    fn default() -> Self {
        Self {
            high: 127,
            low: 127,
            is_registered: true,
        }
    }
}

impl Selection {
    /// Takes CC 6, 38 and 96 to 101. For data entry, tells which parameter of ours it goes to.
    pub fn receive(&mut self, number: u8, value: u8) -> Option<Registered> {
        match number {
            98 | 99 => self.is_registered = false,
            100 => (self.low, self.is_registered) = (value, true),
            101 => (self.high, self.is_registered) = (value, true),
            _ if self.is_registered && self.high == 0 => return self.parameter(),
            _ => {}
        }
        None
    }

    fn parameter(self) -> Option<Registered> {
        match self.low {
            0 => Some(Registered::BendRange),
            1 => Some(Registered::FineTuning),
            2 => Some(Registered::CoarseTuning),
            3 => Some(Registered::TuningProgram),
            4 => Some(Registered::TuningBank),
            6 => Some(Registered::MpeZone),
            _ => None,
        }
    }
}

/// RPN 0 counts semitones and cents.
pub fn enter_bend_range_cents(cents: u16, number: u8, value: u8) -> u16 {
    enter(
        cents,
        100,
        number,
        if number == DATA_FINE {
            value.min(99)
        } else {
            value
        },
    )
}

/// RPN 1 to 4.
#[derive(Clone, Copy)]
pub struct ChannelTuning {
    /// 14 bits over ±1 semitone.
    fine: u16,
    /// Semitones, centred at 64.
    coarse: u16,
    program: Program,
}

impl Default for ChannelTuning {
    fn default() -> Self {
        Self {
            fine: 8192,
            coarse: 64,
            program: Program::default(),
        }
    }
}

impl ChannelTuning {
    pub fn enter_fine(&mut self, number: u8, value: u8) {
        self.fine = enter(self.fine, 128, number, value);
    }

    pub fn enter_coarse(&mut self, number: u8, value: u8) {
        if number != DATA_FINE {
            self.coarse = enter(self.coarse, 1, number, value);
        }
    }

    /// A bank takes effect when a program is next chosen.
    pub fn enter_bank(&mut self, number: u8, value: u8) {
        if number != DATA_FINE {
            self.program.bank = enter(self.program.bank.into(), 1, number, value) as u8;
        }
    }

    pub fn enter_program(&mut self, number: u8, value: u8) -> Option<Program> {
        (number != DATA_FINE).then(|| {
            self.program.number = enter(self.program.number.into(), 1, number, value) as u8;
            self.program
        })
    }

    pub fn semitones(self) -> f64 {
        f64::from(self.coarse) - 64.0 + (f64::from(self.fine) - 8192.0) / 8192.0
    }
}

/// As for every MIDI controller, a coarse byte clears the fine one.
fn enter(data: u16, fine_steps: u16, number: u8, value: u8) -> u16 {
    match number {
        DATA_COARSE => u16::from(value) * fine_steps,
        DATA_FINE => data - data % fine_steps + u16::from(value),
        INCREMENT => (data + 1).min(128 * fine_steps - 1),
        _ => data.saturating_sub(1),
    }
}
