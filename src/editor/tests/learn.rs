use super::rig::Rig;
use crate::patch::Param::{self, *};

fn send(rig: &mut Rig, controller: u8) {
    rig.probe.hear_controller(controller);
    rig.settle();
}

fn bindings(rig: &Rig) -> Vec<(u8, Param)> {
    rig.document().learned.bindings().collect()
}

#[test]
fn a_control_learns_the_next_knob_that_moves_and_forgets_it() {
    let mut rig = Rig::new();
    send(&mut rig, 20);
    rig.right_click("Algorithm");
    rig.click("MIDI learn");
    for controller in [0, 101, 6, 121, 21, 22] {
        send(&mut rig, controller);
    }
    assert_eq!(
        (bindings(&rig), rig.take_marks()),
        (vec![(21, Algorithm)], 1)
    );

    rig.click("Next preset");
    rig.right_click("Algorithm");
    rig.click("Forget CC 21");
    assert_eq!(bindings(&rig), []);
    rig.click("Undo");
    assert_eq!(bindings(&rig), [(21, Algorithm)]);
    rig.click("Playing page");
    rig.click("Forget CC 21");
    assert_eq!(bindings(&rig), []);
}

#[test]
fn learning_ends_when_it_is_dismissed_or_the_window_closes() {
    let endings: [fn(&mut Rig); 2] = [|rig| rig.click("Dismiss"), |rig| rig.ui.state_mut().close()];
    for end in endings {
        let mut rig = Rig::new();
        rig.right_click("Macro 1");
        rig.click("MIDI learn");
        end(&mut rig);
        rig.probe.hear_controller(20);
        rig.open();
        assert_eq!(bindings(&rig), []);
    }
}

#[test]
fn pick_up_is_switched_on_the_playing_page_and_outlasts_a_preset() {
    let mut rig = Rig::new();
    assert!(!rig.document().learned.picks_up);
    rig.click("Playing page");
    rig.click("Pick-up");
    assert_eq!(
        (rig.document().learned.picks_up, rig.take_marks()),
        (true, 1)
    );
    rig.click("Next preset");
    assert!(rig.document().learned.picks_up);
    rig.click("Undo");
    rig.click("Undo");
    assert!(!rig.document().learned.picks_up);
}
