//! Generators are written by their numbers in the specification.

use super::soundfont_writer::{Font, Generator, Modulator, Zone};
use super::*;

/// Of the volume controller at 100, its default.
const VOLUME_DECIBELS: f32 = -4.15;

fn zone(generators: &[Generator]) -> Zone {
    Zone(generators.to_vec(), Vec::new())
}

fn range(low: u8, high: u8) -> i16 {
    i16::from_le_bytes([low, high])
}

fn font(preset: Vec<Zone>, instrument: Vec<Zone>) -> Font {
    Font {
        presets: vec![("Piano", 0, 0, preset)],
        instruments: vec![instrument],
        samples: vec![(0x1000, 1)],
        ..Font::default()
    }
}

/// A stereo pair with a global zone, a loop and a modulator.
pub fn stereo_font() -> Font {
    let global = Zone(
        vec![(54, 1), (8, 9000), (11, 1200)],
        vec![(0x0102, 8, -1200, 0)],
    );
    let instrument = vec![
        global,
        zone(&[(17, 500), (53, 1)]),
        zone(&[(17, -500), (53, 0)]),
    ];
    Font {
        samples: vec![(0x1000, 4), (0x2000, 2)],
        ..font(vec![zone(&[(41, 0)])], instrument)
    }
}

fn region(generators: &[Generator], modulators: &[Modulator]) -> Region {
    let instrument = Zone([generators, &[(53, 0)]].concat(), modulators.to_vec());
    let bytes = font(vec![zone(&[(41, 0)])], vec![instrument]).bytes();
    first_regions(read_files(&[("a.sf2", &bytes)]).unwrap()).remove(0)
}

#[test]
fn a_zone_replaces_its_global_zone_and_a_preset_adds_to_its_instrument() {
    let preset = vec![
        zone(&[(51, 12), (52, 50)]),
        zone(&[(43, range(40, 80)), (51, 1), (58, 10), (41, 0)]),
    ];
    let instrument = vec![
        zone(&[(51, 2), (44, range(0, 99))]),
        zone(&[(43, range(0, 59)), (53, 0)]),
        zone(&[(43, range(60, 127)), (51, 4), (58, 70), (53, 0)]),
        zone(&[(43, range(100, 127)), (53, 0)]),
    ];
    let regions =
        first_regions(read_files(&[("a.sf2", &font(preset, instrument).bytes())]).unwrap());
    let found = regions
        .into_iter()
        .map(|it| (it.keys, it.velocities, it.root, it.tune_semitones));
    assert_eq!(
        Vec::from_iter(found),
        [
            (40..=59, 1..=99, Some(60.0), 3.5),
            (60..=80, 1..=99, Some(70.0), 5.5)
        ]
    );
}

#[test]
fn attenuation_counts_four_tenths_and_modulators_count_in_full() {
    let cases: [(&[Generator], &[Modulator], f32); 7] = [
        (&[], &[], -11.9),
        (&[(48, 100)], &[], -15.9),
        (&[(47, 127)], &[], 0.0),
        (&[(9, 120)], &[], -17.9),
        (&[], &[(0x0502, 48, 480, 0)], -5.95),
        (&[], &[(0x0502, 48, 0, 0), (0x0102, 48, 200, 0)], -9.92),
        // The modulation wheel rests at 0, and expression at 127.
        (&[], &[(0x0081, 48, 500, 0), (0x008b, 48, 30, 0)], -14.9),
    ];
    for (generators, modulators, expected) in cases {
        assert_near(
            decibels(&region(generators, modulators), 64),
            expected + VOLUME_DECIBELS,
            0.02,
        );
    }
}

#[test]
fn scale_tuning_a_fixed_key_and_an_exclusive_class_are_carried_over() {
    assert_eq!(region(&[(56, 50)], &[]).articulation.key_tracking, 0.5);
    let drum = region(&[(46, 67), (57, 3)], &[]);
    assert_eq!(
        (drum.articulation.key_tracking, drum.tune_semitones),
        (0.0, 7.0)
    );
    assert_eq!(
        (
            drum.articulation.choke.group,
            drum.articulation.choke.stopped_by
        ),
        (3, 3)
    );
}

#[test]
fn offsets_move_the_start_the_end_and_the_loop() {
    let moved = region(&[(0, 5), (1, -50), (2, 10), (3, -10), (54, 3)], &[]);
    assert_eq!(
        (moved.start, moved.end, moved.loop_frames),
        (5, Some(750), [Some(110), Some(690)])
    );
    assert_eq!(moved.articulation.loop_mode, Some(LoopMode::UntilRelease));
    assert_eq!(region(&[], &[]).articulation.loop_mode, Some(LoopMode::Off));
}

