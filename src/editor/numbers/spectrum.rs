//! The partials that sound, one on a line. Levels are written as in a preset.

use super::Line;
use crate::document::Side;
use crate::patch::{Content, Param, Patch};
use crate::preset::Levels;

pub const HELP: &str = "A partial and its level on each line, as in “3 = 0.5”, “4 = -12 dB” or \
    “8-16 = 25 %”. Those left out are silent. A list of levels alone starts at the first partial.";

pub fn write(side: Side, patch: &Patch, content: &Content) -> Vec<String> {
    let sounding = &side.levels(&content.spectra)[..patch.value(Param::Partials) as usize];
    let lines = (1..).zip(sounding);
    (lines.map(|(number, level)| format!("{number} = {level}"))).collect()
}

/// `Partials` rises to the last level above zero. The bars beyond it stay.
pub fn read(
    lines: &[Line],
    side: Side,
    patch: &mut Patch,
    content: &mut Content,
) -> Result<(), String> {
    let mut levels = Levels::default();
    levels.read(0, "", "0")?;
    if lines.iter().any(|line| line.1.contains('=')) {
        for &(number, text) in lines {
            let read = match text.split_once('=') {
                Some((partials, level)) if !partials.trim().is_empty() => {
                    levels.read(number, partials.trim(), level)
                }
                _ => Err("write a partial and its level, as in “3 = 0.5”".into()),
            };
            read.map_err(|cause| format!("Line {number}: {cause}."))?;
        }
    } else {
        let all = Vec::from_iter(lines.iter().map(|line| line.1)).join(" ");
        (levels.read(1, "1", &all)).map_err(|cause| format!("In the list, {cause}."))?;
    }
    let levels = levels.finish();
    let listed = levels
        .iter()
        .rposition(|&it| it > 0.0)
        .map_or(0, |it| it + 1);
    let count = listed.max(patch.value(Param::Partials) as usize);
    side.levels_mut(&mut content.spectra)[..count].copy_from_slice(&levels[..count]);
    patch.set_value(Param::Partials, count as f64);
    side.make_heard(patch, content);
    Ok(())
}
