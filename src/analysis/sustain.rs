//! Finds a loop: a long stretch of even level whose ends are alike.

use super::phrase::has_second_note;
use super::swing::swing_db;
use crate::dsp::slot_of;
use crate::model::{Recording, Zone};

/// The ends are tried at this many times, or every 10 ms if that is fewer.
const MOST_PLACES: usize = 500;
const LEAST_STEP_SECONDS: f32 = 0.01;

const SHORTEST_SECONDS: f32 = 0.2;
const LONGEST_SECONDS: f32 = 3.0;

/// The level is averaged over this long to either side: briefly, and for its trend. The engine evens out
/// a loop's trend, but not the ripple about it.
const MOMENT_SECONDS: f32 = 0.04;
const TREND_SECONDS: f32 = 0.125;

/// A loop should hold its level within 1 dB. The other 0.3 dB is left for the random swing of its noise.
const MOST_SWING_DB: f32 = 0.7;

/// A ripple, which is measured over a shorter time, may be a little wider.
const MOST_RIPPLE_DB: f32 = 0.85;

/// The oscillators whose levels stand for the timbre.
const TIMBRE_OSCILLATORS: usize = 12;

pub struct Loop {
    pub seconds: [f32; 2],
    /// Whether the sound is one held note, unlike speech, a slide or a rhythm.
    pub is_held: bool,
}

/// The sound at one candidate end of a loop.
struct Snapshot {
    decibels: f32,
    /// The level above its trend.
    ripple_db: f32,
    cents: f32,
    /// The cents 20 ms later, which tell which way a vibrato is going.
    later_cents: f32,
    timbre: [f32; TIMBRE_OSCILLATORS],
}

impl Snapshot {
    fn new(recording: &Recording, seconds: f32) -> Self {
        let frame = |seconds: f32| recording.frame(recording.place(seconds.into()).frame);
        let decibels = |reach: f32| {
            let [from, to] = [seconds - reach, seconds + reach].map(|it| f64::from(it.max(0.0)));
            10.0 * (recording.mean_power(from, to) as f32 + 1e-12).log10()
        };
        let here = frame(seconds);
        Self {
            decibels: decibels(MOMENT_SECONDS),
            ripple_db: decibels(MOMENT_SECONDS) - decibels(TREND_SECONDS),
            cents: 1200.0 * here.pitch.log2(),
            later_cents: 1200.0 * frame(seconds + 0.02).pitch.log2(),
            timbre: std::array::from_fn(|oscillator| {
                here.levels[slot_of(oscillator)] / (here.level + 1e-6)
            }),
        }
    }

    /// In units that are about as audible as a step of 1 dB.
    fn distance(&self, other: &Self) -> f32 {
        let timbre = (self.timbre.iter().zip(other.timbre)).map(|(a, b)| (a - b).powi(2));
        let cents = (self.cents - other.cents).abs() + (self.later_cents - other.later_cents).abs();
        (self.ripple_db - other.ripple_db).abs() + cents / 10.0 + 5.0 * timbre.sum::<f32>().sqrt()
    }
}

/// A possible loop. The one of least cost is chosen.
#[derive(Clone, Copy)]
struct Candidate {
    seconds: [f32; 2],
    cost: f32,
    /// An estimate of the cost of its swing, which is slow to compute exactly.
    ripple_cost: f32,
}

