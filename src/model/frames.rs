//! A recording as rows, which the engine reads at any place with no allocation.

use super::{Curve, NOISE_BANDS, RecordingCurves, Track};
use crate::dsp::{slot_of, slots_for};

/// Whatever is stored, levels and ratios stay within these.
const MOST_LEVEL: f32 = 16.0;
const LEAST_RATIO: f32 = 1e-5;
const MOST_RATIO: f32 = 24_000.0;

/// The least level that is not silence (−140 dB), so that no product of levels is denormal.
const LEAST_LEVEL: f32 = 1e-7;

/// The sound at one moment. From one frame to the next, every number moves in a straight line.
///
/// Each oscillator plays level·sin(2π·turns), where the turns are the integral of
/// its frequency. The recording's `numbered` oscillators come first: oscillator k − 1 holds harmonic k, or the
/// k-th main mode of a sound that has no harmonics. Later oscillators hold all other partials, one after
/// another and in no order of pitch. An oscillator's pitch jumps only between two frames at which it is
/// silent, and a numbered oscillator has a fitting pitch even while silent.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    /// Each oscillator's frequency over the recording's `hertz`, above 0. Oscillator k lies at `slot_of(k)`.
    pub ratios: &'a [f32],
    /// Each oscillator's peak amplitude, laid out as `ratios`.
    pub levels: &'a [f32],
    /// The peak amplitude of each band's sine: see [`noise`](super::noise).
    pub noise: &'a [f32; NOISE_BANDS],
    /// The pitch of the whole, as a ratio.
    pub pitch: f32,
    /// The amplitude of one sine with the power of all partials and noise.
    pub level: f32,
    phases: &'a [u8],
}

impl Frame<'_> {
    /// An oscillator's phase at this frame. An oscillator that wakes starts from it.
    pub fn turns(&self, slot: usize) -> f32 {
        f32::from(self.phases[slot]) / 256.0
    }
}

/// A time, as `fraction` (0 to 1) of the way from `frame` to the next, which always exists.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    pub frame: usize,
    pub fraction: f32,
}

pub struct Frames {
    pub seconds: Vec<f64>,
    /// For as many equal spans of time as there are frames, the frame in which each begins.
    span_frames: Vec<u32>,
    spans_per_second: f64,
    pub slots: usize,
    ratios: Vec<f32>,
    levels: Vec<f32>,
    phases: Vec<u8>,
    noise: Vec<[f32; NOISE_BANDS]>,
    pitches: Vec<f32>,
    totals: Vec<f32>,
    /// The integral of the total level squared, up to each frame.
    pub energies: Vec<f64>,
}

impl Frames {
    pub fn bytes_for(frames: usize, oscillators: usize) -> usize {
        let cell = 2 * size_of::<f32>() + size_of::<u8>();
        frames * (slots_for(oscillators.max(1)) * cell + size_of::<[f32; NOISE_BANDS + 6]>())
    }

