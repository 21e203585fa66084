//! Controllers that a project has learned, with no window open.

use testkit::{Host, Score, assert_near};

use crate::state::Saved;
use crate::{RATE, assert_pitch};

/// A new instance's state, with bindings as in `20=transpose`.
pub fn having_learned(bindings: &str) -> Saved {
    let state = Saved::of(&mut Host::new(RATE)).with("fields", "format", "2");
    state.with("fields", "learned", bindings)
}

fn host(bindings: &str) -> Host {
    let mut host = Host::new(RATE);
    assert!(having_learned(bindings).load_into(&mut host));
    host
}

/// What the plugin tells the host while it plays a score.
fn moves(host: &mut Host, score: &Score) -> Vec<(u32, f64)> {
    let mut moves = Vec::new();
    host.stream(score, 0.1, |buffer| moves.extend(buffer.moved));
    moves
}

#[test]
fn a_learned_controller_moves_what_the_host_hears_shows_and_saves() {
    let mut host = host("20=transpose 21=cutoff");
    // 79 / 127 of the way from −48 to 48 is nearest to 12.
    let reported = moves(&mut host, &Score::new().cc(3, 20, 79).cc(0, 21, 127));
    let moved =
        ["Transpose", "Cutoff"].map(|name| (host.parameter(name).id.get(), host.value(name)));
    assert_eq!(reported, moved);
    assert_eq!(moved[1].1, 1.0);
    assert_pitch(&host.render(&Score::new().on(57), 0.5).after(0.1), 440.0);

    let (saved, mut later) = (Saved::of(&mut host), Host::new(RATE));
    assert_eq!(saved.0["fields"]["learned"], "20=transpose 21=cutoff");
    assert!(saved.load_into(&mut later));
    assert_eq!(later.text("Transpose"), host.text("Transpose"));
}

#[test]
fn it_sounds_as_automation_on_the_same_sample_does_in_buffers_of_any_size() {
    let note = || Score::new().on(60).at_sample(1001);
    let automated = Host::new(RATE).render(&note().set("Pan", 1.0), 0.1);
    for sizes in [[512], [7]] {
        let learned = host("20=pan")
            .buffer_sizes(&sizes)
            .render(&note().cc(0, 20, 127), 0.1);
        assert_eq!(learned.first_difference(&automated), None);
    }
}

#[test]
fn resetting_the_controllers_moves_no_learned_parameter() {
    let mut host = host("1=tilt 11=morph");
    moves(&mut host, &Score::new().cc(0, 1, 127).cc(0, 11, 10));
    assert_eq!(moves(&mut host, &Score::new().cc(0, 121, 0)), []);
    assert_eq!(host.value("Tilt"), 1.0);
    assert_near(host.value("Morph"), 10.0 / 127.0, 1e-6, "Morph");
}

#[test]
fn cc_74_is_learned_from_an_mpe_manager_and_not_from_a_member() {
    let mut host = host("74=cutoff");
    host.set("MPE", "On");
    assert_eq!(moves(&mut host, &Score::new().cc(1, 74, 127)), []);
    assert_eq!(moves(&mut host, &Score::new().cc(0, 74, 127)).len(), 1);
}

#[test]
fn a_learned_volume_knob_no_longer_sets_the_volume() {
    let audio = host("7=morph").render(&Score::new().cc(0, 7, 0).on(60), 0.1);
    assert!(audio.peak() > 0.2);
}

#[test]
fn bank_select_rpns_and_mode_messages_are_never_bound() {
    for number in [0, 32, 6, 38, 96, 97, 98, 99, 100, 101, 120, 121, 123, 127] {
        let state = having_learned(&format!("{number}=cutoff"));
        assert!(!state.load_into(&mut Host::new(RATE)), "CC {number}");
    }
}

fn with_pick_up(bindings: &str) -> Host {
    let state = having_learned(bindings).with("fields", "format", "3");
    let mut host = Host::new(RATE);
    assert!(state.with("fields", "pick_up", "true").load_into(&mut host));
    host
}

/// Sends each value of CC 20 in turn, and returns where `Tilt` stands after each, in 127ths.
fn tilt_after<const N: usize>(host: &mut Host, channel: u8, values: [u8; N]) -> [u8; N] {
    values.map(|value| {
        host.render(&Score::new().cc(channel, 20, value), 0.001);
        (host.value("Tilt") * 127.0).round() as u8
    })
}

#[test]
fn with_pick_up_a_knob_takes_over_once_it_reaches_or_passes_the_value() {
    let mut host = with_pick_up("20=tilt");
    host.set("Tilt", 40.0 / 127.0);
    assert_eq!(moves(&mut host, &Score::new().cc(0, 20, 5)), []);
    assert_eq!(tilt_after(&mut host, 0, [39, 40, 3]), [40, 40, 3]);
    // Another control moves the parameter, so the knob must find it again.
    host.set("Tilt", 100.0 / 127.0);
    assert_eq!(
        tilt_after(&mut host, 0, [4, 90, 110, 0]),
        [100, 100, 110, 0]
    );
    assert_eq!(tilt_after(host.reset(), 0, [9]), [9]);
    host.set("Tilt", 20.0 / 127.0);
    assert_eq!(tilt_after(&mut host, 1, [127, 60, 10]), [20, 20, 10]);
}

#[test]
fn with_pick_up_a_knob_reaches_a_choice_anywhere_within_its_share_of_the_travel() {
    let mut host = with_pick_up("20=algorithm");
    host.set("Algorithm", 0.5);
    assert_eq!(moves(&mut host, &Score::new().cc(0, 20, 127)), []);
    // The middle one of five choices spans 48 to 79.
    moves(&mut host, &Score::new().cc(0, 20, 78).cc(0, 20, 127));
    assert_eq!(host.value("Algorithm"), 4.0);
}

#[test]
fn pick_up_is_saved_in_format_3_and_is_off_in_older_projects() {
    let mut host = with_pick_up("20=tilt");
    let fields = &Saved::of(&mut host).0["fields"];
    assert!(fields["pick_up"] == "true" && fields["format"] == "3");

    assert!(having_learned("20=tilt").load_into(&mut host));
    assert_eq!(tilt_after(&mut host, 0, [3]), [3]);
    let fields = &Saved::of(&mut host).0["fields"];
    assert!(fields["pick_up"].is_null() && fields["format"] == "2");
}
