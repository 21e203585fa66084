//! Traces a recording's curves into frames.

use super::column::{Column, level, ratio};
use super::{Frames, LEFT_POWER_OF_ONE, Line, SIDE_LEVEL_OF_ONE, SILENT_FLAG, STEREO_NOISE_MASK};
use crate::dsp::math::WIDE;
use crate::dsp::{GROUP, slots_for};
use crate::model::{NOISE_BANDS, RecordingCurves, Track};

/// Besides its noise and its index: its time, span, pitch, total and energy.
const OTHER_BYTES_PER_FRAME: usize = 28;

/// How one chunk's frames map to its rows: one for each frame at which a track sounds, and one for
/// each run of frames between those.
struct Rows {
    of_frame: Vec<u32>,
    is_silent: Vec<bool>,
}

impl Rows {
    fn new(curves: &RecordingCurves, chunk: usize) -> Self {
        // Tracks that begin at each frame, less those that ended just before it.
        let mut changes = vec![0_i32; curves.ticks.len() + 1];
        let tracks = (0..WIDE).flat_map(|lane| tracks_of(curves, oscillator_at(chunk, lane)));
        for (first, last) in tracks.filter_map(|track| track.levels.span()) {
            changes[first] += 1;
            changes[last + 1] -= 1;
        }
        let (mut sounding, mut is_silent) = (0, Vec::new());
        let row = |change: &i32| {
            sounding += change;
            if sounding > 0 || is_silent.last() != Some(&true) {
                is_silent.push(sounding == 0);
            }
            is_silent.len() as u32 - 1
        };
        let of_frame = changes[..curves.ticks.len()].iter().map(row).collect();
        Self {
            of_frame,
            is_silent,
        }
    }
}

/// The inverse of `slot_of`.
fn oscillator_at(chunk: usize, lane: usize) -> usize {
    chunk / 2 * GROUP + 2 * lane + chunk % 2
}

fn tracks_of(curves: &RecordingCurves, oscillator: usize) -> &[Track] {
    curves.oscillators.get(oscillator).map_or(&[], |it| it)
}

pub fn lines_per_row(is_stereo: bool) -> usize {
    if is_stereo { 4 } else { 2 }
}

/// The memory of a frame that has this many oscillators in its sounding chunks.
pub fn bytes_per_frame(oscillators: usize, is_stereo: bool) -> usize {
    oscillators * lines_per_row(is_stereo) * size_of::<u32>()
        + size_of::<[u32; NOISE_BANDS]>()
        + OTHER_BYTES_PER_FRAME
}

impl Frames {
    /// The curves must have passed their check. `None` if they need more than `room_bytes`.
    pub fn new(curves: &RecordingCurves, room_bytes: usize) -> Option<Self> {
        let (count, is_stereo) = (curves.ticks.len(), curves.is_stereo);
        let slots = slots_for(curves.oscillators.len().max(1));
        let chunks = Vec::from_iter((0..slots / WIDE).map(|chunk| Rows::new(curves, chunk)));
        let rows: usize = chunks.iter().map(|it| it.is_silent.len()).sum();
        let bytes = rows * lines_per_row(is_stereo) * size_of::<Line>()
            + count * (bytes_per_frame(0, is_stereo) + chunks.len() * size_of::<u32>());
        if bytes > room_bytes {
            return None;
        }

        let tick_seconds = 1.0 / f64::from(curves.ticks_per_second);
        let seconds = Vec::from_iter(curves.ticks.iter().map(|&it| f64::from(it) * tick_seconds));
        let (starts, spans_per_second) =
            (&seconds[1..count - 1], count as f64 / seconds[count - 1]);
        let frame_before =
            |span| starts.partition_point(|it| ((it * spans_per_second) as usize) < span) as u32;
        let mut frames = Self {
            span_frames: (0..=count + 1).map(frame_before).collect(),
            spans_per_second,
            seconds,
            slots,
            is_stereo,
            index: vec![0; count * chunks.len()],
            lines: Vec::with_capacity(rows * lines_per_row(is_stereo)),
            noise: vec![[0; NOISE_BANDS]; count],
            pitches: vec![1.0; count],
            totals: Vec::new(),
            energies: vec![0.0; count],
            bytes,
        };
        (curves.pitch).trace(&curves.ticks, |frame, it| frames.pitches[frame] = ratio(it));
        let mut powers = vec![0.0; count];
        for (chunk, rows) in chunks.iter().enumerate() {
            frames.add_chunk(curves, chunk, rows, &mut powers);
        }
        frames.fill_noise(curves, &mut powers);
        for at in 1..count {
            let mean = f64::from(powers[at - 1] + powers[at]) / 2.0;
            let seconds = frames.seconds[at] - frames.seconds[at - 1];
            frames.energies[at] = frames.energies[at - 1] + mean * seconds;
        }
        frames.totals = powers.into_iter().map(f32::sqrt).collect();
        Some(frames)
    }

