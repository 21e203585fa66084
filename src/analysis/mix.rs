//! Decides whether a take is stereo, and mixes channels to one.

/// A channel whose correlation with the others is below this is wired the wrong way round.
const INVERTED: f64 = -0.9;

/// Two channels are one if they differ by less than this part of their power (−50 dB).
const LEAST_DIFFERENCE: f64 = 1e-5;

/// A channel with less than this part of the other's power (−50 dB) had nothing plugged in.
const LEAST_BALANCE: f64 = 1e-5;

/// A sum that keeps less than this part of the channels' power has lost partials to cancellation.
/// Unrelated channels keep half.
const LEAST_KEPT_POWER: f64 = 0.4;

/// Whether there are two channels that both sound, and neither is the other or its inverse.
pub fn is_stereo(channels: &[Vec<f32>]) -> bool {
    let [left, right] = channels else {
        return false;
    };
    let [a, b, shared] =
        [(left, left), (right, right), (left, right)].map(|(a, b)| covariance(a, b));
    a + b - 2.0 * shared.abs() > LEAST_DIFFERENCE * (a + b) && a.min(b) > LEAST_BALANCE * a.max(b)
}

/// The mean of the channels, with any that would cancel the rest inverted first.
pub fn to_mono(channels: &[Vec<f32>]) -> Vec<f32> {
    let Some((first, others)) = channels.split_first() else {
        return Vec::new();
    };
    let share = 1.0 / channels.len() as f32;
    let mut mix: Vec<f32> = first.iter().map(|it| it * share).collect();
    for channel in others {
        let is_inverted = covariance(&mix, channel)
            < INVERTED * (covariance(&mix, &mix) * covariance(channel, channel)).sqrt();
        let gain = if is_inverted { -share } else { share };
        (mix.iter_mut().zip(channel)).for_each(|(sum, it)| *sum += gain * it);
    }
    mix
}

/// One channel to find the pitch in: the mean, or the louder channel where the mean cancels.
pub fn for_pitch(channels: &[Vec<f32>]) -> Vec<f32> {
    if let [only] = channels {
        return only.clone();
    }
    let (mix, power) = (to_mono(channels), |it: &[f32]| covariance(it, it));
    let mean_power = channels.iter().map(|it| power(it)).sum::<f64>() / channels.len() as f64;
    match channels.iter().max_by(|a, b| power(a).total_cmp(&power(b))) {
        Some(louder) if power(&mix) < LEAST_KEPT_POWER * mean_power => louder.clone(),
        _ => mix,
    }
}

/// Summed over the samples, not averaged.
fn covariance(a: &[f32], b: &[f32]) -> f64 {
    let (mut sum_a, mut sum_b, mut products) = (0.0, 0.0, 0.0);
    for (&a, &b) in a.iter().zip(b) {
        let (a, b) = (f64::from(a), f64::from(b));
        (sum_a, sum_b, products) = (sum_a + a, sum_b + b, products + a * b);
    }
    products - sum_a * sum_b / a.len().max(1) as f64
}
