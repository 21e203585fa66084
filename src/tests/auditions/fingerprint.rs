//! A sound's spectrum over time, without its phases and its overall level.

use testkit::{Audio, gain};

/// Distances between fingerprints. A test in `character` shows what they amount to.
pub const CLEAR_CHANGE: f64 = 0.1;
pub const ANOTHER_SOUND: f64 = 0.2;

const FRAME_SECONDS: f64 = 0.08;
const LOWEST_HZ: f64 = 30.0;
const BANDS_PER_OCTAVE: f64 = 12.0;
const BANDS: usize = 110;

/// Loudness grows about as this power of a sound's power.
const LOUDNESS_EXPONENT: f64 = 0.3;

/// The loudness of each semitone in each frame and channel, as a vector of length 1.
pub struct Fingerprint(Vec<f64>);

impl Fingerprint {
    pub fn of(audio: &Audio) -> Self {
        Self::of_parts(std::slice::from_ref(audio))
    }

    /// The fingerprint of consecutive sounds.
    pub fn of_parts(parts: &[Audio]) -> Self {
        let mut cells = Vec::new();
        for frame in parts.iter().flat_map(frames) {
            for channel in [frame.left, frame.right] {
                let mut powers = [0.0; BANDS];
                for point in channel.spectrum().points() {
                    let band = (point.hz / LOWEST_HZ).log2() * BANDS_PER_OCTAVE;
                    if (0.0..BANDS as f64).contains(&band) {
                        powers[band as usize] += gain(2.0 * point.db);
                    }
                }
                cells.extend(powers.map(|power| power.powf(LOUDNESS_EXPONENT)));
            }
        }
        let scale = length(cells.iter().copied());
        Self(cells.iter().map(|cell| cell / scale).collect())
    }

    /// 0 for the same sound at any level, and √2 for two with nothing in common.
    pub fn distance(&self, other: &Self) -> f64 {
        length(self.0.iter().zip(&other.0).map(|(a, b)| a - b))
    }
}

fn frames(audio: &Audio) -> impl Iterator<Item = Audio> {
    (0..(audio.left.seconds() / FRAME_SECONDS) as usize).map(move |frame| {
        let start = frame as f64 * FRAME_SECONDS;
        audio.between(start, start + FRAME_SECONDS)
    })
}

fn length(vector: impl Iterator<Item = f64>) -> f64 {
    vector.map(|x| x * x).sum::<f64>().sqrt()
}
