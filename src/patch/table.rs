//! Every parameter, declared once. Host, editor, presets, command line and manual derive from this.
//!
//! New rows go at the end, since some hosts store automation by a parameter's place in the list.

use super::Scale::{self, Fader, Linear, Logarithmic, Quartic, Whole};
use super::choices::*;
use super::{Declaration, Destination, Section, Source, Unit};
use crate::dsp::{Algorithm, LfoShape};

const UNIPOLAR: Scale = Linear(0.0, 1.0);
const BIPOLAR: Scale = Linear(-1.0, 1.0);
const ENVELOPE_TIME: Scale = Quartic(20.0);

const fn list<C: Choice>() -> Scale {
    Scale::Choice(C::NAMES)
}

/// Each row reads: variant, ID, name, scale, unit, default value, help.
macro_rules! parameters {
    ($($section:ident {
        $($param:ident: $id:expr, $name:expr, $scale:expr, $unit:ident, $default:expr, $help:expr;)+
    })+) => {
        /// Names one parameter.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Param { $($($param,)+)+ }

        static DECLARATIONS: [Declaration; Param::COUNT] = [$($(Declaration {
            id: $id,
            name: $name,
            section: Section::$section,
            scale: $scale,
            unit: Unit::$unit,
            default: $default,
            help: $help,
        },)+)+];

        impl Param {
            pub const COUNT: usize = [$($(Self::$param,)+)+].len();
            pub const ALL: [Self; Self::COUNT] = [$($(Self::$param,)+)+];

            pub fn declaration(self) -> &'static Declaration {
                &DECLARATIONS[self as usize]
            }
        }
    };
}

const SHAPE_HELP: &str = "The LFO's waveform.";
const RATE_HELP: &str = "Cycles per second, while Sync is Free.";
const SYNC_HELP: &str = "The length of a cycle as a note value at the host's tempo.";
const TRIGGER_HELP: &str = "Note restarts the LFO with each note. Shared runs one for all notes.";
const DRAWN_HELP: &str = "Follows the drawn curve in place of Shape, looped or once for each note.";
const CURVE_HELP: &str =
    "Bends this stage of the envelope: upwards above zero, and downwards below.";
const MACRO_HELP: &str = "A knob of your own: it moves whatever the matrix routes it to.";
const SOURCE_HELP: &str = "What drives this slot.";
const VIA_HELP: &str = "A second source that scales the first, as a mod wheel scales a vibrato.";
const DESTINATION_HELP: &str = "What this slot moves, in each voice.";
const AMOUNT_HELP: &str =
    "100 % is a control's whole range, 24 semitones of Pitch or one of Fine Pitch.";

