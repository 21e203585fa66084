use std::collections::HashSet;

use egui::{Event, Shape, vec2};

use super::host::{Call, assert_well_formed};
use super::input::PAGES;
use super::rig::Rig;
use crate::editor::layout::DESIGN_SIZE;
use crate::patch::{AMOUNTS, MACROS, Param, SLOTS};

/// Calls `look` on each page, and each of its tabs, with the parameters that have a control there.
fn tour(rig: &mut Rig, mut look: impl FnMut(&mut Rig, Vec<Param>)) {
    let tabs = [
        "Envelope 3 source",
        "LFO 2 source",
        "LFO 3 source",
        "LFO 4 source",
        "Envelope curves",
        "Mod Envelope source",
        "Voice page",
        "Envelope curves",
    ];
    for view in PAGES.into_iter().chain(tabs) {
        rig.click(view);
        let shown = Param::ALL
            .into_iter()
            .filter(|param| rig.has(param.name()))
            .collect();
        look(rig, shown);
    }
}

/// The matrix has tests of its own.
fn is_in_matrix(param: Param) -> bool {
    AMOUNTS.contains(&param)
        || SLOTS
            .iter()
            .any(|it| [it.source, it.via, it.destination].contains(&param))
}

#[test]
fn every_parameter_has_a_control_with_help_that_a_drag_moves_in_one_gesture() {
    let mut unseen: HashSet<_> = Param::ALL
        .into_iter()
        .filter(|&it| !is_in_matrix(it))
        .collect();
    tour(&mut Rig::new(), |rig, shown| {
        for param in shown.into_iter().filter(|param| unseen.remove(param)) {
            let at = rig.place(param.name()).center_bottom() - vec2(0.0, 3.0);
            rig.send(Event::PointerMoved(at));
            rig.settle();
            assert!(rig.has(param.declaration().help), "{param:?}");
            rig.send(Event::PointerGone);
            rig.settle();

            let to_top = param.default_position() < 1.0;
            rig.drag(at, vec2(0.0, if to_top { -240.0 } else { 240.0 }));
            let calls = rig.take_calls();
            assert_well_formed(&calls);
            assert_eq!(
                calls
                    .iter()
                    .filter(|it| !matches!(it, Call::Set(..)))
                    .count(),
                2
            );
            assert_eq!(rig.patch().position(param), f32::from(to_top), "{param:?}");
            assert_eq!(rig.reading(param.name()), rig.text(param));
        }
    });
    assert!(unseen.is_empty(), "{unseen:?}");
}

#[test]
fn controls_lie_within_the_window_and_apart_at_any_shape() {
    for stretch in [vec2(1.0, 1.0), vec2(1.6, 1.0), vec2(1.0, 1.5)] {
        let mut rig = Rig::new();
        rig.ui.set_size(DESIGN_SIZE * stretch);
        rig.settle();
        tour(&mut rig, |rig, shown| {
            let mut always = MACROS.iter().chain(&[Param::Frequency, Param::Algorithm]);
            assert!(always.all(|param| shown.contains(param)));
            let places: Vec<_> = shown
                .iter()
                .map(|it| rig.place(it.name()).shrink(0.5))
                .collect();
            for (index, place) in places.iter().enumerate() {
                assert!(rig.ui.ctx.content_rect().contains_rect(*place));
                let other = places[..index].iter().position(|it| it.intersects(*place));
                assert_eq!(other.map(|other| shown[other]), None, "{:?}", shown[index]);
            }
        });
    }
}

/// The harness also panics on a character that the font lacks.
#[test]
fn no_caption_or_value_is_cut_short() {
    tour(&mut Rig::new(), |rig, _| {
        for step in 0..=47u8 {
            for param in Param::ALL {
                rig.recorder.apply(param, f32::from(step) / 47.0);
            }
            rig.step();
            for shape in &rig.ui.output().shapes {
                if let Shape::Text(text) = &shape.shape {
                    assert!(!text.galley.elided, "{:?}", text.galley.text());
                }
            }
        }
    });
}
