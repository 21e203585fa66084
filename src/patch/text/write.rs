//! A parameter's position as text.

use super::VOWELS;
use crate::patch::{Param, Scale, Unit};

impl Param {
    /// The text that hosts and the editor show. Reading it back shows the same text.
    pub fn display(self, position: f32) -> String {
        let declaration = self.declaration();
        let value = self.value_at(position);
        self.spell(match (declaration.scale, declaration.unit) {
            (Scale::Linear(..), Unit::Percent) => round_to_decimals(value, 3),
            (Scale::Linear(..) | Scale::Fader(_), _) => round_to_decimals(value, 2),
            (Scale::Quartic(_), Unit::Plain) => round_to_digits(round_to_decimals(value, 7), 3),
            (Scale::Quartic(_), _) => round_to_digits(round_to_decimals(value, 5), 3),
            (Scale::Logarithmic(..), Unit::Hertz) => {
                round_to_digits(round_to_decimals(value, 3), 5)
            }
            (Scale::Logarithmic(..), _) => round_to_digits(value, 3),
            (Scale::Whole(..) | Scale::Choice(_), _) => value,
        })
    }

    /// The shortest text that reads back as this very position, for files.
    pub fn exact_text(self, position: f32) -> String {
        let value = self.value_at(position);
        if self.declaration().scale.steps().is_some() {
            return self.spell(value);
        }
        (1..=17)
            .map(|digits| self.spell(round_to_digits(value, digits)))
            .find(|text| self.parse(text) == Ok(position))
            .unwrap_or_else(|| self.spell(value))
    }

    /// What the parameter accepts, as in `10 Hz to 20000 Hz` or `Off, On`.
    pub fn range_text(self) -> String {
        match self.declaration().scale {
            Scale::Choice(names) => names.join(", "),
            _ => format!("{} to {}", self.display(0.0), self.display(1.0)),
        }
    }

    fn spell(self, value: f64) -> String {
        let declaration = self.declaration();
        let spellings = declaration.unit.spellings();
        let (symbol, size) = match (declaration.scale, declaration.unit) {
            (Scale::Choice(names), _) => return names[value as usize].to_owned(),
            (_, Unit::Vowel) => return spell_vowel(value),
            (_, Unit::Samples) if value == 1.0 => spellings[1],
            (_, Unit::Seconds) if value < 1.0 => spellings[1],
            _ => spellings[0],
        };
        // Rounding again removes the rounding error of the division, and adding zero the sign of
        // −0.
        let number = round_to_digits(value / size, 15) + 0.0;
        format!("{number} {symbol}").trim_end().to_owned()
    }
}

/// `E` on a vowel, and `1.25 (E-I)` between two.
fn spell_vowel(value: f64) -> String {
    let before = value as usize;
    if value.fract() == 0.0 {
        VOWELS[before].to_owned()
    } else {
        format!("{value} ({}-{})", VOWELS[before], VOWELS[before + 1])
    }
}

fn round_to_decimals(value: f64, decimals: usize) -> f64 {
    format!("{value:.decimals$}").parse().unwrap_or(value)
}

fn round_to_digits(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