    /// The curves must have passed their check.
    pub fn new(curves: &RecordingCurves) -> Self {
        let (count, slots) = (
            curves.ticks.len(),
            slots_for(curves.oscillators.len().max(1)),
        );
        let tick_seconds = 1.0 / f64::from(curves.ticks_per_second);
        let seconds = Vec::from_iter(curves.ticks.iter().map(|&it| f64::from(it) * tick_seconds));
        let (starts, spans_per_second) =
            (&seconds[1..count - 1], count as f64 / seconds[count - 1]);
        let frame_before =
            |span| starts.partition_point(|it| ((it * spans_per_second) as usize) < span) as u32;
        let mut frames = Self {
            span_frames: (0..=count + 1).map(frame_before).collect(),
            spans_per_second,
            seconds,
            slots,
            ratios: vec![0.0; count * slots],
            levels: vec![0.0; count * slots],
            phases: vec![0; count * slots],
            noise: vec![[0.0; NOISE_BANDS]; count],
            pitches: vec![1.0; count],
            totals: Vec::new(),
            energies: vec![0.0; count],
        };
        (curves.pitch).trace(&curves.ticks, |frame, it| frames.pitches[frame] = ratio(it));
        for oscillator in 0..slots {
            let tracks = curves
                .oscillators
                .get(oscillator)
                .map_or(&[][..], Vec::as_slice);
            frames.fill_oscillator(curves, oscillator, tracks);
        }
        for (band, curve) in curves.noise.iter().enumerate() {
            curve.trace(&curves.ticks, |at, it| frames.noise[at][band] = level(it));
        }
        let rows = frames.levels.chunks(slots).zip(&frames.noise);
        let power = |row: &[f32]| row.iter().map(|it| it * it).sum::<f32>();
        frames.totals =
            (rows.map(|(levels, noise)| (power(levels) + power(noise)).sqrt())).collect();
        for at in 1..count {
            let mean = f64::from(power(&frames.totals[at - 1..=at])) / 2.0;
            let seconds = frames.seconds[at] - frames.seconds[at - 1];
            frames.energies[at] = frames.energies[at - 1] + mean * seconds;
        }
        frames
    }

    /// The last frame that begins by this time and has a next, or else the first.
    pub fn at(&self, seconds: f64) -> usize {
        let span = ((seconds * self.spans_per_second) as u32 as usize).min(self.seconds.len());
        let [first, last] = [span, span + 1].map(|span| self.span_frames[span] as usize);
        first + self.seconds[first + 1..last + 1].partition_point(|&time| time <= seconds)
    }

    pub fn get(&self, frame: usize) -> Frame<'_> {
        let row = frame * self.slots..(frame + 1) * self.slots;
        Frame {
            ratios: &self.ratios[row.clone()],
            levels: &self.levels[row.clone()],
            noise: &self.noise[frame],
            pitch: self.pitches[frame],
            level: self.totals[frame],
            phases: &self.phases[row],
        }
    }

    fn fill_oscillator(&mut self, curves: &RecordingCurves, oscillator: usize, tracks: &[Track]) {
        let (slots, slot) = (self.slots, slot_of(oscillator));
        let cell = |frame: usize| frame * slots + slot;
        // While silent, an oscillator keeps to the pitch as it did at the nearest end of a track.
        let (mut next, mut resting) = (0, oscillator as f32 + 1.0);
        for track in tracks {
            let Some((first, last)) = track.levels.span() else {
                continue;
            };
            (track.levels).trace(&curves.ticks, |at, it| self.levels[cell(at)] = level(it));
            track.ratios.trace(&curves.ticks, |at, it| {
                let pitch = self.pitches[at];
                self.ratios[cell(at)] = ratio(if track.follows_pitch { it * pitch } else { it });
            });
            let mut turns = f64::from(track.phase) / 256.0;
            self.phases[cell(first)] = track.phase;
            for at in first + 1..=last {
                let mean = f64::from(self.ratios[cell(at - 1)] + self.ratios[cell(at)]) / 2.0;
                turns += mean * f64::from(curves.hertz) * (self.seconds[at] - self.seconds[at - 1]);
                self.phases[cell(at)] = (turns * 256.0 + 0.5) as u64 as u8;
            }
            resting = self.ratios[cell(first)] / self.pitches[first];
            for at in next..first {
                self.ratios[cell(at)] = ratio(resting * self.pitches[at]);
            }
            (next, resting) = (last + 1, self.ratios[cell(last)] / self.pitches[last]);
        }
        for at in next..self.seconds.len() {
            self.ratios[cell(at)] = ratio(resting * self.pitches[at]);
        }
    }
}

fn ratio(value: f32) -> f32 {
    value.clamp(LEAST_RATIO, MOST_RATIO)
}

fn level(value: f32) -> f32 {
    match Curve::level_of_value(value.max(0.0)) {
        ..LEAST_LEVEL => 0.0,
        level => level.min(MOST_LEVEL),
    }
}
