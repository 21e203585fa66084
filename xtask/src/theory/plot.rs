//! A line plot, as SVG.

use std::fs;

use anyhow::{Context, Result};

use crate::svg::{self, ACCENT, text};

const WIDTH: f64 = 780.0;
const HEIGHT: f64 = 400.0;
/// The frame round the curves. The legend stands to its right.
const LEFT: f64 = 90.0;
const RIGHT: f64 = 610.0;
const TOP: f64 = 48.0;
const BOTTOM: f64 = 344.0;

const COLOURS: [&str; 5] = [ACCENT, "#e69f00", "#c2362b", "#2f6fd0", "#8a4fb0"];

/// An axis that runs from its first tick to its last.
pub struct Axis {
    pub label: &'static str,
    pub ticks: &'static [f64],
    pub is_logarithmic: bool,
}

impl Axis {
    pub fn linear(label: &'static str, ticks: &'static [f64]) -> Self {
        Self {
            label,
            ticks,
            is_logarithmic: false,
        }
    }

    pub fn logarithmic(label: &'static str, ticks: &'static [f64]) -> Self {
        Self {
            is_logarithmic: true,
            ..Self::linear(label, ticks)
        }
    }

    /// Maps a value to a coordinate between `from` and `to`, clamped to the axis.
    fn place(&self, value: f64, from: f64, to: f64) -> f64 {
        let [value, first, last] = [value, self.ticks[0], self.ticks[self.ticks.len() - 1]]
            .map(|it| if self.is_logarithmic { it.ln() } else { it });
        from + (to - from) * ((value - first) / (last - first)).clamp(0.0, 1.0)
    }
}

pub struct Curve {
    /// Empty to stay out of the legend.
    pub label: String,
    /// An index into the palette.
    pub colour: usize,
    /// A curve from theory is dashed, and a measured one solid.
    pub is_theory: bool,
    pub points: Vec<(f64, f64)>,
}

impl Curve {
    pub fn measured(label: &str, colour: usize, points: impl Iterator<Item = (f64, f64)>) -> Self {
        Self {
            label: label.into(),
            colour,
            is_theory: false,
            points: points.collect(),
        }
    }

    pub fn theory(label: &str, colour: usize, points: impl Iterator<Item = (f64, f64)>) -> Self {
        Self {
            is_theory: true,
            ..Self::measured(label, colour, points)
        }
    }

    fn line(&self, points: impl IntoIterator<Item = (f64, f64)>) -> String {
        let dashes = if self.is_theory { "6 4" } else { "none" };
        let style = format!(r#"stroke-width="1.8" stroke-dasharray="{dashes}""#);
        line(points, COLOURS[self.colour], &style)
    }
}

fn line(points: impl IntoIterator<Item = (f64, f64)>, colour: &str, style: &str) -> String {
    let points = Vec::from_iter(points.into_iter().map(|(x, y)| format!("{x:.1},{y:.1}")));
    let points = points.join(" ");
    format!("<polyline fill=\"none\" stroke=\"{colour}\" {style} points=\"{points}\"/>\n")
}

/// Writes `docs/images/theory-NAME.svg`.
pub fn draw(name: &str, title: &str, [x, y]: [Axis; 2], curves: &[Curve]) -> Result<()> {
    let across = |value| x.place(value, LEFT, RIGHT);
    let up = |value| y.place(value, BOTTOM, TOP);
    let number = |tick: f64| tick.to_string().replace('-', "−");
    let (grid, centred) = ("#d8dde3", r#"text-anchor="middle""#);

    let mut body = text(20.0, 28.0, r#"font-size="17" font-weight="bold""#, title);
    for &tick in x.ticks {
        body += &line([(across(tick), TOP), (across(tick), BOTTOM)], grid, "");
        body += &text(across(tick), BOTTOM + 20.0, centred, &number(tick));
    }
    for &tick in y.ticks {
        body += &line([(LEFT, up(tick)), (RIGHT, up(tick))], grid, "");
        body += &text(
            LEFT - 8.0,
            up(tick) + 5.0,
            r#"text-anchor="end""#,
            &number(tick),
        );
    }
    body += &text((LEFT + RIGHT) / 2.0, BOTTOM + 44.0, centred, x.label);
    let upright = format!(r#"{centred} transform="rotate(-90)""#);
    body += &text(-(TOP + BOTTOM) / 2.0, 20.0, &upright, y.label);

    // The first curve lies on top.
    for curve in curves.iter().rev() {
        body += &curve.line(curve.points.iter().map(|&(x, y)| (across(x), up(y))));
    }
    for (row, curve) in curves.iter().filter(|it| !it.label.is_empty()).enumerate() {
        let height = TOP + 10.0 + 24.0 * row as f64;
        body += &curve.line([(RIGHT + 14.0, height), (RIGHT + 40.0, height)]);
        body += &text(RIGHT + 46.0, height + 5.0, "", &curve.label);
    }
    let path = format!("docs/images/theory-{name}.svg");
    fs::write(&path, svg::document(WIDTH, HEIGHT, &body))
        .with_context(|| format!("cannot write {path}"))
}
