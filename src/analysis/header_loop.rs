//! A loop that a file's header or a library gives.

use super::{Take, mix};
use crate::model::{MAX_SECONDS, Recording, Zone};

/// Programs that have no loop to store write one of a sample or two, or one in the final silence.
const FEWEST_SAMPLES: usize = 4;
const FAINTEST_DB: f32 = -70.0;

/// A shorter loop is heard as a steady tone and not as a repetition.
const SHORT_SECONDS: f32 = 0.1;

/// The analysis is least exact this near either end of a recording, so a loop keeps clear of them.
const MARGIN_SECONDS: f32 = 0.15;

/// A loop whose level moves by more than this, from one 50 ms to another, has a rhythm or a decay.
const EVEN_DB: f32 = 6.0;
const BLOCK_SECONDS: f32 = 0.05;

/// A struck note comes within 3 dB of its peak in this time, and then falls this fast and this far.
const STRIKE_SECONDS: f64 = 0.15;
const LEAST_DECIBELS_PER_SECOND: f64 = 1.0;
const LEAST_FALL_DB: f64 = 6.0;

/// No held note falls this far after its accent, so such a fall need not be even.
const CERTAIN_FALL_DB: f64 = 18.0;

/// Drops a loop that is only a placeholder. Where a loop ends with the file, the samples are
/// continued as a sampler would play them, so that a single cycle becomes a tone to analyse.
pub fn prepare(take: &mut Take) {
    let count = |seconds: f32| (seconds * take.rate as f32) as usize;
    let (margin, block) = (count(MARGIN_SECONDS), count(BLOCK_SECONDS));
    let Some(ends) = take.looped else {
        return;
    };
    let samples = &mix::to_mono(&take.channels);
    let [start, end] = ends.map(|it| it.min(samples.len()));
    let block_levels = |it: &[f32]| it.chunks(block.max(1)).map(level_db).collect::<Vec<_>>();
    let loudest_db = block_levels(samples).into_iter().fold(f32::MIN, f32::max);
    if end < start + FEWEST_SAMPLES || level_db(&samples[start..end]) < loudest_db + FAINTEST_DB {
        (take.looped, take.loop_alternates) = (None, false);
        return;
    }
    take.looped = Some([start, end]);

    let is_short = end - start < count(SHORT_SECONDS);
    let is_even = is_short || {
        let levels = block_levels(&samples[start..end - (end - start) % block.max(1)]);
        let most = levels.iter().copied().fold(f32::MIN, f32::max);
        levels.iter().all(|it| most - it < EVEN_DB)
    };
    let is_at_end = samples.len() < end + block && end + 6 * margin < count(MAX_SECONDS);
    if !is_at_end || !is_short && (take.loop_alternates || start < margin && !is_even) {
        return;
    }
    let mut turn: Vec<usize> = (start..end).collect();
    if std::mem::take(&mut take.loop_alternates) {
        turn.extend((start + 1..end - 1).rev());
    }
    let (first, length) = match is_short {
        true => (start + margin, (2 * margin).next_multiple_of(turn.len())),
        false => (start.max(margin), turn.len()),
    };
    let continued = |samples: &[f32]| -> Vec<f32> {
        let turns = turn.iter().cycle().map(|&it| samples[it]);
        let all = samples[..start].iter().copied().chain(turns);
        all.take(first + length + margin).collect()
    };
    take.channels = take.channels.iter().map(|it| continued(it)).collect();
    take.looped = Some([first, first + length]);
}

/// The power about the mean.
fn level_db(samples: &[f32]) -> f32 {
    let values = || samples.iter().map(|&it| f64::from(it));
    let mean = values().sum::<f64>() / samples.len() as f64;
    let power = values().map(|it| (it - mean).powi(2)).sum::<f64>() / samples.len() as f64;
    10.0 * (power + 1e-30).log10() as f32
}

/// Gives the zone a loop, in seconds of its recording. If none of it lies within the recording, the
/// zone stays as it is and the result is `false`.
pub fn set_loop(zone: &mut Zone, [start, end]: [f32; 2]) -> bool {
    let (start, end) = (start.max(0.0), end.min(zone.recording.seconds()));
    if start < end {
        (zone.loop_seconds, zone.sustains) = ([start, end], true);
    }
    start < end
}

/// How fast a struck or plucked note is dying by the time `until_seconds`, or `None` for a note
/// that is held. Loops are often evened out by hand, so the fall is measured on the way to them.
pub fn decay_decibels_per_second(recording: &Recording, until_seconds: f32) -> Option<f32> {
    let until = f64::from(until_seconds);
    let level_db = |from: f64, to: f64| 10.0 * (recording.mean_power(from, to) + 1e-20).log10();
    let blocks = (0..(until / 0.025) as usize).map(|it| 0.025 * it as f64);
    let (peak_seconds, peak_db) = (blocks.clone().map(|it| (it, level_db(it, it + 0.05))))
        .max_by(|a, b| a.1.total_cmp(&b.1))?;
    let third = (until - peak_seconds) / 3.0;
    let [first, second, last] = [0.0, 1.0, 2.0]
        .map(|it| peak_seconds + it * third)
        .map(|it| level_db(it, it + third));
    // Strings that beat can stand still for a while, but a note held after an accent stays level.
    let rate = ((second - last) / third).max((first - last) / (4.0 * third));
    let mut early = blocks.take_while(|&it| it <= STRIKE_SECONDS);
    let is_dying = early.any(|it| level_db(it, it + 0.05) > peak_db - 3.0)
        && peak_seconds <= STRIKE_SECONDS.max(until / 4.0)
        && peak_db - last > LEAST_FALL_DB
        && first > second
        && (second - last > 0.15 * (first - second) || peak_db - last > CERTAIN_FALL_DB)
        && rate > LEAST_DECIBELS_PER_SECOND;
    is_dying.then_some(rate as f32)
}
