//! Reset, reactivation, idling, and several instances side by side.

use testkit::clack_host::prelude::ProcessStatus;
use testkit::{Host, Note, Score};

use crate::state::drawn_and_tuned;
use crate::{RATE, assert_pitch, phrase, rich_host};

/// Leaves notes, pedals, controllers, a bend range and an LFO all active.
fn busy_score() -> Score {
    let controllers = [
        (64, 127),
        (7, 40),
        (10, 0),
        (1, 99),
        (101, 0),
        (100, 0),
        (6, 24),
    ];
    let send = |score: Score, (number, value)| score.cc(0, number, value);
    let score = controllers.into_iter().fold(Score::new(), send);
    score.bend(0, 999).chord([40, 52, 71]).at(0.05).off(52)
}

#[test]
fn after_a_reset_nothing_sounds() {
    let mut host = rich_host();
    assert!(host.render(&busy_score(), 0.1).peak() > 0.0);
    assert!(host.reset().render(&Score::new(), 0.1).is_silent());
}

#[test]
fn after_a_reset_the_drone_sounds_alone() {
    let mut host = Host::new(RATE);
    host.set("Drone", "On").render(&busy_score(), 0.1);
    let audio = host.reset().render(&Score::new(), 1.0).after(0.3);
    assert_pitch(&audio, 440.0);
    assert!(audio.left.spectrum().worst_spur(&[440.0]).db < -110.0);
}

#[test]
fn after_a_reset_or_reactivation_the_same_events_give_the_samples_of_a_new_instance() {
    let fresh = rich_host().render(&busy_score(), 0.3);
    assert!(fresh.peak() > 0.0);
    let restarts: [fn(&mut Host) -> &mut Host; _] = [
        Host::reset,
        |host| host.reactivate(RATE),
        |host| host.reactivate(8_000.0).skip(0.1).reactivate(RATE),
    ];
    for restart in restarts {
        let mut host = rich_host();
        host.render(&busy_score(), 0.1234);
        let again = restart(&mut host).render(&busy_score(), 0.3);
        assert_eq!(again.first_difference(&fresh), None);
    }
}

#[test]
fn spectra_and_tuning_outlast_a_change_of_rate() {
    let mut host = Host::new(RATE);
    assert!(drawn_and_tuned().load_into(&mut host));
    let audio = host.reactivate(96_000.0).render(&Score::new().on(69), 1.0);
    assert_pitch(&audio.after(0.3), 400.0);
    assert!(audio.left.after(0.3).level_db(800.0) < -110.0);
}

#[test]
fn notes_cut_off_by_a_reset_or_reactivation_are_reported_ended_once() {
    let mut host = Host::new(RATE);
    let notes = [1, 2, 3].map(|id| Note::key(60).channel(0).id(id));
    host.render(&Score::new().on(notes[0]), 0.01);
    host.reset().render(&Score::new().on(notes[1]), 0.01);
    host.reactivate(RATE)
        .render(&Score::new().on(notes[2]), 0.01);
    host.reactivate(44_100.0).reactivate(96_000.0).skip(0.01);
    let ended: Vec<_> = host.take_ended().iter().map(|end| end.note).collect();
    assert_eq!(ended, notes);
}

#[test]
fn two_instances_share_nothing() {
    let alone = phrase(&mut rich_host());
    let (mut first, mut second) = (rich_host(), Host::new(44_100.0));
    assert!(drawn_and_tuned().load_into(&mut second));
    second.render(&busy_score(), 0.1);
    assert!(first.render(&Score::new(), 0.1).is_silent());

    let held = rich_host().render(&Score::new().on(60), 0.1);
    let mut samples = Vec::new();
    first.reset().stream(&Score::new().on(60), 0.1, |buffer| {
        samples.extend_from_slice(buffer.left);
        second.reset().render(&busy_score(), 0.01);
    });
    assert!(samples[..] == held.left[..]);

    drop(second);
    assert_eq!(phrase(&mut first).first_difference(&alone), None);
}

#[test]
fn an_idle_instance_writes_exact_zeros_and_stays_awake() {
    let mut host = rich_host();
    assert!(host.render(&Score::new(), 1.0).is_silent());
    host.render(&Score::new().on(60).at(0.1).off(60), 0.6);
    // A host that put the plugin to sleep would reset it on waking, and lose pedals and bend.
    host.stream(&Score::new(), 1.0, |buffer| {
        assert!(buffer.left.iter().chain(buffer.right).all(|&it| it == 0.0));
        assert_eq!(buffer.status, ProcessStatus::Continue);
    });
}

#[test]
fn a_long_tail_fades_to_zeros_with_no_denormal_on_the_way() {
    let mut host = Host::new(8_000.0);
    host.set_all(&[("Partials", "16"), ("Damping", "200"), ("Release", "20 s")]);
    let audio = host.render(&Score::new().on(48).at(0.1).off(48), 21.0);
    assert!(audio.peak() > 0.0 && audio.is_clean());
    assert!(audio.after(20.2).is_silent());
}
