//! The generators, which are a zone's settings, by their numbers in SoundFont 2.04, section 8.1.2.

pub const START: usize = 0;
pub const END: usize = 1;
pub const LOOP_START: usize = 2;
pub const LOOP_END: usize = 3;
pub const START_COARSE: usize = 4;
pub const MOD_LFO_TO_PITCH: usize = 5;
pub const VIBRATO_LFO_TO_PITCH: usize = 6;
pub const MOD_ENVELOPE_TO_PITCH: usize = 7;
pub const CUTOFF: usize = 8;
pub const RESONANCE: usize = 9;
pub const MOD_LFO_TO_CUTOFF: usize = 10;
pub const MOD_ENVELOPE_TO_CUTOFF: usize = 11;
pub const END_COARSE: usize = 12;
pub const MOD_LFO_TO_VOLUME: usize = 13;
pub const CHORUS_SEND: usize = 15;
pub const REVERB_SEND: usize = 16;
pub const PAN: usize = 17;
/// The first of an envelope's eight generators.
pub const MOD_ENVELOPE: usize = 25;
pub const VOLUME_ENVELOPE: usize = 33;
pub const INSTRUMENT: usize = 41;
pub const KEY_RANGE: usize = 43;
pub const VELOCITY_RANGE: usize = 44;
pub const LOOP_START_COARSE: usize = 45;
pub const FIXED_KEY: usize = 46;
pub const FIXED_VELOCITY: usize = 47;
pub const ATTENUATION: usize = 48;
pub const LOOP_END_COARSE: usize = 50;
pub const COARSE_TUNE: usize = 51;
pub const FINE_TUNE: usize = 52;
pub const SAMPLE: usize = 53;
pub const SAMPLE_MODE: usize = 54;
pub const SCALE_TUNING: usize = 56;
pub const EXCLUSIVE_CLASS: usize = 57;
pub const ROOT_KEY: usize = 58;
pub const COUNT: usize = 59;

/// An envelope's generators, counted from its first.
pub mod stage {
    pub const DELAY: usize = 0;
    pub const ATTACK: usize = 1;
    pub const HOLD: usize = 2;
    pub const DECAY: usize = 3;
    pub const SUSTAIN: usize = 4;
    pub const RELEASE: usize = 5;
    pub const KEY_TO_HOLD: usize = 6;
    pub const KEY_TO_DECAY: usize = 7;
}

/// In timecents: 1 ms.
pub const SHORTEST_TIME: i16 = -12_000;

pub fn default(generator: usize) -> i16 {
    match generator {
        CUTOFF => 13_500,
        25..=28 | 30 | 33..=36 | 38 => SHORTEST_TIME,
        FIXED_KEY | FIXED_VELOCITY | ROOT_KEY => -1,
        SCALE_TUNING => 100,
        _ => 0,
    }
}

/// Whether a preset's value is added to the instrument's. If not, it is ignored.
pub fn is_added_by_presets(generator: usize) -> bool {
    !matches!(
        generator,
        START..=START_COARSE
            | END_COARSE
            | LOOP_START_COARSE..=FIXED_VELOCITY
            | LOOP_END_COARSE
            | SAMPLE_MODE
            | EXCLUSIVE_CLASS
            | ROOT_KEY
    )
}
