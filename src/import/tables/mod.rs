//! Wavetables, single cycles and pictures. Each gives the harmonics' levels with no search for a pitch.

mod orientation;
mod picture;
mod pixels;

use std::path::Path;

use super::{Imported, Request};
use crate::analysis::cycles::{self, CYCLE_SAMPLES, MAX_CYCLES};
use crate::analysis::table::{self, Harmonic};
use crate::analysis::{self, WAVETABLE_EXTENSION};
use crate::dsp::MAX_PARTIALS;
use crate::file::{Fault, has_extension, one_line};
use crate::model::{Instrument, MAX_SECONDS, TableKind};

pub const PICTURE_EXTENSIONS: [&str; 3] = ["png", "jpg", "jpeg"];

/// What a lone sound file is taken for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum ReadAs {
    /// What its header or its sound suggests.
    #[default]
    Found,
    Recording,
    /// Cycles of this many samples.
    Wavetable(usize),
    /// One cycle, however long.
    Cycle,
}

/// Whether the name is that of a file that can only be a table.
pub fn is_table_file(path: &Path) -> bool {
    has_extension(path, &PICTURE_EXTENSIONS) || has_extension(path, &[WAVETABLE_EXTENSION])
}

/// `None` for a sound file that is to be analysed as a recording.
pub fn import(path: &Path, request: &Request) -> Result<Option<Imported>, Fault> {
    if path.metadata().is_ok_and(|it| !it.is_file()) {
        return Ok(None);
    }
    let name = one_line(&path.file_name().unwrap_or_default().to_string_lossy());
    let mut imported = if has_extension(path, &PICTURE_EXTENSIONS) {
        let pixels = pixels::read(path)?;
        let (frames, finding) = picture::frames(&pixels);
        let mut imported = of_frames(&name, &frames, TableKind::Picture)?;
        imported.summary = format!("{name}: {finding}");
        let warning = |fault| format!("{name}: {fault}; it is read as far as it can be");
        imported.warnings.extend(pixels.warning.map(warning));
        imported
    } else if let Some(cycles) = Cycles::read(path, request)? {
        cycles.import(&name)?
    } else {
        return Ok(None);
    };
    let unused = "a wavetable or a picture plays in tune on every key, so --root is not used";
    (imported.warnings).extend((!request.roots.is_empty()).then(|| unused.into()));
    Ok(Some(imported))
}

fn of_frames(name: &str, frames: &[Vec<Harmonic>], kind: TableKind) -> Result<Imported, Fault> {
    let mut zone = match frames {
        [only] => table::zone(&[only.clone(), only.clone()], kind)?,
        _ => table::zone(frames, kind)?,
    };
    zone.name = name.into();
    Ok(Imported::plain(Instrument::new(vec![zone])?, String::new()))
}

struct Cycles {
    samples: Vec<f32>,
    size: usize,
    warnings: Vec<String>,
}

impl Cycles {
    fn read(path: &Path, request: &Request) -> Result<Option<Self>, Fault> {
        let chosen = |samples: &[f32]| match request.read_as {
            ReadAs::Wavetable(size) => Some(size),
            ReadAs::Cycle => Some(samples.len()),
            ReadAs::Found | ReadAs::Recording => None,
        };
        if has_extension(path, &[WAVETABLE_EXTENSION]) {
            let (samples, stated) = analysis::read_wavetable(path)?;
            let size = (chosen(&samples).or(stated))
                .ok_or_else(|| Fault::new("it holds a sample, and no wavetable: save it as WAV"))?;
            return Ok(Some(Self {
                samples,
                size,
                warnings: Vec::new(),
            }));
        }
        // Only a recording has a root.
        let has_root = request.read_as == ReadAs::Found && !request.roots.is_empty();
        if request.read_as == ReadAs::Recording || has_root {
            return Ok(None);
        }
        let mut take = analysis::read_file(path)?;
        if take.channels.len() > 1 {
            take.mix_to_mono();
        }
        let is_too_long = take.channels[0].len() as f32 > MAX_SECONDS * take.rate as f32;
        let size = chosen(&take.channels[0]).or_else(|| analysis::stated_cycle_size(path));
        if is_too_long && size.is_some() {
            let cause = format!("a wavetable's file lasts up to {MAX_SECONDS} s");
            return Err(Fault::new(cause));
        }
        let size = size.or_else(|| cycles::plain_size(&take).filter(|_| !is_too_long));
        Ok(size.map(|size| Self {
            samples: take.channels.swap_remove(0),
            size,
            warnings: take.warnings,
        }))
    }

    fn check(&self) -> Result<(), Fault> {
        let (size, length) = (self.size, self.samples.len());
        let (least, most) = CYCLE_SAMPLES.into_inner();
        Err(Fault::new(if !CYCLE_SAMPLES.contains(&size) {
            format!("a cycle has from {least} to {most} samples, not {size}")
        } else if length < size {
            format!("it has {length} samples, which is less than a cycle of {size}")
        } else if length / size > MAX_CYCLES {
            let count = length / size;
            format!(
                "a wavetable has up to {MAX_CYCLES} frames, and this has {count} of {size} samples"
            )
        } else {
            return Ok(());
        }))
    }

    fn import(mut self, name: &str) -> Result<Imported, Fault> {
        self.check()?;
        let (size, spare) = (self.size, self.samples.len() % self.size);
        let frames = table::harmonics_of_cycles(&self.samples, size);
        let mut imported = of_frames(name, &frames, TableKind::Wavetable)?;
        let (count, harmonics) = (frames.len(), imported.instrument.oscillators());
        imported.summary = if count == 1 {
            imported.bars = Some(bars(&frames)?);
            format!("{name}: one cycle of {size} samples, drawn up to harmonic {harmonics}")
        } else {
            format!(
                "{name}: a wavetable of {count} frames of {size} samples, up to harmonic \
                 {harmonics}. Position scans it"
            )
        };
        let left_out = format!("its last {spare} samples make no whole cycle, and are left out");
        self.warnings.extend((spare > 0).then_some(left_out));
        imported.warnings = (self.warnings.iter().map(|it| format!("{name}: {it}"))).collect();
        Ok(imported)
    }
}

/// The default `Tilt` divides bar k by k, so each is drawn that much taller.
fn bars(cycle: &[Vec<Harmonic>]) -> Result<Box<[f32; MAX_PARTIALS]>, Fault> {
    let (rows, mut bars) = (table::levels_by_harmonic(cycle)?, [0.0; MAX_PARTIALS]);
    for (index, row) in rows.iter().enumerate() {
        bars[index] = row[0] * (index + 1) as f32;
    }
    let tallest = bars.into_iter().fold(0.0, f32::max);
    Ok(Box::new(bars.map(|it| it / tallest)))
}
