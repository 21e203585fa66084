//! A learned controller moves the value that the host shows, with no window.

use super::change_list::ChangeList;
use super::host::{Vst3Host, id_of};
use crate::assert_pitch;
use crate::learn::having_learned;

fn learned_host() -> Vst3Host {
    let mut host = Vst3Host::new();
    assert!(host.load(&having_learned("20=transpose 21=tilt")));
    host
}

#[test]
fn the_move_is_heard_shown_and_reported_once() {
    let (mut host, sent) = (learned_host(), ChangeList::of(0, &[]));
    host.cc(0, 20, &[127.0]).on(21);
    let audio = host.listen_with(|call| call.outputParameterChanges = sent.as_ptr());
    assert_pitch(&audio, 440.0);
    assert_eq!(host.position("Transpose"), 1.0);
    assert_eq!(sent.take(), [(id_of("Transpose"), 1.0)]);

    host.listen_with(|call| call.outputParameterChanges = sent.as_ptr());
    assert_eq!(sent.take(), []);
}

#[test]
fn a_move_waits_for_room_in_the_hosts_list() {
    let (mut host, sent) = (learned_host(), ChangeList::of(0, &[]));
    host.cc(0, 20, &[0.0]).cc(0, 21, &[0.0]).listen();
    let mut heard = Vec::new();
    for _ in 0..3 {
        host.listen_with(|call| call.outputParameterChanges = sent.as_ptr());
        heard.extend(sent.take());
    }
    let wanted = ["Transpose", "Tilt"].map(|name| (id_of(name), 0.0));
    assert!(heard.len() == 2 && wanted.iter().all(|it| heard.contains(it)));
}

#[test]
fn a_host_that_sends_every_parameter_back_moves_nothing_that_is_learned() {
    assert_pitch(&learned_host().restore_all(false).on(69).listen(), 440.0);
}
