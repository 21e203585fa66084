//! A control's value as the window shows and reads it. The amount of a route to pitch is an
//! interval there, while hosts and files keep it as a percentage.

use super::session::Session;
use crate::file::quoted;
use crate::patch::{AMOUNTS, Destination, Param};

/// Each spelling with its size in cents. The first of each list is the one shown.
const SEMITONES: (&[&str], f64) = (&["st", "semitones", "semitone"], 100.0);
const CENTS: (&[&str], f64) = (&["cents", "cent", "ct"], 1.0);

/// If `param` is the amount of a route to pitch: its unit, and how many of that make 100 %.
fn interval_of(session: &Session, param: Param) -> Option<(&'static str, f64, f64)> {
    let slot = AMOUNTS.iter().position(|&amount| amount == param)?;
    let ((names, cents), full) = match session.routes[slot].destination {
        Destination::Pitch => (SEMITONES, 24.0),
        Destination::FinePitch => (CENTS, 100.0),
        Destination::Param(frequency @ Param::Frequency) => {
            let (lowest, highest) = frequency.declaration().scale.range();
            (SEMITONES, 12.0 * (highest / lowest).log2())
        }
        _ => return None,
    };
    Some((names[0], cents, full))
}

fn rounded(number: f64, unit: &str) -> f64 {
    let steps = if unit == CENTS.0[0] { 10.0 } else { 100.0 };
    (number * steps).round() / steps + 0.0
}

pub fn shown(session: &Session, param: Param) -> String {
    match interval_of(session, param) {
        Some((unit, _, full)) => format!(
            "{} {unit}",
            rounded(full * session.patch.value(param), unit)
        ),
        None => param.display(session.patch.position(param)),
    }
}

/// The position that a typed `text` means. An interval may also be typed in per cent.
pub fn typed(session: &Session, param: Param, text: &str) -> Result<f32, String> {
    let Some((unit, cents, full)) = interval_of(session, param).filter(|_| !text.contains('%'))
    else {
        return param.parse(text).map_err(|error| error.to_string());
    };
    let tidy = (text.trim().to_lowercase().replace(['−', '–'], "-")).replace(',', ".");
    let (number, typed_unit) = tidy.split_at(tidy.find(char::is_alphabetic).unwrap_or(tidy.len()));
    let size = [(&[""][..], cents), SEMITONES, CENTS]
        .into_iter()
        .find_map(|(names, size)| names.contains(&typed_unit).then_some(size / cents));
    let value = (number.trim().parse::<f64>().ok().zip(size)).map(|(number, size)| number * size);
    let most = rounded(full, unit);
    match value.filter(|value| value.abs() <= most) {
        Some(value) => Ok(param.position_of((value / full).clamp(-1.0, 1.0))),
        None => Err(format!(
            "{} takes -{most} to {most} {unit}, not {}",
            param.name(),
            quoted(text)
        )),
    }
}
