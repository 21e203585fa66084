//! SoundFont 2 and 3. Where players differ from the specification, it is as FluidSynth plays it.
//!
//! A preset's zones each name an instrument, whose zones each name a sample. A region is one zone
//! of each.

mod envelope;
mod generator;
mod modulator;
mod pairs;
mod riff;
mod sound;
mod voice;
mod zones;

use std::fs::File;
use std::sync::Arc;

use super::left_out::{self, LeftOut};
use super::program::MAX_REGIONS;
use super::sample::{Location, Samples};
use super::{Program, Region, SampleLibrary, past_limit};
use crate::file::Fault;
use riff::Riff;
pub use sound::Sound;
use sound::{Header, IN_ROM};
use voice::Voice;
use zones::{Preset, Zone};

/// Of a preset's zone with an instrument's, whether or not they have a note in common.
const MAX_ZONE_COMBINATIONS: usize = 2_000_000;
const DRUM_BANK: u16 = 128;

pub fn read(file: File) -> Result<SampleLibrary, Fault> {
    let riff = Arc::new(Riff::open(file)?);
    let mut presets = zones::presets(&riff)?;
    presets.sort_by_key(|it| (it.bank, it.number));
    let mut headers = riff.table(b"shdr", 46, Header::parse)?;
    // The last record only marks the end.
    headers.pop();
    let instruments = zones::instruments(&riff)?.into_iter();
    let instruments = Vec::from_iter(instruments.map(|zones| pairs::pair(zones, &headers)));
    let zones_of = |zone: &Zone| instruments.get(zone.target).map_or(&[][..], Vec::as_slice);
    let combinations = (presets.iter().flat_map(|it| &it.zones)).map(|it| zones_of(it).len());
    if combinations.sum::<usize>() > MAX_ZONE_COMBINATIONS {
        return Err(past_limit(MAX_ZONE_COMBINATIONS, "combinations of zones"));
    }

    let mut reader = Reader {
        riff,
        headers: &headers,
        samples: Samples::new(),
    };
    let (mut programs, mut region_count) = (Vec::new(), 0);
    for preset in &presets {
        let (mut regions, mut left_out) = (Vec::new(), LeftOut::new());
        for zone in &preset.zones {
            for (first, second) in zones_of(zone) {
                let Some(voice) = Voice::new(zone, first) else {
                    continue;
                };
                if headers[first.target].kind & IN_ROM != 0 {
                    left_out.insert(left_out::ROM_SAMPLES);
                    continue;
                }
                left_out.extend(voice.left_out());
                regions.extend(
                    reader.regions(&voice, second.as_ref().and_then(|it| Voice::new(zone, it))),
                );
                if region_count + regions.len() > MAX_REGIONS {
                    return Err(past_limit(MAX_REGIONS, "regions in all programs"));
                }
            }
        }
        region_count += regions.len();
        if let Some(mut program) = Program::new(&program_name(preset), regions, &left_out) {
            program.number = Some(program_number(preset, programs.last()));
            programs.push(program);
        }
    }
    SampleLibrary::new(programs, reader.samples.list)
}

/// General MIDI's number in bank 0. The presets of other banks follow from 129.
fn program_number(preset: &Preset, previous: Option<&Program>) -> u32 {
    let least = if preset.bank == 0 {
        u32::from(preset.number) + 1
    } else {
        129
    };
    least.max(previous.and_then(|it| it.number).unwrap_or(0) + 1)
}

/// Drum kits have names such as "Room" and "Jazz", which do not say what they are.
fn program_name(preset: &Preset) -> String {
    let name = preset.name.to_lowercase();
    if preset.bank == DRUM_BANK && !["kit", "drum"].iter().any(|it| name.contains(it)) {
        return format!("{} Kit", preset.name);
    }
    preset.name.clone()
}

/// A sample's index and, for a pair, the other's index and the pans of both.
type SampleKey = (usize, Option<(usize, [i16; 2])>);

struct Reader<'a> {
    riff: Arc<Riff>,
    headers: &'a [Header],
    samples: Samples<SampleKey>,
}

impl Reader<'_> {
    fn regions(&mut self, voice: &Voice, other_side: Option<Voice>) -> Vec<Region> {
        let header = &self.headers[voice.instrument.target];
        let second = other_side.map(|it| (it.instrument.target, [voice.pan(), it.pan()]));
        let sample = self.samples.index((voice.instrument.target, second), || {
            let sound = Sound {
                riff: Arc::clone(&self.riff),
                first: header.clone(),
                second: second.map(|(index, pans)| {
                    (
                        self.headers[index].clone(),
                        pans.map(|it| f32::from(it) / 500.0),
                    )
                }),
            };
            (header.name.clone(), Location::SoundFont(sound))
        });
        let mut regions = voice.regions(sample, header, || header.frames(&self.riff).ok());
        if second.is_some() {
            // A pair's pans are in its mix.
            regions.iter_mut().for_each(|it| it.articulation.pan = 0.0);
        }
        regions
    }
}
