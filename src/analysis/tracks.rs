//! Fitted partials as the tracks of a model.

use std::f64::consts::TAU;
use std::ops::Range;

use realfft::num_complex::Complex32;

use super::grid::Grid;
use super::image;
use super::partials::{Floor, Partial, carrier_turns};
use super::phasors::Phasors;
use super::signal::RATE_HERTZ;
use super::thin::{self, Phases};
use crate::model::{Curve, ImageCurve, Track};

/// A partial may err by as much as the noise in this many hertz around it. However little that is,
/// it may err by a part of its level (−50 dB), and by a level (−100 dB).
const MASKING_HERTZ: f32 = 10.0;
const FINEST_PART: f32 = 0.003;
const FINEST_LEVEL: f32 = 1e-5;

/// In stereo the image corrects the oscillator's errors, so the oscillator's tolerances are looser:
/// its level's by this factor, up to a fraction of that level, and its phase's by a further factor.
const STEREO_LEVEL_SLACK: f32 = 4.0;
const STEREO_MOST_PART: f32 = 0.1;
const STEREO_PHASE_SLACK: f32 = 2.0;

/// The image's tolerance over that of a mono partial's level.
const IMAGE_TOLERANCE: f32 = 0.8;

pub struct TrackBuilder<'a> {
    grid: &'a Grid,
    floor: &'a Floor,
    /// The frequency of ratio 1.
    hertz: f32,
    /// At each frame: its time in samples and in seconds, and the pitch as a ratio and in hertz.
    ticks: Vec<u32>,
    seconds: Vec<f64>,
    pitches: Vec<f32>,
    path: Vec<f32>,
    /// Multiplies every tolerance. At 1, the errors lie below the recording's own noise.
    coarseness: f32,
}

/// One stretch of a partial, in which it sounds throughout.
struct Stretch<'a, const N: usize> {
    first: usize,
    follows_pitch: bool,
    hertz: &'a [f32],
    /// The carrier's phase in turns.
    carrier: &'a [f64],
    envelope: &'a [Phasors<N>],
}

impl<'a> TrackBuilder<'a> {
    pub fn new(
        grid: &'a Grid,
        floor: &'a Floor,
        hertz: f32,
        pitches: Vec<f32>,
        coarseness: f32,
    ) -> Self {
        Self {
            grid,
            floor,
            hertz,
            ticks: grid.ticks.iter().map(|&it| it as u32).collect(),
            seconds: (grid
                .ticks
                .iter()
                .map(|&it| it as f64 / f64::from(RATE_HERTZ)))
            .collect(),
            path: pitches.iter().map(|it| it * hertz).collect(),
            pitches,
            coarseness,
        }
    }

    /// One track for each stretch in which the partial sounds.
    pub fn tracks<const N: usize>(&self, partial: &Partial<N>) -> Vec<Track> {
        let carrier = carrier_turns(&self.grid.ticks[partial.frames()], &partial.hertz);
        // What is far below the tolerances is not worth a track.
        let faintest = (5e-6 * self.coarseness.powf(1.5)).powi(2);
        let sounding = (0..carrier.len()).filter(|&at| partial.envelope[at] != Phasors::ZERO);
        let sounding: Vec<usize> = sounding.collect();
        let stretch = |run: Range<usize>| Stretch {
            first: partial.first + run.start,
            follows_pitch: partial.harmonic.is_some(),
            hertz: &partial.hertz[run.clone()],
            carrier: &carrier[run.clone()],
            envelope: &partial.envelope[run],
        };
        (sounding.chunk_by(|a, b| b - a <= 3))
            .map(|run| stretch(run[0] - 1..run[run.len() - 1] + 2))
            .filter(|it| it.envelope.iter().any(|it| it.power() > faintest))
            .map(|it| self.track(&it))
            .collect()
    }

    fn track<const N: usize>(&self, stretch: &Stretch<N>) -> Track {
        let (grid, first) = (self.grid, stretch.first);
        let levels: Vec<f32> = (stretch.envelope.iter().map(|it| it.power().sqrt())).collect();
        let tolerance = |(at, &level): (usize, &f32)| {
            let density = self
                .floor
                .density(grid.ticks[first + at], stretch.hertz[at]);
            let noise = (density * MASKING_HERTZ).sqrt();
            let fine = noise.min(0.1 * level).max(FINEST_PART * level) + FINEST_LEVEL;
            (fine * self.coarseness).min(0.3 * level + FINEST_LEVEL * self.coarseness)
        };
        let tolerances: Vec<f32> = levels.iter().enumerate().map(tolerance).collect();
        if N == 1 {
            let envelope = Vec::from_iter(stretch.envelope.iter().map(|it| it.0[0]));
            return self.oscillator(stretch, &envelope, &levels, &tolerances);
        }

        let loosened = |(&tolerance, level): (&f32, &f32)| {
            (STEREO_LEVEL_SLACK * tolerance)
                .min(STEREO_MOST_PART * level)
                .max(tolerance)
        };
        let loose = Vec::from_iter(tolerances.iter().zip(&levels).map(loosened));
        let common = image::common_envelope(grid, first, stretch.envelope);
        let mut track = self.oscillator(stretch, &common, &levels, &loose);
        track.image = self.image(stretch, &track, &tolerances);
        track
    }

