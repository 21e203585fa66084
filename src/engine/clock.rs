//! Time: the count of samples, the song's position, and the LFOs that all notes share.

use crate::dsp::LfoShape;
use crate::patch::{LFOS, LfoDrawn, LfoParams, LfoTrigger, Patch, Sync};

pub const DEFAULT_BEATS_PER_MINUTE: f64 = 120.0;

/// The host's position is taken only when it is further than this from ours. Below that it differs
/// by rounding, which depends on the buffer size.
const JUMP_BEATS: f64 = 0.01;

/// A quantity that grows linearly with the sample count. It is computed and not accumulated, so it
/// does not depend on the buffer size.
#[derive(Clone, Copy, Default)]
pub struct Counter {
    sample: u64,
    value: f64,
    per_sample: f64,
}

impl Counter {
    pub fn at(self, sample: u64) -> f64 {
        self.value + (sample - self.sample) as f64 * self.per_sample
    }

    /// When it has this value, in samples and parts of one.
    pub fn sample_at(self, value: f64) -> f64 {
        self.sample as f64 + (value - self.value) / self.per_sample
    }

    pub fn per_sample(self) -> f64 {
        self.per_sample
    }

    pub fn set_slope(&mut self, now: u64, per_sample: f64) {
        if per_sample != self.per_sample {
            *self = Self {
                sample: now,
                value: self.at(now),
                per_sample,
            };
        }
    }
}

/// `None` for a tempo that is to be ignored.
pub fn beats_per_sample(beats_per_minute: f64, sample_rate: f64) -> Option<f64> {
    (beats_per_minute > 0.0).then(|| beats_per_minute.min(1e4) / 60.0 / sample_rate)
}

#[derive(Clone, Copy)]
pub struct Lfo {
    pub shape: LfoShape,
    pub drawn: LfoDrawn,
    /// Whether one runs for all notes. A curve that plays once always starts with its note.
    pub is_shared: bool,
    beats_per_cycle: Option<f64>,
    free_cycles: Counter,
}

impl Lfo {
    fn new(patch: &Patch, params: &LfoParams, free_cycles: Counter) -> Self {
        let drawn = patch.choice(params.drawn);
        Self {
            shape: patch.choice(params.shape),
            drawn,
            is_shared: patch.choice::<LfoTrigger>(params.trigger) == LfoTrigger::Shared
                && drawn != LfoDrawn::Once,
            beats_per_cycle: patch.choice::<Sync>(params.sync).beats(),
            free_cycles,
        }
    }
}

pub struct Clock {
    /// Samples rendered since the last reset.
    pub now: u64,
    /// When the latest controller or expression came.
    pub last_event: u64,
    pub lfos: [Lfo; LFOS.len()],
    sample_rate: f64,
    beats: Counter,
}

impl Clock {
    pub fn new(sample_rate: f64, patch: &Patch) -> Self {
        let lfos = LFOS
            .each_ref()
            .map(|params| Lfo::new(patch, params, Counter::default()));
        let mut clock = Self {
            now: 0,
            last_event: 0,
            lfos,
            sample_rate,
            beats: Counter::default(),
        };
        clock.set_rates(patch);
        clock.set_transport(DEFAULT_BEATS_PER_MINUTE, None);
        clock
    }

    pub fn set_patch(&mut self, patch: &Patch) {
        for (lfo, params) in self.lfos.iter_mut().zip(&LFOS) {
            *lfo = Lfo::new(patch, params, lfo.free_cycles);
        }
    }

    /// Takes the shared LFOs' rates from a patch that has their modulation in it.
    pub fn set_rates(&mut self, patch: &Patch) {
        for (lfo, params) in self.lfos.iter_mut().zip(&LFOS) {
            lfo.free_cycles
                .set_slope(self.now, patch.value(params.rate) / self.sample_rate);
        }
    }

    pub fn set_transport(&mut self, beats_per_minute: f64, song_beats: Option<f64>) {
        if let Some(slope) = beats_per_sample(beats_per_minute, self.sample_rate) {
            self.beats.set_slope(self.now, slope);
        }
        let has_jumped = |beats: &f64| {
            beats.abs() < 1e12 && (beats - self.beats.at(self.now)).abs() > JUMP_BEATS
        };
        if let Some(value) = song_beats.filter(has_jumped) {
            self.beats = Counter {
                sample: self.now,
                value,
                ..self.beats
            };
        }
    }

    pub fn beats_per_sample(&self) -> f64 {
        self.beats.per_sample
    }

    /// `None` unless the LFO follows the tempo.
    #[inline]
    pub fn synced_cycles_per_sample(&self, lfo: usize) -> Option<f64> {
        Some(self.beats.per_sample / self.lfos[lfo].beats_per_cycle?)
    }

    /// Where an LFO stands at a sample that is not in the past; `None` unless it is shared.
    pub fn shared_cycles(&self, lfo: usize, sample: u64) -> Option<f64> {
        let lfo = Some(&self.lfos[lfo]).filter(|lfo| lfo.is_shared)?;
        Some(match lfo.beats_per_cycle {
            Some(beats) => self.beats.at(sample) / beats,
            None => lfo.free_cycles.at(sample),
        })
    }
}
