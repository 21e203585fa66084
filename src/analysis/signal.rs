//! A take made ready: at one rate, with no offset, from its onset on, and with a peak of 1.

use super::onset;
use super::resample::resample;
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
    pub samples: Vec<f32>,
    /// The time in the take of sample 0.
    pub start_seconds: f64,
    /// The take's own peak.
    pub peak: f32,
}

impl Signal {
    pub fn new(take: &[f32], rate: u32) -> Result<Self, Fault> {
        check_numbers(take)?;
        // Padding may lie at another offset than the sound, so it must not count towards the mean.
        let (padding, take) = without_padding(take);
        let mean = offset(take);
        let centred = || take.iter().map(|&it| f64::from(it) - mean);
        let peak = centred().fold(0.0, |peak, it| it.abs().max(peak));
        if peak < f64::from(SILENCE) {
            return Err(Fault::new("the recording is silent"));
        }
        let take: Vec<f32> = centred().map(|it| (it / peak) as f32).collect();
        let take = resample(take, f64::from(rate) / f64::from(RATE_HERTZ));

        let start = onset::find(&take);
        let end = take.iter().rposition(|it| it.abs() > FAINTEST_END);
        let mut samples = vec![0.0; LEAD_SAMPLES];
        samples.extend(&take[start..=end.unwrap_or(start).max(start)]);
        Ok(Self {
            samples,
            start_seconds: padding as f64 / f64::from(rate)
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

/// A mean that takes little note of the ends, where half a cycle of a loud note would tip it.
fn offset(take: &[f32]) -> f64 {
    let (mut sum, mut all) = (0.0, f64::MIN_POSITIVE);
    for (n, &sample) in take.iter().enumerate() {
        let weight = ((n + 1) as f64 * (take.len() - n) as f64).powi(2);
        (sum, all) = (sum + weight * f64::from(sample), all + weight);
    }
    sum / all
}

/// Strips the runs of one value from both ends, and tells how long the first was.
fn without_padding(take: &[f32]) -> (usize, &[f32]) {
    let run = |length: usize| if length > 1 { length } else { 0 };
    let before = run(take
        .iter()
        .take_while(|&it| Some(it) == take.first())
        .count());
    let rest = &take[before..];
    let after = run((rest.iter().rev())
        .take_while(|&it| Some(it) == rest.last())
        .count());
    (before, &rest[..rest.len() - after])
}
