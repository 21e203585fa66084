//! Which zones may be blended: each zone's neighbours in key and in strength.

use super::modes::has_modes;
use super::{Articulation, Zone};

/// An instrument with more zones on one key than this is not blended, so that finding the
/// neighbours stays quick.
const MOST_ZONES_ON_A_KEY: usize = 512;

/// A pair of zones' indices, the lower or softer first.
type Pair = [Option<u16>; 2];

#[derive(Clone, Copy, Default)]
pub struct Neighbours {
    /// The key and the velocity, from 0 to 127, at which the zone sounds as it was recorded.
    pub key: f32,
    pub velocity: f32,
    pub in_key: Pair,
    pub in_strength: Pair,
    pub has_modes: bool,
}

/// `zones_by_key` lists, for each key, the zones whose range holds it.
pub(super) fn find(zones: &[Zone], zones_by_key: &[Vec<u16>]) -> Vec<Neighbours> {
    let plain = Articulation::default();
    let map = Map {
        zones,
        zones_by_key,
        articulations: (zones.iter())
            .map(|it| it.articulation.as_ref().unwrap_or(&plain))
            .collect(),
    };
    let families = map.families();
    let mut all = Vec::from_iter((0..zones.len()).map(|it| map.place(it, &families)));
    let mut by_key = Vec::from_iter((0..zones.len()).filter(|&it| families[it].is_some()));
    by_key.sort_by_key(|&it| (families[it], all[it].key as i32));
    for family in by_key.chunk_by(|&a, &b| families[a] == families[b]) {
        for (at, &index) in family.iter().enumerate() {
            all[index].in_key = [
                map.next_in_key(index, family[..at].iter().rev(), &all),
                map.next_in_key(index, family[at + 1..].iter(), &all),
            ];
            all[index].in_strength =
                [-1.0, 1.0].map(|way| map.next_in_strength(index, way, &families, &all));
        }
    }
    all
}

/// Zones of one family can stand in for each other. It is the index of the first zone that is
/// played in the same way, and a number that parts zones which sound together, as two microphones do.
type Family = (usize, usize);

struct Map<'a> {
    zones: &'a [Zone],
    zones_by_key: &'a [Vec<u16>],
    articulations: Vec<&'a Articulation>,
}

