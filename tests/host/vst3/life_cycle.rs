//! Calls that come early, late or on another thread.

use std::thread;

use testkit::{Host, key_hz};

use super::change_list::ChangeList;
use super::host::{Vst3Host, id_of};
use crate::state::Saved;
use crate::{RATE, assert_pitch};

#[test]
fn parameters_can_be_flushed_before_the_first_activation() {
    let mut host = Vst3Host::inactive();
    host.set_text("Transpose", "12").process(0, &mut []).start();
    assert_pitch(&host.on(57).listen(), 440.0);
}

#[test]
fn automation_timed_before_the_buffer_counts_from_its_start() {
    let octave_up = ChangeList::of(id_of("Transpose"), &[(-3, 60.0 / 96.0)]);
    let mut host = Vst3Host::new();
    let audio = (host.on(57)).listen_with(|call| call.inputParameterChanges = octave_up.as_ptr());
    assert_pitch(&audio, key_hz(69));
}

#[test]
fn automation_is_shown_and_not_sent_back() {
    let (mut host, sent) = (Vst3Host::new(), ChangeList::of(0, &[]));
    (host.set("Tilt", &[0.25])).listen_with(|call| call.outputParameterChanges = sent.as_ptr());
    assert_eq!((host.position("Tilt"), sent.take()), (0.25, vec![]));
}

#[test]
fn a_mark_of_silence_from_another_plugin_is_cleared() {
    let mut host = Vst3Host::new();
    // SAFETY: the call has an output, whose flags the host checks afterwards.
    let audio = (host.on(69)).listen_with(|call| unsafe { (*call.outputs).silenceFlags = 3 });
    assert_pitch(&audio, 440.0);
}

#[test]
fn a_bad_state_is_refused_and_the_sound_stays() {
    let (mut host, good) = (
        Vst3Host::new(),
        Saved::of(Host::new(RATE).set("Transpose", "12")),
    );
    assert!(!host.load(&good.clone().with("fields", "format", "99")));
    assert_pitch(&host.on(69).listen(), 440.0);
    assert!(host.load(&good));
    assert_pitch(&host.listen(), 880.0);
}

#[test]
fn an_instance_can_be_removed_right_after_automation_on_another_thread() {
    let ramp: Vec<_> = (0..3000).map(|step| f64::from(step) / 3000.0).collect();
    for _ in 0..50 {
        let mut host = Vst3Host::new();
        thread::scope(|scope| {
            scope.spawn(|| host.set("Tilt", &ramp).process(0, &mut []));
        });
    }
    assert_pitch(&Vst3Host::new().on(69).listen(), 440.0);
}

#[test]
fn an_instance_can_be_removed_right_after_a_load_on_another_thread() {
    let state = Saved::of(&mut Host::new(RATE));
    for _ in 0..200 {
        let mut host = Vst3Host::inactive();
        // The thread that loads also removes, so that no time passes between the two.
        thread::scope(|scope| {
            scope.spawn(|| {
                assert!(host.load(&state));
                drop(host);
            });
        });
    }
    assert_pitch(&Vst3Host::new().on(69).listen(), 440.0);
}
