//! Shares out the recordings of each note or drum as velocity layers and round robins.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use super::Entry;
use super::strength::{Strength, is_normalised};
use crate::analysis::labels::Dynamic;
use crate::analysis::member::RootSource;
use crate::model::{Articulation, LoopMode, RoundRobin, Trigger, Zone};

/// Each layer has a velocity at least, and a round robin's length is a byte.
const MOST_LAYERS: usize = 127;
pub const MOST_TAKES: usize = 255;

/// Layer numbers that reach past this are velocities, as in `v64` and `v127`.
const MOST_COUNTED: i32 = 40;

/// A release sample gets softer at this rate while a note that dies away is held.
const RELEASE_DECIBELS_PER_SECOND: f32 = 3.0;

/// The indices of the recordings that take turns on one range of velocities.
type Layer = Vec<usize>;

/// Returns a warning if different kinds of recording have to share a key.
pub fn assign(entries: &mut [Entry]) -> Option<String> {
    let mut notes = BTreeMap::<_, Vec<usize>>::new();
    for (index, entry) in entries.iter().enumerate() {
        let note = notes.entry((entry.key, entry.labels.is_release));
        note.or_default().push(index);
    }
    let strengths: Vec<Strength> = entries.iter().map(|it| Strength::of(&it.member)).collect();
    let of_note = |note: &Vec<usize>| note.iter().map(|&it| strengths[it]).collect();
    let is_normalised = is_normalised(notes.values().map(of_note));
    let pitched = entries
        .iter()
        .filter(|it| it.member.root_source != RootSource::None);
    let marks: BTreeSet<Dynamic> = (pitched.filter(|it| !it.labels.is_release))
        .filter_map(|it| {
            it.labels
                .dynamic
                .filter(|it| matches!(it, Dynamic::Marked(_)))
        })
        .collect();
    let sustains = 2 * entries.iter().filter(|it| it.member.zone.sustains).count() >= entries.len();

    let mut warning = None;
    for note in notes.into_values() {
        let named = by_name(entries, &note);
        let ranges = named.as_ref().and_then(|it| named_ranges(it, &marks));
        let layers = match named {
            Some(named) => named.into_values().collect(),
            None => by_sound(entries, &note, &strengths, is_normalised),
        };
        let layers = within_limits(layers);
        let ranges = ranges.filter(|it| it.len() == layers.len());
        for (place, layer) in layers.iter().enumerate() {
            warning = warning.or_else(|| mixed_kinds(entries, layer));
            for (position, &index) in layer.iter().enumerate() {
                let Entry { member, labels, .. } = &mut entries[index];
                member.zone.velocities = match &ranges {
                    Some(ranges) => ranges[place].clone(),
                    None => even_share(place, layers.len()),
                };
                if labels.is_release {
                    make_release(&mut member.zone, sustains);
                }
                set_round_robin(&mut member.zone, position, layer.len());
            }
        }
    }
    warning
}

/// `None` unless every name gives a dynamic, and all in one way.
fn by_name(entries: &[Entry], note: &[usize]) -> Option<BTreeMap<Dynamic, Layer>> {
    let mut layers = BTreeMap::<Dynamic, Layer>::new();
    for &index in note {
        let dynamic = entries[index].labels.dynamic?;
        layers.entry(dynamic).or_default().push(index);
    }
    for layer in layers.values_mut() {
        layer.sort_by_key(|&it| entries[it].labels.take);
    }
    let kind = |it: Option<&Dynamic>| it.map(std::mem::discriminant);
    (kind(layers.keys().next()) == kind(layers.keys().next_back())).then_some(layers)
}

/// A dynamic mark has the same velocities on every key, and also takes those of the marks above it
/// that its key lacks. `None` asks for even shares.
fn named_ranges(
    layers: &BTreeMap<Dynamic, Layer>,
    marks: &BTreeSet<Dynamic>,
) -> Option<Vec<RangeInclusive<u8>>> {
    let dynamics: Vec<Dynamic> = layers.keys().copied().collect();
    let are_velocities = matches!(dynamics.last()?, Dynamic::Numbered(MOST_COUNTED..=127));
    let boundary = |pair: &[Dynamic]| match pair[0] {
        Dynamic::Numbered(top) => are_velocities.then(|| top as u8 + 1),
        Dynamic::Marked(_) => {
            let place = marks.iter().position(|&it| it == pair[1])?;
            (place > 0).then(|| *even_share(place, marks.len()).start())
        }
    };
    let starts: Vec<u8> = dynamics.windows(2).map(boundary).collect::<Option<_>>()?;
    let ends = starts.iter().map(|it| it - 1).chain([127]);
    let ranges = [0].iter().chain(&starts).zip(ends);
    Some(ranges.map(|(&start, end)| start..=end).collect())
}

