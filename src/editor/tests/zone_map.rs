//! Selecting, dragging and hearing zones on the map.

use std::fs;

use egui::{Key, Pos2};
use testkit::key_hz;

use super::recordings::{record, zones};
use super::rig::Rig;

/// Two takes on keys 40 to 49, one on 50 to 59 and one on 80 to 89. The second take and the release
/// sample are a fifth too high, which tells them from the first.
const SFZ: &str = "<global> pitch_keycenter=45 lovel=32 hivel=95
<region> sample=low.wav lokey=40 hikey=49 seq_length=2 seq_position=1
<region> sample=high.wav lokey=40 hikey=49 seq_length=2 seq_position=2
<region> sample=low.wav lokey=50 hikey=59
<region> sample=low.wav lokey=80 hikey=89
<region> sample=high.wav lokey=40 hikey=49 trigger=release";

fn with_a_library() -> Rig {
    let mut rig = Rig::new();
    record(&rig, "low.wav", 45, 0.6);
    record(&rig, "high.wav", 52, 0.6);
    fs::write(rig.home.path().join("kit.sfz"), SFZ).unwrap();
    rig.drop_files(&["kit.sfz"]);
    rig.settle();
    rig
}

fn at(rig: &Rig, key: f32, velocity: f32) -> Pos2 {
    (rig.place("Key map")).lerp_inside([key / 128.0, 1.0 - velocity / 128.0])
}

fn drag(rig: &mut Rig, from: [f32; 2], to: [f32; 2]) {
    let [from, to] = [from, to].map(|[key, velocity]| at(rig, key, velocity));
    rig.drag(from, to - from);
}

fn keys(rig: &Rig) -> Vec<[u8; 2]> {
    zones(rig, 0)
        .iter()
        .map(|it| [*it.keys.start(), *it.keys.end()])
        .collect()
}

#[test]
fn the_takes_of_a_box_move_together_and_a_selection_moves_as_one_step() {
    let mut rig = with_a_library();
    drag(&mut rig, [40.0, 60.0], [30.0, 60.0]);
    let widened = [[30, 49], [30, 49], [50, 59], [80, 89], [40, 49]];
    assert_eq!(keys(&rig), widened);

    drag(&mut rig, [65.0, 10.0], [45.0, 60.0]);
    assert_eq!(rig.reading("Select recordings"), "3");
    drag(&mut rig, [55.0, 60.0], [5.0, 60.0]);
    assert_eq!(keys(&rig), [[0, 19], [0, 19], [20, 29], [80, 89], [40, 49]]);
    assert!(zones(&rig, 0).iter().all(|it| it.velocities == (32..=95)));
    rig.click("Undo");
    assert_eq!(keys(&rig), widened);
}

#[test]
fn a_typed_number_and_remove_reach_all_that_the_menu_has_selected() {
    let mut rig = with_a_library();
    rig.click("Select recordings");
    rig.choose("At the same velocities");
    rig.click("High key of recording 1");
    rig.type_text("47", Key::Enter);
    assert_eq!(
        keys(&rig),
        [[40, 47], [40, 47], [50, 57], [80, 87], [40, 49]]
    );
    rig.click("Remove the recording");
    assert_eq!(keys(&rig), [[40, 49]]);
}

#[test]
fn a_later_take_and_a_release_sample_are_heard_alone_and_nothing_is_saved() {
    let mut rig = with_a_library();
    let before = rig.document();
    rig.take_marks();
    for (index, key, other) in [(1, 52, 45), (4, 52, 45), (0, 45, 52)] {
        while rig.selected_zone() != index {
            rig.click("Next recording");
        }
        rig.engine.reset();
        rig.click_at(rig.place("Hear the recording").center());
        (0..4).for_each(|_| rig.step());
        let tone = rig.listen(0.4).after(0.05);
        let [heard, absent] = [key, other].map(|it| tone.level_db(key_hz(it)));
        assert!(
            heard > -60.0 && heard > absent + 30.0,
            "{index}: {heard}, {absent}"
        );
        rig.step();
        assert_eq!(rig.reading("Sounding recordings"), (index + 1).to_string());
        assert!(rig.document().content == before.content);
        (0..30).for_each(|_| rig.step());
        assert!(rig.listen(2.0).after(1.5).peak() == 0.0);
        rig.settle();
    }
    assert!(rig.document() == before && rig.take_marks() == 0);
}
