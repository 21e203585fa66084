//! The range of each number in an articulation. Neither a library nor a stored instrument is
//! trusted, and the audio thread relies on these.

use super::{Articulation, Crossfade, MAX_SECONDS, StageTime, Trigger};

const MOST_STAGE_SECONDS: f32 = 1000.0;
const MOST_VELOCITY_GAIN: f32 = 16.0;

/// NaN counts as `least`, and a denormal as 0.
pub fn within(value: f32, least: f32, most: f32) -> f32 {
    let value = if value.is_subnormal() { 0.0 } else { value };
    if value > least {
        value.min(most)
    } else {
        least
    }
}

fn limit(value: &mut f32, least: f32, most: f32) {
    *value = within(*value, least, most);
}

impl Articulation {
    /// Brings every field into its range, whatever it held.
    pub(super) fn tidy(&mut self) {
        if let Trigger::Release {
            decibels_per_second,
            ..
        } = &mut self.trigger
        {
            limit(decibels_per_second, 0.0, 200.0);
        }
        self.round_robin.length = self.round_robin.length.max(1);
        self.random = self.random.map(|it| within(it, 0.0, 1.0));
        limit(&mut self.choke.seconds, 0.0, MOST_STAGE_SECONDS);
        self.key_fade.tidy();
        self.velocity_fade.tidy();
        for (velocity, gain) in &mut self.velocity_gains {
            *velocity = (*velocity).min(127);
            limit(gain, 0.0, MOST_VELOCITY_GAIN);
        }
        self.velocity_gains.sort_by_key(|it| it.0);
        self.velocity_gains.dedup_by_key(|it| it.0);
        limit(&mut self.key_tracking, -12.0, 12.0);
        limit(&mut self.tune_semitones, -240.0, 240.0);
        limit(&mut self.pan, -1.0, 1.0);
        let [start, end] = (self.span_seconds).map(|it| within(it, 0.0, MAX_SECONDS + 1.0));
        self.span_seconds = [start, end.max(start)];
        if let Some(it) = &mut self.envelope {
            [
                &mut it.delay,
                &mut it.attack,
                &mut it.hold,
                &mut it.decay,
                &mut it.release,
            ]
            .into_iter()
            .for_each(StageTime::tidy);
            limit(&mut it.sustain, 0.0, 1.0);
        }
        if let Some(it) = &mut self.low_pass {
            limit(&mut it.hertz, 1.0, 1e6);
            limit(&mut it.velocity_octaves, -16.0, 16.0);
            limit(&mut it.octaves_per_key, -1.0, 1.0);
            limit(&mut it.q, 0.1, 100.0);
            it.poles = if it.poles <= 1 {
                1
            } else {
                it.poles.min(6) & !1
            };
        }
    }
}

impl Crossfade {
    fn tidy(&mut self) {
        for ends in [&mut self.rise, &mut self.fall] {
            let [start, end] = ends.map(|it| it.min(127));
            *ends = [start.min(end), end];
        }
    }
}

impl StageTime {
    fn tidy(&mut self) {
        limit(&mut self.seconds, 0.0, MOST_STAGE_SECONDS);
        limit(
            &mut self.velocity_seconds,
            -MOST_STAGE_SECONDS,
            MOST_STAGE_SECONDS,
        );
        limit(&mut self.doublings_per_key, -1.0, 1.0);
    }
}
