//! Settles each root with the evidence of the whole set: its names and its headers.

use std::collections::{BTreeMap, BTreeSet};
use std::f32::consts::TAU;

use super::Entry;
use crate::analysis::labels::Labels;
use crate::analysis::member::RootSource;

/// Names are believed if this share of the pitched recordings, on this many keys, agree with them.
const LEAST_AGREEMENT: f32 = 0.6;
const FEWEST_KEYS: usize = 3;

/// A root this near its named key is that key, out of tune.
const MOST_MISTUNING_SEMITONES: f32 = 0.8;

/// Gives a key to each entry that has a root.
pub fn settle(entries: &mut [Entry]) {
    weigh_headers(entries);
    let tuning = common_tuning(entries);
    let key_near = |root: f32| (root - tuning).round() as i32;
    let naming = best_naming(entries, key_near);
    for Entry {
        member,
        labels,
        key,
    } in entries
    {
        let named = naming.and_then(|(read, offset)| read(labels)?.checked_add(offset));
        let named = named.filter(|it| (0..128).contains(it));
        let root = &mut member.zone.root;
        let found = match (member.root_source, named) {
            (RootSource::Given, _) => root.round() as i32,
            (RootSource::None, None) => continue,
            (_, None) => key_near(*root),
            (source, Some(named)) => {
                let error = *root - tuning - named as f32;
                let octaves = (error / 12.0).round();
                let is_in_tune = (error - 12.0 * octaves).abs() < MOST_MISTUNING_SEMITONES;
                if source == RootSource::None || !is_in_tune {
                    (*root, member.root_source) = (named as f32 + tuning, RootSource::Name);
                } else if octaves != 0.0 {
                    (*root, member.root_source) = (*root - 12.0 * octaves, RootSource::Name);
                }
                named
            }
        };
        *key = Some(found.clamp(0, 127) as u8);
    }
}

/// Headers that all give one key are an editor's default. If most of those sounds have no clear
/// pitch they are a kit. Headers that differ were set on purpose, and place unpitched sounds too.
fn weigh_headers(entries: &mut [Entry]) {
    let headers = || entries.iter().filter_map(|it| it.member.header_root);
    let keys: BTreeSet<i32> = headers().map(|it| it.round() as i32).collect();
    let with_header = || entries.iter().filter(|it| it.member.header_root.is_some());
    let stems: BTreeSet<&str> = with_header().map(|it| &*it.labels.stem).collect();
    let unclear = with_header().filter(|it| it.member.root_source != RootSource::Sound);
    let is_default = keys.len() == 1 && stems.len() > 1;
    let is_kit = is_default && 2 * unclear.count() >= headers().count();
    let at_middle_c = headers().filter(|&it| it == 60.0).count();
    let is_mapped = keys.len() > 1 && 2 * at_middle_c <= headers().count();
    for Entry { member, .. } in entries {
        match (member.root_source, member.header_root) {
            (RootSource::Header, _) if is_default => member.root_source = RootSource::None,
            (RootSource::Sound, Some(_)) if is_kit => member.root_source = RootSource::None,
            (RootSource::None, Some(root)) if is_mapped => {
                (member.zone.root, member.root_source) = (root, RootSource::Header);
            }
            _ => {}
        }
    }
}

fn heard(entries: &[Entry]) -> impl Iterator<Item = &Entry> {
    (entries.iter())
        .filter(|it| it.member.root_source == RootSource::Sound && !it.labels.is_release)
}

/// How far the set as a whole is from A = 440 Hz, in semitones: a circular mean.
fn common_tuning(entries: &[Entry]) -> f32 {
    let angles = heard(entries).map(|it| (TAU * it.member.zone.root).sin_cos());
    let (sine, cosine) = angles.fold((0.0, 0.0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
    // Notes that agree on no tuning, as in another scale, are taken as they are.
    match f32::hypot(sine, cosine) > 0.5 * heard(entries).count() as f32 {
        true => f32::atan2(sine, cosine) / TAU,
        false => 0.0,
    }
}

type ReadKey = fn(&Labels) -> Option<i32>;

/// The part of the names that gives the keys, and the semitones from it to the sound. Those allow
/// for another numbering of octaves, a transposing instrument, or files counted from 1.
fn best_naming(entries: &[Entry], key_near: impl Fn(f32) -> i32) -> Option<(ReadKey, i32)> {
    let readers: [ReadKey; 3] = [
        |it| it.numbers.last().copied(),
        |it| it.numbers.first().copied(),
        |it| it.note,
    ];
    let judged = readers.into_iter().filter_map(|read| {
        let mut keys_by_offset = BTreeMap::<i32, Vec<i32>>::new();
        for entry in heard(entries) {
            if let Some(named) = read(&entry.labels) {
                let offset = key_near(entry.member.zone.root).saturating_sub(named);
                keys_by_offset.entry(offset).or_default().push(named);
            }
        }
        let (offset, keys) = keys_by_offset.into_iter().max_by_key(|it| it.1.len())?;
        let is_believed = keys.len() as f32 > LEAST_AGREEMENT * heard(entries).count() as f32
            && BTreeSet::from_iter(&keys).len() >= FEWEST_KEYS;
        is_believed.then_some((keys.len(), read, offset))
    });
    judged.max_by_key(|it| it.0).map(|it| (it.1, it.2))
}