    /// Also adds the squares of the chunk's levels to each frame's `powers`.
    fn add_chunk(
        &mut self,
        curves: &RecordingCurves,
        chunk: usize,
        rows: &Rows,
        powers: &mut [f32],
    ) {
        let (start, stride) = (self.lines.len(), lines_per_row(self.is_stereo));
        // A silent row is shared by frames, so it holds its ratios for a pitch of 1.
        let mut row_pitches = vec![1.0; rows.is_silent.len()];
        for (frame, &row) in rows.of_frame.iter().enumerate() {
            let entry = &mut self.index[frame * (self.slots / WIDE) + chunk];
            *entry = (start + row as usize * stride) as u32;
            match rows.is_silent[row as usize] {
                true => *entry |= SILENT_FLAG,
                false => row_pitches[row as usize] = self.pitches[frame],
            }
        }
        (self.lines).resize(start + row_pitches.len() * stride, Line([0; WIDE]));

        for lane in 0..WIDE {
            let mut column = Column {
                lines: &mut self.lines[start..],
                stride,
                lane,
            };
            // While silent, an oscillator follows the pitch as it did at the nearest end of a track.
            let oscillator = oscillator_at(chunk, lane);
            let (mut next, mut resting) = (0, oscillator as f32 + 1.0);
            for track in tracks_of(curves, oscillator) {
                let Some((first, last)) = track.levels.span() else {
                    continue;
                };
                let [first_row, last_row] = [first, last].map(|it| rows.of_frame[it] as usize);
                column.fill_track(
                    curves,
                    track,
                    first_row,
                    (&self.seconds, &self.pitches),
                    powers,
                );
                resting = column.ratio(first_row) / self.pitches[first];
                column.fill_rest(next, &row_pitches[next..first_row], resting);
                (next, resting) = (last_row + 1, column.ratio(last_row) / self.pitches[last]);
            }
            column.fill_rest(next, &row_pitches[next..], resting);
        }
    }

    fn fill_noise(&mut self, curves: &RecordingCurves, powers: &mut [f32]) {
        // Half of the last bit that is kept rounds the level.
        let (half, mask) = match self.is_stereo {
            true => (0x8000, STEREO_NOISE_MASK),
            false => (0, u32::MAX),
        };
        for (band, curve) in curves.noise.iter().enumerate() {
            curve.trace(&curves.ticks, |at, value| {
                let level = level(value);
                self.noise[at][band] = (level.to_bits() + half) & mask;
                powers[at] += level * level;
            });
        }
        for (band, image) in curves.noise_images.iter().enumerate() {
            image.left_power.trace(&curves.ticks, |at, it| {
                let steps = (it.min(2.0) * LEFT_POWER_OF_ONE + 0.5) as u8;
                self.noise[at][band] |= u32::from(steps) << 8;
            });
            image.side_level.trace(&curves.ticks, |at, it| {
                self.noise[at][band] |= u32::from((it * SIDE_LEVEL_OF_ONE + 0.5) as u8);
            });
        }
    }
}
