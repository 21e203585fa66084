//! Where the harmonics of a steady note lie. Those of a stiff string are at k·f·√(1 + B·k²).

use crate::analysis::spectrum::Peak;

/// A harmonic is sought this far, in fundamentals, from where the lower ones put it.
const REACH: f32 = 0.15;

/// A series that deviates from whole multiples by less than this, in fundamentals, is not stretched.
const LEAST_DEVIATION: f32 = 0.03;

/// The frequencies of the harmonics below `top_hertz`, or `None` if they are whole multiples.
pub fn stretched_series(lines: &[Peak], hertz: f32, top_hertz: f32) -> Option<Vec<f32>> {
    // (fₖ/k)² is a straight line in k².
    let mut line = Regression::default();
    line.add(1.0, f64::from(hertz).powi(2), 0.1);
    let (mut series, mut last_found) = (Vec::new(), 1.0);
    for number in (1..).map(f64::from) {
        let expected = (number * line.at(number * number).sqrt()) as f32;
        if expected >= top_hertz {
            break;
        }
        let first = lines.partition_point(|it| it.hertz < expected - REACH * hertz);
        let near = (lines[first..].iter()).take_while(|it| it.hertz < expected + REACH * hertz);
        let found = near.max_by(|a, b| a.power.total_cmp(&b.power));
        if let Some(found) = found {
            let weight = number * f64::from(found.prominence_db / 20.0).powi(2);
            line.add(
                number * number,
                (f64::from(found.hertz) / number).powi(2),
                weight,
            );
            last_found = number;
        }
        series.push(found.map_or(expected, |it| it.hertz));
    }
    let deviation = last_found * ((line.at(last_found * last_found) / line.at(1.0)).sqrt() - 1.0);
    (deviation as f32 > LEAST_DEVIATION).then_some(series)
}

/// A weighted least-squares line, whose slope is kept from being negative.
#[derive(Default)]
pub struct Regression {
    weight: f64,
    x: f64,
    y: f64,
    xx: f64,
    xy: f64,
}

impl Regression {
    pub fn add(&mut self, x: f64, y: f64, weight: f64) {
        self.weight += weight;
        (self.x, self.y) = (self.x + weight * x, self.y + weight * y);
        (self.xx, self.xy) = (self.xx + weight * x * x, self.xy + weight * x * y);
    }

    pub fn at(&self, x: f64) -> f64 {
        let (mean_x, mean_y) = (self.x / self.weight, self.y / self.weight);
        let variance = self.xx / self.weight - mean_x * mean_x;
        let slope = (self.xy / self.weight - mean_x * mean_y) / (variance + 1e-3);
        (mean_y + slope.max(0.0) * (x - mean_x)).max(mean_y / 4.0)
    }
}
