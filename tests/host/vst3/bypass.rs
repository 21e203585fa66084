//! Values that reach the edit controller while the plugin is "processing" and gets no process call.

use std::thread;
use std::time::Duration;

use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
use nice_plug::wrapper::vst3::vst3::Steinberg::kResultOk;
use testkit::Host;

use super::host::{Vst3Host, id_of};
use crate::state::Saved;
use crate::{RATE, assert_pitch};

/// Twelve semitones, in a range from −48 to 48.
const OCTAVE_UP: f64 = 60.0 / 96.0;

impl Vst3Host {
    fn transpose_by_controller(&mut self, position: f64) -> &mut Self {
        let controller = self.interface::<IEditController>();
        // SAFETY: the controller is alive.
        let status = unsafe { controller.setParamNormalized(id_of("Transpose"), position) };
        assert_eq!(status, kResultOk);
        self
    }

    fn bypass_as_reaper_does(&mut self) -> &mut Self {
        for state in [0, 1] {
            // SAFETY: the plugin is active.
            unsafe { self.interface::<IAudioProcessor>().setProcessing(state) };
        }
        self
    }

    fn stay_without_process_calls(&mut self) -> &mut Self {
        thread::sleep(Duration::from_millis(600));
        self
    }

    fn saved_transpose(&self) -> i64 {
        self.save().0["params"]["transpose"]["i32"]
            .as_i64()
            .unwrap()
    }
}

fn playing() -> Vst3Host {
    let mut host = Vst3Host::new();
    host.process(0, &mut []);
    host
}

#[test]
fn a_note_whose_note_off_falls_in_reapers_bypass_does_not_stick() {
    let mut host = Vst3Host::new();
    assert_pitch(&host.on(69).listen(), 440.0);
    assert!(host.bypass_as_reaper_does().listen().is_silent());
}

#[test]
fn a_value_counts_after_reapers_bypass_has_stopped_and_restarted_processing() {
    let mut host = playing();
    host.bypass_as_reaper_does()
        .transpose_by_controller(OCTAVE_UP);
    assert_eq!(
        (host.position("Transpose"), host.saved_transpose()),
        (OCTAVE_UP, 12)
    );
    assert_pitch(&host.on(57).listen(), 440.0);
}

#[test]
fn values_and_states_count_on_a_muted_track_that_has_never_been_processed() {
    let mut host = Vst3Host::new();
    assert!(host.load(&Saved::of(Host::new(RATE).set("Transpose", "-5"))));
    assert_eq!(host.saved_transpose(), -5);
    assert_eq!(
        host.transpose_by_controller(OCTAVE_UP).saved_transpose(),
        12
    );
}

#[test]
fn a_value_counts_when_process_calls_stop_without_notice() {
    let mut late = playing();
    late.stay_without_process_calls()
        .transpose_by_controller(OCTAVE_UP);
    assert_eq!(late.position("Transpose"), OCTAVE_UP);

    // These get the value just after their last process call.
    let mut early = [playing(), playing(), playing()];
    for host in &mut early {
        host.process(0, &mut []).transpose_by_controller(OCTAVE_UP);
    }
    let [read, saved, played] = &mut early;
    assert_eq!(
        read.stay_without_process_calls().position("Transpose"),
        OCTAVE_UP
    );
    assert_eq!(saved.saved_transpose(), 12);
    assert_pitch(&played.on(57).listen(), 440.0);
}

#[test]
fn a_stale_value_does_not_undo_automation_while_audio_runs() {
    let mut host = playing();
    host.set("Transpose", &[OCTAVE_UP]).process(0, &mut []);
    host.transpose_by_controller(0.0).process(0, &mut []);
    assert_eq!(
        host.stay_without_process_calls().position("Transpose"),
        OCTAVE_UP
    );
}

#[test]
fn a_state_supersedes_a_value_that_came_before_it() {
    let mut host = playing();
    let state = host.save();
    assert!(
        host.process(0, &mut [])
            .transpose_by_controller(OCTAVE_UP)
            .load(&state)
    );
    assert_eq!(host.stay_without_process_calls().saved_transpose(), 0);
}
