//! CLAP calls that are unusual or out of order. None loses a note-off.

use std::ptr;

use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_plugin_params};
use clap_sys::process::{CLAP_PROCESS_CONTINUE, clap_process};
use testkit::clack_extensions::params::PluginParams;
use testkit::clack_host::events::Match;
use testkit::clack_host::events::event_types::{NoteOffEvent, ParamValueEvent};
use testkit::clack_host::events::io::{OutputEventBuffer, TryPushError};
use testkit::clack_host::prelude::*;
use testkit::{Host, Library, Score, db, key_hz};

use crate::{RATE, assert_pitch, rich_host};

const GUARD: f32 = 7.0;

/// A host's output queue that has no room.
struct Full;

impl OutputEventBuffer for Full {
    fn try_push(&mut self, _: &UnknownEvent) -> Result<(), TryPushError> {
        Err(TryPushError::new())
    }
}

/// One process call, which must write nothing beyond its buffers and mark none as constant.
fn process(host: &mut Host, frames: u32, channels: u32, events: &EventBuffer) {
    let mut samples = [[GUARD; 1024]; 2];
    let mut pointers = samples.each_mut().map(|channel| channel.as_mut_ptr());
    let mut output = clap_audio_buffer {
        data32: pointers.as_mut_ptr(),
        data64: ptr::null_mut(),
        channel_count: channels,
        latency: 0,
        constant_mask: !0,
    };
    let (input, mut full) = (events.as_input(), Full);
    let mut full = OutputEvents::from_buffer(&mut full);
    let call = clap_process {
        steady_time: -1,
        frames_count: frames,
        transport: ptr::null(),
        audio_inputs: ptr::null(),
        audio_outputs: &mut output,
        audio_inputs_count: 0,
        audio_outputs_count: channels.min(1),
        in_events: input.as_raw(),
        // SAFETY: the list is passed on unchanged.
        out_events: unsafe { full.as_raw_mut() },
    };
    let plugin = host.plugin().as_raw_ptr();
    // SAFETY: the plugin is processing, and all that the call points to is alive.
    let status = unsafe { (*plugin).process.unwrap()(plugin, &call) };
    assert_eq!(status, CLAP_PROCESS_CONTINUE);
    // A mask left from another plugin would have the host take the first sample for all.
    assert!(frames == 0 || channels == 0 || output.constant_mask == 0);
    let beyond = samples.iter().flat_map(|it| &it[frames as usize..]);
    assert!(beyond.into_iter().all(|&sample| sample == GUARD));
}

fn flush(host: &mut Host, events: &EventBuffer) {
    let plugin = host.plugin().as_raw_ptr();
    // SAFETY: the plugin is alive and has this extension.
    unsafe {
        let params = (*plugin).get_extension.unwrap()(plugin, CLAP_EXT_PARAMS.as_ptr());
        let flush = (*params.cast::<clap_plugin_params>()).flush.unwrap();
        flush(plugin, events.as_input().as_raw(), ptr::null());
    }
}

fn holding_a_note() -> Host {
    let mut host = Host::new(RATE);
    assert!(host.render(&Score::new().on(60), 0.05).peak() > 0.1);
    host
}

fn note_off(time: u32, channel: u16, key: u16) -> EventBuffer {
    let mut events = EventBuffer::new();
    events.push(&NoteOffEvent::new(
        time,
        Pckn::new(0u16, channel, key, Match::All),
        0.0,
    ));
    events
}

fn falls_silent(host: &mut Host) -> bool {
    host.render(&Score::new(), 0.3).after(0.2).is_silent()
}

#[test]
fn a_note_off_counts_in_a_call_without_audio() {
    let calls: [fn(&mut Host, &EventBuffer); _] = [
        flush,
        |host, events| process(host, 0, 2, events),
        |host, events| process(host, 64, 0, events),
    ];
    for call in calls {
        let mut host = holding_a_note();
        call(&mut host, &note_off(0, 0, 60));
        assert!(falls_silent(&mut host));
    }
}

#[test]
fn no_time_passes_in_a_call_without_audio() {
    let (mut plain, mut interrupted) = (holding_a_note(), holding_a_note());
    process(&mut interrupted, 0, 2, &EventBuffer::new());
    flush(&mut interrupted, &EventBuffer::new());
    let [a, b] = [&mut plain, &mut interrupted].map(|host| host.render(&Score::new(), 0.05));
    assert_eq!(a.first_difference(&b), None);
}

#[test]
fn events_past_the_buffer_or_out_of_order_still_count() {
    for (automation_time, off_time) in [(64, 64), (500, 600), (0, u32::MAX), (40, 10)] {
        let mut host = holding_a_note();
        let (mut events, id) = (EventBuffer::new(), host.parameter("Tilt").id);
        events.push(&ParamValueEvent::new(
            automation_time,
            id,
            Pckn::match_all(),
            0.25,
        ));
        events.push_all(&note_off(off_time, 0, 60));
        process(&mut host, 64, 2, &events);
        assert!(falls_silent(&mut host));
        assert_eq!(host.value("Tilt"), 0.25);
    }
}

