//! The controls that only a recording has.

use crate::engine::spectrum::stage::StageControls;
use crate::patch::{Loop, Param, Switch};

#[derive(Clone, Copy, PartialEq)]
pub struct Transport {
    pub speed: f64,
    /// From 0 to 1 of the recording's length.
    pub position: f64,
    pub looping: Loop,
    pub keep_formants: f32,
    pub noise_gain: f32,
    /// 1 leaves a stereo recording as it is.
    pub width: f32,
    pub transpose_semitones: f32,
    /// The note's pitch with no bend, glide or modulation, as a key in equal temperament.
    pub pitch_as_key: f32,
    /// The pitch that sounds.
    pub fundamental_hertz: f32,
    pub blend: f32,
    pub dynamics: f32,
    pub vibrato: f32,
    pub keeps_vibrato_rate: bool,
    pub extend: f32,
    pub humanize: f32,
    /// Multiplies the speed. `Humanize` sets it during the attack.
    pub attack_pace: f64,
}

impl Transport {
    /// `None` if both sides are drawn.
    pub fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        let (setup, value, key_octaves) = (controls.setup, &controls.values, controls.key_octaves);
        setup.has_recordings().then(|| {
            let transpose = setup.resolved.transpose_semitones;
            let octaves =
                (value(Param::Frequency) / 440.0).log2() + value(Param::KeyTrack) * key_octaves;
            Self {
                speed: value(Param::Speed),
                position: value(Param::Position),
                looping: setup.resolved.looping,
                keep_formants: value(Param::KeepFormants) as f32,
                noise_gain: value(Param::Noise) as f32,
                width: value(Param::RecordingWidth) as f32,
                transpose_semitones: transpose as f32,
                pitch_as_key: (69.0 + 12.0 * octaves + transpose) as f32,
                fundamental_hertz: controls.fundamental_hertz as f32,
                blend: value(Param::Blend) as f32,
                dynamics: value(Param::Dynamics) as f32,
                vibrato: value(Param::Vibrato) as f32,
                keeps_vibrato_rate: setup.patch.choice::<Switch>(Param::KeepVibratoRate)
                    == Switch::On,
                extend: value(Param::Extend) as f32,
                humanize: value(Param::Humanize) as f32,
                attack_pace: 1.0,
            }
        })
    }

    pub fn blends(&self) -> bool {
        self.blend > 0.0 || self.dynamics != 0.0
    }

    /// The velocity, from 0 to 1, to which `dynamics` has moved a note.
    pub fn strength(velocity: f32, dynamics: f32) -> f32 {
        (velocity + dynamics).clamp(velocity.min(1.0 / 127.0), 1.0)
    }
}
