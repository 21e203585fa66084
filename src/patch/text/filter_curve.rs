//! The drawn filter curve as text: `80 Hz +6 dB; 2500 Hz -12 dB`.

use crate::dsp::Curve;
use crate::file::quoted;
use crate::patch::FilterCurve;

/// Each number has the fewest decimals that read back as the same point.
pub fn write(curve: &FilterCurve) -> String {
    let point = |&[phase, value]: &[f32; 2]| {
        let octaves = f64::from(phase) * f64::from(FilterCurve::OCTAVES);
        let hertz = f64::from(FilterCurve::HERTZ[0]) * octaves.exp2();
        let db = f64::from(value) * f64::from(FilterCurve::DECIBELS);
        let sign = if db > 0.0 { "+" } else { "" };
        let hertz = shortest(hertz, |hertz| phase_of(hertz) == phase);
        format!(
            "{hertz} Hz {sign}{} dB",
            shortest(db, |db| value_of(db) == value)
        )
    };
    Vec::from_iter(curve.0.points().iter().map(point)).join("; ")
}

/// Semicolons separate the points, so a comma can only be a decimal one. The units may be left out.
pub fn read(text: &str) -> Result<FilterCurve, String> {
    let point = |text: &str| {
        let point = read_point(text).filter(|&it| Curve::new(&[it]).is_some());
        point.ok_or_else(|| {
            let ([lowest, highest], most) = (FilterCurve::HERTZ, FilterCurve::DECIBELS);
            format!(
                "{} is not a frequency from {lowest} to {highest} Hz and a gain from -{most} to +{most} dB: write a curve as in \"80 Hz +6 dB; 2.5 kHz -12 dB\"",
                quoted(text.trim())
            )
        })
    };
    let points = text.split(';').filter(|point| !point.trim().is_empty());
    let points: Result<Vec<_>, _> = points.take(Curve::MAX_POINTS + 1).map(point).collect();
    Curve::new(&points?).map(FilterCurve).ok_or_else(|| {
        let most = Curve::MAX_POINTS;
        format!("a filter curve has 1 to {most} points, whose frequencies never fall")
    })
}

fn read_point(text: &str) -> Option<[f32; 2]> {
    let text = text.to_lowercase().replace(['−', '–'], "-");
    let text = text.trim().trim_end_matches("db");
    let (hertz, db) =
        (text.split_once("hz")).or_else(|| text.trim().rsplit_once(char::is_whitespace))?;
    let number = |text: &str| {
        let text = text.trim_matches(|it: char| it == ',' || it.is_whitespace());
        text.replace(',', ".").parse::<f64>().ok()
    };
    let hertz = match hertz.trim().strip_suffix('k') {
        Some(kilohertz) => 1000.0 * number(kilohertz)?,
        None => number(hertz)?,
    };
    Some([phase_of(hertz), value_of(number(db)?)])
}

fn phase_of(hertz: f64) -> f32 {
    ((hertz / f64::from(FilterCurve::HERTZ[0])).log2() / f64::from(FilterCurve::OCTAVES)) as f32
}

fn value_of(db: f64) -> f32 {
    (db / f64::from(FilterCurve::DECIBELS)) as f32
}

fn shortest(number: f64, reads_back: impl Fn(f64) -> bool) -> String {
    let mut texts = (0..12).map(|decimals| format!("{number:.decimals$}"));
    (texts.find(|text| text.parse().is_ok_and(&reads_back))).unwrap_or_else(|| number.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_curve_reads_as_musicians_write_it() {
        let expected = FilterCurve(Curve::new(&[[0.2, 0.125], [0.7, -0.25]]).unwrap());
        assert_eq!(write(&expected), "80 Hz +6 dB; 2560 Hz -12 dB");
        for text in [
            "80 Hz +6 dB; 2560 Hz -12 dB",
            "80hz 6db;2,56 KHZ −12,0 DB;",
            "80 6; 2.56k -12",
            "80 Hz, 6 dB; 2560,\t-12 dB",
        ] {
            assert_eq!(read(text).as_ref(), Ok(&expected), "{text}");
        }
    }

    #[test]
    fn any_drawn_curve_reads_back_exactly() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let point = [random.f32(), 2.0 * random.f32() - 1.0];
            let curve = FilterCurve(Curve::new(&[[0.0, -1.0], point, [1.0, 1.0]]).unwrap());
            assert_eq!(read(&write(&curve)), Ok(curve));
        }
    }

    #[test]
    fn a_bad_curve_is_refused_with_the_cause() {
        for text in [
            "19 Hz 0 dB",
            "21 kHz 0",
            "80 Hz 49 dB",
            "80 Hz",
            "-80 3",
            "nan 0",
            "loud",
        ] {
            assert!(read(text).unwrap_err().contains(text), "{text}");
        }
        for text in ["", "200 0; 100 0", &"100 0;".repeat(65)] {
            assert!(read(text).unwrap_err().contains("1 to 64 points"), "{text}");
        }
    }
}