impl Map<'_> {
    /// `None` for a drum or a release sample, and for every zone of a drum kit.
    fn families(&self) -> Vec<Option<Family>> {
        let notes = || (0..self.zones.len()).filter(|&it| !self.zones[it].is_release());
        let is_melodic = |&it: &usize| {
            self.zones[it].recording.is_pitched && self.articulations[it].key_tracking == 1.0
        };
        let mut families = vec![None; self.zones.len()];
        if 2 * notes().filter(is_melodic).count() <= notes().count()
            || (self.zones_by_key.iter()).any(|it| it.len() > MOST_ZONES_ON_A_KEY)
        {
            return families;
        }
        let mut firsts = Vec::new();
        for index in notes().filter(is_melodic) {
            let first = firsts.iter().find(|&&it| self.are_played_alike(it, index));
            let first = first.copied().unwrap_or(index);
            firsts.extend((first == index).then_some(index));
            let together = (self.zones[index].keys.clone())
                .flat_map(|key| self.on_key(key))
                .filter(|&it| self.sound_together(it, index));
            let taken = Vec::from_iter(together.filter_map(|it| families[it]));
            families[index] = (0..).map(|it| (first, it)).find(|it| !taken.contains(it));
        }
        families
    }

    fn on_key(&self, key: u8) -> impl Iterator<Item = usize> {
        (self.zones_by_key[usize::from(key)].iter()).map(|&it| it.into())
    }

    /// A library that crossfades its zones has blended them itself.
    fn are_played_alike(&self, a: usize, b: usize) -> bool {
        let manner = |it: &Articulation| (it.trigger, it.key_fade, it.velocity_fade, it.loop_mode);
        let [a, b] = [a, b].map(|it| self.articulations[it]);
        manner(a) == manner(b) && (a.pan - b.pan).abs() < 1.0
    }

    /// For two zones that share a key. Of plain zones, only one ever sounds.
    fn sound_together(&self, a: usize, b: usize) -> bool {
        let (Some(one), Some(other)) = (&self.zones[a].articulation, &self.zones[b].articulation)
        else {
            return false;
        };
        let [a, b] = [a, b].map(|it| &self.zones[it].velocities);
        a.start().max(b.start()) <= a.end().min(b.end())
            && one.round_robin.position == other.round_robin.position
            && one.random[0].max(other.random[0]) < one.random[1].min(other.random[1])
    }

    fn own_key(&self, index: usize) -> f32 {
        (self.zones[index].root - self.articulations[index].tune_semitones).round()
    }

    /// The zones of its family on its own key, itself among them.
    fn layers(&self, index: usize, families: &[Option<Family>]) -> impl Iterator<Item = usize> {
        let keys = &self.zones[index].keys;
        let key = (self.own_key(index) as u8).clamp(*keys.start(), *keys.end());
        (self.on_key(key)).filter(move |&it| {
            it == index || families[index].is_some_and(|own| Some(own) == families[it])
        })
    }

    /// Layers that play one recording count as one.
    fn place(&self, index: usize, families: &[Option<Family>]) -> Neighbours {
        let recording = &self.zones[index].recording;
        let same = (self.layers(index, families).map(|it| &self.zones[it]))
            .filter(|it| it.recording == *recording);
        let (softest, hardest) = same.fold((127, 0), |(least, most), it| {
            (
                least.min(*it.velocities.start()),
                most.max(*it.velocities.end()),
            )
        });
        Neighbours {
            key: self.own_key(index),
            velocity: f32::from(softest).midpoint(hardest.into()),
            has_modes: has_modes(recording),
            ..Neighbours::default()
        }
    }

    /// 0 if `other` is the take of its round robin that goes with the zone at `index`.
    fn take_distance(&self, index: usize, other: usize) -> u8 {
        let [own, other] = [index, other].map(|it| self.articulations[it]);
        let draw = own.random[0].midpoint(own.random[1]);
        u8::from(own.round_robin.position % other.round_robin.length != other.round_robin.position)
            + u8::from(!(other.random[0]..=other.random[1]).contains(&draw))
    }

    /// `others` lead away from the zone's key.
    fn next_in_key<'a>(
        &self,
        index: usize,
        others: impl Iterator<Item = &'a usize>,
        all: &[Neighbours],
    ) -> Option<u16> {
        let velocity = all[index].velocity as u8;
        let mut others = (others.copied())
            .filter(|&it| all[it].key != all[index].key)
            .filter(|&it| self.zones[it].velocities.contains(&velocity))
            .peekable();
        let key = all[*others.peek()?].key;
        let takes = others.take_while(|&it| all[it].key == key);
        Some(takes.min_by_key(|&it| self.take_distance(index, it))? as u16)
    }

    /// `way` is −1 for softer and 1 for harder. Takes whose velocities overlap are no layers.
    fn next_in_strength(
        &self,
        index: usize,
        way: f32,
        families: &[Option<Family>],
        all: &[Neighbours],
    ) -> Option<u16> {
        let (own, velocities) = (all[index], &self.zones[index].velocities);
        let distance = |it: usize| ((all[it].velocity - own.velocity) * way * 2.0) as i32;
        let layers = (self.layers(index, families))
            .filter(|&it| distance(it) > 0 && !velocities.contains(&(all[it].velocity as u8)));
        let nearness = |&it: &usize| {
            let keys_apart = (all[it].key - own.key).abs() as u32;
            (distance(it), keys_apart, self.take_distance(index, it))
        };
        Some(layers.min_by_key(nearness)? as u16)
    }
}