#[test]
fn the_volume_envelope_is_in_timecents_over_96_decibels() {
    let generators = [(34, -1200), (36, 1200), (40, 100), (37, 125), (38, 0)];
    let envelope = region(&generators, &[]).articulation.envelope.unwrap();
    assert_eq!(
        (envelope.delay.seconds, envelope.attack.seconds),
        (0.0, 0.5)
    );
    assert_near(seconds(envelope.decay, 72, 100), 60.0 / 96.0, 1e-3);
    assert_near(20.0 * envelope.sustain.log10(), -12.0, 1e-3);
    assert_near(envelope.release.seconds, 60.0 / 96.0, 1e-3);
}

#[test]
fn the_cutoff_follows_its_modulators_and_its_envelope() {
    assert_eq!(region(&[], &[]).articulation.low_pass, None);
    let filtered = region(
        &[(8, 6900), (11, 2400), (29, 500)],
        &[(0x0102, 8, -1200, 0)],
    );
    assert_near(cutoff_hertz(&filtered, 60, 127), 880.0, 0.5);
    assert_near(cutoff_hertz(&filtered, 60, 0), 440.0, 0.5);
}

#[test]
fn a_stereo_pair_is_one_sample_with_24_bits() {
    let bytes = Font {
        low_byte: Some(0x80),
        ..stereo_font()
    }
    .bytes();
    let folder = folder(&[("a.sf2", &bytes)]);
    let library = read(&folder.path().join("a.sf2")).unwrap();
    let [region] = &library.programs[0].regions[..] else {
        panic!("{library:?}")
    };
    let take = library.samples[0].load().unwrap();
    assert_eq!(
        (region.articulation.pan, take.looped, take.header_root),
        (0.0, Some([100, 700]), Some(60.0))
    );
    assert_eq!(library.samples[0].seconds(), Ok(0.1));
    // A sample that is panned fully has 3 dB more in its channel than one in the centre.
    for (channel, value) in take.channels.iter().zip([4096.5, 8192.5]) {
        assert_near(channel[799] * 32_768.0 / 2f32.sqrt(), value, 0.01);
    }
}

#[test]
fn presets_have_general_midi_numbers_and_other_banks_follow() {
    let mut font = stereo_font();
    let presets = [
        ("Room", 128, 8),
        ("Violin", 0, 40),
        ("Violin", 8, 40),
        ("Piano", 0, 0),
    ];
    font.presets = presets
        .map(|(name, bank, number)| (name, bank, number, vec![zone(&[(41, 0)])]))
        .into();
    let library = read_files(&[("a.sf2", &font.bytes())]).unwrap();
    let names = Vec::from_iter(
        library
            .programs
            .iter()
            .map(|it| (it.number.unwrap(), it.name.as_str())),
    );
    assert_eq!(
        names,
        [
            (1, "Piano"),
            (41, "Violin"),
            (129, "Violin (2)"),
            (130, "Room Kit")
        ]
    );
    assert_eq!(library.samples.len(), 1);
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn a_compressed_sample_is_the_ogg_file_that_it_holds() {
    let ogg = testkit::public_data("instruments/sfz-tests/samples/440.ogg");
    let expected = crate::analysis::read_file(&ogg).unwrap();
    // Of either parity, since SoundFont 3 does not pad its chunks.
    for padding in [&[][..], &[1]] {
        let bytes = Font {
            samples: vec![(0, 0x11)],
            compressed: Some([&fs::read(&ogg).unwrap(), padding].concat()),
            ..font(vec![zone(&[(41, 0)])], vec![zone(&[(53, 0)])])
        }
        .bytes();
        let folder = folder(&[("a.sf3", &bytes)]);
        let sample = read(&folder.path().join("a.sf3"))
            .unwrap()
            .samples
            .remove(0);
        assert!(sample.load().unwrap().channels[0] == expected.channels[0]);
        assert_near(
            sample.seconds().unwrap(),
            expected.channels[0].len() as f32 / 8000.0,
            1e-3,
        );
    }
}

#[test]
fn a_damaged_or_multiplying_font_is_refused_with_its_cause() {
    let whole = stereo_font().bytes();
    assert_refused(&[("a.sf2", &wav(100))], "not a SoundFont");
    assert_refused(&[("a.sf2", &whole[..whole.len() - 10])], "cut short");
    let multiplying = font(vec![zone(&[(41, 0)]); 2000], vec![zone(&[(53, 0)]); 2000]);
    assert_refused(
        &[("a.sf2", &multiplying.bytes())],
        "limit of 2000000 combinations",
    );
}
