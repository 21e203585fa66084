//! `Vibrato` and `Keep Vibrato Rate`. Each ratio and level is its steady value plus a swing, and the
//! swing can be scaled, and read at another place than the playhead's.

use fearless_simd::prelude::*;

use super::cursor::Cursor;
use super::reading::{LEAST_LEVEL, LEAST_RATIO, Reading};
use crate::dsp::Chunks;
use crate::dsp::math::{WIDE, flush, load_wide, mix, splat, store_wide};
use crate::engine::spectrum::pass::Pass;
use crate::model::{NOISE_BANDS, PackedFrame, Recording, Vibrato, Zone};

impl Reading {
    /// Call it after `read`, with the same zone and cursor. An `amount` of 1 is as recorded.
    #[inline(always)]
    pub fn set_vibrato<S: Simd>(
        &mut self,
        simd: S,
        pass: Pass,
        zone: &Zone,
        cursor: Cursor,
        amount: f32,
    ) {
        let (recording, tables) = (&*zone.recording, pass.setup.tables);
        let is_moved = cursor.vibrato_lead_seconds != 0.0 && amount > 0.0;
        let Some(vibrato) = recording.vibrato().filter(|_| amount != 1.0 || is_moved) else {
            return;
        };
        let (validity, gain) = (vibrato.validity(cursor.seconds), cursor.gain(zone));
        let ([before, after], fraction) = vibrato.steady(cursor.seconds);
        let moved = is_moved.then(|| frames_in_phase(recording, vibrato, cursor));
        let scale = zone.ratio_scale() * cursor.detune;
        for at in (Chunks::of_first(recording.numbered) & self.chunks).iter() {
            let own = [self.ratios.wide(simd, at), self.levels.wide(simd, at)];
            let mut swung = own;
            if let Some(frames) = &moved {
                swung = [splat(simd, 0.0); 2];
                for (frame, share) in frames {
                    swung[0] = frame
                        .chunk(at)
                        .ratios(simd)
                        .mul_add(share * scale, swung[0]);
                    swung[1] = frame.chunk(at).levels(simd).mul_add(share * gain, swung[1]);
                }
            }
            let ratio = mix(
                load_wide(simd, before.ratios, at),
                load_wide(simd, after.ratios, at),
                fraction,
            );
            let level = mix(
                load_wide(simd, before.levels, at),
                load_wide(simd, after.levels, at),
                fraction,
            );
            let ratio = mix(own[0], mix(ratio * scale, swung[0], amount), validity);
            let level = mix(own[1], mix(level * gain, swung[1], amount), validity);
            let number = tables.numbers.wide(simd, at);
            let belongs = number.simd_le(recording.numbered as f32);
            let is_heard = belongs & number.simd_le(pass.tone.count as f32);
            self.ratios
                .set_wide(at, belongs.select(ratio.max(LEAST_RATIO), own[0]));
            self.levels
                .set_wide(at, is_heard.select(flush(level, LEAST_LEVEL), own[1]));
        }
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let own = load_wide(simd, &self.noise, at);
            let level = mix(
                load_wide(simd, before.noise, at),
                load_wide(simd, after.noise, at),
                fraction,
            );
            let level = mix(own, mix(level * gain, own, amount), validity);
            store_wide(&mut self.noise, at, flush(level, LEAST_LEVEL));
        }
    }
}

/// Two places around the cursor, one period apart, at which the vibrato has the phase that it would
/// have at its recorded rate. Gives the frames around each, with shares that add up to 1. A place
/// has no share as it jumps by a period.
#[inline(always)]
fn frames_in_phase<'a>(
    recording: &'a Recording,
    vibrato: &Vibrato,
    cursor: Cursor,
) -> [(PackedFrame<'a>, f32); 4] {
    let period = vibrato.period_seconds;
    let centre = cursor.seconds.min(vibrato.end_seconds - period).max(period);
    let ahead = (cursor.seconds - centre + cursor.vibrato_lead_seconds).rem_euclid(period);
    let (later, earlier) = (
        recording.place(centre + ahead),
        recording.place(centre + ahead - period),
    );
    let share = (ahead / period) as f32;
    [
        (
            recording.packed(later.frame),
            (1.0 - share) * (1.0 - later.fraction),
        ),
        (
            recording.packed(later.frame + 1),
            (1.0 - share) * later.fraction,
        ),
        (
            recording.packed(earlier.frame),
            share * (1.0 - earlier.fraction),
        ),
        (
            recording.packed(earlier.frame + 1),
            share * earlier.fraction,
        ),
    ]
}
