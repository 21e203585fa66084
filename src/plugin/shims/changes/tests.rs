use super::Edit::*;
use super::*;

/// The edits of `Cutoff` that are sent to a host with room for so many events.
fn sent(changes: &Changes, room: usize) -> Vec<Edit> {
    let mut edits = Vec::new();
    changes.take_edits(|param, edit| {
        assert_eq!(param, Param::Cutoff);
        let fits = edits.len() < room;
        edits.extend(fits.then_some(edit));
        fits
    });
    edits
}

fn edited(edits: &[Edit]) -> Changes {
    let changes = Changes::default();
    (edits.iter()).for_each(|&edit| changes.edit(Param::Cutoff, edit));
    changes
}

#[test]
fn a_gesture_stays_open_while_the_control_is_held() {
    let changes = edited(&[Begin, Set(0.1), Set(0.2)]);
    assert_eq!(sent(&changes, 9), [Begin, Set(0.2)]);
    assert_eq!(sent(&changes, 9), []);
    changes.edit(Param::Cutoff, Set(0.3));
    assert_eq!(sent(&changes, 9), [Set(0.3)]);
    changes.end_gestures();
    assert_eq!(sent(&changes, 9), [End]);
}

#[test]
fn a_host_that_asks_late_gets_the_last_position_in_one_gesture() {
    let changes = edited(
        &[[Begin, Set(0.1), End], [Begin, Set(0.7), End]]
            .concat()
            .repeat(5000),
    );
    assert_eq!(sent(&changes, 9), [Begin, Set(0.7), End]);
}

#[test]
fn what_the_host_has_no_room_for_comes_later() {
    let changes = edited(&[Begin, Set(0.5), End]);
    let calls = [0, 1, 0, 1, 0, 1, 1].map(|room| sent(&changes, room));
    assert_eq!(calls.concat(), [Begin, Set(0.5), End]);
}

#[test]
fn a_position_from_before_a_load_is_not_sent() {
    let changes = edited(&[Begin, Set(0.5), End]);
    changes.forget_positions();
    assert_eq!(sent(&changes, 9), [Begin, End]);
}
