//! The editors of the filter curve and the pattern, and opening any across the window.

use egui::{Key, vec2};

use super::rig::Rig;
use crate::patch::Param::*;
use crate::patch::{AMOUNTS, StepKind};

#[test]
fn each_editor_opens_across_the_window_and_closes_again() {
    let mut rig = Rig::new();
    for (page, editor, part) in [
        ("Voice page", "spectrum", "Drawn spectrum"),
        ("Warp page", "filter curve", "Filter curve"),
        ("Modulation page", "LFO", "LFO curve"),
        ("Arpeggio page", "arpeggio", "Step velocities"),
        ("Recording page", "zones", "Key map"),
    ] {
        if editor == "zones" {
            assert_eq!((rig.take_calls().len(), rig.take_marks()), (0, 0));
            rig.click("Presets");
            rig.type_text("Tabla", Key::Enter);
        }
        rig.click(page);
        let (small, button) = (rig.place(part), format!("Enlarge the {editor}"));
        rig.click(&button);
        let wide = rig.place(part);
        assert!(
            wide.width() > 1100.0 && wide.height() > 200.0,
            "{editor}: {wide}"
        );
        assert!(!rig.has("Algorithm") && rig.has("Macro 1"));
        rig.click(&button);
        assert_eq!(rig.place(part), small);
        rig.click(&button);
        rig.click("Voice page");
        assert!(rig.has("Algorithm") && rig.has("Attack"));
    }
}

#[test]
fn the_enlarged_matrix_shows_all_32_slots_at_once() {
    let mut rig = Rig::new();
    rig.fill_matrix();
    rig.click("Modulation page");
    rig.click("Enlarge the matrix");
    let tabs = rig.place("Voice page").min.y;
    assert!(AMOUNTS.iter().all(|it| rig.place(it.name()).max.y < tabs));
}

#[test]
fn a_click_on_the_filter_curve_sets_a_gain_at_a_frequency_and_turns_the_curve_on() {
    let mut rig = Rig::new();
    rig.click("Warp page");
    let mut plot = rig.place("Filter curve").shrink2(vec2(9.0, 8.0));
    plot.max.y -= 9.0;
    rig.click_at(plot.lerp_inside(vec2(0.5, 0.75)));
    rig.settle();
    assert_eq!(rig.text(CurveDepth), "100 %");
    rig.click("Filter curve menu");
    rig.choose("Edit as numbers");
    // Five of ten octaves above 20 Hz, and half of 48 dB.
    let wanted = "20 Hz 0 dB\n640 Hz -24 dB\n20480 Hz 0 dB";
    assert_eq!(rig.reading("Filter curve as numbers"), wanted);
    rig.key(Key::Escape);
    rig.click("Undo");
    assert_eq!(rig.text(CurveDepth), "0 %");
    assert_eq!(rig.document().content.filter_curve, Default::default());
}

#[test]
fn a_pattern_is_drawn_clicked_and_typed() {
    let mut rig = Rig::new();
    rig.click("Arpeggio page");
    rig.click("Pattern length");
    rig.type_text("5", Key::Enter);
    let plot = rig.place("Step velocities").shrink2(vec2(0.0, 4.0));
    rig.drag(
        plot.lerp_inside(vec2(0.1, 0.8)),
        plot.size() * vec2(0.4, -0.4),
    );
    for button in ["Step 4 Note", "Step 5 Note", "Step 5 Rest"] {
        rig.click(button);
    }
    rig.click("Step 2 semitones");
    rig.type_text("-7", Key::Enter);
    let pattern = rig.document().content.pattern;
    let steps = pattern.steps().iter().map(|it| (it.kind, it.semitones));
    let [note, rest, tie] = [StepKind::Note, StepKind::Rest, StepKind::Tie];
    assert_eq!(
        Vec::from_iter(steps),
        [(note, 0), (note, -7), (note, 0), (rest, 0), (tie, 0)]
    );
    // A bar keeps the last height at which the pointer was over it, on a line from 20 to 60 %.
    let [first, second, third, fourth] =
        [0, 1, 2, 3].map(|it| pattern.steps()[it].velocity_percent);
    assert!((20..=30).contains(&first) && (30..=50).contains(&second));
    assert_eq!([third, fourth], [60, 100]);
}

#[test]
fn dragging_the_middle_of_the_attack_up_bends_what_is_heard() {
    let mut rig = Rig::new();
    rig.automate(&[(Attack, "1 s")]);
    let handle = |rig: &Rig| rig.place("Attack Curve handle").center();
    let before = handle(&rig);
    rig.drag(before, vec2(0.0, -20.0));
    assert!(handle(&rig).y < before.y - 10.0);
    rig.automate(&[(AttackCurve, "50 %")]);
    rig.strike(93);
    rig.listen(0.498);
    // Halfway, 4x / (1 + 3x) is 0.8.
    let level = testkit::db(rig.listen(0.002).peak()) + 12.0;
    assert!((level - testkit::db(0.8)).abs() < 0.1, "{level}");
}

#[test]
fn the_pattern_marks_the_step_that_plays() {
    let mut rig = Rig::new();
    rig.click("Arpeggio page");
    rig.automate(&[(Arpeggio, "Up"), (ArpeggioRate, "1/8")]);
    assert!(!rig.has("Pattern playhead"));
    rig.strike(60);
    // At 120 beats a minute, the third eighth lasts from 0.5 to 0.75 s.
    rig.listen(0.6);
    rig.step();
    let playhead = rig.place("Pattern playhead").center().x;
    assert!(rig.place("Step 3 Note").x_range().contains(playhead));
}
