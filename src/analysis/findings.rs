//! What the analysis found, in words.

use std::collections::{BTreeMap, BTreeSet};

use super::member::{Member, RootSource};
use crate::model::{Zone, key_of_hertz};
use crate::tuning::key_name;

/// A larger instrument gets a summary.
const MOST_LINES: usize = 32;

/// A summary names this many files of a kind.
const MOST_NAMES: usize = 3;

/// A line for each recording, or a few for a large instrument.
pub fn describe(members: &[Member]) -> Vec<String> {
    match members.len() > MOST_LINES {
        true => summary(members),
        false => members.iter().map(|it| line(members, it)).collect(),
    }
}

/// Such as `a.wav: A3 -5 cents (219.4 Hz); keys C-1 to C4; not looped; 4.0 s in 52 kB`.
fn line(members: &[Member], member: &Member) -> String {
    let (zone, recording) = (&member.zone, &member.zone.recording);
    let key = key_of_hertz(recording.hertz);
    let is_pitched = recording.is_pitched && member.root_source != RootSource::None;
    let mut parts = vec![match is_pitched {
        true => format!(
            "{} {:+} cents ({:.1} Hz)",
            key_name(key.round() as i32),
            ((key - key.round()) * 100.0).round() as i32,
            recording.hertz,
        ),
        false => "unpitched".to_owned(),
    }];
    if !is_pitched || zone.root != key {
        let root = key_name(zone.root.round() as i32);
        parts.push(format!("as recorded on {root}"));
    }
    let last = parts.len() - 1;
    parts[last] += match member.root_source {
        RootSource::Header => ", as its header says",
        RootSource::Name => ", as its name says",
        _ => "",
    };
    parts.extend(keys(members, member));
    if zone.velocities.len() < 128 {
        let (softest, hardest) = (zone.velocities.start(), zone.velocities.end());
        parts.push(format!("velocities {} to {hardest}", softest.max(&1)));
    }
    let turn = zone.articulation.as_ref().map(|it| it.round_robin);
    if let Some(turn) = turn.filter(|it| it.length > 1) {
        parts.push(format!(
            "round robin {} of {}",
            turn.position + 1,
            turn.length
        ));
    }
    parts.extend(zone.is_release().then(|| "on release".to_owned()));
    parts.push(looping(member));
    let kilobytes = recording.stored_bytes().div_ceil(1000);
    parts.push(format!("{:.1} s in {kilobytes} kB", recording.seconds()));
    format!("{}: {}", zone.name, parts.join("; "))
}

fn looping(member: &Member) -> String {
    let zone = &member.zone;
    let [start, end] = zone.loop_seconds;
    let way = if member.loop_alternates {
        " back and forth"
    } else {
        ""
    };
    match (zone.sustains, zone.loop_decibels_per_second) {
        (false, _) => "not looped".to_owned(),
        (true, 0.0) => format!("loops from {start:.2} to {end:.2} s{way}"),
        (true, rate) => {
            format!("loops from {start:.2} to {end:.2} s{way}, fading by {rate:.1} dB/s")
        }
    }
}

/// The keys that play a zone, unless all do. An unpitched sound takes its key out of a wider range.
fn keys(members: &[Member], member: &Member) -> Option<String> {
    let is_drum = |it: &Member| !it.has_root();
    let is_taken = |key: u8| {
        members
            .iter()
            .any(|it| is_drum(it) && it.zone.keys == (key..=key))
    };
    let plays = |&key: &u8| is_drum(member) || !is_taken(key);
    let keys: Vec<i32> = member
        .zone
        .keys
        .clone()
        .filter(plays)
        .map(i32::from)
        .collect();
    let range = |run: &[i32]| span(key_name(run[0]), key_name(run[run.len() - 1]));
    let ranges: Vec<String> = keys.chunk_by(|a, b| a + 1 == *b).map(range).collect();
    match keys.len() {
        128 => None,
        0 => Some("no key".to_owned()),
        1 => Some(format!("key {}", ranges[0])),
        _ => Some(format!("keys {}", ranges.join(", "))),
    }
}

fn span(first: String, last: String) -> String {
    match first == last {
        true => first,
        false => format!("{first} to {last}"),
    }
}

fn summary(members: &[Member]) -> Vec<String> {
    let zones = || members.iter().map(|it| &it.zone);
    let seconds: f32 = zones().map(|it| it.recording.seconds()).sum();
    let bytes: usize = zones().map(|it| it.recording.stored_bytes()).sum();
    let looped = zones().filter(|it| it.sustains).count();
    let mut lines = vec![format!(
        "{} recordings, {looped} of them looped; {seconds:.0} s in {:.1} MB",
        members.len(),
        bytes as f32 / 1e6
    )];
    let is_drum = |it: &Member| !it.has_root();
    for (kind, drums) in [("notes", false), ("unpitched sounds", true)] {
        let strikes = members
            .iter()
            .filter(|it| is_drum(it) == drums && !it.zone.is_release());
        lines.extend(describe_layers(kind, strikes.map(|it| &it.zone)));
    }
    let mut list = |what: &str, is_one: &dyn Fn(&Member) -> bool| {
        let names: Vec<&str> = (members.iter().filter(|it| is_one(it)))
            .map(|it| it.zone.name.as_str())
            .collect();
        if !names.is_empty() {
            let first = names[..names.len().min(MOST_NAMES)].join(", ");
            let more = if names.len() > MOST_NAMES {
                ", …"
            } else {
                ""
            };
            lines.push(format!("{what}: {} ({first}{more})", names.len()));
        }
    };
    list("release samples", &|it| it.zone.is_release());
    list("unpitched", &is_drum);
    list("roots from names", &|it| {
        it.root_source == RootSource::Name && !it.zone.is_release()
    });
    list("roots from headers", &|it| {
        it.root_source == RootSource::Header
    });
    lines
}

/// Such as `notes: 9, on F#2 to F#4; velocity layers: 4; round robins: 1 to 2`.
fn describe_layers<'a>(kind: &str, zones: impl Iterator<Item = &'a Zone>) -> Option<String> {
    let (mut roots, mut notes) = (BTreeSet::new(), BTreeMap::<u8, BTreeMap<u8, usize>>::new());
    for zone in zones {
        roots.insert(zone.root.round() as i32);
        let layers = notes.entry(*zone.keys.start()).or_default();
        *layers.entry(*zone.velocities.start()).or_default() += 1;
    }
    let counts = |it: BTreeSet<usize>| Some(span(it.first()?.to_string(), it.last()?.to_string()));
    Some(format!(
        "{kind}: {}, on {}; velocity layers: {}; round robins: {}",
        notes.len(),
        span(key_name(*roots.first()?), key_name(*roots.last()?)),
        counts(notes.values().map(BTreeMap::len).collect())?,
        counts(notes.values().flat_map(BTreeMap::values).copied().collect())?,
    ))
}
