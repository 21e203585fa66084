//! Stereo files: each channel, their difference and their correlation come back.

use std::f64::consts::SQRT_2;
use std::fs;
use std::ops::Range;

use testkit::{Audio, assert_near, db, files_in, public_data};

use super::real_notes::{median, read_flac};
use super::*;

impl Sandbox {
    fn record_stereo(&self, left: &Signal, right: &Signal) {
        self.write("take.wav", wav(&[left, right], RATE as u32));
    }

    fn play_stereo(&self, seconds: f64, options: &[&str]) -> Audio {
        let sound = [
            "--preset",
            "out.argand",
            "--rate",
            "44100",
            "--set",
            "Loop=Off",
        ];
        let note = ["--note", "C4", "--seconds", &seconds.to_string()];
        self.render(&[&sound[..], &note, options].concat())
            .between(0.0, seconds)
    }

    fn preset_text(&self) -> String {
        fs::read_to_string(self.path("out.argand")).unwrap()
    }
}

/// For each band in hertz: the correlation of the channels, and their power in decibels.
fn correlations(audio: &Audio, bands: &[Range<f64>]) -> Vec<(f64, f64)> {
    // Silence on both sides keeps the spectrum's window from hiding the ends of the note.
    let powers = |signal: &Signal| {
        let silence = vec![0.0; 2 * signal.len()];
        let spectrum = Signal::new([&silence[..], signal, &silence].concat(), RATE).spectrum();
        let mut powers = vec![0.0; bands.len()];
        for point in spectrum.points() {
            if let Some(band) = bands.iter().position(|it| it.contains(&point.hz)) {
                powers[band] += testkit::gain(2.0 * point.db);
            }
        }
        powers
    };
    let [left, right, difference] =
        [&audio.left, &audio.right, &audio.left.minus(&audio.right)].map(powers);
    let band = |at: usize| {
        let (sum, product) = (left[at] + right[at], left[at] * right[at]);
        (
            (sum - difference[at]) / (2.0 * f64::sqrt(product)),
            10.0 * f64::log10(sum),
        )
    };
    (0..bands.len()).map(band).collect()
}

