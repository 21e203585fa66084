use egui::{Event, Pos2, vec2};

use super::input::button;
use super::rig::Rig;
use crate::patch::Param::*;
use crate::patch::Spectra;

/// The level of each of key 69's first partials, in dB below the first.
fn heard<const N: usize>(rig: &mut Rig) -> [f64; N] {
    let tone = rig.tone(69);
    std::array::from_fn(|index| tone.level_db(440.0 * (index + 1) as f64) - tone.level_db(440.0))
}

fn spectra(rig: &Rig) -> Spectra {
    rig.document().content.spectra
}

/// The numbers of the partials that are drawn at zero on A.
fn cleared(rig: &Rig) -> Vec<usize> {
    let bars = (1..).zip(spectra(rig).a);
    bars.filter(|bar| bar.1 == 0.0).map(|bar| bar.0).collect()
}

/// The foot of a bar, among `shown` bars from the first.
fn foot(rig: &Rig, number: u16, shown: f32) -> Pos2 {
    let across = (f32::from(number) - 0.5) / shown;
    rig.place("Drawn spectrum").lerp_inside(vec2(across, 0.98))
}

#[test]
fn drawing_changes_the_sound_and_undo_restores_it() {
    let mut rig = Rig::new();
    rig.automate(&[(Partials, "32"), (Tilt, "0")]);
    rig.drag(
        foot(&rig, 2, 32.0),
        foot(&rig, 4, 32.0) - foot(&rig, 2, 32.0),
    );
    let silenced = |rig: &mut Rig| heard::<5>(rig).map(|db| db < -80.0);
    assert_eq!(silenced(&mut rig), [false, true, true, true, false]);

    rig.click("Undo");
    assert!(heard::<5>(&mut rig).iter().all(|db| db.abs() < 0.01));
    rig.click("Redo");
    assert_eq!(silenced(&mut rig), [false, true, true, true, false]);
}

#[test]
fn a_stroke_within_one_frame_skips_no_bar() {
    let mut rig = Rig::new();
    let (from, to) = (foot(&rig, 3, 32.0), foot(&rig, 30, 32.0));
    rig.send(Event::PointerMoved(from));
    let stroke = [
        button(from, true),
        Event::PointerMoved(to),
        button(to, false),
    ];
    rig.ui.input_mut().events.extend(stroke);
    rig.settle();
    assert_eq!(cleared(&rig), Vec::from_iter(3..=30));
}

#[test]
fn a_click_counts_although_the_pointer_leaves_within_its_frame() {
    let mut rig = Rig::new();
    let bar = foot(&rig, 3, 32.0);
    let away = Event::PointerMoved(Pos2::new(1.0, 1.0));
    let click = [
        Event::PointerMoved(bar),
        button(bar, true),
        button(bar, false),
        away,
    ];
    rig.ui.input_mut().events.extend(click);
    rig.settle();
    assert_eq!(spectra(&rig).a[2], 0.0);
}

#[test]
fn the_waves_are_heard_as_named_whatever_the_tilt() {
    for tilt in ["-18", "-6.02", "3"] {
        for (wave, power, has_even) in [
            ("Saw", 1.0, true),
            ("Square", 1.0, false),
            ("Triangle", 2.0, false),
        ] {
            let mut rig = Rig::new();
            rig.automate(&[(Tilt, tilt), (OddEven, "40 %"), (Gain, "-30 dB")]);
            rig.click(wave);
            for (number, db) in (1..).zip(heard::<7>(&mut rig)) {
                let wanted = -20.0 * power * f64::from(number).log10();
                let is_right = if has_even || number % 2 == 1 {
                    (db - wanted).abs() < 0.05
                } else {
                    db < -80.0
                };
                assert!(is_right, "{wave} at {tilt}: partial {number} has {db} dB");
            }
        }
    }
}

#[test]
fn the_actions_redraw_the_chosen_spectrum_alone() {
    let mut rig = Rig::new();
    rig.click("Spectrum B");
    for (action, wanted) in [
        ("Even", [1.0, 1.0, 0.0, 1.0]),
        ("Smooth", [1.0, 0.75, 0.5, 0.5]),
        ("Odd", [1.0, 0.0, 0.5, 0.0]),
        ("Clear", [1.0, 0.0, 0.0, 0.0]),
    ] {
        rig.click(action);
        assert_eq!(spectra(&rig).b[..4], wanted, "{action}");
    }
    rig.click("Random");
    let first = spectra(&rig);
    rig.click("Random");
    assert_ne!(spectra(&rig).b, first.b);
    assert_eq!(spectra(&rig).a, Spectra::default().a);
    rig.click("Copy to A");
    assert_eq!(spectra(&rig).a, spectra(&rig).b);
}

#[test]
fn zooming_and_scrolling_reach_every_partial() {
    let mut rig = Rig::new();
    rig.click("Zoom in");
    rig.click_at(foot(&rig, 16, 16.0));
    rig.wheel("Drawn spectrum", 1);
    rig.drag(rig.place("Scroll the partials").center(), vec2(300.0, 0.0));
    rig.click_at(foot(&rig, 8, 8.0));
    assert_eq!(cleared(&rig), [16, 1024]);
}

#[test]
fn a_bar_drawn_on_a_new_instance_is_heard_alone_with_the_first_and_undone_in_one_step() {
    for side in ["Spectrum A", "Spectrum B"] {
        let mut rig = Rig::new();
        rig.click(side);
        rig.click_at(foot(&rig, 5, 32.0) - vec2(0.0, 120.0));
        rig.settle();
        assert_eq!(
            heard::<6>(&mut rig).map(|db| db > -40.0),
            [true, false, false, false, true, false]
        );
        rig.click("Undo");
        assert!(rig.patch() == Default::default() && spectra(&rig) == Spectra::default());
    }
}

#[test]
fn random_is_heard_on_a_new_instance_and_undone_in_one_step() {
    let mut rig = Rig::new();
    rig.click("Random");
    assert!(
        heard::<32>(&mut rig)
            .iter()
            .filter(|&&db| db > -60.0)
            .count()
            > 16
    );
    rig.click("Undo");
    assert!(rig.patch() == Default::default() && spectra(&rig) == Spectra::default());
}

#[test]
fn saw_has_every_harmonic_whatever_came_before() {
    let mut rig = Rig::new();
    rig.click("Spectrum B");
    rig.click("Random");
    rig.click("Spectrum A");
    rig.automate(&[
        (Structure, "Bell"),
        (Stretch, "0.01"),
        (ScalePull, "50 %"),
        (Morph, "70 %"),
    ]);
    rig.click("Saw");
    let tone = rig.tone(33);
    for number in [2.0, 33.0, 300.0] {
        let db = tone.level_db(55.0 * number) - tone.level_db(55.0);
        assert!(
            (db + testkit::db(number)).abs() < 0.05,
            "partial {number} has {db} dB"
        );
    }
}

#[test]
fn a_click_on_a_dialog_draws_nothing_under_it() {
    let mut rig = Rig::new();
    let at = foot(&rig, 28, 32.0);
    rig.click("Presets");
    rig.drag(at, vec2(20.0, 0.0));
    assert_eq!(spectra(&rig), Spectra::default());
}

#[test]
fn the_click_that_closes_a_menu_draws_nothing() {
    let mut rig = Rig::new();
    rig.click("Algorithm");
    rig.click_at(foot(&rig, 2, 32.0));
    rig.settle();
    assert!(!rig.has("Two-Pole") && spectra(&rig) == Spectra::default());
}
