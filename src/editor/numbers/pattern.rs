//! The arpeggio's steps, one on a line.

use super::{Line, numbers_in, read_each};
use crate::patch::{Step, StepKind, StepPattern};

pub const HELP: &str = "A step on each line: “rest”, “tie”, or a note's velocity from 1 to 100 % \
    and its semitones from -24 to 24, as in “80 % +7 st”.";

pub fn write(pattern: &StepPattern) -> Vec<String> {
    let line = |step: &Step| match step.kind {
        StepKind::Note => format!("{} % {:+} st", step.velocity_percent, step.semitones),
        StepKind::Rest => "rest".into(),
        StepKind::Tie => "tie".into(),
    };
    pattern.steps().iter().map(line).collect()
}

pub fn read(lines: &[Line]) -> Result<StepPattern, String> {
    let wanted = "“rest”, “tie”, or a velocity from 1 to 100 and semitones from -24 to 24";
    StepPattern::new(&read_each(lines, wanted, read_step)?)
        .ok_or_else(|| format!("A pattern has at most {} steps.", StepPattern::MAX_STEPS))
}

fn read_step(text: &str) -> Option<Step> {
    let mut step = Step::PLAIN;
    match text {
        "rest" => step.kind = StepKind::Rest,
        "tie" => step.kind = StepKind::Tie,
        _ => {
            let numbers = numbers_in(text, &["%", "st"])?;
            if !matches!(numbers.len(), 1 | 2) || numbers.iter().any(|it| it.fract() != 0.0) {
                return None;
            }
            // The casts saturate, to values that a pattern refuses.
            step.velocity_percent = numbers[0] as u8;
            step.semitones = numbers.get(1).map_or(0, |&it| it as i8);
        }
    }
    StepPattern::new(&[step]).map(|_| step)
}
