//! Where the sound begins, in samples whose peak is 1.

/// Levels are measured over blocks of 0.7 ms.
const BLOCK_SAMPLES: usize = 32;

/// The sound has surely begun at −26 dB, or at −34 dB if that is clear of the hiss, and is
/// traced back from there as far as −50 dB.
const BEGUN_LEVEL: f32 = 0.05;
const EARLY_LEVEL: f32 = 0.02;
const FAINTEST_START: f32 = 0.003;

/// A quiet stretch this long ends the search backwards. It is half a period of 35 Hz.
const LONGEST_DIP_BLOCKS: usize = 20;

/// A tick or a bump before the note is over within 50 ms, unlike a syllable, and 50 ms of quiet follow.
const TICK_SAMPLES: usize = 2205;
const MOST_TICKS: usize = 8;

/// A tick peaks below −12 dB, and is over once 20 dB below that peak, or below −40 dB.
const LOUDEST_TICK: f32 = 0.25;
const QUIET_LEVEL: f32 = 0.01;

/// A tick that is over within 5 ms is a click: too short to be a drum stroke.
const CLICK_SAMPLES: usize = 220;

/// Strokes are told apart by the peaks of 23 ms, which is half a period of the lowest note.
const STROKE_BLOCK_SAMPLES: usize = 1024;

/// Passes over silence and hiss, and over ticks and bumps that stand alone in them.
pub fn find(samples: &[f32]) -> usize {
    let mut start = first_sound(samples);
    for _ in 0..MOST_TICKS {
        let Some(length) = tick_length(&samples[start..]) else {
            break;
        };
        start += length;
        start += first_sound(&samples[start..]);
    }
    start
}

fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, it| it.abs().max(peak))
}

/// If the samples begin with a tick, the number to skip: up to the middle of the quiet after it.
fn tick_length(samples: &[f32]) -> Option<usize> {
    let head = samples.get(..TICK_SAMPLES)?;
    let top = peak(head);
    let quiet = QUIET_LEVEL.max(top / 10.0);
    let is_heard = |it: &f32| it.abs() > quiet;
    let (first, last) = (
        head.iter().position(is_heard)?,
        head.iter().rposition(is_heard)?,
    );
    let (gap, rest) = samples[last + 1..].split_at_checked(TICK_SAMPLES)?;
    let stands_alone = top < LOUDEST_TICK && peak(gap) <= quiet && peak(rest) > LOUDEST_TICK;
    // Before a rhythm or a sentence, anything longer than a click may be a part of it.
    (stands_alone && (last - first < CLICK_SAMPLES || is_one_stroke(rest)))
        .then_some(last + TICK_SAMPLES / 2)
}

/// Whether the sound never falls by 10 dB and comes back.
fn is_one_stroke(samples: &[f32]) -> bool {
    let (mut most, mut dip) = (0.0_f32, f32::MAX);
    samples.chunks(STROKE_BLOCK_SAMPLES).map(peak).all(|level| {
        most = most.max(level);
        if most > LOUDEST_TICK && level < most / 3.0 {
            dip = dip.min(level);
        }
        level < LOUDEST_TICK || level / 3.0 < dip
    })
}

/// The first sample that stands out from whatever hiss comes before it.
fn first_sound(samples: &[f32]) -> usize {
    let begun = samples
        .iter()
        .position(|it| it.abs() >= BEGUN_LEVEL)
        .unwrap_or(0);
    let lead = &samples[..begun];
    let mut stretches: Vec<f32> = lead
        .rchunks_exact(LONGEST_DIP_BLOCKS * BLOCK_SAMPLES)
        .map(peak)
        .collect();
    stretches.sort_by(f32::total_cmp);
    let hiss = if stretches.len() >= 4 {
        stretches[stretches.len() / 8]
    } else {
        0.0
    };
    let faintest = FAINTEST_START.max(2.0 * hiss);

    // A faint sound may come well before the loud one, as a bow's scrape does.
    let early = lead
        .iter()
        .position(|it| it.abs() >= EARLY_LEVEL.max(3.0 * hiss));
    let mut start = early.unwrap_or(begun);
    let lead = &lead[..start];
    for (at, sample) in lead.iter().enumerate().rev() {
        if start - at > LONGEST_DIP_BLOCKS * BLOCK_SAMPLES {
            break;
        } else if sample.abs() > faintest {
            start = at;
        }
    }
    start
}