pub fn find(zone: &Zone) -> Loop {
    let recording = &zone.recording;
    let start = (2.0 * recording.attack_seconds).min(recording.seconds() / 2.0);
    let end = recording
        .ending_seconds
        .max((start + recording.seconds()) / 2.0);
    let step = ((end - start) / MOST_PLACES as f32).max(LEAST_STEP_SECONDS);
    let time = |place: usize| start + place as f32 * step;
    let snapshots: Vec<Snapshot> = (0..=((end - start) / step) as usize)
        .map(|place| Snapshot::new(recording, time(place)))
        .collect();
    let loudest = snapshots
        .iter()
        .fold(f32::MIN, |most, it| it.decibels.max(most));
    let shortest = SHORTEST_SECONDS.min((end - start) / 2.0).max(step);

    // Only the best candidate of each start and of each length is kept.
    let mut shortlist: Vec<Option<Candidate>> = vec![None; 2 * snapshots.len() + 1];
    for (first, a) in snapshots.iter().enumerate() {
        let (mut levels, mut ripples, mut cents) =
            (Extremes::EMPTY, Extremes::EMPTY, Extremes::EMPTY);
        let mut sum_cents = 0.0;
        for (count, b) in (1..=(LONGEST_SECONDS / step) as usize).zip(&snapshots[first..]) {
            levels.include(b.decibels);
            ripples.include(b.ripple_db);
            cents.include(b.cents);
            sum_cents += b.cents;
            let seconds = (count - 1) as f32 * step;
            let unevenness = 0.3 * levels.width();
            let faintness = 0.5 * (loudest - levels.most - 3.0).max(0.0);
            let mistuning =
                (sum_cents / count as f32).abs() / 8.0 + (cents.width() - 120.0).max(0.0) / 80.0;
            let shortness =
                1.2 * (LONGEST_SECONDS / seconds).log2() + 6.0 * (0.5 - seconds).max(0.0);
            let candidate = Candidate {
                seconds: [time(first), time(first) + seconds],
                cost: a.distance(b) + unevenness + faintness + mistuning + shortness,
                ripple_cost: 2.5 * (ripples.width() - MOST_RIPPLE_DB).max(0.0),
            };
            let guess = |it: Candidate| it.cost + it.ripple_cost;
            for slot in [first, snapshots.len() + count] {
                let is_better = shortlist[slot].is_none_or(|it| guess(candidate) < guess(it));
                if seconds >= shortest && is_better {
                    shortlist[slot] = Some(candidate);
                }
            }
        }
    }
    let shortlist = shortlist.into_iter().flatten().collect();
    Loop {
        seconds: steadiest(zone.clone(), shortlist).unwrap_or([start, end]),
        is_held: is_held(&snapshots, loudest, recording.is_pitched) && !has_second_note(recording),
    }
}

/// Adds the cost of its exact swing to each candidate, until no other can have a lower total.
fn steadiest(mut zone: Zone, mut candidates: Vec<Candidate>) -> Option<[f32; 2]> {
    candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let (mut best, mut least) = (None, f32::MAX);
    for candidate in candidates {
        if candidate.cost >= least {
            break;
        }
        zone.loop_seconds = candidate.seconds;
        let excess = (swing_db(&zone) - MOST_SWING_DB).max(0.0);
        // Exceeding the limit costs about as much as the shortest loop does.
        let cost = candidate.cost + (40.0 * excess).min(6.0 + 5.0 * excess);
        if cost < least {
            (best, least) = (Some(candidate.seconds), cost);
        }
    }
    best
}

/// A held note has no gaps, and mostly stays within a semitone of its pitch. A sound with no pitch
/// must also be level for most of its length.
fn is_held(snapshots: &[Snapshot], loudest_db: f32, is_pitched: bool) -> bool {
    let is_loud = |it: &Snapshot| it.decibels > loudest_db - 10.0;
    let first = snapshots.iter().position(is_loud).unwrap_or(0);
    let body = &snapshots[first..=snapshots.iter().rposition(is_loud).unwrap_or(first)];
    let share = |holds: &dyn Fn(&Snapshot) -> bool| {
        body.iter().filter(|it| holds(it)).count() as f32 / body.len() as f32
    };
    share(&|it| it.ripple_db > -6.0) > 0.95
        && share(&|it| it.cents.abs() < 100.0) > 0.7
        && (is_pitched || 2 * body.len() > snapshots.len())
}

/// The least and the most of some values.
struct Extremes {
    least: f32,
    most: f32,
}

impl Extremes {
    const EMPTY: Self = Self {
        least: f32::MAX,
        most: f32::MIN,
    };

    fn include(&mut self, value: f32) {
        (self.least, self.most) = (self.least.min(value), self.most.max(value));
    }

    fn width(&self) -> f32 {
        self.most - self.least
    }
}
