//! The arpeggio's pattern as text: `0; +12 70 %; tie; rest`.

use crate::file::quoted;
use crate::patch::{Step, StepKind, StepPattern};

/// A rest and a tie keep their numbers, so that they come back if it is made a note again.
pub fn write_pattern(pattern: &StepPattern) -> String {
    let text = |step: &Step| {
        let kind = match step.kind {
            StepKind::Note => (step.semitones == 0).then_some("0"),
            StepKind::Rest => Some("rest"),
            StepKind::Tie => Some("tie"),
        };
        let words = [
            kind.map(str::to_owned),
            (step.semitones != 0).then(|| format!("{:+}", step.semitones)),
            (step.velocity_percent != 100).then(|| format!("{} %", step.velocity_percent)),
        ];
        Vec::from_iter(words.into_iter().flatten()).join(" ")
    };
    Vec::from_iter(pattern.steps().iter().map(text)).join("; ")
}

pub fn read_pattern(text: &str) -> Result<StepPattern, String> {
    let step = |text: &str| {
        read_step(text).ok_or_else(|| {
            format!(
                "{} is not a step: write semitones from -{most} to +{most} and a velocity from 1 % to 100 %, or rest, or tie, as in \"0; +12 70 %; tie; rest\"",
                quoted(text.trim()),
                most = StepPattern::MOST_SEMITONES
            )
        })
    };
    let steps = text.split(';').filter(|step| !step.trim().is_empty());
    let steps: Result<Vec<_>, _> = steps.take(StepPattern::MAX_STEPS + 1).map(step).collect();
    StepPattern::new(&steps?)
        .ok_or_else(|| format!("a pattern has 1 to {} steps", StepPattern::MAX_STEPS))
}

fn read_step(text: &str) -> Option<Step> {
    let text = text
        .to_lowercase()
        .replace(['−', '–'], "-")
        .replace('%', " % ");
    let (mut kind, mut semitones, mut velocity) = (None, None, None);
    let mut words = text.split_whitespace().peekable();
    while let Some(word) = words.next() {
        let is_repeated = match word {
            "rest" => kind.replace(StepKind::Rest).is_some(),
            "tie" => kind.replace(StepKind::Tie).is_some(),
            _ if words.next_if_eq(&"%").is_some() => velocity.replace(word.parse().ok()?).is_some(),
            _ => semitones.replace(word.parse().ok()?).is_some(),
        };
        if is_repeated {
            return None;
        }
    }
    let step = Step {
        kind: kind.unwrap_or(StepKind::Note),
        velocity_percent: velocity.unwrap_or(100),
        semitones: semitones.unwrap_or(0),
    };
    StepPattern::new(&[step]).map(|_| step)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_is_read_as_people_type_it_and_written_in_one_way() {
        let pattern = read_pattern("0;12 70%; TIE ;Rest −3; 40 %;").unwrap();
        let steps = pattern.steps();
        assert_eq!((steps[1].semitones, steps[1].velocity_percent), (12, 70));
        let text = write_pattern(&pattern);
        assert_eq!(text, "0; +12 70 %; tie; rest -3; 0 40 %");
        assert_eq!(read_pattern(&text), Ok(pattern));
    }

    #[test]
    fn a_bad_step_is_named() {
        for step in ["25", "0 %", "101 %", "0 7", "0,5", "rest tie", "up", "%"] {
            let error = read_pattern(&format!("0; {step}")).unwrap_err();
            assert!(error.starts_with(&quoted(step)), "{error}");
        }
        for text in [String::new(), "0;".repeat(33)] {
            assert_eq!(
                read_pattern(&text).unwrap_err(),
                "a pattern has 1 to 32 steps"
            );
        }
    }
}
