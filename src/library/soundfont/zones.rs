//! The zones of presets and instruments, each merged with its global zone.

use std::ops::Range;

use super::generator::{self, INSTRUMENT, SAMPLE};
use super::modulator::{self, Modulator};
use super::riff::{Riff, name_of, u16_at};
use crate::file::Fault;
use crate::library::past_limit;

const MAX_ZONE_MODULATORS: usize = 256;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Zone {
    pub generators: [Option<i16>; generator::COUNT],
    pub modulators: Vec<Modulator>,
    /// The index of a preset zone's instrument, or of an instrument zone's sample.
    pub target: usize,
}

impl Zone {
    /// The lowest and the highest key or velocity.
    pub fn range(&self, generator: usize) -> [i32; 2] {
        self.generators[generator].map_or([0, 127], |it| it.to_le_bytes().map(i32::from))
    }
}

pub struct Preset {
    pub name: String,
    pub bank: u16,
    /// From 0.
    pub number: u16,
    pub zones: Vec<Zone>,
}

pub fn presets(riff: &Riff) -> Result<Vec<Preset>, Fault> {
    let headers = riff.table(b"phdr", 38, |it| {
        (name_of(it), [20, 22, 24].map(|at| u16_at(it, at)))
    })?;
    let first_zones = Vec::from_iter(headers.iter().map(|it| it.1[2]));
    let zones = read_zones(
        riff,
        [b"pbag", b"pgen", b"pmod"],
        &first_zones,
        INSTRUMENT,
        &[],
    )?;
    Ok((headers.into_iter().zip(zones))
        .map(|((name, [number, bank, _]), zones)| Preset {
            name,
            bank,
            number,
            zones,
        })
        .collect())
}

pub fn instruments(riff: &Riff) -> Result<Vec<Vec<Zone>>, Fault> {
    let first_zones = riff.table(b"inst", 22, |it| u16_at(it, 20))?;
    read_zones(
        riff,
        [b"ibag", b"igen", b"imod"],
        &first_zones,
        SAMPLE,
        &modulator::DEFAULTS,
    )
}

/// Each record owns the items from its own index up to the next record's, and the last only marks the end.
fn spans(starts: &[u16], item_count: usize, chunk: &[u8; 4]) -> Result<Vec<Range<usize>>, Fault> {
    if !starts.is_sorted()
        || starts
            .last()
            .is_some_and(|&it| usize::from(it) > item_count)
    {
        let chunk = chunk.escape_ascii();
        return Err(Fault::new(format!(
            "the indices into its {chunk} chunk are damaged"
        )));
    }
    Ok(starts
        .windows(2)
        .map(|it| it[0].into()..it[1].into())
        .collect())
}

/// `target` is the generator that ends a zone. A first zone that lacks it is the global one.
fn read_zones(
    riff: &Riff,
    [bag_chunk, generator_chunk, modulator_chunk]: [&[u8; 4]; 3],
    first_zones: &[u16],
    target: usize,
    default_modulators: &[Modulator],
) -> Result<Vec<Vec<Zone>>, Fault> {
    let bags = riff.table(bag_chunk, 4, |it| (u16_at(it, 0), u16_at(it, 2)))?;
    let generators = riff.table(generator_chunk, 4, |it| {
        (usize::from(u16_at(it, 0)), u16_at(it, 2))
    })?;
    let modulators = riff.table(modulator_chunk, 10, Modulator::parse)?;
    let (first_generators, first_modulators): (Vec<_>, Vec<_>) = bags.into_iter().unzip();
    let generator_spans = spans(&first_generators, generators.len(), generator_chunk)?;
    let modulator_spans = spans(&first_modulators, modulators.len(), modulator_chunk)?;

    let zones_of = |bags: Range<usize>| {
        let mut zones = Vec::new();
        let mut global = Zone {
            generators: [None; generator::COUNT],
            modulators: default_modulators.to_vec(),
            target: 0,
        };
        for bag in bags.clone() {
            let mut zone = global.clone();
            for modulator in &modulators[modulator_spans[bag].clone()] {
                zone.modulators
                    .retain(|it| it.identity() != modulator.identity());
                zone.modulators.push(*modulator);
                if zone.modulators.len() > MAX_ZONE_MODULATORS {
                    return Err(past_limit(MAX_ZONE_MODULATORS, "modulators in a zone"));
                }
            }
            let own = &generators[generator_spans[bag].clone()];
            for &(number, amount) in own.iter().take_while(|it| it.0 != target) {
                if let Some(value) = zone.generators.get_mut(number) {
                    *value = Some(amount as i16);
                }
            }
            match own.iter().find(|it| it.0 == target) {
                Some(&(_, index)) => zones.push(Zone {
                    target: index.into(),
                    ..zone
                }),
                None if bag == bags.start => global = zone,
                None => {}
            }
        }
        Ok(zones)
    };
    (spans(first_zones, generator_spans.len(), bag_chunk)?
        .into_iter()
        .map(zones_of))
    .collect()
}
