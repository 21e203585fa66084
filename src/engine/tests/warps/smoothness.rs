//! A jump of any control in mid-note makes no click.

use testkit::Signal;

use super::{draw, init};
use crate::engine::tests::rig::{Rig, joined};
use crate::engine::tests::takes::{A3, Take};

/// A jump of 1 % in a sine measures −47 dB.
const CLICK_DB: f64 = -50.0;

/// Each is played forwards and then back.
const JUMPS: [(&str, &str, &str); 13] = [
    ("", "FM = 0", "FM = 3"),
    ("FM Ratio = 0.3", "FM = 1", "FM = 9"),
    ("FM = 2", "FM Ratio = 0.5", "FM Ratio = 2"),
    ("", "Hard Sync = 0", "Hard Sync = 9"),
    ("", "Hard Sync = 12", "Hard Sync = 17"),
    ("", "Frequency Shift = 0", "Frequency Shift = -700"),
    ("", "Frequency Shift = -220", "Frequency Shift = 100"),
    (
        "Filter = Low Pass",
        "Blur = 0; Cutoff = 200",
        "Blur = 1 s; Cutoff = 2000",
    ),
    ("", "Curve Depth = 0 %", "Curve Depth = 100 %"),
    (
        "Curve Depth = 100 %",
        "Curve Shift = -12",
        "Curve Shift = 12",
    ),
    (
        "Filter = High Pass; Cutoff = 500",
        "Keep Bass = 0",
        "Keep Bass = 3",
    ),
    ("Unison = 3", "Keep Bass = 0", "Keep Bass = 2"),
    ("Keep Bass = 1", "Unison = 1", "Unison = 4"),
];

fn play(rig: &mut Rig, (settings, from, to): (&str, &str, &str)) -> Signal {
    // The filter takes away the high harmonics of `Hard Sync`, so that a click can be told from them.
    let is_synced = from.starts_with("Hard Sync");
    if is_synced {
        rig.type_in("Filter = Low Pass; Cutoff = 2000; Slope = 96");
    }
    draw(rig, "200 Hz 0 dB; 400 Hz -12 dB; 800 Hz +3 dB");
    rig.type_in(settings).type_in(from).on(A3).listen(0.05);
    joined(&[from, to, from].map(|it| rig.type_in(it).listen(0.123)))
}

#[test]
fn no_jump_clicks_in_a_drawn_sound_or_in_a_stereo_recording() {
    let take = Take::steady(&[(1.0, 0.4), (2.0, 0.1), (3.0, 0.2)]);
    let (zone, mut clicks) = (
        take.stereo(|index, _| (0.6, index as f64)).zone(),
        Vec::new(),
    );
    for jump in JUMPS {
        for (source, mut rig) in [
            ("drawn", init("Partials = 3")),
            ("recorded", Rig::playing(&zone)),
        ] {
            let click = play(&mut rig, jump).worst_click(7000.0);
            if click.db >= CLICK_DB {
                clicks.push(format!("{source}, {jump:?}: {click:?}"));
            }
        }
    }
    assert!(clicks.is_empty(), "{}", clicks.join("\n"));
}

#[test]
fn a_new_curve_fades_in() {
    let mut rig = init("Partials = 3; Curve Depth = 100 %");
    let before = rig.on(A3).listen(0.1013).after(0.05);
    draw(&mut rig, "200 Hz -20 dB; 600 Hz +6 dB");
    assert!(joined(&[before, rig.listen(0.1)]).worst_click(3000.0).db < CLICK_DB);
}
