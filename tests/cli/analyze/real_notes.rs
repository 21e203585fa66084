//! The public collection of real notes: their pitches, loops, sizes and distances.

use std::fs::{self, File};
use std::path::Path;

use symphonia::core::io::MediaSourceStream;
use testkit::{assert_near, cents, files_in, public_data};

use super::*;

const BLOWN_OR_BOWED: [&str; 6] = [
    "bassvoice",
    "cello",
    "clarinet",
    "flute",
    "trumpet",
    "violin",
];

/// A FLAC file's channels.
pub fn read_flac(path: &Path) -> Vec<Signal> {
    let stream = MediaSourceStream::new(Box::new(File::open(path).unwrap()), Default::default());
    let probe = symphonia::default::get_probe();
    let mut file = probe
        .probe(
            &Default::default(),
            stream,
            Default::default(),
            Default::default(),
        )
        .unwrap();
    let format = file.tracks()[0]
        .codec_params
        .as_ref()
        .unwrap()
        .audio()
        .unwrap();
    let codecs = symphonia::default::get_codecs();
    let mut decoder = codecs
        .make_audio_decoder(format, &Default::default())
        .unwrap();
    let (mut channels, mut samples) = (Vec::new(), Vec::<f32>::new());
    while let Some(packet) = file.next_packet().unwrap() {
        let decoded = decoder.decode(&packet).unwrap();
        decoded.copy_to_vec_interleaved(&mut samples);
        channels.resize(decoded.num_planes(), Vec::new());
        for (index, channel) in channels.iter_mut().enumerate() {
            channel.extend(samples[index..].iter().step_by(decoded.num_planes()));
        }
    }
    Vec::from_iter(channels.into_iter().map(|it| Signal::new(it, RATE)))
}

fn mean(channels: &[Signal]) -> Signal {
    let sample = |n: usize| channels.iter().map(|it| it[n]).sum::<f32>() / channels.len() as f32;
    Signal::new((0..channels[0].len()).map(sample).collect(), RATE)
}

/// Asserts that the distances, whole and attack, are at most a fifth above those in the row of
/// this name in the manual's tables.
fn assert_as_published(row_name: &str, measured_db: [f64; 2]) {
    let page = include_str!("../../../docs/resynthesis.md");
    let tables = page.split_once("<!-- comparison -->").unwrap().1;
    let start = format!("| {row_name} |");
    let row = tables.lines().find_map(|it| it.strip_prefix(&start));
    let mut cells = row.expect(row_name).split(['|', '/']);
    for measured_db in measured_db {
        let published_db: f64 = cells.next().unwrap().trim().parse().unwrap();
        assert!(
            measured_db <= 1.2 * published_db,
            "{row_name}: {measured_db:.2} dB, but the manual says {published_db} dB"
        );
    }
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[values.len() / 2] + values[(values.len() - 1) / 2]) / 2.0
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn real_notes_are_recognised_and_come_back_closely() {
    let folder = public_data("notes");
    let sources = fs::read_to_string(folder.join("SOURCES.tsv")).unwrap();
    let (sandbox, mut whole, mut attack) = (Sandbox::new(), Vec::new(), Vec::new());
    for path in files_in(&folder, "flac") {
        let name = path.file_name().unwrap().to_str().unwrap();
        let row = sources.lines().find(|it| it.starts_with(name)).unwrap();
        let listed_hz: Option<f64> = row.rsplit('\t').next().unwrap().parse().ok();
        let printed = sandbox.analyze(&[path.to_str().unwrap(), "--root", "C4", "--mono"]);
        let found_hz = printed
            .split_once(" Hz)")
            .map(|it| it.0.rsplit('(').next().unwrap());
        assert_eq!(found_hz.is_some(), listed_hz.is_some(), "{printed}");
        if let Some((found_hz, listed_hz)) = found_hz.zip(listed_hz) {
            // The strings of one piano key, or the moments of one bow, differ by this much.
            assert_near(cents(found_hz.parse().unwrap(), listed_hz), 0.0, 10.0, name);
        }
        let sustains = BLOWN_OR_BOWED.iter().any(|it| name.starts_with(it));
        assert_eq!(printed.contains("loops from"), sustains, "{printed}");
        if sustains {
            let swing_db = swing_db(&sandbox.play("C4", 8.0, &[]).between(4.0, 8.0));
            assert!(swing_db < 1.0, "the loop of {name} swings by {swing_db} dB");
        }

        let original = mean(&read_flac(&path));
        let bytes = sandbox.path("out.argand").metadata().unwrap().len();
        assert!(bytes as f64 <= 100_000.0 * original.seconds(), "{printed}");
        let heard = sandbox.play("C4", original.seconds(), &["--set", "Loop=Off"]);
        let distance = heard.distance_from(&original, listed_hz);
        println!("{name}: {distance:.2?}");
        let note = name.trim_end_matches(".flac");
        assert_as_published(note, [distance.whole_db, distance.attack_db]);
        whole.push(distance.whole_db);
        attack.push(distance.attack_db);
    }
    assert_as_published("Argand", [median(whole), median(attack)]);
}
