//! A drawn waveform for an LFO: points joined by straight lines.

use arrayvec::ArrayVec;

/// Each point is a phase from 0 to 1 and a value from −1 to 1. Phases never fall, and two points
/// on one phase make a step.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve(ArrayVec<[f32; 2], { Curve::MAX_POINTS }>);

impl Default for Curve {
    /// A triangle.
    fn default() -> Self {
        Self(ArrayVec::from_iter([
            [0.0, 0.0],
            [0.25, 1.0],
            [0.75, -1.0],
            [1.0, 0.0],
        ]))
    }
}

impl Curve {
    pub const MAX_POINTS: usize = 64;

    /// Zero at every phase.
    pub fn flat() -> Self {
        Self(ArrayVec::from_iter([[0.0, 0.0], [1.0, 0.0]]))
    }

    /// `None` unless there are from 1 to [`Self::MAX_POINTS`] points, in range and in order.
    pub fn new(points: &[[f32; 2]]) -> Option<Self> {
        let is_in_range =
            |[phase, value]: &[f32; 2]| (0.0..=1.0).contains(phase) && value.abs() <= 1.0;
        let is_sound = !points.is_empty()
            && points.iter().all(is_in_range)
            && points.is_sorted_by_key(|[phase, _]| *phase);
        points.try_into().ok().filter(|_| is_sound).map(Self)
    }

    pub fn points(&self) -> &[[f32; 2]] {
        &self.0
    }

    /// Before the first point and after the last, the curve is level.
    pub fn value(&self, phase: f64) -> f64 {
        let next = self.0.partition_point(|point| f64::from(point[0]) <= phase);
        let [from, to] = [next.saturating_sub(1), next.min(self.0.len() - 1)]
            .map(|index| self.0[index].map(f64::from));
        if from[0] == to[0] {
            return from[1];
        }
        from[1] + (to[1] - from[1]) * (phase - from[0]) / (to[0] - from[0])
    }
}
