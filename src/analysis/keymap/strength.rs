//! How hard a note was played, judged from its sound.

use crate::analysis::member::Member;
use crate::model::Recording;

/// Brightness is measured over this long, before a struck note has lost its upper partials.
const SECONDS: f64 = 1.0;
const FRAMES: u32 = 50;

/// Partials 60 dB below the whole do not count: in a soft take that was normalised, they are hiss.
const FAINTEST_POWER: f32 = 1e-6;

/// The layers of a normalised set differ in peak by chance, but seldom by this much.
const NORMALISED_PEAKS_DB: f32 = 4.0;

/// Takes of one dynamic differ by about this much: in strength, or in brightness alone as a ratio.
const SAME_STRENGTH_DB: f32 = 1.5;
const SAME_BRIGHTNESS: f32 = 0.03;

#[derive(Clone, Copy)]
pub struct Strength {
    level_db: f32,
    peak_db: f32,
    brightness_db: f32,
}

impl Strength {
    pub fn of(member: &Member) -> Self {
        Self {
            level_db: 20.0 * (member.level * member.peak).log10(),
            peak_db: 20.0 * member.peak.log10(),
            brightness_db: brightness_db(&member.zone.recording),
        }
    }

    /// In a normalised set the level only breaks ties: there the softest take has the most power.
    pub fn decibels(self, is_normalised: bool) -> f32 {
        self.brightness_db + self.level_db * if is_normalised { 0.01 } else { 1.0 }
    }

    /// Whether two takes are so alike that they should be round robins and not layers.
    pub fn is_like(self, other: Self, is_normalised: bool) -> bool {
        let brighter_db = (self.brightness_db - other.brightness_db).abs();
        let apart_db = brighter_db + (self.level_db - other.level_db).abs();
        apart_db < SAME_STRENGTH_DB
            && (!is_normalised || brighter_db <= SAME_BRIGHTNESS * self.brightness_db + 0.01)
    }
}

/// Whether the takes of most notes have much the same peak.
pub fn is_normalised(notes: impl Iterator<Item = Vec<Strength>>) -> bool {
    let (mut alike, mut all) = (0, 0);
    for takes in notes.filter(|it| it.len() > 1) {
        let peaks = || takes.iter().map(|it| it.peak_db);
        let range_db = peaks().fold(f32::MIN, f32::max) - peaks().fold(f32::MAX, f32::min);
        (alike, all) = (alike + usize::from(range_db < NORMALISED_PEAKS_DB), all + 1);
    }
    2 * alike >= all
}

/// The centroid of the partials' amplitudes over the pitch, at 6 dB to the octave.
pub fn brightness_db(recording: &Recording) -> f32 {
    // For each oscillator: its energy, and the same weighted by its ratio.
    let mut sums = vec![(0.0, 0.0); recording.slots()];
    let length = f64::from(recording.seconds()).min(SECONDS);
    let fractions = (0..FRAMES).map(|it| (f64::from(it) + 0.5) / f64::from(FRAMES));
    for fraction in fractions {
        let frame = recording.frame(recording.place(fraction * length).frame);
        for ((sum, ratio), level) in
            (sums.iter_mut().zip(frame.ratios.iter())).zip(frame.levels.iter())
        {
            // What lies below a note's fundamental is the knock of the action, or the room.
            if *ratio > 0.9 || !recording.is_pitched {
                let energy = level * level;
                *sum = (sum.0 + energy, sum.1 + energy * ratio);
            }
        }
    }
    let floor = (FAINTEST_POWER * sums.iter().map(|it| it.0).sum::<f32>()).sqrt();
    let (mut weighted, mut all) = (1e-20, 1e-20);
    for (energy, by_ratio) in sums.into_iter().filter(|it| it.0.sqrt() > floor) {
        let weight = energy.sqrt() - floor;
        (weighted, all) = (weighted + weight * by_ratio / energy, all + weight);
    }
    20.0 * (weighted / all).log10()
}
