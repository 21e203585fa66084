//! A table of harmonics' levels to a zone, for wavetables and pictures.

use std::f32::consts::TAU;
use std::sync::Arc;

use realfft::RealFftPlanner;

use super::grid::Grid;
use super::thin;
use crate::dsp::MAX_PARTIALS;
use crate::file::Fault;
use crate::model::{Curve, Recording, RecordingCurves, TableKind, Track, Zone};

/// A level this far below the table's highest (−96 dB) is the noise of 16-bit samples, and is dropped.
const FLOOR: f32 = 1.6e-5;

/// A harmonic keeps one phase: that of the first frame in which it has this much of its top level.
const PHASE_FROM_LEVEL: f32 = 0.1;

/// The wave level·sin(2π·(k·t + turns)) for harmonic k.
#[derive(Clone, Copy, Default)]
pub struct Harmonic {
    pub level: f32,
    pub turns: f32,
}

/// The harmonics of each whole cycle of `size` samples, from the first to the last below Nyquist's.
pub fn harmonics_of_cycles(samples: &[f32], size: usize) -> Vec<Vec<Harmonic>> {
    // In single precision, as the analysis has it: a second kind of FFT would lengthen the build.
    let transform = RealFftPlanner::<f32>::new().plan_fft_forward(size);
    let mut bins = transform.make_output_vec();
    let count = ((size - 1) / 2).min(MAX_PARTIALS);
    let harmonics = |cycle: &[f32]| {
        let mut cycle = Vec::from_iter(cycle.iter().map(|it| it * (2.0 / size as f32)));
        // It fails only for buffers of other lengths.
        _ = transform.process(&mut cycle, &mut bins);
        Vec::from_iter(bins[1..=count].iter().map(|bin| Harmonic {
            level: bin.norm(),
            turns: bin.arg() / TAU + 0.25,
        }))
    };
    samples.chunks_exact(size).map(harmonics).collect()
}

/// Each harmonic's level in each frame, over the highest of all, up to the last that ever sounds.
pub fn levels_by_harmonic(frames: &[Vec<Harmonic>]) -> Result<Vec<Vec<f32>>, Fault> {
    let top = (frames.iter().flatten()).fold(0.0, |top, it| it.level.max(top));
    if !(1e-9..f32::MAX).contains(&top) {
        return Err(Fault::new("it is silent"));
    }
    let scaled = |level: f32| {
        if level < FLOOR * top {
            0.0
        } else {
            level / top
        }
    };
    let row = |index: usize| Vec::from_iter(frames.iter().map(|it| scaled(it[index].level)));
    let mut rows = Vec::from_iter((0..frames[0].len()).map(row));
    while rows.pop_if(|row| row.iter().all(|&it| it == 0.0)).is_some() {}
    Ok(rows)
}

/// Spreads at least two frames evenly over the kind's length. The loudest gets the power of a full sine.
pub fn zone(frames: &[Vec<Harmonic>], kind: TableKind) -> Result<Zone, Fault> {
    let rows = levels_by_harmonic(frames)?;
    let (last, seconds) = (frames.len() as u32 - 1, kind.seconds());
    let ticks = Vec::from_iter((0..=last).map(|frame| frame * seconds));
    let grid = Grid::of_ticks(ticks.iter().map(|&it| it as usize).collect(), 0);
    let tolerance_db = match kind {
        TableKind::Wavetable => 0.05,
        TableKind::Picture => 0.5,
    };
    let tracks = |(index, levels): (usize, &Vec<f32>)| {
        let top = levels.iter().fold(0.0, |top, it| it.max(top));
        let strong = levels.iter().position(|&it| it > PHASE_FROM_LEVEL * top);
        Vec::from_iter(strong.map(|frame| Track {
            levels: curve(&grid, levels, tolerance_db),
            ratios: Curve {
                fineness: 0,
                points: [0, last].map(|it| (it, index as i32 + 1)).into(),
            },
            phase: (frames[frame][index].turns * 256.0).round() as i32 as u8,
            ..Track::default()
        }))
    };
    let recording = Recording::new(&RecordingCurves {
        hertz: TableKind::hertz(),
        is_pitched: true,
        ending_seconds: seconds as f32,
        ticks_per_second: last,
        numbered: rows.len(),
        oscillators: rows.iter().enumerate().map(tracks).collect(),
        ticks,
        ..RecordingCurves::default()
    })?;
    let loudest = (0..frames.len()).fold(0.0, |most, it| recording.packed(it).level.max(most));
    Ok(Zone {
        gain: loudest.recip(),
        sustains: true,
        ..Zone::new(Arc::new(recording))
    })
}

/// Unlike an analysed partial's, the tolerance is relative, however faint the level.
fn curve(grid: &Grid, levels: &[f32], tolerance_db: f32) -> Curve {
    let share = 1.0 - Curve::value_of_level(10_f32.powf(-tolerance_db / 20.0));
    let values = Vec::from_iter(levels.iter().map(|&it| Curve::value_of_level(it)));
    let least = (values.iter().filter(|&&it| it > 0.0)).fold(1.0, |least, it| it.min(least));
    let tolerances = Vec::from_iter(values.iter().map(|it| share * it.max(least)));
    thin::values_in_steps(grid, 0, &values, &tolerances, 2.0 * share * least)
}
