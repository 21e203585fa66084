//! The spectrum of a sound's first 0.2 s. A high string or bar is over by then, and the knock of
//! its hammer, or the room, may outlast it and have more power.

use super::modal::BAR_PROMINENCE_DB;
use crate::analysis::spectrum::{Peak, Periodogram, peaks};

const LOWEST_HIGH_HERTZ: f32 = 1000.0;
const HIGHEST_HUM_HERTZ: f32 = 100.0;

/// A line that stands this far out is a tone. The resonances of a knock stand out less.
const TONE_PROMINENCE_DB: f32 = 20.0;
const KNOCK_PROMINENCE_DB: f32 = 22.0;

pub struct Strike {
    /// Rising in pitch. Powers are relative to the strongest bin.
    pub lines: Vec<Peak>,
}

impl Strike {
    pub fn new(samples: &[f32]) -> Self {
        let power = Periodogram::new(2048).sum(samples, (1024..8192).step_by(512));
        let most = power.iter().fold(0.0, |most, it| it.max(most));
        let mut lines = peaks(&power, 1e-8 * most, 30);
        lines.iter_mut().for_each(|it| it.power /= most);
        Self { lines }
    }

    /// A knock is dull, so a high string shows as a strong line with an octave, and no other line
    /// above it.
    pub fn high_string(&self) -> Option<f32> {
        let is_high = |it: &&Peak| it.hertz > LOWEST_HIGH_HERTZ && it.prominence_db > 10.0;
        let lines = self.lines.iter().filter(is_high);
        let first = lines.clone().max_by(|a, b| a.power.total_cmp(&b.power))?;
        // So short a string's octave is up to 4 % sharp.
        let number = |line: &Peak| {
            let ratio = line.hertz / first.hertz;
            let whole = (ratio / 1.03).round();
            (-0.015..0.02 * whole)
                .contains(&(ratio / whole - 1.0))
                .then_some(whole)
        };
        let mut above = lines.filter(|it| it.hertz > 1.1 * first.hertz);
        let has_octave = above.clone().any(|it| number(it) == Some(2.0));
        let is_alone = above.all(|it| {
            number(it).is_some() || it.prominence_db < 15.0 || it.power < 1e-3 * first.power
        });
        (has_octave && is_alone && first.power > 0.01).then_some(first.hertz)
    }

    /// A soft note has no octave. It is then one high line, with little above and only noise below.
    pub fn tone_over_knock(&self) -> Option<f32> {
        let merit = |it: &Peak| it.prominence_db + 5.0 * it.power.log10();
        let high = self
            .lines
            .iter()
            .filter(|it| it.hertz > LOWEST_HIGH_HERTZ && it.power > 2e-3);
        let tone = high.max_by(|a, b| merit(a).total_cmp(&merit(b)))?;
        let most_knock_db = KNOCK_PROMINENCE_DB.min(tone.prominence_db - 7.0);
        let is_knock = |it: &Peak| match it.power / tone.power {
            ..0.03 => true,
            ..0.1 => it.prominence_db < BAR_PROMINENCE_DB,
            _ => it.prominence_db < most_knock_db,
        };
        let is_tone = tone.prominence_db > TONE_PROMINENCE_DB
            && self.above(tone).all(|it| it.power < 0.06 * tone.power)
            && self.below(tone).all(is_knock);
        is_tone.then_some(tone.hertz)
    }

    /// A high line that is 10 dB above all lower ones and 25 dB above all higher ones. A lower line
    /// is then a string that rings in sympathy, however long it lasts, and no fundamental.
    pub fn lone_tone(&self) -> Option<f32> {
        let tone = self.lines.iter().find(|it| it.power == 1.0)?;
        let is_lone = tone.hertz > 1.5 * LOWEST_HIGH_HERTZ
            && tone.prominence_db > TONE_PROMINENCE_DB
            && self.below(tone).all(|it| it.power < 0.1)
            && self.above(tone).all(|it| it.power < 3e-3);
        is_lone.then_some(tone.hertz)
    }

    fn above(&self, line: &Peak) -> impl Iterator<Item = &Peak> {
        self.lines
            .iter()
            .filter(move |it| it.hertz > 1.1 * line.hertz)
    }

    /// Under the strongest line of all, hum and rumble do not count.
    fn below(&self, line: &Peak) -> impl Iterator<Item = &Peak> {
        let lowest = if line.power == 1.0 {
            HIGHEST_HUM_HERTZ
        } else {
            0.0
        };
        (self.lines.iter()).filter(move |it| (lowest..0.9 * line.hertz).contains(&it.hertz))
    }
}
