//! An envelope's settings, under names that suit all three envelopes.

use super::Line;
use crate::file::{quoted, spelling};
use crate::patch::{ENVELOPE, EnvelopeParams, Param, Patch};

pub const HELP: &str = "A setting on each line, as in “Attack = 20 ms”. Those left out stay.";

/// Each parameter, after the name that it has in the first envelope.
fn settings(params: &EnvelopeParams) -> impl Iterator<Item = (&'static str, Param)> {
    let all = |it: &EnvelopeParams| it.all().into_iter().chain(it.curves);
    all(&ENVELOPE).map(Param::name).zip(all(params))
}

pub fn write(params: &EnvelopeParams, patch: &Patch) -> Vec<String> {
    let line = |(name, it): (_, Param)| format!("{name} = {}", it.exact_text(patch.position(it)));
    settings(params).map(line).collect()
}

pub fn read(lines: &[Line], params: &EnvelopeParams, patch: &mut Patch) -> Result<(), String> {
    let mut changed = patch.clone();
    for &(number, text) in lines {
        let setting = text.split_once('=').and_then(|(name, value)| {
            let (_, param) = settings(params).find(|it| spelling(it.0) == spelling(name))?;
            Some((param, value))
        });
        let (param, value) = setting.ok_or_else(|| {
            format!(
                "Line {number}: {} is no setting of an envelope.",
                quoted(text)
            )
        })?;
        let position = (param.parse(value)).map_err(|why| format!("Line {number}: {why}."))?;
        changed.set_position(param, position);
    }
    *patch = changed;
    Ok(())
}