/// From the softest to the hardest. Names that differ only in their take are one layer, and so are
/// takes that sound alike.
fn by_sound(
    entries: &[Entry],
    note: &[usize],
    strengths: &[Strength],
    is_normalised: bool,
) -> Vec<Layer> {
    let has_takes = note.iter().any(|&it| entries[it].labels.take.is_some());
    let mut layers = BTreeMap::<_, Layer>::new();
    for &index in note {
        let labels = &entries[index].labels;
        let name = (&labels.stem, labels.dynamic, (!has_takes).then_some(index));
        layers.entry(name).or_default().push(index);
    }
    let mean_db = |layer: &Layer| {
        let decibels = layer
            .iter()
            .map(|&it| strengths[it].decibels(is_normalised));
        decibels.sum::<f32>() / layer.len() as f32
    };
    let mut layers: Vec<(f32, Layer)> = layers.into_values().map(|it| (mean_db(&it), it)).collect();
    layers.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut merged = Vec::<Layer>::new();
    for (_, mut layer) in layers {
        layer.sort_by_key(|&it| entries[it].labels.take);
        let is_like = |it: &&mut Layer| {
            !has_takes && strengths[it[0]].is_like(strengths[layer[0]], is_normalised)
        };
        match merged.last_mut().filter(is_like) {
            Some(softer) => softer.append(&mut layer),
            None => merged.push(layer),
        }
    }
    merged
}

/// Too many layers are joined as round robins, and too many takes are split into layers.
fn within_limits(layers: Vec<Layer>) -> Vec<Layer> {
    if layers.len() <= MOST_LAYERS && layers.iter().all(|it| it.len() <= MOST_TAKES) {
        return layers;
    }
    let all = layers.concat();
    let takes = all
        .len()
        .div_ceil(layers.len().min(MOST_LAYERS))
        .min(MOST_TAKES);
    all.chunks(takes).map(<[usize]>::to_vec).collect()
}

fn mixed_kinds(entries: &[Entry], layer: &[usize]) -> Option<String> {
    let first = &entries[layer[0]];
    let mut others = layer.iter().map(|&it| &entries[it]);
    let other =
        others.find(|it| it.labels.dynamic.is_some() && it.labels.words != first.labels.words)?;
    Some(format!(
        "{} and {} have one key and dynamic, so they take turns; if they are different \
         articulations or microphones, import each kind by itself",
        first.member.zone.name, other.member.zone.name
    ))
}

/// The velocities of layer `place` of `count`. Velocity 0 is no strike, so the first also has 1.
pub fn even_share(place: usize, count: usize) -> RangeInclusive<u8> {
    let start = |place: usize| match place {
        0 => 0,
        _ => (128 * place / count).max(place + 1).min(128),
    };
    start(place).min(127) as u8..=(start(place + 1) - 1) as u8
}

/// A zone that is left with nothing to articulate becomes a plain one.
pub fn set_round_robin(zone: &mut Zone, position: usize, length: usize) {
    let round_robin = RoundRobin {
        position: position as u8,
        length: length as u8,
    };
    let articulation = Articulation {
        round_robin,
        ..zone.articulation.take().unwrap_or_default()
    };
    zone.articulation = Some(articulation).filter(|it| *it != Articulation::default());
}

pub fn make_release(zone: &mut Zone, notes_sustain: bool) {
    zone.sustains = false;
    zone.articulation = Some(Articulation {
        trigger: Trigger::Release {
            decibels_per_second: if notes_sustain {
                0.0
            } else {
                RELEASE_DECIBELS_PER_SECOND
            },
            waits_for_pedal: true,
        },
        loop_mode: Some(LoopMode::OneShot),
        ..Articulation::default()
    });
}
