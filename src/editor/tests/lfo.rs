use egui::{Event, Modifiers, PointerButton, Pos2, vec2};

use super::rig::Rig;
use crate::patch::Param::*;

fn on_the_page() -> Rig {
    let mut rig = Rig::new();
    rig.click("LFO 2 source");
    rig
}

fn at(rig: &Rig, phase: f32, value: f32) -> Pos2 {
    let plot = rig.place("LFO curve").shrink2(vec2(9.0, 10.0));
    plot.lerp_inside(vec2(phase, (1.0 - value) / 2.0))
}

fn points(rig: &Rig) -> Vec<[f32; 2]> {
    rig.document().content.curves[1].points().to_vec()
}

#[test]
fn a_stroke_turns_the_shape_into_a_curve_that_follows_the_pointer() {
    let mut rig = on_the_page();
    let (from, to) = (at(&rig, 0.5, 0.8), at(&rig, 1.0, -0.2));
    rig.drag(from, to - from);
    assert_eq!(rig.text(Lfo2Drawn), "Looped");
    let curve = &rig.document().content.curves[1];
    for (phase, wanted) in [(0.25, 1.0), (0.5, 0.8), (0.75, 0.3), (1.0, -0.2)] {
        assert!(
            (curve.value(phase) - wanted).abs() < 0.01,
            "{phase}: {curve:?}"
        );
    }
}

#[test]
fn points_are_added_moved_no_further_than_their_neighbours_and_removed() {
    let mut rig = on_the_page();
    rig.automate(&[(Lfo2Shape, "Ramp Up")]);
    for (phase, value) in [(0.25, 0.5), (0.75, -0.5)] {
        rig.click_at(at(&rig, phase, value));
        rig.settle();
    }
    rig.drag(
        at(&rig, 0.25, 0.5),
        at(&rig, 0.9, 1.0) - at(&rig, 0.25, 0.5),
    );
    assert_eq!(
        points(&rig),
        [[0.0, -1.0], [0.75, 1.0], [0.75, -0.5], [1.0, 1.0]]
    );
    let pos = at(&rig, 0.75, -0.5);
    rig.send(Event::PointerMoved(pos));
    for pressed in [true, false] {
        let (button, modifiers) = (PointerButton::Secondary, Modifiers::NONE);
        rig.send(Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers,
        });
    }
    assert_eq!(points(&rig), [[0.0, -1.0], [0.75, 1.0], [1.0, 1.0]]);
}

#[test]
fn playheads_show_how_far_the_lfo_and_the_envelope_have_got() {
    let mut rig = on_the_page();
    rig.automate(&[(ModAttack, "1 s")]);
    assert!(!rig.has("LFO playhead") && !rig.has("Mod Attack playhead"));
    rig.strike(60);
    rig.listen(0.5);
    rig.step();
    // A quarter of a cycle at 0.5 Hz, and half of the attack. A snapshot may be 1/60 s old.
    assert!(
        rig.place("LFO playhead")
            .center()
            .distance(at(&rig, 0.25, 1.0))
            < 4.0
    );
    let [playhead, peak] =
        ["Mod Attack playhead", "Mod Attack handle"].map(|it| rig.place(it).center().x);
    let foot = rig.place("Mod Attack").min.x + 10.0;
    assert!(
        (playhead - (foot + peak) / 2.0).abs() < 2.0,
        "{foot} {playhead} {peak}"
    );
}

#[test]
fn steps_are_level_and_a_grid_sets_their_number_and_rounds_them_to_twelfths() {
    let mut rig = on_the_page();
    rig.automate(&[(Lfo2Shape, "Square")]);
    rig.click("LFO grid");
    rig.choose("Grid 4");
    rig.click("Draw steps");
    rig.click_at(at(&rig, 0.3, 0.56));
    rig.settle();
    let fifth = 7.0 / 12.0;
    let curve = &rig.document().content.curves[1];
    for (phase, wanted) in [(0.24, 1.0), (0.25, fifth), (0.49, fifth), (0.5, -1.0)] {
        assert!((curve.value(phase) - wanted).abs() < 1e-6, "{curve:?}");
    }
}

#[test]
fn a_point_snaps_to_the_grid() {
    let mut rig = on_the_page();
    rig.automate(&[(Lfo2Shape, "Ramp Up")]);
    rig.click("LFO grid");
    rig.choose("Grid 8");
    rig.click_at(at(&rig, 0.35, 0.52));
    rig.settle();
    assert_eq!(points(&rig), [[0.0, -1.0], [0.375, 0.5], [1.0, 1.0]]);
}
