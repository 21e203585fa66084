//! Places one more recording: as a new note or drum, or as a layer or round robin of an old one.

use std::collections::BTreeSet;

use super::{overlap, root_key};
use crate::analysis::keymap::MOST_PEAK;
use crate::analysis::keymap::keys::nearest_keys;
use crate::analysis::keymap::layers::{MOST_TAKES, even_share, make_release, set_round_robin};
use crate::analysis::keymap::strength::brightness_db;
use crate::analysis::labels::Labels;
use crate::analysis::member::Member;
use crate::analysis::note::C4;
use crate::file::Fault;
use crate::model::{Articulation, Instrument, LoopMode, Recording, Zone};

/// Returns all zones, with the new one last.
pub fn add(instrument: &Instrument, member: Member) -> Result<Vec<Zone>, Fault> {
    let is_drum = !member.has_root();
    let (mut zones, mut new) = (instrument.zones().to_vec(), member.zone);
    let labels = Labels::of(&new.name);
    if is_drum {
        new.root = drum_root(&zones, &labels)?;
    }
    let distance = |it: &&Zone| (it.is_release(), (100.0 * (it.root - new.root).abs()) as u32);
    if let Some(nearest) = zones.iter().min_by_key(distance) {
        let gain = nearest.gain * level(&nearest.recording) / level(&new.recording);
        new.gain = gain.min(MOST_PEAK.max(nearest.gain));
        // Among a library's zones it answers to velocity, and ends, as its neighbour does.
        let inherited = nearest.articulation.as_ref().map(|it| Articulation {
            velocity_gains: it.velocity_gains.clone(),
            envelope: it.envelope,
            ..Articulation::default()
        });
        new.articulation = inherited.filter(|it| *it != Articulation::default());
    }
    if labels.is_release {
        new.gain *= member.peak.min(0.25);
        make_release(&mut new, instrument.sustains());
    } else if member.loop_alternates {
        new.articulation.get_or_insert_default().loop_mode = Some(LoopMode::BackAndForth);
    }

    let peers = zones
        .iter_mut()
        .filter(|it| it.is_release() == labels.is_release);
    let (siblings, others): (Vec<_>, Vec<_>) = peers.partition(|it| root_key(it) == root_key(&new));
    match siblings.is_empty() {
        true => take_keys(&mut new, others, is_drum),
        false => take_velocities(&mut new, &labels, siblings)?,
    }
    zones.push(new);
    Ok(zones)
}

/// The amplitude of the loudest 300 ms.
fn level(recording: &Recording) -> f32 {
    let starts = (0..=(recording.seconds() / 0.05) as u32).map(|it| 0.05 * f64::from(it));
    let powers = starts.map(|it| recording.mean_power(it, it + 0.3));
    powers.fold(1e-12, f64::max).sqrt() as f32
}

/// That of the sound whose other take this is, or else the first free key from C4.
fn drum_root(zones: &[Zone], labels: &Labels) -> Result<f32, Fault> {
    let has_label = labels.dynamic.is_some() || labels.take.is_some() || labels.is_release;
    let same = (zones.iter()).find(|it| has_label && Labels::of(&it.name).stem == labels.stem);
    let taken: BTreeSet<u8> = zones.iter().map(root_key).collect();
    let free = (C4..128)
        .chain((0..C4).rev())
        .find(|it| !taken.contains(it));
    same.map(|it| it.root)
        .or(free.map(f32::from))
        .ok_or_else(|| {
            Fault::new("an unpitched sound needs a key of its own, and all 128 are taken")
        })
}

/// Takes the keys that are nearer to the new root than to any other, or one key for a drum.
fn take_keys(new: &mut Zone, others: Vec<&mut Zone>, is_drum: bool) {
    let key = root_key(new);
    let notes = others
        .iter()
        .filter(|it| it.recording.is_pitched || it.keys.len() > 1);
    new.keys = match is_drum {
        true => key..=key,
        false => nearest_keys(&notes.map(|it| root_key(it)).collect(), key),
    };
    for zone in others.into_iter().filter(|it| overlap(&it.keys, &new.keys)) {
        // Among plain zones the nearest root wins, so a note can keep the keys beyond a drum.
        if is_drum && zone.articulation.is_none() && zone.recording.is_pitched {
            continue;
        }
        let (start, end) = (*zone.keys.start(), *zone.keys.end());
        let is_below = root_key(zone) < key;
        if is_below && start < *new.keys.start() {
            zone.keys = start..=new.keys.start() - 1;
        } else if !is_below && end > *new.keys.end() {
            zone.keys = new.keys.end() + 1..=end;
        }
    }
}

/// Joins the layer that has the same dynamic in its name, or else becomes a layer between others.
fn take_velocities(
    new: &mut Zone,
    labels: &Labels,
    mut siblings: Vec<&mut Zone>,
) -> Result<(), Fault> {
    new.keys = siblings[0].keys.clone();
    siblings.sort_by_key(|it| (*it.velocities.start(), *it.velocities.end()));
    let mut layers: Vec<_> = siblings
        .chunk_by_mut(|a, b| a.velocities == b.velocities)
        .collect();
    let dynamic = |layer: &[&mut Zone]| Labels::of(&layer[0].name).dynamic;
    let is_labelled = labels.dynamic.is_some() || labels.take.is_some();
    if let Some(layer) = (layers.iter_mut()).find(|it| is_labelled && dynamic(it) == labels.dynamic)
    {
        let length = layer.len() + 1;
        if length > MOST_TAKES {
            return Err(Fault::new(format!(
                "a layer takes at most {MOST_TAKES} round robins"
            )));
        }
        new.velocities = layer[0].velocities.clone();
        for (position, zone) in layer
            .iter_mut()
            .map(|it| &mut **it)
            .chain([new])
            .enumerate()
        {
            set_round_robin(zone, position, length);
            (zone.articulation.iter_mut()).for_each(|it| it.random = [0.0, 1.0]);
        }
        return Ok(());
    }

    let brightness = brightness_db(&new.recording);
    let is_softer = |layer: &&&mut [&mut Zone]| match dynamic(layer).zip(labels.dynamic) {
        Some((its, own)) => its < own,
        None => brightness_db(&layer[0].recording) <= brightness,
    };
    let (place, count) = (layers.iter().filter(is_softer).count(), layers.len());
    if count < 127 && (0..count).all(|it| layers[it][0].velocities == even_share(it, count)) {
        new.velocities = even_share(place, count + 1);
        for (index, layer) in layers.into_iter().enumerate() {
            let share = even_share(index + usize::from(index >= place), count + 1);
            layer
                .iter_mut()
                .for_each(|it| it.velocities = share.clone());
        }
        return Ok(());
    }
    // The ranges were set by hand or by a library, so only the nearest layer gives up half of its.
    let layer = &mut layers[place.saturating_sub(1)];
    let (start, end) = layer[0].velocities.clone().into_inner();
    let middle = start.midpoint(end);
    let (lower, upper) = (start..=middle, (middle + 1).min(end)..=end);
    let (kept, given) = if place == 0 {
        (upper, lower)
    } else {
        (lower, upper)
    };
    layer.iter_mut().for_each(|it| it.velocities = kept.clone());
    new.velocities = given;
    Ok(())
}
