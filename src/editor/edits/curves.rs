//! Drawing an LFO's curve or the filter curve. A curve that is stored is also switched on.

use super::routing::is_modulated;
use crate::dsp::{Curve, LfoShape};
use crate::patch::{Content, FilterCurve, LFOS, LfoDrawn, Param, Patch, Route};

/// A phase from 0 to 1, and a value from −1 to 1.
pub type Point = [f32; 2];

#[derive(Clone, Copy)]
pub enum CurveOf {
    Lfo(usize),
    Filter,
}

impl CurveOf {
    /// Whether the points are the curve's own, and not those of an LFO's shape.
    pub fn is_drawn(self, patch: &Patch) -> bool {
        match self {
            Self::Lfo(index) => patch.choice::<LfoDrawn>(LFOS[index].drawn) != LfoDrawn::Off,
            Self::Filter => true,
        }
    }

    /// What drawing starts from.
    pub fn points(self, patch: &Patch, content: &Content) -> Vec<Point> {
        match self {
            Self::Lfo(index) if self.is_drawn(patch) => content.curves[index].points().to_vec(),
            Self::Lfo(index) => points_of(patch.choice(LFOS[index].shape)),
            Self::Filter => content.filter_curve.0.points().to_vec(),
        }
    }

    pub fn store(
        self,
        points: &[Point],
        patch: &mut Patch,
        content: &mut Content,
    ) -> Result<(), String> {
        let curve = Curve::new(points)
            .ok_or_else(|| format!("A curve has from 1 to {} points.", Curve::MAX_POINTS))?;
        match self {
            Self::Lfo(index) => {
                content.curves[index] = curve;
                if !self.is_drawn(patch) {
                    patch.set_choice(LFOS[index].drawn, LfoDrawn::Looped);
                }
            }
            Self::Filter => {
                content.filter_curve = FilterCurve(curve);
                let depth = Param::CurveDepth;
                if patch.value(depth) == 0.0 && !is_modulated(&Route::all(patch, content), depth) {
                    patch.set_value(depth, 1.0);
                }
            }
        }
        Ok(())
    }
}

fn points_of(shape: LfoShape) -> Vec<Point> {
    match shape {
        LfoShape::Triangle => Curve::default().points().to_vec(),
        LfoShape::RampUp => vec![[0.0, -1.0], [1.0, 1.0]],
        LfoShape::RampDown => vec![[0.0, 1.0], [1.0, -1.0]],
        LfoShape::Square => vec![[0.0, 1.0], [0.5, 1.0], [0.5, -1.0], [1.0, -1.0]],
        LfoShape::Steps | LfoShape::Wander => vec![[0.0, 0.0], [1.0, 0.0]],
        LfoShape::Sine => (0..=16u8)
            .map(|step| f32::from(step) / 16.0)
            .map(|phase| [phase, thousandths(shape.value(phase.into(), 0) as f32)])
            .collect(),
    }
}

pub fn thousandths(number: f32) -> f32 {
    (number * 1e3).round() / 1e3 + 0.0
}

/// The frequency at a phase of the filter curve.
pub fn hertz_at(phase: f32) -> f32 {
    let [lowest, highest] = FilterCurve::HERTZ;
    lowest * (highest / lowest).powf(phase)
}

pub fn phase_at(hertz: f32) -> f32 {
    let [lowest, highest] = FilterCurve::HERTZ;
    (hertz / lowest).log2() / (highest / lowest).log2()
}

/// Replaces the points under a line by its own, at each of the `divisions` that it crosses.
pub fn draw_line(points: &mut Vec<Point>, from: Point, to: Point, divisions: u8) {
    let divisions = f32::from(divisions);
    let nearest = |point: &Point| (point[0] * divisions).round() as i32;
    let (first, last) = (nearest(&from), nearest(&to));
    points.retain(|point| !(first.min(last)..=first.max(last)).contains(&nearest(point)));
    let line = along((first, from[1]), (last, to[1]));
    points.extend(line.map(|(division, value)| [division as f32 / divisions, value]));
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
}

/// Makes the curve `count` level steps, and sets those under the line to `snap` of its height.
pub fn draw_steps(
    points: &mut Vec<Point>,
    [from, to]: [Point; 2],
    count: u8,
    snap: impl Fn(f32) -> f32,
) {
    let (curve, steps) = (Curve::new(points).unwrap_or_default(), f32::from(count));
    let middle = |step: u8| f64::from((f32::from(step) + 0.5) / steps);
    let mut values = Vec::from_iter((0..count).map(|it| snap(curve.value(middle(it)) as f32)));
    let under = |point: Point| {
        (
            ((point[0] * steps) as i32).min(i32::from(count) - 1),
            point[1],
        )
    };
    for (step, value) in along(under(from), under(to)) {
        values[step as usize] = snap(value);
    }
    let ends = |(step, value): (u8, f32)| [step, step + 1].map(|it| [f32::from(it) / steps, value]);
    *points = (0..).zip(values).flat_map(ends).collect();
    points.dedup();
}

/// Each column from one end of a line to the other, with the line's height there.
pub fn along(from: (i32, f32), to: (i32, f32)) -> impl Iterator<Item = (i32, f32)> {
    (from.0.min(to.0)..=from.0.max(to.0)).map(move |column| {
        let back = (column - to.0).abs() as f32 / (from.0 - to.0).abs().max(1) as f32;
        (column, thousandths(to.1 + back * (from.1 - to.1)))
    })
}
