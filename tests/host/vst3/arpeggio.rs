//! The song's position, as it reaches the arpeggio.

use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::ProcessContext;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::ProcessContext_::StatesAndFlags_::*;

use super::host::Vst3Host;
use crate::{RATE, assert_pitch};

#[test]
fn it_waits_for_the_songs_beat() {
    let mut host = Vst3Host::new();
    host.set_text("Arpeggio", "Down")
        .set_text("Arpeggio Rate", "1/4");
    // SAFETY: the context holds only numbers.
    let mut context: ProcessContext = unsafe { std::mem::zeroed() };
    context.state = (kPlaying | kTempoValid | kProjectTimeMusicValid) as _;
    (context.sampleRate, context.tempo, context.projectTimeMusic) = (RATE, 60.0, 2.5);
    let audio = (host.on(57).on(69)).listen_with(|call| call.processContext = &mut context);
    // Listening begins after 0.3 s, and the beat comes after 0.5 s.
    assert!((9600..9603).contains(&audio.left.first_sound().unwrap()));
    assert_pitch(&audio.after(0.25), 440.0);
}
