//! A render has the samples of the CLAP plugin.

use testkit::{Host, Score, midi_tempo};

use crate::Sandbox;

/// Every kind of channel message, at its time in milliseconds.
const PERFORMANCE: [(u32, [u8; 3]); 16] = [
    (0, [0x90, 48, 100]),
    (3, [0x91, 64, 37]),
    (51, [0xb0, 1, 90]),
    (77, [0xe1, 0x11, 0x5a]),
    (101, [0xb0, 64, 127]),
    (130, [0xa1, 64, 71]),
    (170, [0xd0, 99, 0]),
    (171, [0xc0, 5, 0]),
    (203, [0x90, 48, 0]),
    (203, [0x99, 55, 127]),
    (260, [0xb1, 10, 20]),
    (299, [0xb9, 74, 110]),
    (333, [0x81, 64, 64]),
    (401, [0xb0, 64, 0]),
    (450, [0x90, 72, 1]),
    (500, [0x89, 55, 0]),
];

const SOUND: [(&str, &str); 19] = [
    ("Partials", "40"),
    ("Stretch", "0.001"),
    ("Scatter", "60 %"),
    ("Unison", "3"),
    ("Glide", "30 ms"),
    ("Release", "0.3 s"),
    ("Mod 1 Source", "Pressure"),
    ("Mod 1 Destination", "Tilt"),
    ("Mod 1 Amount", "20 %"),
    ("Mod 2 Source", "LFO 1"),
    ("Mod 2 Via", "Mod Wheel"),
    ("Mod 2 Destination", "Fine Pitch"),
    ("Mod 2 Amount", "50 %"),
    ("Mod 3 Source", "LFO 2"),
    ("Mod 3 Destination", "Pan"),
    ("Mod 3 Amount", "80 %"),
    ("LFO 1 Sync", "1/8"),
    ("LFO 2 Sync", "1/4"),
    ("LFO 2 Trigger", "Shared"),
];

/// After the performance, the tempo halves while one note still sounds.
fn assert_same_samples(rate_hz: u32, settings: &[(&str, &str)]) {
    let mut score = Score::new().tempo(120.0).play_from(0.0);
    let mut events: Vec<(u32, &[u8])> = Vec::new();
    let mut now = 0;
    for (time, bytes) in &PERFORMANCE {
        score = score.at(f64::from(*time) / 1000.0).midi(*bytes);
        let length = if matches!(bytes[0], 0xc0..0xe0) { 2 } else { 3 };
        events.push((time - std::mem::replace(&mut now, *time), &bytes[..length]));
    }
    let slower = midi_tempo(60);
    events.extend([(0, &slower[..]), (250, &[0x80, 72, 0])]);
    score = score.tempo(60.0).at(1.0).midi([0x80, 72, 0]);

    let mut options = vec!["song.mid".to_owned(), format!("--rate={rate_hz}")];
    options.extend(
        settings
            .iter()
            .map(|(name, value)| format!("--set={name}={value}")),
    );
    let rendered =
        Sandbox::with_song(&events).render(&Vec::from_iter(options.iter().map(String::as_str)));

    let mut host = Host::new(rate_hz.into());
    host.set_all(settings);
    let hosted = host
        .buffer_sizes(&[37, 512])
        .render_samples(&score, rendered.left.len());
    assert!(rendered.peak() > 0.1);
    assert_eq!(rendered.first_difference(&hosted), None);
    assert!(
        host.render(&Score::new(), 0.5).is_silent(),
        "the tail was cut"
    );
}

#[test]
fn a_sine_has_the_plugins_samples() {
    assert_same_samples(48_000, &[]);
}

#[test]
fn a_modulated_sound_that_follows_the_tempo_has_the_plugins_samples() {
    for rate_hz in [44_100, 96_000] {
        assert_same_samples(rate_hz, &SOUND);
    }
}

#[test]
fn a_driven_arpeggio_has_the_plugins_samples() {
    let arpeggio = [
        ("Arpeggio", "Up and Down"),
        ("Arpeggio Rate", "1/32"),
        ("Arpeggio Octaves", "2"),
        ("Arpeggio Swing", "30 %"),
        ("Drive", "40 %"),
    ];
    assert_same_samples(44_100, &[&SOUND[..], &arpeggio].concat());
}

#[test]
fn a_latched_arpeggio_ends_with_the_song() {
    let options = [
        "--note=A4",
        "--seconds=1",
        "--set=Arpeggio=Up",
        "--set=Arpeggio Latch=On",
    ];
    assert!((1.0..1.2).contains(&Sandbox::new().render(&options).left.seconds()));
}
