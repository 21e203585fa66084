//! The effects under automation, and in any host.

use testkit::{Audio, Score, assert_near};

use crate::*;

/// A jump of 1 % in a sine measures −47 dB.
const CLICK_DB: f64 = -70.0;

const CONTINUOUS: [&str; 12] = [
    "Chorus",
    "Chorus Rate",
    "Chorus Depth",
    "Delay",
    "Delay Time",
    "Delay Feedback",
    "Delay Tone",
    "Reverb",
    "Reverb Time",
    "Reverb Size",
    "Reverb Damping",
    "Reverb Pre-Delay",
];

/// Jumps between a control's ends, in mid-note.
fn jumps(control: &str) -> Score {
    let jump = |score: Score, (seconds, position)| score.at(seconds).set(control, position);
    let points = [
        (0.05, 0.0),
        (0.2, 1.0),
        (0.3, 0.0),
        (0.45, 1.0),
        (0.46, 0.4),
    ];
    points.into_iter().fold(Score::new(), jump)
}

/// The attack of the note, and its echoes, are too slow to count as clicks.
fn sounding(mut host: Host) -> Host {
    host.set("Attack", "200 ms").reset();
    host.render(&Score::new().chord([50, 57]), 0.5);
    host
}

#[track_caller]
fn assert_smooth(audio: &Audio, case: &str) {
    for channel in [&audio.left, &audio.right] {
        let click = channel.worst_click(2000.0);
        assert!(click.db < CLICK_DB, "{case}: {click:?}");
    }
}

#[test]
fn no_jump_of_any_control_clicks() {
    for control in CONTINUOUS
        .into_iter()
        .chain(["Delay Sync", "Delay Ping-Pong"])
    {
        let audio = sounding(host(&[ALL_THREE])).render(&jumps(control), 0.8);
        assert_smooth(&audio, control);
    }
}

#[test]
fn no_jump_of_a_macro_clicks() {
    for control in CONTINUOUS {
        let mut host = host(&[ALL_THREE]);
        route_macro(host.set(control, 0.0), control);
        assert_smooth(&sounding(host).render(&jumps("Macro 1"), 0.8), control);
    }
}

#[test]
fn a_change_of_tempo_makes_no_click() {
    let score = Score::new().tempo(200.0).at(0.2).tempo(131.0);
    let host = host(&[ALL_THREE, &[("Delay Sync", "1/8")]]);
    assert_smooth(&sounding(host).render(&score, 0.8), "tempo");
}

#[test]
fn the_buffer_size_changes_no_sample() {
    let score = (Score::new().at_sample(77).chord([57, 76]))
        .at(0.1)
        .set("Reverb Size", 0.9)
        .set("Delay Time", "21 ms")
        .set("Chorus", "0 %")
        .at(0.301)
        .set("Chorus", "70 %")
        .at(0.403)
        .cc(0, 120, 0)
        .at(0.404)
        .on(60)
        .at(0.45)
        .off(60)
        .set("Reverb Time", "0.2 s");
    let render = |sizes: &[usize]| host(&[ALL_THREE]).buffer_sizes(sizes).render(&score, 1.5);
    let usual = render(&[256]);
    assert!(
        usual.after(1.4).is_silent(),
        "the end of the tail counts too"
    );
    for sizes in [&[1][..], &[7, 33, 1, 500], &[4096]] {
        assert_eq!(render(sizes).first_difference(&usual), None, "{sizes:?}");
    }
}

#[test]
fn the_level_takes_the_same_course_at_every_sample_rate() {
    let course = |rate| {
        let score = Score::new()
            .chord([45, 52, 61])
            .at(0.3)
            .off(testkit::Note::ANY);
        let audio = host_at(rate, &[ALL_THREE]).render(&score, 1.0);
        [0.0, 0.2, 0.4, 0.6, 0.8].map(|at| level_db(&audio.between(at, at + 0.2)))
    };
    let usual = course(RATE);
    for rate in [8000.0, 44_100.0, 96_000.0, 384_000.0] {
        for (level, usual) in course(rate).into_iter().zip(usual) {
            assert_near(level, usual, 1.0, format_args!("{rate} Hz"));
        }
    }
}

/// 1 kHz is in phase with the delay, so with no limiter it would grow twentyfold. With the limiter
/// it settles at 0.5 + 0.95, and may make one more pass before the limiter has caught up.
#[test]
fn a_loud_drone_does_not_pile_up_in_the_longest_settings() {
    let settings = [
        ("Drone", "On"),
        ("Frequency", "1000 Hz"),
        ("Gain", "-6 dB"),
        ("Delay Time", "10 ms"),
        ("Delay Feedback", "95 %"),
        ("Reverb Time", "30 s"),
        ("Reverb Size", "0 %"),
        ("Reverb Damping", "0 %"),
    ];
    for (effect, most) in [
        ("Chorus", 0.7),
        ("Delay", 0.5 + 0.95 * 1.45),
        ("Reverb", 2.0),
    ] {
        let mut host = host_at(8000.0, &[&settings, &[(effect, "100 %")]]);
        let peak = host.render(&Score::new(), 20.0).peak();
        assert!(peak > 0.25 && peak < most, "{effect}: {peak}");
    }
}

#[test]
fn random_automation_stays_clean_and_bounded_and_then_falls_silent() {
    let mut random = fastrand::Rng::with_seed(15);
    for rate in [1000.0, 8000.0, 22_050.0] {
        let mut score = Score::new().on(45);
        for step in 0..1500 {
            let control = random.choice(CONTINUOUS).unwrap();
            let position = [0.0, 1.0, random.f64()][random.usize(..3)];
            score = score.at(0.004 * f64::from(step)).set(control, position);
        }
        let mut host = host_at(rate, &[ALL_THREE]);
        let audio = host.render(&score.off(45), 6.0);
        assert!(audio.is_clean() && audio.peak() < 3.0, "{}", audio.peak());
        let tail = host.set_all(ALL_THREE).set("Delay Feedback", "40 %");
        assert!(tail.render(&Score::new(), 5.0).after(4.5).is_silent());
    }
}
