//! A recording's vibrato: its period, and the sound that is left without it.

use super::{NOISE_BANDS, Recording};
use crate::dsp::{slots_for, smoothstep};

/// The pitch is searched for a vibrato at this many points a second.
const POINTS_PER_SECOND: f64 = 200.0;

/// The periods that count, in points: from 10 Hz down to 3.3 Hz.
const LAGS: [usize; 2] = [20, 60];

/// A vibrato is at least this deep, as a root mean square, and this well correlated with itself
/// one period later. A piano's beats and a bow's jitter are neither.
const LEAST_CENTS: f64 = 1.5;
const LEAST_CORRELATION: f64 = 0.35;

/// A steady frame is the mean over two periods under a triangle, which leaves less than 5 % of a
/// vibrato whose rate is off by a fifth.
const CELLS_PER_PERIOD: usize = 4;
const POINTS_PER_CELL: usize = 3;
const TRIANGLE: [f32; 7] = [1.0, 2.0, 3.0, 4.0, 3.0, 2.0, 1.0];

pub struct Vibrato {
    pub period_seconds: f64,
    /// The root mean square of the pitch's swing.
    pub cents: f32,
    /// The vibrato is left as recorded after this, where the note dies away.
    pub end_seconds: f64,
    /// The slots of the series.
    slots: usize,
    /// For each cell: the series' ratios, its levels, and the noise.
    rows: Vec<f32>,
}

/// The series and the noise with no vibrato, laid out as in a [`Frame`](super::Frame).
#[derive(Clone, Copy)]
pub struct SteadyFrame<'a> {
    pub ratios: &'a [f32],
    pub levels: &'a [f32],
    pub noise: &'a [f32],
}

impl Vibrato {
    pub(super) fn find(recording: &Recording) -> Option<Self> {
        let (length, ending) = (recording.seconds(), recording.ending_seconds);
        let end_seconds = f64::from(if ending > 0.6 * length {
            ending
        } else {
            length
        });
        if !recording.is_pitched || recording.numbered == 0 {
            return None;
        }
        let (period_seconds, cents) = period_and_depth(recording, end_seconds)?;
        let slots = slots_for(recording.numbered);
        let cell_seconds = period_seconds / CELLS_PER_PERIOD as f64;
        let mean_of = |cell| cell_mean(recording, slots, cell as f64 * cell_seconds, cell_seconds);
        let cells = Vec::from_iter((0..(end_seconds / cell_seconds) as usize).map(mean_of));
        let (width, reach) = (2 * slots + NOISE_BANDS, TRIANGLE.len() / 2);
        let last_start = cells.len().checked_sub(TRIANGLE.len())?;
        let mut rows = vec![0.0; cells.len() * width];
        for (index, row) in rows.chunks_mut(width).enumerate() {
            let first = index.saturating_sub(reach).min(last_start);
            for (cell, weight) in cells[first..].iter().zip(TRIANGLE) {
                let share = weight / (CELLS_PER_PERIOD * CELLS_PER_PERIOD) as f32;
                (row.iter_mut().zip(cell)).for_each(|(sum, value)| *sum += share * value);
            }
        }
        Some(Self {
            period_seconds,
            cents,
            end_seconds,
            slots,
            rows,
        })
    }

    /// The steady frames before and after a time, and how far it lies between them.
    #[inline]
    pub fn steady(&self, seconds: f64) -> ([SteadyFrame<'_>; 2], f32) {
        let width = 2 * self.slots + NOISE_BANDS;
        let last = (self.rows.len() / width - 1) as f64;
        let place =
            (seconds / self.period_seconds * CELLS_PER_PERIOD as f64 - 0.5).clamp(0.0, last);
        let before = place.floor().min(last - 1.0);
        let frames = [before as usize, before as usize + 1].map(|cell| {
            let (ratios, rest) = self.rows[cell * width..][..width].split_at(self.slots);
            let (levels, noise) = rest.split_at(self.slots);
            SteadyFrame {
                ratios,
                levels,
                noise,
            }
        });
        (frames, (place - before) as f32)
    }

    /// How far the steady frames may stand in for the recording at a time, from 0 to 1. They would
    /// smear its attack and its ending.
    pub fn validity(&self, seconds: f64) -> f32 {
        let rise = seconds / self.period_seconds - 0.25;
        let fall = 1.0 - 2.0 * (seconds - self.end_seconds) / self.period_seconds;
        smoothstep(rise.min(fall).clamp(0.0, 1.0)) as f32
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.rows[..])
    }
}

