//! Seeded mutations of a valid file of each format. `ARGAND_FUZZ_ROUNDS` makes a longer run.

use fastrand::Rng;

use super::*;

const SFZ: &str = "#define $V 64\n#include \"part\"\n<control> default_path=./ set_cc1=$V octave_offset=0 note_offset=1
    <curve> curve_index=7 v000=0 v064=0.5 <global> amp_veltrack=80 amp_velcurve_64=0.5 amp_keytrack=0.1 /* a */
    <master> ampeg_attack=0.1 ampeg_vel2attack=1 ampeg_decay=2 ampeg_decay_oncc133=-1 ampeg_sustain=50 ampeg_start=5
    <group> sw_last=24 sw_default=24 cutoff=900 cutoff_oncc1=1200 cutoff_curvecc1=7 resonance=3 fil_veltrack=900
    fil_keytrack=50 fileg_depth=600 fileg_attack=1 fileg_decay=1 pitcheg_depth=5 volume=1 amplitude_oncc131=90 // b
    <region> sample=a.wav lokey=c3 hikey=72 lovel=5 hivel=120 offset=5 end=90 loop_start=9 loop_end=80 pan=5
    xfin_lovel=5 xfin_hivel=30 xfout_locc1=9 xfout_hicc1=99 seq_length=2 seq_position=2 lorand=0.1 hirand=0.9
    <region> sample=*silence group=1 <group> sw_lolast=25 sw_hilast=27 eg1_ampeg=100 eg1_sustain=1 eg1_time1=1
    eg1_level1=1 <region> sample=a.wav off_by=1 off_time=1 off_mode=normal trigger=release rt_decay=3 key=40 tune=5";

const NUMBERS: [&str; 12] = [
    "0",
    "-1",
    "127",
    "128",
    "255",
    "65536",
    "4294967296",
    "1e12",
    "-1e12",
    "1e-40",
    "nan",
    "",
];

fn mutate(bytes: &mut Vec<u8>, is_text: bool, random: &mut Rng) {
    let at = random.usize(..bytes.len());
    let end = (at + random.usize(1..24)).min(bytes.len());
    match random.u8(..10) {
        0 => bytes[at] = random.u8(..),
        1 if is_text => bytes[at] = b"<>=$#\"/*&\\\n "[random.usize(..12)],
        2 if end < bytes.len() => bytes.copy_within(at..end, random.usize(..=at)),
        3 if at > 0 => {
            bytes.drain(at..end);
        }
        _ if is_text => {
            let start = at
                + bytes[at..]
                    .iter()
                    .take_while(|it| !it.is_ascii_digit())
                    .count();
            let length = bytes[start..]
                .iter()
                .take_while(|it| b"0123456789.".contains(it))
                .count();
            bytes.splice(
                start..start + length,
                NUMBERS[random.usize(..NUMBERS.len())].bytes(),
            );
        }
        _ => {
            // The tables are at the end of both binary formats.
            let at = bytes.len() - 1 - random.usize(..bytes.len().min(500));
            bytes[at] = [0, 1, 0x7f, 0x80, 0xff, random.u8(..60)][random.usize(..6)];
        }
    }
}

fn fuzz(name: &str, valid: &[u8]) {
    let rounds = std::env::var("ARGAND_FUZZ_ROUNDS").map_or(400, |it| it.parse().unwrap());
    let folder = folder(&[("a.wav", &wav(100)), ("part", b"<region> sample=a.wav")]);
    let (path, mut accepted) = (folder.path().join(name), 0);
    for seed in 0..rounds {
        let (mut bytes, mut random) = (valid.to_vec(), Rng::with_seed(seed));
        for _ in 0..random.u8(1..8) {
            mutate(&mut bytes, valid.is_ascii(), &mut random);
        }
        // Overwriting a file makes some file systems wait for the disk.
        let _ = fs::remove_file(&path);
        fs::write(&path, bytes).unwrap();
        let Ok(library) = read(&path) else { continue };
        accepted += 1;
        assert_playable(&library);
        for sample in &library.samples {
            assert!(
                sample.seconds().into_iter().all(f32::is_finite),
                "seed {seed}"
            );
            let channels = sample.load().map(|it| it.channels).unwrap_or_default();
            assert!(
                channels.iter().all(|it| it.len() == channels[0].len()),
                "seed {seed}"
            );
        }
    }
    assert!(
        accepted > rounds / 50,
        "only {accepted} mutations got past the first checks"
    );
}

#[test]
fn a_mutated_sfz_is_refused_or_playable() {
    fuzz("a.sfz", SFZ.as_bytes());
}

#[test]
fn a_mutated_soundfont_is_refused_or_playable() {
    fuzz("a.sf2", &soundfont::stereo_font().bytes());
}

#[test]
fn a_mutated_decent_sampler_preset_is_refused_or_playable() {
    fuzz(
        "a.dspreset",
        format!("<DecentSampler>{}</DecentSampler>", decent::CONTROLS).as_bytes(),
    );
}

#[test]
fn a_mutated_archive_is_refused_or_playable() {
    let preset = archives::preset_of("a.wav");
    fuzz(
        "a.dslibrary",
        &archives::zip(&[("a.dspreset", &preset), ("a.wav", &wav(100))], None),
    );
}
