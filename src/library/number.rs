//! Numbers and keys as the text formats write them.

/// No opcode or attribute has a use for more, and sums and products of these stay finite.
const LARGEST: f64 = 1e12;

/// The number that `text` starts with. A unit may follow, and a comma may stand for the point.
pub fn parse(text: &str) -> Option<f64> {
    let text = text.trim();
    let plain = text.parse().ok().or_else(|| {
        let text = text.replace(',', ".").replace('−', "-");
        let is_numeric = |c: char| c.is_ascii_digit() || matches!(c, '.' | '-' | '+' | 'e' | 'E');
        let digits = text.split(|c| !is_numeric(c)).next()?;
        digits.trim_end_matches(['e', 'E']).parse().ok()
    });
    plain.filter(|it: &f64| it.abs() <= LARGEST)
}

/// A key's number, or its name: `c#4` and `Db4` are 61 if `middle_c_octave` is 4.
pub fn key(text: &str, middle_c_octave: i32) -> Option<i32> {
    let named = || {
        let mut letters = text.trim().chars();
        let step = "c d ef g a b".find(letters.next()?.to_ascii_lowercase())? as i32;
        let rest = letters.as_str();
        let (accidental, octave) = match letters.next()? {
            '#' | '♯' => (1, letters.as_str()),
            'b' | 'B' | '♭' => (-1, letters.as_str()),
            _ => (0, rest),
        };
        let octave = i32::from(octave.parse::<i8>().ok()?);
        Some(60 + 12 * (octave - middle_c_octave) + step + accidental)
    };
    (parse(text).map(|it| it.clamp(-1000.0, 1000.0) as i32)).or_else(named)
}

pub fn key_name(key: u8) -> String {
    let names = [
        "C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B",
    ];
    format!(
        "{}{}",
        names[usize::from(key % 12)],
        i32::from(key / 12) - 1
    )
}

/// The part of `low..=high` that lies within `least..=127`, if any.
pub fn midi_range(low: i32, high: i32, least: i32) -> Option<std::ops::RangeInclusive<u8>> {
    let (low, high) = (low.max(least), high.min(127));
    (low <= high).then_some(low as u8..=high as u8)
}

/// The gain stays finite, whatever a file asks for.
pub fn gain_of_decibels(decibels: f32) -> f32 {
    10f32.powf(decibels.min(144.0) / 20.0)
}

/// Straight lines between `points`, which are (x, y) by rising x, and level beyond their ends.
pub fn interpolate(points: &[(f32, f32)], x: f32) -> Option<f32> {
    let next = points.partition_point(|point| point.0 < x);
    let (x0, y0) = *points.get(next.saturating_sub(1))?;
    Some(match points.get(next) {
        Some(&(x1, y1)) if x1 > x0 => y0 + (y1 - y0) * (x - x0) / (x1 - x0),
        _ => y0,
    })
}
