//! What a region owes to the others: the length of its round robin, and its choke groups.

use std::collections::{BTreeSet, HashMap};
use std::mem::discriminant;

use crate::file::Fault;
use crate::library::program::MAX_REGIONS;
use crate::library::{Region, past_limit};
use crate::model::RoundRobin;

/// Of different sets of tags that silence a sample.
const MAX_CHOKE_GROUPS: usize = 128;

/// A region, and what its sample says about the others.
pub struct Entry<'a> {
    pub region: Region,
    pub sequence: Option<Sequence>,
    pub tags: BTreeSet<&'a str>,
    pub silenced_by: BTreeSet<&'a str>,
}

#[derive(Clone, Copy)]
pub struct Sequence {
    pub is_random: bool,
    /// From 1.
    pub position: u8,
    /// 0 if the preset does not say.
    pub length: u8,
}

pub fn resolve(mut entries: Vec<Entry>) -> Result<Vec<Region>, Fault> {
    set_sequences(&mut entries);
    let sets = entries
        .iter()
        .map(|it| &it.silenced_by)
        .filter(|it| !it.is_empty());
    let sets: BTreeSet<_> = sets.collect();
    if sets.len() > MAX_CHOKE_GROUPS {
        return Err(past_limit(MAX_CHOKE_GROUPS, "sets of silencing tags"));
    }
    let mut regions = Vec::new();
    for entry in &entries {
        let numbered = || (1..).zip(&sets);
        let mut region = entry.region.clone();
        let stopped_by = numbered().find(|it| **it.1 == entry.silenced_by);
        region.articulation.choke.stopped_by = stopped_by.map_or(0, |it| it.0);
        let mut groups = numbered()
            .filter(|it| !it.1.is_disjoint(&entry.tags))
            .map(|it| it.0);
        region.articulation.choke.group = groups.next().unwrap_or(0);
        // A region is in one group, so a silent copy stands in each of its others.
        for group in groups {
            let mut silent = Region {
                sample: None,
                ..region.clone()
            };
            silent.articulation.choke.group = group;
            regions.push(silent);
        }
        regions.push(region);
        if regions.len() > MAX_REGIONS {
            return Err(past_limit(MAX_REGIONS, "regions in all programs"));
        }
    }
    Ok(regions)
}

/// A sequence of no stated length is as long as the highest position on the same notes or, if the
/// takes are mapped in different ways, on the same keys.
fn set_sequences(entries: &mut [Entry]) {
    let trigger = |it: &Region| discriminant(&it.articulation.trigger);
    let notes = |it: &Region| (trigger(it), it.keys.clone(), it.velocities.clone());
    let (mut by_notes, mut by_key) = (HashMap::<_, BTreeSet<u8>>::new(), HashMap::new());
    for Entry {
        region, sequence, ..
    } in &*entries
    {
        let Some(sequence) = sequence else { continue };
        by_notes
            .entry(notes(region))
            .or_default()
            .insert(sequence.position);
        let highest = by_key.entry(trigger(region)).or_insert([1; 128]);
        for key in region.keys.clone().map(usize::from) {
            highest[key] = sequence.position.max(highest[key]);
        }
    }
    for Entry {
        region, sequence, ..
    } in entries
    {
        let Some(Sequence {
            is_random,
            position,
            length,
        }) = *sequence
        else {
            continue;
        };
        let positions = &by_notes[&notes(region)];
        let length = match positions.last() {
            _ if length > 0 => length,
            Some(&last) if last > 1 && usize::from(last) == positions.len() => last,
            _ => by_key[&trigger(region)][usize::from(*region.keys.start())],
        };
        if position > length {
            region.sample = None;
        } else if is_random {
            region.articulation.random =
                [position - 1, position].map(|it| f32::from(it) / f32::from(length));
        } else {
            region.articulation.round_robin = RoundRobin {
                position: position - 1,
                length,
            };
        }
    }
}
