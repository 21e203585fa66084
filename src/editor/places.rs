//! Which panel has which parameter. The panels draw their controls from these lists, and a
//! parameter that is in none of them stops the build.

use crate::patch::Param::{self, *};
use crate::patch::{AMOUNTS, ENVELOPES, LFOS, MACROS, SLOTS};

/// A panel's row of knobs, and its menus and switches.
pub struct Group {
    pub title: &'static str,
    pub knobs: &'static [Param],
    pub fields: &'static [Param],
}

macro_rules! groups {
    ($($name:ident: $title:literal, $knobs:expr, $fields:expr;)+) => {
        $(pub const $name: Group = Group { title: $title, knobs: &$knobs, fields: &$fields };)+
        const GROUPS: &[Group] = &[$($name),+];
    };
}

groups! {
    SPECTRUM: "Spectrum", [Partials, Tilt, OddEven, Morph, Damping, DampingCurve, Scatter], [];
    PHASORS: "Phasors", [Frequency, Transpose, KeyTrack], [Algorithm];
    FILTER: "Partials and filter",
        [Cutoff, Resonance, Slope, FilterTrack, Formant, Vowel, FormantShift], [Filter];
    AMPLITUDE: "Envelope", [Attack, Decay, Sustain, Release, Velocity], [];
    RATIOS: "Ratios", [StructureAmount, Stretch, ScalePull], [Structure];
    NOISE: "Noise", [Breath, Strike], [];
    UNISON: "Unison", [Unison, Detune, Width, Spread], [];
    OUTPUT: "Output", [Pan, Gain], [Output];
    PLAYBACK: "Playback", [Speed, Position, KeepFormants, Noise, RecordingWidth], [Loop, FollowLibrary];
    CHORUS: "Chorus", [Chorus, ChorusRate, ChorusDepth], [];
    DELAY: "Delay", [Delay, DelayTime, DelayFeedback, DelayTone], [DelaySync, DelayPingPong];
    REVERB: "Reverb", [Reverb, ReverbTime, ReverbSize, ReverbDamping, ReverbPreDelay], [];
    VOICES: "Voices", [Voices, Glide], [VoiceMode, Drone];
    CONTROLLER: "Controller", [BendRange, MpeBendRange], [Pedal, Mpe];
    EXPRESSION: "Expression", [Blend, Dynamics, Vibrato, Humanize, Extend, Sympathy], [KeepVibratoRate];
    WARP: "Warp", [Fm, FmRatio, HardSync, FrequencyShift, Blur, KeepBass], [];
    FILTER_CURVE: "Filter curve", [CurveDepth, CurveShift], [];
    DRIVE: "Drive", [Drive], [DriveCharacter];
    ARPEGGIO: "Arpeggio", [ArpeggioOctaves, ArpeggioGate, ArpeggioSwing],
        [Arpeggio, ArpeggioRate, ArpeggioLatch];
    DRIFT: "Drift", [RenormInterval, WordLength], [];
}

/// A `for` loop for constant evaluation, where iterators are not allowed.
macro_rules! each {
    ($item:ident in $list:expr => $body:expr) => {{
        let (list, mut index) = (&$list, 0);
        while index < list.len() {
            let $item = &list[index];
            $body;
            index += 1;
        }
    }};
}

const _: () = {
    let mut placed = [false; Param::COUNT];
    macro_rules! place {
        ($params:expr) => { each!(param in $params => placed[*param as usize] = true) };
    }
    each!(group in GROUPS => { place!(group.knobs); place!(group.fields) });
    each!(it in ENVELOPES => {
        place!([it.attack, it.decay, it.sustain, it.release]);
        place!(it.curves)
    });
    each!(it in LFOS => place!([it.shape, it.rate, it.sync, it.trigger, it.drawn]));
    each!(it in SLOTS => place!([it.source, it.via, it.destination]));
    place!(AMOUNTS);
    place!(MACROS);
    each!(is_placed in placed =>
        assert!(*is_placed, "a parameter has no place in the window: add it to a group above"));
};