/// The median error in the correlation, over the octaves within 60 dB of the strongest.
fn correlation_error(heard: &Audio, original: &Audio) -> f64 {
    let centres = (0..9).map(|octave| 62.5 * 2_f64.powi(octave));
    let bands = Vec::from_iter(centres.map(|hz| hz / SQRT_2..hz * SQRT_2));
    let octaves = |audio| correlations(audio, &bands);
    let (heard, original) = (octaves(heard), octaves(original));
    let least_db = original.iter().fold(f64::MIN, |most, it| it.1.max(most)) - 60.0;
    let audible = heard.iter().zip(&original).filter(|it| it.1.1 > least_db);
    median(audible.map(|(a, b)| (a.0 - b.0).abs()).collect())
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn real_stereo_notes_come_back_in_each_channel_and_in_their_difference() {
    let folder = public_data("notes");
    let sources = fs::read_to_string(folder.join("SOURCES.tsv")).unwrap();
    let (sandbox, mut rows) = (Sandbox::new(), Vec::new());
    for path in files_in(&folder, "flac") {
        let Ok([left, right]) = <[Signal; 2]>::try_from(read_flac(&path)) else {
            continue;
        };
        let name = path.file_name().unwrap().to_str().unwrap();
        let row = sources.lines().find(|it| it.starts_with(name)).unwrap();
        let pitch_hz = row.rsplit('\t').next().unwrap().parse().ok();
        sandbox.analyze(&[path.to_str().unwrap(), "--root", "C4"]);
        assert!(
            sandbox.preset_text().len() as f64 <= 100_000.0 * left.seconds(),
            "{name}"
        );

        let seconds = left.seconds().min(2.0);
        let original = Audio { left, right }.between(0.0, seconds);
        let heard = sandbox.play_stereo(seconds, &[]);
        let distance = |part: fn(&Audio) -> Signal| {
            part(&heard)
                .distance_from(&part(&original), pitch_hz)
                .whole_db
        };
        let row = [
            distance(|it| it.left.clone()),
            distance(|it| it.right.clone()),
            distance(|it| it.left.minus(&it.right)),
            correlation_error(&heard, &original),
        ];
        println!("{name}: {row:.3?}");
        rows.push(row);
    }
    assert_eq!(rows.len(), 10);
    for (column, limit) in [0.8, 0.8, 1.5, 0.1].into_iter().enumerate() {
        let median = median(rows.iter().map(|row| row[column]).collect());
        println!("median {median:.3}");
        assert!(median < limit, "column {column}: {median:.3}");
    }
}

/// Harmonic k at 1/k. A delay of 50 samples cancels every odd one of 441 Hz in the sum.
fn spaced(hertz: f64, delay_samples: f64) -> Signal {
    let amplitudes = Vec::from_iter((1..=8).map(|number| 0.2 / f64::from(number)));
    Signal::from_fn(RATE, 1.0, |time| {
        let time = (time - delay_samples / RATE).max(0.0);
        held_level(time, 0.99).max(0.0) * harmonics(&amplitudes, hertz * time)
    })
}

#[track_caller]
fn assert_falls_as_one_over_k(audio: &Audio, hertz: f64) {
    let first_db = audio.left.level_db(hertz);
    for channel in [&audio.left, &audio.right] {
        for number in (1..=8).map(f64::from) {
            let level_db = channel.level_db(number * hertz) - first_db;
            assert_near(
                level_db,
                -db(number),
                0.2,
                format!("harmonic {number} of {hertz} Hz"),
            );
        }
    }
}

#[test]
fn spaced_microphones_keep_every_harmonic_and_their_delay() {
    for hertz in [220.5, 441.0] {
        let sandbox = Sandbox::new();
        sandbox.record_stereo(&spaced(hertz, 0.0), &spaced(hertz, 50.0));
        let printed = sandbox.analyze(&["take.wav", "--root", "C4"]);
        assert!(printed.contains(&format!("({hertz:.1}")), "{printed}");
        let heard = sandbox.play_stereo(0.8, &[]).after(0.2);
        assert_falls_as_one_over_k(&heard, hertz);
        let late = heard.right.slice(50..heard.right.len());
        let error = late.minus(&heard.left.slice(0..late.len()));
        assert!(db(error.rms() / late.rms()) < -40.0, "{hertz} Hz");

        let narrow = sandbox.play_stereo(0.8, &["--set", "Recording Width=0 %"]);
        assert_falls_as_one_over_k(&narrow.after(0.2), hertz);
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn the_reported_spaced_microphones_keep_every_harmonic() {
    let (sandbox, path) = (
        Sandbox::new(),
        public_data("reports").join("spaced-microphones.wav"),
    );
    sandbox.analyze(&[path.to_str().unwrap(), "--root", "C4"]);
    let heard = sandbox.play_stereo(1.0, &[]).after(0.3);
    assert_falls_as_one_over_k(&heard, heard.left.pitch_hz());
}

#[test]
fn noise_keeps_its_width() {
    let draws = noise(4.0, |_| 0.1);
    let (shared, own) = (draws.between(0.0, 2.0), draws.after(2.0));
    for expected in [-0.6, 0.0, 0.3, 0.8] {
        let mixed = |(a, b): (&f32, &f32)| expected * a + f32::sqrt(1.0 - expected * expected) * b;
        let right = Signal::new(shared.iter().zip(own.iter()).map(mixed).collect(), RATE);
        let sandbox = Sandbox::new();
        sandbox.record_stereo(&shared, &right);
        sandbox.analyze(&["take.wav"]);
        let heard = sandbox.play_stereo(1.9, &[]).after(0.1);
        for (found, _) in correlations(&heard, &[500.0..4000.0, 4000.0..16_000.0]) {
            assert_near(found, expected.into(), 0.06, expected);
        }
    }
}

#[test]
fn equal_channels_and_the_mono_flag_give_what_a_mono_file_gives() {
    let (sandbox, note) = (Sandbox::new(), held(220.0, 0.5));
    let analyze = |options: &[&str]| {
        sandbox.analyze(&[&["take.wav"], options].concat());
        sandbox.preset_text()
    };
    sandbox.record("take.wav", &note);
    let mono = analyze(&[]);
    sandbox.record_stereo(&note, &note);
    assert!(analyze(&[]) == mono);

    sandbox.record_stereo(&spaced(220.0, 0.0), &spaced(220.0, 20.0));
    for (options, is_mono) in [(&[][..], false), (&["--mono"], true)] {
        analyze(options);
        let heard = sandbox.play_stereo(0.5, &[]);
        assert!(heard.left.peak() > 0.01);
        assert!((heard.left == heard.right) == is_mono, "{options:?}");
    }
}
