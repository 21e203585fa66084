//! A take prepared for analysis: at one rate, with no offset, from its onset on, and with a peak of 1.

use std::ops::Range;

use super::resample::resample;
use super::{mix, onset};
use crate::file::Fault;

/// Every take is analysed at this rate.
pub const RATE_HERTZ: f32 = 44_100.0;

/// Silence before the first sample of sound, in which the partials rise.
pub const LEAD_SAMPLES: usize = 32;

/// What follows the last sample above −86 dB is dropped.
const FAINTEST_END: f32 = 5e-5;

/// A peak below this (−140 dB) is under the last bit of any recording.
const SILENCE: f32 = 1e-7;

pub struct Signal {
    /// One channel. For a stereo take, a mix in which to find the pitch.
    pub samples: Vec<f32>,
    /// Left and right, each as long as `samples`.
    pub stereo: Option<[Vec<f32>; 2]>,
    /// The time in the take of sample 0.
    pub start_seconds: f64,
    /// The take's own peak.
    pub peak: f32,
}

impl Signal {
    pub fn new(channels: &[Vec<f32>], rate: u32) -> Result<Self, Fault> {
        channels.iter().try_for_each(|it| check_numbers(it))?;
        match mix::is_stereo(channels) {
            true => Self::of_channels(channels, rate),
            false => Self::of_channels(&[mix::to_mono(channels)], rate),
        }
    }

    /// Takes one channel or two, and cuts and scales them alike.
    fn of_channels(channels: &[Vec<f32>], rate: u32) -> Result<Self, Fault> {
        // Padding may lie at another offset than the sound, so it must not count towards the mean.
        let unpadded = without_padding(channels);
        let centred = |channel: &[f32]| {
            let take = &channel[unpadded.clone()];
            let mean = offset(take);
            Vec::from_iter(take.iter().map(|&it| f64::from(it) - mean))
        };
        let channels = Vec::from_iter(channels.iter().map(|it| centred(it)));
        let peak = (channels.iter().flatten()).fold(0.0, |peak, it| it.abs().max(peak));
        if peak < f64::from(SILENCE) {
            return Err(Fault::new("the recording is silent"));
        }
        let scaled = |channel: Vec<f64>| {
            let channel = channel.iter().map(|it| (it / peak) as f32).collect();
            resample(channel, f64::from(rate) / f64::from(RATE_HERTZ))
        };
        let channels = Vec::from_iter(channels.into_iter().map(scaled));

        let both = channels[0].iter().zip(&channels[channels.len() - 1]);
        let louder = Vec::from_iter(both.map(|(&a, &b)| if b.abs() > a.abs() { b } else { a }));
        let start = onset::find(&louder);
        let end = louder.iter().rposition(|it| it.abs() > FAINTEST_END);
        let sounding = start..=end.unwrap_or(start).max(start);
        let cut = |it: &Vec<f32>| [&[0.0; LEAD_SAMPLES][..], &it[sounding.clone()]].concat();
        let channels = Vec::from_iter(channels.iter().map(cut));
        Ok(Self {
            samples: mix::for_pitch(&channels),
            stereo: channels.try_into().ok(),
            start_seconds: unpadded.start as f64 / f64::from(rate)
                + (start as f64 - LEAD_SAMPLES as f64) / f64::from(RATE_HERTZ),
            peak: peak.min(f32::MAX.into()) as f32,
        })
    }
}

pub fn check_numbers(samples: &[f32]) -> Result<(), Fault> {
    if samples.iter().all(|it| it.is_finite()) {
        return Ok(());
    }
    Err(Fault::new("some samples are not numbers (NaN or infinity)"))
}

/// The DC offset: a mean under a window, since half a cycle of a loud note at an end would bias it.
fn offset(take: &[f32]) -> f64 {
    let (mut sum, mut all) = (0.0, f64::MIN_POSITIVE);
    for (n, &sample) in take.iter().enumerate() {
        let weight = ((n + 1) as f64 * (take.len() - n) as f64).powi(2);
        (sum, all) = (sum + weight * f64::from(sample), all + weight);
    }
    sum / all
}

/// The samples that lie between the runs of one value with which all channels begin and end.
fn without_padding(channels: &[Vec<f32>]) -> Range<usize> {
    let length = channels.iter().map(Vec::len).min().unwrap_or(0);
    let are_equal = |a: usize, b: usize| channels.iter().all(|it| it[a] == it[b]);
    let run = |length: usize| if length > 1 { length } else { 0 };
    let start = run((0..length).take_while(|&at| are_equal(at, 0)).count());
    let ending = (start..length).rev();
    start..length - run(ending.take_while(|&at| are_equal(at, length - 1)).count())
}
