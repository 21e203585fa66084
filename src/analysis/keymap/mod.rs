//! Lays recordings out over the keys and the velocities, and makes them equally loud.
//!
//! Time grows as n log n with the number of recordings.

mod edit;
mod keys;
mod layers;
mod roots;
mod strength;
#[cfg(test)]
mod tests;

use super::findings;
use super::header_loop::decay_decibels_per_second;
use super::labels::Labels;
use super::member::Member;
use crate::model::{Articulation, LoopMode, Zone};
pub use edit::{add, remove};

/// The highest peak of any zone. At the default `Gain` that is −8.5 dBFS, much as a drawn sawtooth.
pub const MOST_PEAK: f32 = 1.5;

pub struct Layout {
    /// In the order of the members, less any for which no key was left.
    pub zones: Vec<Zone>,
    /// A line for each zone, or a summary of a large instrument.
    pub findings: Vec<String>,
    pub warnings: Vec<String>,
    /// Whether `Loop` should be `Back and Forth`.
    pub loop_alternates: bool,
}

/// A member while it is being placed.
struct Entry {
    member: Member,
    labels: Labels,
    /// The key of its note or drum, which it shares with the other layers and takes of that.
    key: Option<u8>,
}

pub fn lay_out(members: Vec<Member>) -> Layout {
    let entry = |member: Member| Entry {
        labels: Labels::of(&member.zone.name),
        member,
        key: None,
    };
    let mut entries: Vec<Entry> = members.into_iter().map(entry).collect();
    // Release samples alone are an instrument like any other.
    if entries.iter().all(|it| it.labels.is_release) {
        (entries.iter_mut()).for_each(|it| it.labels.is_release = false);
    }
    let mut warnings = Vec::new();
    roots::settle(&mut entries);
    keys::assign(&mut entries);
    let left_out: Vec<Entry> = entries.extract_if(.., |it| it.key.is_none()).collect();
    if let Some(first) = left_out.first() {
        warnings.push(format!(
            "an unpitched sound needs a key of its own, and all 128 are taken: {} left out, \
             beginning with {}; import smaller folders",
            left_out.len(),
            first.member.zone.name
        ));
    }
    warnings.extend(layers::assign(&mut entries));
    keys::spread(&mut entries);
    set_gains(&mut entries);

    let mut members: Vec<Member> = entries.into_iter().map(|it| it.member).collect();
    Layout {
        loop_alternates: set_loops(&mut members),
        findings: findings::describe(&members),
        zones: members.into_iter().map(|it| it.zone).collect(),
        warnings,
    }
}

/// Each note is then as loud as a full sine, unless one of them would peak too high. A release
/// sample keeps its recorded level against the loudest note.
fn set_gains(entries: &mut [Entry]) {
    let notes = || (entries.iter().filter(|it| !it.labels.is_release)).map(|it| &it.member);
    let level = notes().fold(1.0, |level, it| (MOST_PEAK * it.level).min(level));
    let loudest = notes().fold(0.0, |most, it| (it.level * it.peak).max(most));
    for Entry { member, labels, .. } in entries {
        member.zone.gain = match labels.is_release {
            // One that was normalised is held 12 dB below the notes.
            true => level * (member.peak / loudest).min(0.25 / member.level),
            false => level / member.level,
        };
    }
}

/// Makes each zone suit the one `Loop` setting of the instrument, and tells if that alternates.
fn set_loops(members: &mut [Member]) -> bool {
    let looped = || members.iter().filter(|it| it.zone.sustains);
    let is_on = 2 * looped().count() >= members.len();
    let all_alternate = is_on && looped().all(|it| it.loop_alternates);
    for member in members {
        let zone = &mut member.zone;
        if member.loop_alternates && !all_alternate {
            let articulation = zone.articulation.get_or_insert_with(Articulation::default);
            articulation.loop_mode = Some(LoopMode::BackAndForth);
        } else if is_on && !zone.sustains {
            let decay = decay_decibels_per_second(&zone.recording, zone.recording.ending_seconds);
            zone.loop_decibels_per_second = decay.unwrap_or(0.0);
        }
    }
    all_alternate
}
