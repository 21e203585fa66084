//! The points of an LFO's curve and of the filter curve, one on a line.

use super::{Line, numbers_in, read_each};
use crate::dsp::Curve;
use crate::editor::edits::curves::{CurveOf, Point, hertz_at, phase_at};
use crate::patch::{Content, FilterCurve, Patch};

pub const LFO_HELP: &str = "A point on each line: its phase from 0 to 1, and its value from -1 to \
    1, as in “0.25 1”. Two points on one phase make a step.";
pub const FILTER_HELP: &str = "A point on each line: its frequency from 20 to 20480 Hz, and its \
    gain from -48 to 48 dB, as in “1200 Hz -6 dB”.";

pub fn write_lfo(index: usize, patch: &Patch, content: &Content) -> Vec<String> {
    let points = CurveOf::Lfo(index).points(patch, content).into_iter();
    (points.map(|[phase, value]| format!("{phase} {value}"))).collect()
}

pub fn write_filter(content: &Content) -> Vec<String> {
    let hundredths = |number: f32| (number * 100.0).round() / 100.0 + 0.0;
    let line = |&[phase, value]: &Point| {
        let [hertz, decibels] = [hertz_at(phase), value * FilterCurve::DECIBELS].map(hundredths);
        format!("{hertz} Hz {decibels} dB")
    };
    content.filter_curve.0.points().iter().map(line).collect()
}

pub fn read_lfo(
    lines: &[Line],
    index: usize,
    patch: &mut Patch,
    content: &mut Content,
) -> Result<(), String> {
    let wanted = "a phase from 0 to 1 and a value from -1 to 1";
    let points = read_each(lines, wanted, |text| in_range(pair_in(text, &[])?))?;
    CurveOf::Lfo(index).store(&sorted(points), patch, content)
}

pub fn read_filter(lines: &[Line], patch: &mut Patch, content: &mut Content) -> Result<(), String> {
    let wanted = "a frequency from 20 to 20480 Hz and a gain from -48 to 48 dB";
    let points = read_each(lines, wanted, |text| {
        let [hertz, decibels] = pair_in(text, &["hz", "db"])?;
        in_range([phase_at(hertz), decibels / FilterCurve::DECIBELS])
    })?;
    CurveOf::Filter.store(&sorted(points), patch, content)
}

fn pair_in(text: &str, units: &[&str]) -> Option<[f32; 2]> {
    let pair: [f64; 2] = numbers_in(text, units)?.try_into().ok()?;
    Some(pair.map(|it| it as f32))
}

fn in_range(point: Point) -> Option<Point> {
    // Neither a denormal nor −0 reaches the engine.
    Curve::new(&[point]).map(|_| point.map(|it| if it.is_normal() { it } else { 0.0 }))
}

/// Points on one phase keep their order.
fn sorted(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    points
}