parameters! {
    Oscillator {
        Frequency: "frequency", "Frequency", Logarithmic(10.0, 20_000.0), Hertz, 440.0,
            "The pitch of key 69 (A4). It transposes the whole tuning.";
        Algorithm: "algorithm", "Algorithm", list::<Algorithm>(), Plain, 0.0,
            "The recurrence that turns each partial.";
        KeyTrack: "key_track", "Key Track", UNIPOLAR, Percent, 1.0,
            "How far pitch follows the keys. At 0 %, every key plays Frequency.";
        Transpose: "transpose", "Transpose", Whole(-48, 48), Semitones, 0.0,
            "Shifts every note by equal-tempered semitones.";
        Drone: "drone", "Drone", list::<Switch>(), Plain, 0.0,
            "Sounds key 69 at full velocity with no note held.";
        RenormInterval: "renorm_interval", "Renorm Interval", Whole(1, 4096), Samples, 256.0,
            "Samples between the corrections that keep a phasor on the unit circle.";
        WordLength: "word_length", "Word Length", Whole(8, 24), Bits, 24.0,
            "Bits kept in the coefficients. Fewer bits make an algorithm's faults audible.";
    }
    Spectrum {
        Partials: "partials", "Partials", Whole(1, 1024), Plain, 1.0,
            "How many partials each voice has.";
        Tilt: "tilt", "Tilt", Linear(-24.0, 6.0), DecibelsPerOctave, -6.02,
            "The slope of the partials' levels. A sawtooth has -6.02 dB/oct.";
        OddEven: "odd_even", "Odd/Even", BIPOLAR, Percent, 0.0,
            "-100 % leaves the odd partials, +100 % the even ones and the first.";
        Morph: "morph", "Morph", UNIPOLAR, Percent, 0.0,
            "Blends from drawn spectrum A to drawn spectrum B.";
        Damping: "damping", "Damping", Quartic(1000.0), DecibelsPerSecond, 0.0,
            "How fast a partial at 1 kHz dies away after the note is struck.";
        DampingCurve: "damping_curve", "Damping Curve", Linear(0.0, 2.0), Plain, 1.0,
            "How much sooner high partials die: the power of frequency that Damping follows.";
        Scatter: "scatter", "Scatter", UNIPOLAR, Percent, 0.0,
            "Scatters the start phases of new notes, which lowers the peaks. 0 % aligns them.";
    }
    Ratios {
        Structure: "structure", "Structure", list::<Structure>(), Plain, 0.0,
            "The vibrating body whose modes place the partials.";
        StructureAmount: "structure_amount", "Structure Amount", UNIPOLAR, Percent, 1.0,
            "Moves the partials from the harmonic series to the Structure.";
        Stretch: "stretch", "Stretch", Quartic(0.05), Plain, 0.0,
            "A stiff string's inharmonicity B, which sharpens high partials as in a piano.";
        ScalePull: "scale_pull", "Scale Pull", UNIPOLAR, Percent, 0.0,
            "Pulls each partial to the nearest pitch of the scale, so timbre and tuning agree.";
    }
    Filter {
        Filter: "filter", "Filter", list::<FilterType>(), Plain, 0.0,
            "The shape of the spectral filter.";
        Cutoff: "cutoff", "Cutoff", Logarithmic(20.0, 20_000.0), Hertz, 2000.0,
            "The filter's corner or centre, or the spacing of the comb's teeth.";
        Slope: "slope", "Slope", Logarithmic(3.0, 96.0), DecibelsPerOctave, 24.0,
            "How steeply the filter falls.";
        Resonance: "resonance", "Resonance", UNIPOLAR, Percent, 0.0,
            "Raises a peak at the cutoff, or narrows the notch or the comb's teeth.";
        FilterTrack: "filter_track", "Filter Track", UNIPOLAR, Percent, 0.0,
            "How far the cutoff follows the note's pitch, about middle C.";
        Formant: "formant", "Formant", UNIPOLAR, Percent, 0.0,
            "How strongly the resonances of a voice shape the sound.";
        Vowel: "vowel", "Vowel", Linear(0.0, 4.0), Vowel, 0.0,
            "The vowel that Formant sings, gliding through A, E, I, O and U.";
        FormantShift: "formant_shift", "Formant Shift", Linear(-12.0, 12.0), Semitones, 0.0,
            "The size of the singer: lower is larger.";
    }
    Unison {
        Unison: "unison", "Unison", Whole(1, 8), Plain, 1.0,
            "Detuned copies of each voice.";
        Detune: "detune", "Detune", Linear(0.0, 100.0), Cents, 10.0,
            "How far the outermost unison copies lie above and below the note.";
        Width: "width", "Width", UNIPOLAR, Percent, 0.5,
            "Fans the unison copies out from left to right.";
        Spread: "spread", "Spread", UNIPOLAR, Percent, 0.0,
            "Pans the partials apart. The first stays in the centre.";
    }
    Envelope {
        Attack: "attack", "Attack", ENVELOPE_TIME, Seconds, 0.005,
            "The time a note takes to reach its full level.";
        Decay: "decay", "Decay", ENVELOPE_TIME, Seconds, 0.2,
            "The time it then takes to settle at Sustain.";
        Sustain: "sustain", "Sustain", UNIPOLAR, Percent, 1.0,
            "The level while the key is held.";
        Release: "release", "Release", ENVELOPE_TIME, Seconds, 0.1,
            "The time from lifting the key to silence.";
        Velocity: "velocity", "Velocity", UNIPOLAR, Percent, 1.0,
            "How much a softer strike lowers the level.";
    }
    Output {
        Gain: "gain", "Gain", Fader(6.0), Decibels, -12.0,
            "The peak of one sine at full velocity, in each channel.";
        Pan: "pan", "Pan", BIPOLAR, Percent, 0.0,
            "The place of each voice from left to right.";
        Output: "output", "Output", list::<Output>(), Plain, 0.0,
            "Quadrature puts the cosine left and the sine right.";
    }
    Playing {
        Voices: "voices", "Voices", Whole(1, 128), Plain, 32.0,
            "The limit of polyphony.";
        VoiceMode: "voice_mode", "Voice Mode", list::<VoiceMode>(), Plain, 0.0,
            "Mono plays one note at a time. Legato also joins overlapping notes.";
        Glide: "glide", "Glide", Quartic(5.0), Seconds, 0.0,
            "The time a note takes to slide from the one before.";
        BendRange: "bend_range", "Bend Range", Whole(0, 48), Semitones, 2.0,
            "How far the pitch wheel bends.";
        Mpe: "mpe", "MPE", list::<Switch>(), Plain, 0.0,
            "Reads MIDI Polyphonic Expression, with a channel for each note.";
    }
    ModEnvelope {
        ModAttack: "mod_attack", "Mod Attack", ENVELOPE_TIME, Seconds, 0.0,
            "The time the modulation envelope takes to reach its peak.";
        ModDecay: "mod_decay", "Mod Decay", ENVELOPE_TIME, Seconds, 1.0,
            "The time it then takes to settle at Mod Sustain.";
        ModSustain: "mod_sustain", "Mod Sustain", UNIPOLAR, Percent, 0.0,
            "The modulation envelope's level while the key is held.";
        ModRelease: "mod_release", "Mod Release", ENVELOPE_TIME, Seconds, 0.3,
            "The time it takes to return to zero after the key lifts.";
    }
    Lfo {
        Lfo1Shape: "lfo1_shape", "LFO 1 Shape", list::<LfoShape>(), Plain, 0.0, SHAPE_HELP;
        Lfo1Rate: "lfo1_rate", "LFO 1 Rate", Logarithmic(0.01, 50.0), Hertz, 5.0, RATE_HELP;
        Lfo1Sync: "lfo1_sync", "LFO 1 Sync", list::<Sync>(), Plain, 0.0, SYNC_HELP;
        Lfo1Trigger: "lfo1_trigger", "LFO 1 Trigger", list::<LfoTrigger>(), Plain, 0.0,
            TRIGGER_HELP;
        Lfo2Shape: "lfo2_shape", "LFO 2 Shape", list::<LfoShape>(), Plain, 0.0, SHAPE_HELP;
        Lfo2Rate: "lfo2_rate", "LFO 2 Rate", Logarithmic(0.01, 50.0), Hertz, 0.5, RATE_HELP;
        Lfo2Sync: "lfo2_sync", "LFO 2 Sync", list::<Sync>(), Plain, 0.0, SYNC_HELP;
        Lfo2Trigger: "lfo2_trigger", "LFO 2 Trigger", list::<LfoTrigger>(), Plain, 0.0,
            TRIGGER_HELP;
    }
    Matrix {
        Mod1Source: "mod1_source", "Mod 1 Source", list::<Source>(), Plain, 0.0, SOURCE_HELP;
        Mod1Via: "mod1_via", "Mod 1 Via", list::<Source>(), Plain, 0.0, VIA_HELP;
        Mod1Destination: "mod1_destination", "Mod 1 Destination", list::<Destination>(), Plain, 0.0,
            DESTINATION_HELP;
        Mod1Amount: "mod1_amount", "Mod 1 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod2Source: "mod2_source", "Mod 2 Source", list::<Source>(), Plain, 0.0, SOURCE_HELP;
        Mod2Via: "mod2_via", "Mod 2 Via", list::<Source>(), Plain, 0.0, VIA_HELP;
        Mod2Destination: "mod2_destination", "Mod 2 Destination", list::<Destination>(), Plain, 0.0,
            DESTINATION_HELP;
        Mod2Amount: "mod2_amount", "Mod 2 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod3Source: "mod3_source", "Mod 3 Source", list::<Source>(), Plain, 0.0, SOURCE_HELP;
        Mod3Via: "mod3_via", "Mod 3 Via", list::<Source>(), Plain, 0.0, VIA_HELP;
        Mod3Destination: "mod3_destination", "Mod 3 Destination", list::<Destination>(), Plain, 0.0,
            DESTINATION_HELP;
        Mod3Amount: "mod3_amount", "Mod 3 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod4Source: "mod4_source", "Mod 4 Source", list::<Source>(), Plain, 0.0, SOURCE_HELP;
        Mod4Via: "mod4_via", "Mod 4 Via", list::<Source>(), Plain, 0.0, VIA_HELP;
        Mod4Destination: "mod4_destination", "Mod 4 Destination", list::<Destination>(), Plain, 0.0,
            DESTINATION_HELP;
        Mod4Amount: "mod4_amount", "Mod 4 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod5Source: "mod5_source", "Mod 5 Source", list::<Source>(), Plain, 0.0, SOURCE_HELP;
        Mod5Via: "mod5_via", "Mod 5 Via", list::<Source>(), Plain, 0.0, VIA_HELP;
        Mod5Destination: "mod5_destination", "Mod 5 Destination", list::<Destination>(), Plain, 0.0,
            DESTINATION_HELP;
        Mod5Amount: "mod5_amount", "Mod 5 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod6Source: "mod6_source", "Mod 6 Source", list::<Source>(), Plain, 0.0, SOURCE_HELP;
        Mod6Via: "mod6_via", "Mod 6 Via", list::<Source>(), Plain, 0.0, VIA_HELP;
        Mod6Destination: "mod6_destination", "Mod 6 Destination", list::<Destination>(), Plain, 0.0,
            DESTINATION_HELP;
        Mod6Amount: "mod6_amount", "Mod 6 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod7Source: "mod7_source", "Mod 7 Source", list::<Source>(), Plain, 0.0, SOURCE_HELP;
        Mod7Via: "mod7_via", "Mod 7 Via", list::<Source>(), Plain, 0.0, VIA_HELP;
        Mod7Destination: "mod7_destination", "Mod 7 Destination", list::<Destination>(), Plain, 0.0,
            DESTINATION_HELP;
        Mod7Amount: "mod7_amount", "Mod 7 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod8Source: "mod8_source", "Mod 8 Source", list::<Source>(), Plain, 0.0, SOURCE_HELP;
        Mod8Via: "mod8_via", "Mod 8 Via", list::<Source>(), Plain, 0.0, VIA_HELP;
        Mod8Destination: "mod8_destination", "Mod 8 Destination", list::<Destination>(), Plain, 0.0,
            DESTINATION_HELP;
        Mod8Amount: "mod8_amount", "Mod 8 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
    }
    Macros {
        Macro1: "macro1", "Macro 1", UNIPOLAR, Percent, 0.0, MACRO_HELP;
        Macro2: "macro2", "Macro 2", UNIPOLAR, Percent, 0.0, MACRO_HELP;
        Macro3: "macro3", "Macro 3", UNIPOLAR, Percent, 0.0, MACRO_HELP;
        Macro4: "macro4", "Macro 4", UNIPOLAR, Percent, 0.0, MACRO_HELP;
        Macro5: "macro5", "Macro 5", UNIPOLAR, Percent, 0.0, MACRO_HELP;
        Macro6: "macro6", "Macro 6", UNIPOLAR, Percent, 0.0, MACRO_HELP;
        Macro7: "macro7", "Macro 7", UNIPOLAR, Percent, 0.0, MACRO_HELP;
        Macro8: "macro8", "Macro 8", UNIPOLAR, Percent, 0.0, MACRO_HELP;
    }
    Controller {
        MpeBendRange: "mpe_bend_range", "MPE Bend Range", Whole(0, 96), Semitones, 48.0,
            "How far a note's own channel bends in MPE.";
        Pedal: "pedal", "Pedal", list::<Pedal>(), Plain, 0.0,
            "Continuous lets a half-pressed sustain pedal lengthen the release by degrees.";
    }
    Envelope3 {
        Env3Attack: "env3_attack", "Envelope 3 Attack", ENVELOPE_TIME, Seconds, 0.0,
            "The time the third envelope takes to reach its peak.";
        Env3Decay: "env3_decay", "Envelope 3 Decay", ENVELOPE_TIME, Seconds, 1.0,
            "The time it then takes to settle at Envelope 3 Sustain.";
        Env3Sustain: "env3_sustain", "Envelope 3 Sustain", UNIPOLAR, Percent, 0.0,
            "The third envelope's level while the key is held.";
        Env3Release: "env3_release", "Envelope 3 Release", ENVELOPE_TIME, Seconds, 0.3,
            "The time it takes to return to zero after the key lifts.";
    }
    MoreLfos {
        Lfo3Shape: "lfo3_shape", "LFO 3 Shape", list::<LfoShape>(), Plain, 0.0, SHAPE_HELP;
        Lfo3Rate: "lfo3_rate", "LFO 3 Rate", Logarithmic(0.01, 50.0), Hertz, 2.0, RATE_HELP;
        Lfo3Sync: "lfo3_sync", "LFO 3 Sync", list::<Sync>(), Plain, 0.0, SYNC_HELP;
        Lfo3Trigger: "lfo3_trigger", "LFO 3 Trigger", list::<LfoTrigger>(), Plain, 0.0,
            TRIGGER_HELP;
        Lfo4Shape: "lfo4_shape", "LFO 4 Shape", list::<LfoShape>(), Plain, 0.0, SHAPE_HELP;
        Lfo4Rate: "lfo4_rate", "LFO 4 Rate", Logarithmic(0.01, 50.0), Hertz, 0.1, RATE_HELP;
        Lfo4Sync: "lfo4_sync", "LFO 4 Sync", list::<Sync>(), Plain, 0.0, SYNC_HELP;
        Lfo4Trigger: "lfo4_trigger", "LFO 4 Trigger", list::<LfoTrigger>(), Plain, 0.0,
            TRIGGER_HELP;
        Lfo1Drawn: "lfo1_drawn", "LFO 1 Drawn", list::<LfoDrawn>(), Plain, 0.0, DRAWN_HELP;
        Lfo2Drawn: "lfo2_drawn", "LFO 2 Drawn", list::<LfoDrawn>(), Plain, 0.0, DRAWN_HELP;
        Lfo3Drawn: "lfo3_drawn", "LFO 3 Drawn", list::<LfoDrawn>(), Plain, 0.0, DRAWN_HELP;
        Lfo4Drawn: "lfo4_drawn", "LFO 4 Drawn", list::<LfoDrawn>(), Plain, 0.0, DRAWN_HELP;
    }
    LaterSlots {
        Mod9Amount: "mod9_amount", "Mod 9 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod10Amount: "mod10_amount", "Mod 10 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod11Amount: "mod11_amount", "Mod 11 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod12Amount: "mod12_amount", "Mod 12 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod13Amount: "mod13_amount", "Mod 13 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod14Amount: "mod14_amount", "Mod 14 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod15Amount: "mod15_amount", "Mod 15 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod16Amount: "mod16_amount", "Mod 16 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod17Amount: "mod17_amount", "Mod 17 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod18Amount: "mod18_amount", "Mod 18 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod19Amount: "mod19_amount", "Mod 19 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod20Amount: "mod20_amount", "Mod 20 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod21Amount: "mod21_amount", "Mod 21 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod22Amount: "mod22_amount", "Mod 22 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod23Amount: "mod23_amount", "Mod 23 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod24Amount: "mod24_amount", "Mod 24 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod25Amount: "mod25_amount", "Mod 25 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod26Amount: "mod26_amount", "Mod 26 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod27Amount: "mod27_amount", "Mod 27 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod28Amount: "mod28_amount", "Mod 28 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod29Amount: "mod29_amount", "Mod 29 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod30Amount: "mod30_amount", "Mod 30 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod31Amount: "mod31_amount", "Mod 31 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
        Mod32Amount: "mod32_amount", "Mod 32 Amount", BIPOLAR, Percent, 0.0, AMOUNT_HELP;
    }
    Recording {
        Speed: "speed", "Speed", Linear(0.0, 4.0), Percent, 1.0,
            "How fast a recording plays, at the same pitch. 0 % freezes it.";
        Position: "position", "Position", UNIPOLAR, Percent, 0.0,
            "Where in a recording a note plays from.";
        Loop: "loop", "Loop", list::<Loop>(), Plain, 0.0,
            "How a held note sustains on the recording's loop.";
        KeepFormants: "keep_formants", "Keep Formants", UNIPOLAR, Percent, 0.0,
            "Keeps a recording's resonances where they are while its pitch moves.";
        Noise: "noise", "Noise", Linear(0.0, 2.0), Percent, 1.0,
            "The level of what is not partials in a recording. 100 % is as recorded.";
    }
    Noise {
        Breath: "breath", "Breath", UNIPOLAR, Percent, 0.0,
            "Noise that follows the partials and the filter.";
        Strike: "strike", "Strike", UNIPOLAR, Percent, 0.0,
            "A burst of noise at the start of a note.";
    }
    Chorus {
        Chorus: "chorus", "Chorus", UNIPOLAR, Percent, 0.0,
            "The mix of the chorus.";
        ChorusRate: "chorus_rate", "Chorus Rate", Logarithmic(0.05, 8.0), Hertz, 0.6,
            "How fast the chorus sways.";
        ChorusDepth: "chorus_depth", "Chorus Depth", UNIPOLAR, Percent, 0.5,
            "How far the chorus sways.";
    }
    Delay {
        Delay: "delay", "Delay", UNIPOLAR, Percent, 0.0,
            "The mix of the echoes.";
        DelayTime: "delay_time", "Delay Time", Logarithmic(0.005, 6.0), Seconds, 0.375,
            "The time between echoes, while Delay Sync is Free.";
        DelaySync: "delay_sync", "Delay Sync", list::<DelaySync>(), Plain, 0.0,
            "The time between echoes as a note value at the host's tempo.";
        DelayFeedback: "delay_feedback", "Delay Feedback", Linear(0.0, 0.95), Percent, 0.35,
            "The level of each echo beside the one before.";
        DelayTone: "delay_tone", "Delay Tone", BIPOLAR, Percent, 0.0,
            "Makes each echo darker or thinner than the one before.";
        DelayPingPong: "delay_ping_pong", "Delay Ping-Pong", list::<Switch>(), Plain, 0.0,
            "Sends the echoes left and right in turn.";
    }
    Reverb {
        Reverb: "reverb", "Reverb", UNIPOLAR, Percent, 0.0,
            "The mix of the reverb.";
        ReverbTime: "reverb_time", "Reverb Time", Logarithmic(0.2, 30.0), Seconds, 2.0,
            "The time the reverb takes to fall by 60 dB at 1 kHz.";
        ReverbSize: "reverb_size", "Reverb Size", UNIPOLAR, Percent, 0.5,
            "From a small room to a large hall.";
        ReverbDamping: "reverb_damping", "Reverb Damping", UNIPOLAR, Percent, 0.5,
            "How much sooner the reverb's high frequencies die.";
        ReverbPreDelay: "reverb_pre_delay", "Reverb Pre-Delay", Linear(0.0, 0.25), Seconds, 0.02,
            "The gap between a sound and its reverb.";
    }
    Recording {
        FollowLibrary: "follow_library", "Follow Library", list::<Switch>(), Plain, 0.0,
            "Plays a library's zones with their own loops and envelopes, in place of Loop and Release.";
        RecordingWidth: "recording_width", "Recording Width", Linear(0.0, 2.0), Percent, 1.0,
            "Narrows or widens a stereo recording. 100 % is as recorded.";
        Blend: "blend", "Blend", UNIPOLAR, Percent, 0.0,
            "Makes each note from the recordings on both sides of its key and its strength.";
        Dynamics: "dynamics", "Dynamics", BIPOLAR, Percent, 0.0,
            "Moves a sounding note through the layers, softer or harder than it was struck.";
        Vibrato: "vibrato", "Vibrato", Linear(0.0, 2.0), Percent, 1.0,
            "Scales a recording's own vibrato. 100 % is as recorded.";
        KeepVibratoRate: "keep_vibrato_rate", "Keep Vibrato Rate", list::<Switch>(), Plain, 0.0,
            "Keeps the recorded vibrato at its own rate, whatever Speed and Position do.";
        Extend: "extend", "Extend", UNIPOLAR, Percent, 0.0,
            "Continues the partials and the noise upwards when a recording is played low.";
    }
    Spectrum {
        Humanize: "humanize", "Humanize", UNIPOLAR, Percent, 0.0,
            "Makes each strike differ. At 100 %, two differ as two takes of a cellist do.";
    }
    Sympathy {
        Sympathy: "sympathy", "Sympathy", UNIPOLAR, Percent, 0.0,
            "Lets the strings of held keys, or all under the pedal, ring with what is played.";
    }
    Warp {
        Fm: "fm", "FM", Linear(0.0, 20.0), Plain, 0.0,
            "The index of frequency modulation: how many sidebands the lowest eight partials get.";
        FmRatio: "fm_ratio", "FM Ratio", Logarithmic(0.125, 32.0), Plain, 1.0,
            "The modulator's frequency over the note's. Whole numbers are harmonic.";
        HardSync: "hard_sync", "Hard Sync", Linear(0.0, 48.0), Semitones, 0.0,
            "How far above the note the wave runs, while the note restarts it in each cycle.";
        FrequencyShift: "frequency_shift", "Frequency Shift", Linear(-2000.0, 2000.0), Hertz, 0.0,
            "Moves every partial by the same number of hertz.";
        Blur: "blur", "Blur", Quartic(10.0), Seconds, 0.0,
            "How long each partial's level lags, which smears sweeps and speech.";
        KeepBass: "keep_bass", "Keep Bass", Linear(0.0, 8.0), Plain, 0.0,
            "How many of the lowest partials are shielded from filter, formant, warps and detuning.";
    }
    Filter {
        CurveDepth: "curve_depth", "Curve Depth", BIPOLAR, Percent, 0.0,
            "How strongly the drawn filter curve shapes the sound. Below zero it is inverted.";
        CurveShift: "curve_shift", "Curve Shift", Linear(-60.0, 60.0), Semitones, 0.0,
            "Moves the drawn filter curve up or down in frequency.";
    }
    Drive {
        Drive: "drive", "Drive", UNIPOLAR, Percent, 0.0,
            "Distorts the sum of the notes, at a steady loudness.";
        DriveCharacter: "drive_character", "Drive Character", list::<DriveCharacter>(), Plain, 0.0,
            "The kind of distortion.";
    }
    Arpeggio {
        Arpeggio: "arpeggio", "Arpeggio", list::<Arpeggio>(), Plain, 0.0,
            "Plays the held keys one after another, in this order.";
        ArpeggioRate: "arpeggio_rate", "Arpeggio Rate", list::<ArpeggioRate>(), Plain, 9.0,
            "The length of a step as a note value at the host's tempo.";
        ArpeggioOctaves: "arpeggio_octaves", "Arpeggio Octaves", Whole(1, 4), Plain, 1.0,
            "Over how many octaves the held keys are repeated.";
        ArpeggioGate: "arpeggio_gate", "Arpeggio Gate", Linear(0.05, 1.0), Percent, 0.5,
            "How much of its step a note lasts.";
        ArpeggioSwing: "arpeggio_swing", "Arpeggio Swing", UNIPOLAR, Percent, 0.0,
            "Delays every second step: by half a step at 100 %, and into a triplet at 67 %.";
        ArpeggioLatch: "arpeggio_latch", "Arpeggio Latch", list::<Switch>(), Plain, 0.0,
            "Keeps the arpeggio playing after the keys lift, until the next chord.";
    }
    Envelope {
        AttackCurve: "attack_curve", "Attack Curve", BIPOLAR, Percent, 0.0, CURVE_HELP;
        DecayCurve: "decay_curve", "Decay Curve", BIPOLAR, Percent, 0.0, CURVE_HELP;
        ReleaseCurve: "release_curve", "Release Curve", BIPOLAR, Percent, 0.0, CURVE_HELP;
    }
    ModEnvelope {
        ModAttackCurve: "mod_attack_curve", "Mod Attack Curve", BIPOLAR, Percent, 0.0, CURVE_HELP;
        ModDecayCurve: "mod_decay_curve", "Mod Decay Curve", BIPOLAR, Percent, 0.0, CURVE_HELP;
        ModReleaseCurve: "mod_release_curve", "Mod Release Curve", BIPOLAR, Percent, 0.0,
            CURVE_HELP;
    }
    Envelope3 {
        Env3AttackCurve: "env3_attack_curve", "Envelope 3 Attack Curve", BIPOLAR, Percent, 0.0,
            CURVE_HELP;
        Env3DecayCurve: "env3_decay_curve", "Envelope 3 Decay Curve", BIPOLAR, Percent, 0.0,
            CURVE_HELP;
        Env3ReleaseCurve: "env3_release_curve", "Envelope 3 Release Curve", BIPOLAR, Percent, 0.0,
            CURVE_HELP;
    }
}