/// By the autocorrelation of the pitch about its trend, with each moment weighted by its level.
fn period_and_depth(recording: &Recording, end_seconds: f64) -> Option<(f64, f32)> {
    let point = |index: usize| {
        let place = recording.place(index as f64 / POINTS_PER_SECOND);
        let [from, to] = [place.frame, place.frame + 1].map(|it| recording.packed(it));
        let pitch = from.pitch + (to.pitch - from.pitch) * place.fraction;
        (1200.0 * f64::from(pitch.log2()), f64::from(from.level))
    };
    let points = Vec::from_iter((0..(end_seconds * POINTS_PER_SECOND) as usize).map(point));
    // The trend's window holds whole periods of a vibrato at 5 Hz.
    let reach = LAGS[0];
    let swing = |index: usize| {
        let around = &points[index - reach..index + reach];
        let trend = around.iter().map(|it| it.0).sum::<f64>() / around.len() as f64;
        (points[index].0 - trend).clamp(-200.0, 200.0) * points[index].1
    };
    let inner = reach..points.len().checked_sub(reach + 1)?;
    let swings = Vec::from_iter(inner.clone().map(swing));
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let weight: f64 = inner.map(|it| points[it].1.powi(2)).sum();
    let cents = (dot(&swings, &swings) / (weight + 1e-30)).sqrt();
    if cents < LEAST_CENTS {
        return None;
    }
    let correlation = |lag: usize| {
        let (early, late) = (&swings[..swings.len() - lag], &swings[lag..]);
        dot(early, late) / (dot(early, early) * dot(late, late) + 1e-60).sqrt()
    };
    let lags = LAGS[0] - 1..(LAGS[1] + 2).min(swings.len() * 2 / 3);
    let values = Vec::from_iter(lags.map(correlation));
    let peaks = || (values.windows(3).zip(LAGS[0]..)).filter(|(it, _)| it[1] > it[0].max(it[2]));
    // Twice the period correlates as well as the period does.
    let least = (0.8 * peaks().fold(0.0, |most, it| it.0[1].max(most))).max(LEAST_CORRELATION);
    let (around, lag) = peaks().find(|it| it.0[1] >= least)?;
    let offset = 0.5 * (around[2] - around[0]) / (2.0 * around[1] - around[0] - around[2]);
    Some(((lag as f64 + offset) / POINTS_PER_SECOND, cents as f32))
}

/// One row of `Vibrato::rows`: the mean over `seconds` from `start`.
fn cell_mean(recording: &Recording, slots: usize, start: f64, seconds: f64) -> Vec<f32> {
    let mut row = vec![0.0; 2 * slots + NOISE_BANDS];
    for point in 0..POINTS_PER_CELL {
        let place =
            recording.place(start + seconds * (point as f64 + 0.5) / POINTS_PER_CELL as f64);
        for (index, share) in [1.0 - place.fraction, place.fraction]
            .into_iter()
            .enumerate()
        {
            let frame = recording.frame(place.frame + index);
            let values = (frame.ratios[..slots].iter())
                .chain(&frame.levels[..slots])
                .chain(&frame.noise);
            for (sum, value) in row.iter_mut().zip(values) {
                *sum += value * share / POINTS_PER_CELL as f32;
            }
        }
    }
    row
}
