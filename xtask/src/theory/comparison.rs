//! The five algorithms in one table, a column each.

use std::array::from_fn;

use testkit::{Circle, Library};

use super::level::worst_db;
use super::tone::{pitch_errors, worst_spur_db};
use super::{A4, ALGORITHMS, DEFAULT_INTERVAL, FULL_WORD, SHORT_WORD, two_digits};
use crate::record;

/// The rows that are counted from the equations, not measured.
const COUNTED: [[&str; 6]; 3] = [
    [
        "Operations a sample",
        "4 ×, 2 +",
        "4 ×, 2 +",
        "4 ×, 2 +",
        "1 ×, 2 +",
        "3 ×, 3 +, a sign",
    ],
    [
        "Operations a correction",
        "5 ×, 2 +",
        "4 ×, 1 +, √, ÷",
        "none",
        "none",
        "none",
    ],
    [
        "A new pitch needs",
        "w",
        "w",
        "w",
        "k, and a new state",
        "k₁ and k₂",
    ],
];

/// `drifts_db` is each algorithm's worst error of level in an hour.
pub fn table(library: &Library, drifts_db: &[f64]) -> String {
    let measure = |label: &str, bits: u32, figure: &dyn Fn(&mut Circle) -> String| {
        row(label, |index| {
            figure(Circle::new(library, ALGORITHMS[index]).precision(DEFAULT_INTERVAL, bits))
        })
    };
    let cents = |circle: &mut Circle| {
        two_digits(pitch_errors(circle).fold(0.0, |worst, (_, cents)| cents.max(worst)))
    };
    let measured = [
        row("Drift in an hour, dB", |index| two_digits(drifts_db[index])),
        measure("Drift under vibrato, dB", FULL_WORD, &|circle| {
            two_digits(worst_db(circle.vibrato().strike(A4), 60.0))
        }),
        measure("Pitch error, cents", FULL_WORD, &cents),
        measure("Worst spur, dB", FULL_WORD, &|circle| {
            worst_spur_db(circle, 1)
        }),
        measure("At 16 bits: drift in 2 s, dB", SHORT_WORD, &|circle| {
            two_digits(worst_db(circle.strike(A4), 2.0))
        }),
        measure("At 16 bits: pitch error, cents", SHORT_WORD, &cents),
    ];
    let head = row("", |index| ALGORITHMS[index].into());
    let counted = COUNTED.map(|row| row.map(String::from));
    record::table(
        head.each_ref().map(String::as_str),
        counted.into_iter().chain(measured),
    )
}

fn row(label: &str, cell: impl Fn(usize) -> String) -> [String; 6] {
    from_fn(|column| column.checked_sub(1).map_or_else(|| label.into(), &cell))
}
