//! Every pitch of a scale in rising order, for finding the nearest.

use arrayvec::ArrayVec;

use super::KeyPitches;
use super::scale::{MAX_NOTES, Scale};

/// Pitches closer than this many octaves (about a millionth of a cent) count as one. It is far
/// above the rounding error of `around`, which therefore stays monotonic.
const SAME_OCTAVES: f64 = 1e-9;

/// The period given to a scale that has none: so large that no repeat is ever the nearest pitch.
const NO_PERIOD_OCTAVES: f64 = 1024.0;

/// Keys repeat at a period if they miss it by less than this: 0.1 cent, well above SysEx's
/// rounding.
const REPEAT_OCTAVES: f64 = 0.1 / 1200.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    root_octaves: f64,
    /// Positive.
    period_octaves: f64,
    /// The degrees folded into one period, rising from 0. The capacity fits any scale, so that
    /// the audio thread never allocates; it is boxed because it is large.
    steps: Box<ArrayVec<f64, MAX_NOTES>>,
}

impl Grid {
    pub fn new(scale: &Scale, root_octaves: f64) -> Self {
        let period_octaves = match scale.period_octaves.abs() {
            period if period < SAME_OCTAVES => NO_PERIOD_OCTAVES,
            period => period,
        };
        let mut steps: Vec<f64> = (scale.degrees.iter())
            .map(|degree| degree.rem_euclid(period_octaves))
            .filter(|step| step + SAME_OCTAVES <= period_octaves)
            .collect();
        steps.sort_by(f64::total_cmp);
        steps.dedup_by(|step, below| *step - *below < SAME_OCTAVES);
        Self {
            root_octaves: root_octaves % period_octaves,
            period_octaves,
            steps: Box::new(steps.into_iter().collect()),
        }
    }

    /// Replaces the pitches with those of `keys`, without allocating. Beyond the keyboard they go
    /// on at the period with which they repeat, or else in whole octaves.
    pub fn set_keys(&mut self, keys: &KeyPitches) {
        let (count, period) = repetition(keys).unwrap_or((keys.len(), 0.0));
        let pitches = || keys[..count].iter().flatten().copied();
        let lowest = pitches().reduce(f64::min).unwrap_or(0.0);
        let span = pitches().fold(lowest, f64::max) - lowest;
        self.root_octaves = lowest;
        self.period_octaves = if period > 0.0 {
            period
        } else {
            span.floor() + 1.0
        };
        self.steps.clear();
        self.steps.push(0.0);
        (self.steps).extend(pitches().map(|pitch| (pitch - lowest) % self.period_octaves));
        self.steps.sort_unstable_by(f64::total_cmp);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.root_octaves = other.root_octaves;
        self.period_octaves = other.period_octaves;
        ArrayVec::clone_from(&mut self.steps, &other.steps);
    }

    /// The pitches on either side of `octaves`, the nearer first.
    pub fn around(&self, octaves: f64) -> [f64; 2] {
        let periods = ((octaves - self.root_octaves) / self.period_octaves).floor();
        let root_of = |periods: f64| self.root_octaves + periods * self.period_octaves;
        let root = root_of(periods);
        let within = octaves - root;
        let next = self.steps.partition_point(|&step| step <= within).max(1);
        let below = root + self.steps[next - 1];
        let above = (self.steps.get(next)).map_or(root_of(periods + 1.0), |step| root + step);
        if octaves - below < above - octaves {
            [below, above]
        } else {
            [above, below]
        }
    }
}

/// The fewest keys after which the table repeats, and the octaves that they span.
fn repetition(keys: &KeyPitches) -> Option<(usize, f64)> {
    (1..=keys.len() / 2).find_map(|count| {
        let pairs = || keys.iter().zip(&keys[count..]);
        let intervals = || pairs().filter_map(|(&low, &high)| Some(high? - low?));
        let first = intervals().next()?;
        let repeats = pairs().all(|(low, high)| low.is_some() == high.is_some())
            && intervals().all(|interval| (interval - first).abs() < REPEAT_OCTAVES);
        // The mean is free of the rounding that one interval has.
        let mean = || intervals().sum::<f64>() / intervals().count() as f64;
        (repeats && first.abs() > REPEAT_OCTAVES).then(|| (count, mean().abs()))
    })
}
