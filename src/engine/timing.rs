//! The times and rates of a voice's envelopes and LFOs.

use crate::dsp::{BLOCK, EnvelopeShape};
use crate::patch::{ENVELOPE, ENVELOPE_3, EnvelopeParams, LFOS, MOD_ENVELOPE, Param};

#[derive(Clone, Copy)]
pub struct Timing {
    /// It steps with every sample.
    pub envelope: EnvelopeShape,
    /// Those of `Source::ENVELOPES`, which step with every block.
    pub mod_envelopes: [EnvelopeShape; 2],
    /// While an LFO is not synced.
    pub lfo_cycles_per_sample: [f64; LFOS.len()],
}

impl Timing {
    pub fn new(value: impl Fn(Param) -> f64, sample_rate: f64) -> Self {
        let shape = |params: &EnvelopeParams, steps_per_second| {
            let [attack, decay, sustain, release] = params.all().map(&value);
            EnvelopeShape::new(attack, decay, sustain, release, steps_per_second)
                .curved(params.curves.map(&value))
        };
        Self {
            envelope: shape(&ENVELOPE, sample_rate),
            mod_envelopes: [MOD_ENVELOPE, ENVELOPE_3]
                .map(|it| shape(&it, sample_rate / BLOCK as f64)),
            lfo_cycles_per_sample: LFOS.map(|lfo| value(lfo.rate) / sample_rate),
        }
    }
}
