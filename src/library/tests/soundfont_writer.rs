//! Writes small SoundFonts, from section 7 of the specification.

/// (number, amount)
pub type Generator = (u16, i16);
/// (source, destination, amount, amount's source)
pub type Modulator = (u16, u16, i16, u16);

#[derive(Clone, Default)]
pub struct Zone(pub Vec<Generator>, pub Vec<Modulator>);

/// Each sample has [`FRAMES`] frames at 8 kHz, root 60 and a loop from 100 to 700.
#[derive(Default)]
pub struct Font {
    /// (name, bank, number, zones)
    pub presets: Vec<(&'static str, u16, u16, Vec<Zone>)>,
    pub instruments: Vec<Vec<Zone>>,
    /// (the value of every frame, type)
    pub samples: Vec<(i16, u16)>,
    /// The low byte of every frame.
    pub low_byte: Option<u8>,
    /// Takes the place of the samples' data. All of it is the first sample's.
    pub compressed: Option<Vec<u8>>,
}

pub const FRAMES: u32 = 800;

fn chunk(name: &[u8], content: &[u8]) -> Vec<u8> {
    [name, &(content.len() as u32).to_le_bytes(), content].concat()
}

fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|it| it.to_le_bytes()).collect()
}

fn name(text: &str) -> Vec<u8> {
    format!("{text:\0<20}").into_bytes()
}

/// The index of each owner's first zone and of the end, and the chunks of the zones.
fn zone_chunks<'a>(
    letter: &str,
    owners: impl Iterator<Item = &'a Vec<Zone>>,
) -> (Vec<u16>, Vec<u8>) {
    let (mut firsts, mut bags, mut modulators, mut generators) =
        (vec![0], vec![0, 0], vec![], vec![]);
    for zones in owners {
        for zone in zones {
            generators.extend(zone.0.iter().flat_map(|it| [it.0, it.1 as u16]));
            modulators.extend(
                zone.1
                    .iter()
                    .flat_map(|it| [it.0, it.1, it.2 as u16, it.3, 0]),
            );
            bags.extend([(generators.len() / 2) as u16, (modulators.len() / 5) as u16]);
        }
        firsts.push((bags.len() / 2 - 1) as u16);
    }
    modulators.extend([0; 5]);
    generators.extend([0; 2]);
    let tables = [("bag", bags), ("mod", modulators), ("gen", generators)];
    let chunks =
        tables.map(|(name, table)| chunk(format!("{letter}{name}").as_bytes(), &words(&table)));
    (firsts, chunks.concat())
}

impl Font {
    pub fn bytes(&self) -> Vec<u8> {
        let (first_zones, preset_zones) = zone_chunks("p", self.presets.iter().map(|it| &it.3));
        let labels = (self.presets.iter().map(|it| (it.0, it.1, it.2))).chain([("EOP", 0, 0)]);
        let presets = (labels.zip(first_zones)).flat_map(|(it, first)| {
            [name(it.0), words(&[it.2, it.1, first]), vec![0; 12]].concat()
        });
        let (first_zones, instrument_zones) = zone_chunks("i", self.instruments.iter());
        let instruments =
            (first_zones.into_iter()).flat_map(|it| [name("Instrument"), words(&[it])].concat());

        let (mut data, mut headers) = (Vec::new(), Vec::new());
        for (index, &(value, kind)) in self.samples.iter().enumerate() {
            let start = data.len() as u32 / 2;
            let end = self
                .compressed
                .as_ref()
                .map_or(start + FRAMES, |it| it.len() as u32);
            data.extend([words(&[value as u16; FRAMES as usize]), vec![0; 92]].concat());
            headers.extend(name(&format!("Sample {index}")));
            headers.extend(
                [start, end, start + 100, start + 700, 8000]
                    .iter()
                    .flat_map(|it| it.to_le_bytes()),
            );
            headers.extend(words(&[60, 0, kind]));
        }
        headers.extend([0; 46]);
        let low = (self.low_byte).map(|it| chunk(b"sm24", &vec![it; data.len() / 2]));
        let sound = [
            b"sdta".to_vec(),
            chunk(b"smpl", self.compressed.as_ref().unwrap_or(&data)),
            low.unwrap_or_default(),
        ];
        let tables = [
            b"pdta".to_vec(),
            chunk(b"phdr", &Vec::from_iter(presets)),
            preset_zones,
            chunk(b"inst", &Vec::from_iter(instruments)),
            instrument_zones,
            chunk(b"shdr", &headers),
        ];
        let info = [b"INFO".to_vec(), chunk(b"ifil", &words(&[2, 4]))];
        let lists = [info.concat(), sound.concat(), tables.concat()].map(|it| chunk(b"LIST", &it));
        chunk(b"RIFF", &[b"sfbk".to_vec(), lists.concat()].concat())
    }
}
