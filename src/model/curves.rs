//! A recording as curves: the form in which it is made and stored.

use super::bytes::ensure;
use super::{Curve, ImageCurve, MAX_SECONDS, NOISE_BANDS};
use crate::dsp::MAX_PARTIALS;
use crate::file::Fault;

pub const MAX_FRAMES: usize = 1 << 16;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct RecordingCurves {
    /// The frequency of ratio 1: the pitch, if the sound has one.
    pub hertz: f32,
    pub is_pitched: bool,
    /// If so, every track and every band of noise has an image. If not, none has.
    pub is_stereo: bool,
    pub attack_seconds: f32,
    pub ending_seconds: f32,
    pub ticks_per_second: u32,
    /// The time of each frame: at least two, rising from 0.
    pub ticks: Vec<u32>,
    /// The pitch over time as a ratio, from the first frame to the last. With no points, it is 1.
    pub pitch: Curve,
    /// How many oscillators have a partial's number: see [`Frame`](super::Frame).
    pub numbered: usize,
    /// The tracks of each oscillator, in order of time. They share no frame.
    pub oscillators: Vec<Vec<Track>>,
    /// The levels of the lowest bands of noise. A band is silent outside its curve.
    pub noise: Vec<Curve>,
    pub noise_images: Vec<NoiseImage>,
}

/// Where a band of noise lies between the channels. Both curves span the same frames as its level.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct NoiseImage {
    /// The left channel's power over the mean of both: from 0 to 2, and 1 in the centre.
    pub left_power: Curve,
    /// The level of (left − right)/2 over the band's: 0 for mono, and √½ for unrelated channels.
    pub side_level: Curve,
}

/// One partial, from its birth to its death. All curves span the same frames, and the level is 0
/// at each end, unless that is an end of the recording.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Track {
    /// See [`Curve::value_of_level`].
    pub levels: Curve,
    pub ratios: Curve,
    /// Whether `ratios` is to be multiplied by the recording's `pitch`.
    pub follows_pitch: bool,
    /// The phase at the first frame, in 256ths of a turn.
    pub phase: u8,
    pub image: ImageCurve,
}

impl RecordingCurves {
    /// Refuses whatever could not be played. Values that are merely too large are clipped later.
    pub(super) fn check(&self) -> Result<(), Fault> {
        let frames = self.ticks.len();
        let is_timed = (2..=MAX_FRAMES).contains(&frames)
            && (1..=1_000_000).contains(&self.ticks_per_second)
            && self.ticks[0] == 0
            && self.ticks.is_sorted_by(|a, b| a < b);
        ensure(is_timed, "its frames are out of order")?;
        let seconds = self.ticks[frames - 1] as f32 / self.ticks_per_second as f32;
        ensure(seconds <= MAX_SECONDS + 1.0, "it is too long")?;
        let is_in_range = (1.0..=24_000.0).contains(&self.hertz)
            && (0.0..=seconds).contains(&self.attack_seconds)
            && (0.0..=seconds).contains(&self.ending_seconds)
            && self.numbered <= self.oscillators.len()
            && self.oscillators.len() <= MAX_PARTIALS
            && self.noise.len() <= NOISE_BANDS;
        ensure(is_in_range, "a number is out of range")?;

        let fits = |curve: &Curve| {
            curve.points.is_sorted_by(|a, b| a.0 < b.0)
                && curve.span().is_none_or(|(_, last)| last < frames)
        };
        let tracks_fit = |tracks: &Vec<Track>| {
            let mut free = 0;
            tracks.iter().all(|track| {
                let Some((first, last)) = track.levels.span() else {
                    return false;
                };
                std::mem::replace(&mut free, last + 1) <= first
                    && track.ratios.span() == Some((first, last))
                    && fits(&track.levels)
                    && fits(&track.ratios)
                    && track.image.span() == self.is_stereo.then_some((first, last))
                    && track.image.0.is_sorted_by(|a, b| a.frame < b.frame)
            })
        };
        let image_fits = |(image, levels): (&NoiseImage, &Curve)| {
            let curves = [&image.left_power, &image.side_level];
            (curves.iter()).all(|it| fits(it) && it.span() == levels.span())
        };
        let all_fit = fits(&self.pitch)
            && self.noise_images.len() == if self.is_stereo { self.noise.len() } else { 0 }
            && self.noise_images.iter().zip(&self.noise).all(image_fits)
            && self.noise.iter().all(fits)
            && self.oscillators.iter().all(tracks_fit);
        ensure(all_fit, "a curve does not fit its frames")
    }
}
