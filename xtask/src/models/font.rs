//! Takes single notes out of a soundfont.

use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use soundfont::raw::{GeneratorType, SampleHeader};
use soundfont::{SoundFont2, Zone};

use super::note::Note;

pub struct Font {
    file: BufReader<File>,
    font: SoundFont2,
}

impl Font {
    pub fn open(path: &Path) -> Result<Self> {
        let file = File::open(path).with_context(|| format!("cannot open {}", path.display()))?;
        let mut file = BufReader::new(file);
        let font = SoundFont2::load(&mut file)
            .map_err(|error| anyhow!("cannot read {}: {error:?}", path.display()))?;
        Ok(Self { file, font })
    }

    /// An instrument's first sample with this root; of a stereo pair, one side.
    pub fn note(&mut self, instrument: &str, key: u8, is_right: bool) -> Result<Note> {
        let found = (self.font.instruments.iter()).find(|it| it.header.name == instrument);
        let zones = &found
            .with_context(|| format!("no instrument {instrument}"))?
            .zones;
        let mut candidates = zones.iter().filter_map(|zone| {
            let header = self.font.sample_headers.get(usize::from(*zone.sample()?))?;
            (root(zone, header) == i16::from(key) && header.sample_type.is_right() == is_right)
                .then_some((zone, header))
        });
        let (zone, header) = (candidates.next())
            .with_context(|| format!("{instrument} has no sample of key {key}"))?;

        let chunk = self
            .font
            .sample_data
            .smpl
            .context("the soundfont holds no samples")?;
        let mut bytes = vec![0; 2 * (header.end - header.start) as usize];
        (self.file).seek(SeekFrom::Start(chunk.offset + 2 * u64::from(header.start)))?;
        self.file.read_exact(&mut bytes)?;
        let sample = |pair: &[u8; 2]| f32::from(i16::from_le_bytes(*pair)) / 32_768.0;
        let [start, end] = [header.loop_start, header.loop_end].map(|at| at - header.start);
        // A zone that does not say takes the mode from the instrument's first, global, zone.
        let mode = |zone| generator(zone, GeneratorType::SampleModes);
        let is_looped = mode(zone)
            .or(mode(&zones[0]))
            .is_some_and(|mode| mode & 1 == 1);
        Ok(Note {
            samples: bytes.as_chunks().0.iter().map(sample).collect(),
            rate: header.sample_rate,
            key,
            looped: is_looped.then_some(start as usize..end as usize),
        })
    }
}

fn generator(zone: &Zone, kind: GeneratorType) -> Option<i16> {
    let found = zone
        .gen_list
        .iter()
        .find(|it| it.ty.as_raw() == kind as u16);
    found?.amount.as_i16().copied()
}

fn root(zone: &Zone, header: &SampleHeader) -> i16 {
    generator(zone, GeneratorType::OverridingRootKey).unwrap_or(header.origpitch.into())
        - generator(zone, GeneratorType::CoarseTune).unwrap_or(0)
}