#[test]
fn an_impossible_key_or_channel_is_no_wildcard() {
    let mut host = holding_a_note();
    process(&mut host, 64, 2, &note_off(0, 0, 128));
    process(&mut host, 64, 2, &note_off(0, 16, 60));
    let audio = host
        .render(&Score::new().midi([0x90, 200, 100]), 1.0)
        .after(0.3);
    assert!(audio.left.level_db(key_hz(60)) > -13.0);
    assert!(audio.left.spectrum().worst_spur(&[key_hz(60)]).db < -110.0);
}

#[test]
fn the_end_of_a_note_waits_for_room_in_the_hosts_queue() {
    let mut host = holding_a_note();
    process(&mut host, 1024, 2, &note_off(0, 0, 60));
    (0..20).for_each(|_| process(&mut host, 1024, 2, &EventBuffer::new()));
    assert_eq!(host.skip(0.01).take_ended().len(), 1);
}

#[test]
fn a_note_and_a_change_on_one_sample_sound_alike_in_either_order_and_any_buffer() {
    let at = || Score::new().at_sample(128);
    let note_first = at().on(60).set("Scatter", "100 %").set("Attack", "0 ms");
    let note_last = at().set("Scatter", "100 %").set("Attack", "0 ms").on(60);
    let expected = rich_host().buffer_sizes(&[128]).render(&note_last, 0.1);
    assert!(expected.peak() > 0.0);
    for size in [1, 128, 200] {
        let audio = rich_host().buffer_sizes(&[size]).render(&note_first, 0.1);
        assert_eq!(audio.first_difference(&expected), None);
    }
}

#[test]
fn a_jump_of_the_transport_sounds_alike_in_mid_buffer_and_between_buffers() {
    let score = Score::new().tempo(120.0).play_from(0.0).on(69);
    let score = score.at_sample(3000).tempo(150.0).play_from(8.25);
    let score = score.at_sample(3500).set("Tilt", 0.5);
    let [between, within] = [1000, 4096].map(|size| {
        let mut host = rich_host();
        host.set("LFO 1 Shape", "Sine").set("LFO 1 Sync", "1/4");
        host.buffer_sizes(&[size]).render(&score, 0.4)
    });
    assert!(db(between.left.minus(&within.left).peak() / between.peak()) < -80.0);
}

#[test]
fn an_absurd_sample_rate_is_refused() {
    let mut host = Host::new(RATE);
    let plugin = host.plugin().as_raw_ptr();
    for rate in [0.0, -48_000.0, 999.0, 1e9, f64::NAN, f64::INFINITY] {
        // SAFETY: the plugin is alive, and no other thread is using it.
        assert!(!unsafe { (*plugin).activate.unwrap()(plugin, rate, 1, 64) });
    }
    for rate in [1_000.0, 1_536_000.0] {
        let audio = host.reactivate(rate).render(&Score::new().on(45), 1.0);
        assert_pitch(&audio.after(0.3), 110.0);
    }
}

#[test]
fn automation_and_modulation_request_no_callback() {
    let mut host = holding_a_note();
    let before = host.callback_requests();
    let point = |score: Score, n: usize| {
        let position = n as f64 / 400.0;
        (score.at_sample(16 * n).set("Tilt", position)).modulate("Cutoff", -position)
    };
    host.render(&(1..=400).fold(Score::new(), point), 0.2);
    assert_eq!(host.value("Tilt"), 1.0);
    host.set("Tilt", 0.5);
    assert_eq!(host.callback_requests(), before);
}

#[test]
fn automating_the_voice_count_requests_one_callback_for_a_buffer() {
    let mut host = Host::new(RATE);
    let before = host.callback_requests();
    let point = |score: Score, n: usize| score.at_sample(n).set("Voices", n as f64 / 100.0);
    host.render_samples(&(1..=100).fold(Score::new(), point), 256);
    assert_eq!(host.callback_requests(), before + 1);
}

#[test]
fn parameters_can_be_flushed_before_the_first_activation() {
    let factory = Library::under_test().entry.get_plugin_factory().unwrap();
    let id = factory.plugin_descriptors().next().unwrap().id().unwrap();
    let (entry, info) = (
        &Library::under_test().entry,
        HostInfo::new("", "", "", "").unwrap(),
    );
    let mut instance = PluginInstance::<()>::new(|_| (), |_| (), entry, id, &info).unwrap();
    let params: PluginParams = instance.plugin_shared_handle().get_extension().unwrap();
    let transpose = Host::new(RATE).parameter("Transpose").id;
    let events = [ParamValueEvent::new(0, transpose, Pckn::match_all(), 60.0)];
    let (input, mut output) = (InputEvents::from_buffer(&events), OutputEvents::void());
    params.flush(
        &mut instance.inactive_plugin_handle().unwrap(),
        &input,
        &mut output,
    );
    assert_eq!(
        params.get_value(&instance.plugin_handle(), transpose),
        Some(60.0)
    );
}
