//! What is known of a note's pitch apart from its sound.

use super::heard::{CLEARLY_BETTER_DB, Heard, Spectra};
use crate::analysis::spectrum::Peak;
use crate::model::key_of_hertz;

/// A root this far from the pitch that was heard names another note.
const SAME_NOTE_SEMITONES: f32 = 0.75;

/// A line bears out a root if it stands this far out, within 30 dB of the strongest.
const LEAST_PROMINENCE_DB: f32 = 18.0;
const FAINTEST_POWER: f32 = 1e-3;

/// From a name's octave to the sound's: middle C is called C3, C4 or C5, and a few write C2.
const NAMED_OCTAVES: [f32; 4] = [-12.0, 0.0, 12.0, 24.0];

/// Both are keys.
#[derive(Clone, Copy, Default)]
pub struct Hint {
    /// The root in a header or a library.
    pub stated: Option<f32>,
    /// The note in the file's name, whose octave is uncertain.
    pub named: Option<f32>,
}

impl Hint {
    /// The stated root, unless it is the 60 that editors write when they know none.
    pub fn deliberate_root(self) -> Option<f32> {
        self.stated.filter(|&it| it != 60.0)
    }

    /// A pitch that the hint names and the spectrum bears out, if it is better than the one heard.
    pub(super) fn better_pitch(self, heard: &Heard, spectra: &Spectra) -> Option<Heard> {
        let heard_key = heard.hertz().map(key_of_hertz);
        let agrees = |key: &f32| heard_key.is_some_and(|it| (it - key).abs() < SAME_NOTE_SEMITONES);
        if self.stated.as_ref().is_some_and(agrees) {
            return None;
        }
        let named = self.named.map(|key| NAMED_OCTAVES.map(|it| key + it));
        let named = named.filter(|it| !it.iter().any(agrees));
        let keys = || self.stated.iter().chain(named.iter().flatten()).copied();
        let rival = heard_key.map(|it| spectra.comb.near(it));

        let rival_db = rival.map_or(0.0, |it| it.contrast_db);
        let series = (keys().map(|it| spectra.comb.near(it)))
            .filter(|it| it.is_harmonic() && it.contrast_db > rival_db + CLEARLY_BETTER_DB)
            .max_by(|a, b| a.contrast_db.total_cmp(&b.contrast_db));
        if let Some(series) = series {
            return Some(Heard::Steady(series.hertz));
        }
        if !matches!(heard, Heard::Steady(_) | Heard::Moving(_)) {
            let lines = keys().filter_map(|it| line_near(spectra, it));
            let line = lines.max_by(|a, b| a.power.total_cmp(&b.power))?;
            return Some(Heard::Mode {
                hertz: line.hertz,
                is_clear: false,
            });
        }
        // A series has been heard. A higher root wins only if its harmonics have all of that power.
        let root = self.stated.filter(|&it| Some(it) > heard_key)?;
        let has_all = spectra.comb.near(root).share > 0.98 * rival?.share.max(0.9);
        let line = line_near(spectra, root).filter(|_| has_all)?;
        Some(Heard::Steady(line.hertz))
    }
}

/// The strongest clear line within half a semitone of a key, with its power relative to the peak.
fn line_near(spectra: &Spectra, key: f32) -> Option<Peak> {
    let most = spectra
        .lines
        .all
        .iter()
        .fold(0.0, |most, it| it.power.max(most));
    let lasting = spectra.lines.all.iter().map(|&it| Peak {
        power: it.power / most,
        ..it
    });
    let strongest = |lines: &mut dyn Iterator<Item = Peak>| {
        let clear =
            lines.filter(|it| it.prominence_db > LEAST_PROMINENCE_DB && it.power > FAINTEST_POWER);
        let near = clear.filter(|it| (key_of_hertz(it.hertz) - key).abs() < 0.5);
        near.max_by(|a, b| a.power.total_cmp(&b.power))
    };
    strongest(&mut { lasting }).or_else(|| strongest(&mut spectra.strike.lines.iter().copied()))
}
