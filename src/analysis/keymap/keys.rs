//! A key for each drum, and a range of keys for each note.

use std::collections::{BTreeSet, HashMap};
use std::ops::RangeInclusive;

use super::Entry;
use crate::analysis::member::RootSource;
use crate::analysis::note::C4;

/// Puts unpitched sounds on successive free keys from C4, or from lower down if they need the room.
/// Files that differ only in their dynamic and take are one drum. Past 128 keys, the rest get none.
pub fn assign(entries: &mut [Entry]) {
    let drums = drums(entries);
    for &index in drums.iter().flatten() {
        (entries[index].key, entries[index].member.root_source) = (None, RootSource::None);
    }
    let taken: BTreeSet<u8> = entries.iter().filter_map(|it| it.key).collect();
    let free: Vec<u8> = (0..128).filter(|it| !taken.contains(it)).collect();
    let first = (free.partition_point(|&it| it < C4)).min(free.len().saturating_sub(drums.len()));
    for (drum, &key) in drums.iter().zip(&free[first..]) {
        for &index in drum {
            (entries[index].key, entries[index].member.zone.root) = (Some(key), key.into());
        }
    }
}

/// The indices of each drum's recordings, in the order given.
fn drums(entries: &mut [Entry]) -> Vec<Vec<usize>> {
    let (mut places, mut sounds) = (HashMap::new(), Vec::<Vec<usize>>::new());
    let mut seen = BTreeSet::new();
    for (index, Entry { member, labels, .. }) in entries.iter().enumerate() {
        // Files with equal names, from different folders or in different formats, are kept apart.
        let is_new = seen.insert((&labels.stem, labels.dynamic, labels.take, labels.is_release));
        let has_label = labels.dynamic.is_some() || labels.take.is_some();
        let name = (&labels.stem, (!is_new && !has_label).then_some(index));
        if member.root_source != RootSource::Given {
            let place = *places.entry(name).or_insert(sounds.len());
            sounds.resize(sounds.len().max(place + 1), Vec::new());
            sounds[place].push(index);
        }
    }
    let unpitched = |sound: &[usize]| {
        let is_unpitched = |it: &Entry| it.key.is_none() && !it.labels.is_release;
        sound
            .iter()
            .filter(|&&it| is_unpitched(&entries[it]))
            .count()
    };
    let is_kit = 2 * sounds.iter().map(|it| unpitched(it)).sum::<usize>() > entries.len();
    // Some strokes of a tom may be heard as pitched, and some takes of a note as unpitched.
    let (drums, notes): (Vec<_>, Vec<_>) = sounds.into_iter().partition(|sound| {
        let has_no_key = sound.iter().all(|&it| entries[it].key.is_none());
        has_no_key || 2 * unpitched(sound) >= sound.len() || is_kit && sound.len() > 1
    });
    let mut drums = drums;
    for note in notes {
        let placed = note.iter().map(|&it| &entries[it]);
        let placed: Vec<_> = placed
            .filter_map(|it| Some((it.key?, it.member.zone.root)))
            .collect();
        let is_one_note = placed.iter().all(|it| it.0 == placed[0].0);
        for index in note {
            let entry = &mut entries[index];
            if entry.key.is_none() && is_one_note {
                (entry.key, entry.member.zone.root) = (Some(placed[0].0), placed[0].1);
                entry.member.root_source = RootSource::Name;
            } else if entry.key.is_none() {
                drums.push(vec![index]);
            }
        }
    }
    drums
}

/// Gives each key to the nearest note. A drum has one key, but with no notes the first and the last
/// reach to the ends of the keyboard. Release samples share the keys among themselves.
pub fn spread(entries: &mut [Entry]) {
    let keys = |is_release: bool, is_drum: bool| -> BTreeSet<u8> {
        let kind = |it: &&Entry| (it.labels.is_release, has_one_key(it)) == (is_release, is_drum);
        entries
            .iter()
            .filter(kind)
            .filter_map(|it| it.key)
            .collect()
    };
    let (notes, drums, releases) = (keys(false, false), keys(false, true), keys(true, false));
    for entry in entries {
        let key = entry.key.unwrap_or(C4);
        entry.member.zone.keys = match (has_one_key(entry), entry.labels.is_release) {
            (true, false) if notes.is_empty() => nearest_keys(&drums, key),
            (true, _) => key..=key,
            (false, true) => nearest_keys(&releases, key),
            // A zone with an articulation would sound in place of a drum within its range.
            (false, false) if entry.member.zone.articulation.is_some() => {
                let range = nearest_keys(&notes, key);
                let lowest = drums.range(..key).next_back().map_or(0, |it| it + 1);
                let highest = drums.range(key + 1..).next().map_or(127, |it| it - 1);
                lowest.max(*range.start())..=highest.min(*range.end())
            }
            (false, false) => nearest_keys(&notes, key),
        };
    }
}

fn has_one_key(entry: &Entry) -> bool {
    entry.member.root_source == RootSource::None
}

/// The keys nearer to `key` than to any other of `roots`. A tie goes to the lower root.
pub fn nearest_keys(roots: &BTreeSet<u8>, key: u8) -> RangeInclusive<u8> {
    let (below, above) = (
        roots.range(..key).next_back(),
        roots.range(key + 1..).next(),
    );
    below.map_or(0, |it| it.midpoint(key) + 1)..=above.map_or(127, |it| it.midpoint(key))
}
