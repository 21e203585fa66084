//! A take and its analysis as a zone, with what the key map needs to place it.

use std::sync::Arc;

use super::header_loop::{decay_decibels_per_second, set_loop};
use super::labels::Labels;
use super::note::{self, Note};
use super::pitch::Hint;
use super::progress::Progress;
use super::signal::Signal;
use super::{Error, Take, header_loop, input, sustain};
use crate::file::Fault;
use crate::model::{MAX_SECONDS, Zone, key_of_hertz};

#[derive(Clone)]
pub struct Member {
    /// On every key and velocity, at a gain of 1.
    pub zone: Zone,
    pub root_source: RootSource,
    pub header_root: Option<f32>,
    /// The level of the recording, whose peak is 1.
    pub level: f32,
    /// The peak of its take.
    pub peak: f32,
    /// Whether the zone has its take's own loop, and that plays back and forth.
    pub loop_alternates: bool,
    /// The time in the take at which the recording begins.
    pub start_seconds: f64,
    /// Each lacks the file's name.
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RootSource {
    /// The user or a library chose it.
    Given,
    Sound,
    Header,
    /// The file's name, where the sound is unclear or disagrees with the rest of the set.
    Name,
    /// The sound is unpitched, and any free key will do.
    None,
}

/// `progress` is told how far the work has come, from 0 to 1, many times a second, and stops it by
/// returning `false`. A lower `bytes_per_second` than the most gives a smaller and rougher model.
pub fn analyze(
    mut take: Take,
    bytes_per_second: usize,
    progress: &mut dyn FnMut(f32) -> bool,
) -> Result<Member, Error> {
    let mut progress = Progress::new(progress);
    progress.reach(0, 1)?;
    let signal = prepare(&mut take).map_err(Error::Take)?;
    let hint = Hint {
        stated: take.header_root,
        named: Labels::of(&take.name).note.map(|it| it as f32),
    };
    let note = note::analyze(&signal, hint, bytes_per_second, progress.part(0.02, 0.98))?;
    let member = Member::new(take, &signal, note);
    progress.reach(1, 1)?;
    Ok(member)
}

/// Moves the samples out of the take.
fn prepare(take: &mut Take) -> Result<Signal, Fault> {
    input::check_rate(take.rate)?;
    let most = MAX_SECONDS as usize * take.rate as usize;
    if take.channels.iter().any(|it| it.len() > most) {
        take.channels.iter_mut().for_each(|it| it.truncate(most));
        take.warnings.push(format!(
            "longer than {MAX_SECONDS} s, so only the first {MAX_SECONDS} s are used"
        ));
    }
    header_loop::prepare(take);
    Signal::new(&std::mem::take(&mut take.channels), take.rate)
}

impl Member {
    /// If not, the sound is unpitched and its zone's root means nothing.
    pub fn has_root(&self) -> bool {
        self.root_source != RootSource::None
    }

    fn new(take: Take, signal: &Signal, note: Note) -> Self {
        let mut zone = Zone::new(Arc::new(note.recording));
        let recording = zone.recording.clone();
        (zone.name, zone.root) = (take.name.clone(), take.root.unwrap_or(zone.root));

        let seconds =
            |sample: usize| (sample as f64 / f64::from(take.rate) - signal.start_seconds) as f32;
        let has_loop = (take.looped).is_some_and(|it| set_loop(&mut zone, it.map(seconds)));
        let [start, end] = zone.loop_seconds;
        let decay = |until: f32| decay_decibels_per_second(&recording, until);
        if !has_loop {
            let found = sustain::find(&zone);
            (zone.loop_seconds, zone.sustains) = (found.seconds, found.is_held && !note.dies_away);
        } else if start < recording.attack_seconds && end > 0.9 * recording.seconds() {
            // Editors mark a whole file as the loop by default, even a single stroke.
            zone.sustains = !note.dies_away;
        } else {
            let rate = decay(start).or_else(|| decay(end));
            zone.loop_decibels_per_second = rate.unwrap_or(0.0);
        }

        let is_near_header = |it: f32| (it - key_of_hertz(recording.hertz)).abs() < 0.5;
        let is_from_header = !note.is_pitch_clear && take.header_root.is_some_and(is_near_header);
        Self {
            root_source: match (take.root, recording.is_pitched) {
                (Some(_), _) => RootSource::Given,
                (None, false) => RootSource::None,
                (None, true) if is_from_header => RootSource::Header,
                (None, true) => RootSource::Sound,
            },
            header_root: take.header_root,
            level: note.level,
            peak: signal.peak,
            loop_alternates: has_loop && zone.sustains && take.loop_alternates,
            start_seconds: signal.start_seconds,
            warnings: take.warnings,
            zone,
        }
    }
}