    /// The level and the ratio of an oscillator that plays `envelope` on the stretch's carrier.
    fn oscillator<const N: usize>(
        &self,
        stretch: &Stretch<N>,
        envelope: &[Complex32],
        levels: &[f32],
        tolerances: &[f32],
    ) -> Track {
        let (grid, first) = (self.grid, stretch.first);
        let (carrier, hertz) = (stretch.carrier, stretch.hertz);
        // The model plays sines, which are a quarter of a turn behind cosines.
        let (mut offset, mut direction) = (0.25, Complex32::ONE);
        let mut unwrap = |point: Complex32| {
            if point != Complex32::ZERO {
                offset += f64::from((point * direction.conj()).arg()) / TAU;
                direction = point;
            }
            offset
        };
        let (mut turns, mut halfway_turns) = (vec![carrier[0] + unwrap(envelope[1])], Vec::new());
        for at in 0..envelope.len() - 1 {
            let mean_hertz = f64::from(0.75 * hertz[at] + 0.25 * hertz[at + 1]);
            let halfway = carrier[at] + mean_hertz * grid.gap(first + at) / 2.0;
            halfway_turns.push(halfway + unwrap(envelope[at] + envelope[at + 1]));
            turns.push(carrier[at + 1] + unwrap(envelope[at + 1]));
        }

        let steady = vec![self.hertz; turns.len()];
        let (slack, most_turns) = match N {
            1 => (self.coarseness.sqrt(), 0.1 * self.coarseness.sqrt()),
            _ => (STEREO_PHASE_SLACK, 0.1),
        };
        let turn_tolerance = |(tolerance, level): (&f32, &f32)| {
            (slack * tolerance / (TAU as f32 * level)).min(most_turns)
        };
        let phases = Phases {
            first,
            turns: &turns,
            halfway_turns: &halfway_turns,
            tolerances: &Vec::from_iter(tolerances.iter().zip(levels).map(turn_tolerance)),
            units: match stretch.follows_pitch {
                true => &self.path[first..],
                false => &steady,
            },
        };
        Track {
            levels: thin::levels(grid, first, levels, tolerances),
            ratios: thin::ratios(grid, &phases),
            follows_pitch: stretch.follows_pitch,
            phase: (turns[0].rem_euclid(1.0) * 256.0).round() as u32 as u8,
            image: ImageCurve::default(),
        }
    }

    /// The channels' envelopes, relative to the oscillator as it will be played.
    fn image<const N: usize>(
        &self,
        stretch: &Stretch<N>,
        track: &Track,
        tolerances: &[f32],
    ) -> ImageCurve {
        let (first, mut levels) = (stretch.first, Vec::with_capacity(tolerances.len()));
        (track.levels).trace(&self.ticks, |_, it| levels.push(Curve::level_of_value(it)));
        let (mut images, mut parts) = (Vec::new(), Vec::new());
        let frames = (&self.seconds[..], &self.pitches[..]);
        track.trace_pitch(&self.ticks, self.hertz, frames, |frame, _, turns| {
            let at = frame - first;
            let point = stretch.envelope[at];
            // No weight is to pass 2, even where the oscillator's level is far too low.
            let level = levels[at].max(0.5 * point.power().sqrt());
            let ahead = (stretch.carrier[at] + 0.25 - turns).fract();
            let relative = point * (Complex32::cis((TAU * ahead) as f32) / (level + 1e-15));
            images.push((point != Phasors::ZERO).then(|| image::weights(relative)));
            parts.push(IMAGE_TOLERANCE * tolerances[at] / (level + 1e-15));
        });
        // A silent frame takes the image before it, or else the first.
        let mut held = images.iter().find_map(|it| *it).unwrap_or_default();
        let hold = |image: Option<[f32; 4]>| {
            held = image.unwrap_or(held);
            held
        };
        thin::images(
            self.grid,
            first,
            &Vec::from_iter(images.into_iter().map(hold)),
            &parts,
        )
    }
}
