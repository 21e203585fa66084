//! Raises, lowers or erases a recording's partials and noise over a stretch of time and pitch.
//!
//! Only the curves of levels change. Pitches, phases and images stay as they were stored.

#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::{Curve, Instrument, Recording, RecordingCurves, noise, stored};
use crate::file::Fault;

/// The effect fades over this ratio beyond an area (a third of a semitone), so that a vibrato at
/// the edge is not chopped.
const EDGE_RATIO: f32 = 1.02;

/// A painted curve gets steps of about 2⁻¹⁴, so that a lowered level keeps its detail.
const FINENESS: u8 = 28;

/// The value of the highest level that is played. Repeated strokes stop there.
const MOST_VALUE: f32 = 2.0;

/// Each pair rises. The frequencies are those of the recording, untransposed.
#[derive(Clone, Copy)]
pub struct Area {
    pub seconds: [f32; 2],
    pub hertz: [f32; 2],
}

#[derive(Clone)]
pub struct Stroke {
    /// Where they overlap, the gain still applies once.
    pub areas: Vec<Area>,
    pub gain: f32,
    pub paints_partials: bool,
    pub paints_noise: bool,
}

impl Instrument {
    /// Paints a zone's recording, in every zone that plays it. `None` if nothing sounds there.
    pub fn painted(&self, zone: usize, stroke: &Stroke) -> Result<Option<Self>, Fault> {
        let Some(old) = self.zones().get(zone).map(|it| &it.recording) else {
            return Ok(None);
        };
        let Some(new) = stroke.apply(old)?.map(Arc::new) else {
            return Ok(None);
        };
        let mut zones = self.zones().to_vec();
        for zone in zones.iter_mut().filter(|it| it.recording == *old) {
            zone.recording = new.clone();
        }
        self.with_zones(zones).map(Some)
    }
}

impl Stroke {
    fn apply(&self, recording: &Recording) -> Result<Option<Recording>, Fault> {
        let (mut curves, covered) = (stored::read(recording.bytes())?, self.covered(recording));
        let has_partials = self.paints_partials && self.paint_partials(&mut curves, &covered);
        let has_noise = self.paints_noise && self.paint_noise(&mut curves, &covered);
        (has_partials || has_noise)
            .then(|| Recording::new(&curves))
            .transpose()
    }

    /// For each frame, the ranges of frequency that are painted, which do not overlap. The frames
    /// on either side of an area count, so the level fades outside it.
    fn covered(&self, recording: &Recording) -> Vec<Vec<[f32; 2]>> {
        let mut covered = vec![Vec::<[f32; 2]>::new(); recording.times().len()];
        let mut areas = self.areas.clone();
        areas.sort_by(|a, b| a.hertz[0].total_cmp(&b.hertz[0]));
        for Area { seconds, hertz } in areas {
            let [start, end] = seconds.map(|it| recording.place(it.into()));
            let last = end.frame + usize::from(end.fraction > 0.0);
            for ranges in covered.iter_mut().take(last + 1).skip(start.frame) {
                match ranges.last_mut() {
                    Some([_, high]) if *high >= hertz[0] => *high = high.max(hertz[1]),
                    _ => ranges.push(hertz),
                }
            }
        }
        covered
    }

    fn paint_partials(&self, curves: &mut RecordingCurves, covered: &[Vec<[f32; 2]>]) -> bool {
        let (ticks, mut has_changed) = (&curves.ticks, false);
        let mut pitches = vec![1.0; ticks.len()];
        curves.pitch.trace(ticks, |frame, it| pitches[frame] = it);
        for track in curves.oscillators.iter_mut().flatten() {
            let mut gains = Vec::new();
            track.ratios.trace(ticks, |frame, ratio| {
                let pitch = if track.follows_pitch {
                    pitches[frame]
                } else {
                    1.0
                };
                let hertz = curves.hertz * ratio * pitch;
                let share = |&[low, high]: &[f32; 2]| {
                    let outside = (low / hertz).max(hertz / high);
                    ((EDGE_RATIO - outside) / (EDGE_RATIO - 1.0)).min(1.0)
                };
                let share = covered[frame].iter().map(share).fold(0.0, f32::max);
                gains.push(1.0 + share * (self.gain - 1.0));
            });
            has_changed |= scale(&mut track.levels, ticks, &gains);
        }
        has_changed
    }

    /// A band's power changes by the share of its width that is painted.
    fn paint_noise(&self, curves: &mut RecordingCurves, covered: &[Vec<[f32; 2]>]) -> bool {
        let mut has_changed = false;
        for (band, levels) in curves.noise.iter_mut().enumerate() {
            let Some((first, last)) = levels.span() else {
                continue;
            };
            let [bottom, top] = [band, band + 1].map(|it| noise::hertz_at(it as f32));
            let gain = |ranges: &Vec<[f32; 2]>| {
                let overlap = |&[low, high]: &[f32; 2]| (high.min(top) - low.max(bottom)).max(0.0);
                let share = ranges.iter().map(overlap).sum::<f32>() / (top - bottom);
                (1.0 + share.min(1.0) * (self.gain * self.gain - 1.0)).sqrt()
            };
            let gains = Vec::from_iter(covered[first..=last].iter().map(gain));
            has_changed |= scale(levels, &curves.ticks, &gains);
        }
        has_changed
    }
}

/// Multiplies a curve of levels by a gain for each frame of its span, and tells whether it changed.
/// Where the gain is steady a line stays a line, so points are added only where it moves.
fn scale(levels: &mut Curve, ticks: &[u32], gains: &[f32]) -> bool {
    let mut values = Vec::new();
    levels.trace(ticks, |frame, value| values.push((frame as u32, value)));
    if (values.iter().zip(gains)).all(|(&(_, value), &gain)| gain == 1.0 || value == 0.0) {
        return false;
    }
    let mut scaled = Curve {
        // Halving the step a whole number of times leaves the unpainted points exact.
        fineness: levels.fineness.max(FINENESS + levels.fineness % 2),
        points: Vec::new(),
    };
    let (step, mut old_points) = (scaled.step(), levels.points.iter().peekable());
    for (at, &(frame, value)) in values.iter().enumerate() {
        let near = &gains[at.saturating_sub(1)..gains.len().min(at + 2)];
        let was_point = old_points.next_if(|it| it.0 == frame).is_some();
        if was_point || near.iter().any(|&it| it != gains[at]) {
            let value = (value * Curve::value_of_level(gains[at])).min(MOST_VALUE);
            scaled.points.push((frame, (value / step).round() as i32));
        }
    }
    *levels = scaled;
    true
}
