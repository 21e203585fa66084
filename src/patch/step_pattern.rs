//! The arpeggio's pattern: what each step does with the key whose turn it is.

use arrayvec::ArrayVec;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StepKind {
    Note,
    Rest,
    /// Holds the note of the step before.
    Tie,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    pub kind: StepKind,
    /// Of the key's own velocity, from 1 to 100.
    pub velocity_percent: u8,
    /// Within [`StepPattern::MOST_SEMITONES`] either way.
    pub semitones: i8,
}

impl Step {
    pub const PLAIN: Self = Self {
        kind: StepKind::Note,
        velocity_percent: 100,
        semitones: 0,
    };
}

#[derive(Clone, Debug, PartialEq)]
pub struct StepPattern(ArrayVec<Step, { StepPattern::MAX_STEPS }>);

impl Default for StepPattern {
    fn default() -> Self {
        Self(ArrayVec::from_iter([Step::PLAIN; 8]))
    }
}

impl StepPattern {
    pub const MAX_STEPS: usize = 32;
    pub const MOST_SEMITONES: i8 = 24;

    /// `None` unless there are from 1 to [`Self::MAX_STEPS`] steps, each in range.
    pub fn new(steps: &[Step]) -> Option<Self> {
        let is_in_range = |step: &Step| {
            (1..=100).contains(&step.velocity_percent)
                && (-Self::MOST_SEMITONES..=Self::MOST_SEMITONES).contains(&step.semitones)
        };
        let is_valid = !steps.is_empty() && steps.iter().all(is_in_range);
        steps.try_into().ok().filter(|_| is_valid).map(Self)
    }

    pub fn steps(&self) -> &[Step] {
        &self.0
    }
}
