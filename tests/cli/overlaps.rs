//! In a file, each note-on has its own note-off.

use testkit::{Audio, assert_near, db, key_hz};

use crate::{END, Events, FULL_DB, Sandbox};

const ON: &[u8] = &[0x90, 60, 127];
const OFF: &[u8] = &[0x80, 60, 0];

fn render(tracks: &[Events], setting: &str) -> Audio {
    let settings = [
        "--set=Output=Quadrature",
        "--set=Release=10 ms",
        "--set",
        setting,
    ];
    Sandbox::with_tracks(tracks).render(&[&["song.mid"], &settings[..]].concat())
}

/// Fails unless the key sounds at full level in these stretches of seconds, and in no others.
#[track_caller]
fn assert_sounds(tracks: &[Events], stretches: &[(f64, f64)]) {
    for mode in ["Poly", "Mono", "Legato"] {
        let audio = render(tracks, &format!("Voice Mode={mode}"));
        let levels = audio.amplitudes();
        for step in 0..(audio.left.seconds() / 0.05) as usize {
            let seconds = 0.05 * (step as f64 + 0.5);
            let case = format!("{mode}, at {seconds} s");
            match stretches
                .iter()
                .any(|&(from, to)| (from..to).contains(&seconds))
            {
                true => assert_near(db(levels.at(seconds)), FULL_DB, 0.01, case),
                false => assert_eq!(levels.at(seconds), 0.0, "{case}"),
            }
        }
        assert!(audio.left.seconds() >= 2.0);
    }
}

#[test]
fn the_first_note_off_does_not_end_the_second_note_however_late_it_comes() {
    for late in [0, 20, 51, 900] {
        let track = [
            (0, ON),
            (500, ON),
            (late, OFF),
            (1000 - late, OFF),
            (500, END),
        ];
        assert_sounds(&[&track], &[(0.0, 1.5)]);
    }
}

#[test]
fn notes_may_overlap_three_deep_and_end_by_a_note_on_with_no_velocity() {
    let off: &[u8] = &[60, 0];
    let track = [
        (0, ON),
        (0, ON),
        (300, ON),
        (0, off),
        (300, off),
        (400, off),
        (1000, END),
    ];
    assert_sounds(&[&track], &[(0.0, 1.0)]);
}

#[test]
fn two_tracks_may_share_a_key_in_either_order() {
    let first: Events = &[(0, ON), (500, OFF), (1500, END)];
    let next: Events = &[(500, ON), (1000, OFF)];
    let within: Events = &[(700, ON), (100, OFF)];
    assert_sounds(&[first, next, within], &[(0.0, 1.5)]);
    assert_sounds(&[within, next, first], &[(0.0, 1.5)]);
}

#[test]
fn a_lost_note_off_does_not_make_the_later_notes_stick() {
    let track = [
        (0, ON),
        (500, ON),
        (200, OFF),
        (300, ON),
        (200, OFF),
        (800, END),
    ];
    assert_sounds(&[&track], &[(0.0, 0.7), (1.0, 1.2)]);
}

#[test]
fn a_stray_note_off_ends_no_note_that_has_its_own() {
    let strays: Events = &[(0, OFF), (700, OFF), (1300, END)];
    let note: Events = &[(0, OFF), (500, ON), (500, OFF), (100, OFF)];
    assert_sounds(&[strays, note], &[(0.5, 1.0)]);
}

#[test]
fn a_note_off_in_another_track_ends_a_note_that_has_none() {
    assert_sounds(&[&[(0, ON), (2000, END)], &[(500, OFF)]], &[(0.0, 0.5)]);
}

#[test]
fn every_note_of_a_crowded_song_sounds_for_its_length_and_no_longer() {
    const KEYS: [u8; 3] = [72, 84, 96];
    const STEP_TICKS: u32 = 100;
    let mut random = fastrand::Rng::with_seed(12);
    let mut sounds = [[false; 105]; 3];
    let mut track = || {
        let mut events = Vec::new();
        for _ in 0..20 {
            let (key, start) = (random.usize(..3), random.usize(..100));
            let end = start + random.usize(1..6);
            sounds[key][start..end].fill(true);
            events.extend([(start, [0x90, KEYS[key], 127]), (end, [0x80, KEYS[key], 0])]);
        }
        random.shuffle(&mut events);
        events.sort_by_key(|&(step, _)| step);
        events
    };
    let tracks = [(); 4].map(|()| track());
    let tracks = tracks.each_ref().map(|events| {
        let mut now = 0;
        Vec::from_iter(events.iter().map(|(step, bytes)| {
            let steps = step - std::mem::replace(&mut now, *step);
            (steps as u32 * STEP_TICKS, &bytes[..])
        }))
    });
    let length: Events = &[(105 * STEP_TICKS, END)];
    let audio = render(
        &[length, &tracks[0], &tracks[1], &tracks[2], &tracks[3]],
        "Voices=8",
    );

    for (key, sounds) in KEYS.into_iter().zip(sounds) {
        for (step, should_sound) in (0..).zip(sounds) {
            let start = f64::from(step * STEP_TICKS) / 1000.0;
            let level_db = audio
                .left
                .between(start + 0.02, start + 0.1)
                .level_db(key_hz(key));
            match should_sound {
                true => assert_near(level_db, FULL_DB, 0.05, format_args!("{key} at {start} s")),
                false => assert!(level_db < -90.0, "{key} at {start} s: {level_db} dB"),
            }
        }
    }
}

#[test]
fn a_loud_note_gives_way_to_a_soft_one_at_its_own_note_off() {
    let soft: &[u8] = &[0x90, 60, 40];
    let soft_db = FULL_DB + 2.0 * db(40.0 / 127.0);
    let long_loud: Events = &[(0, ON), (1500, OFF)];
    let cases: [(&[Events], _); 3] = [
        (&[&[(0, ON), (500, soft), (200, OFF), (800, OFF)]], soft_db),
        (
            &[&[(500, soft), (1000, OFF)], &[(0, ON), (700, OFF)]],
            soft_db,
        ),
        (&[long_loud, &[(500, soft), (200, OFF)]], FULL_DB),
    ];
    for (tracks, later_db) in cases {
        let levels = render(tracks, "Voice Mode=Poly").amplitudes();
        assert_near(db(levels.at(0.65)), FULL_DB, 0.01, "both");
        assert_near(db(levels.at(1.4)), later_db, 0.01, "one");
    }
}

#[test]
fn a_soft_blow_does_not_damp_the_concert_grand() {
    let play = |again: &[u8]| {
        let track: Events = &[
            (0, &[0xb0, 64, 127]),
            (0, &[0x90, 48, 120]),
            (200, &[0x80, 48, 0]),
            (300, again),
            (200, &[0x80, 48, 0]),
            (800, END),
        ];
        Sandbox::with_song(track).render(&["song.mid", "--preset=Concert Grand"])
    };
    let (alone, both) = (play(END), play(&[0x90, 48, 15]));
    for start in [0.5, 0.6, 0.8, 1.3] {
        let [alone, both] = [&alone, &both].map(|it| db(it.left.between(start, start + 0.1).rms()));
        assert!(
            both > alone - 0.1,
            "at {start} s, {alone} dB fell to {both}"
        );
    }
}
