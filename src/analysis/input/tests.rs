use std::fs;

use serde_json::Value;
use testkit::{files_in, public_data};

use super::*;

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn public_aiff_files_give_the_samples_that_are_listed_beside_them() {
    let folder = public_data("audio/aiff");
    for path in ["aiff", "aifc"].iter().flat_map(|it| files_in(&folder, it)) {
        let listed: Value =
            serde_json::from_slice(&fs::read(path.with_extension("json")).unwrap()).unwrap();
        let (number, read) = (
            |it: &Value| it.as_f64().unwrap(),
            read_channels(Box::new(File::open(&path).unwrap())),
        );
        let full_scale = match listed["codec"].as_str().unwrap() {
            "ima4" => {
                assert!(read.err().unwrap().cause.contains("ima4"));
                continue;
            }
            "pcm_bef" => 1.0,
            _ => (number(&listed["sampleSize"]) - 1.0).exp2(),
        };
        let Decoded { channels, rate, .. } = read.unwrap().0;
        let found = [rate as usize, channels.len(), channels[0].len()].map(|it| it as f64);
        let expected =
            ["sampleRate", "channels", "samplesPerChannel"].map(|it| number(&listed[it]));
        assert_eq!(found, expected, "{path:?}");
        for (index, channel) in channels.iter().enumerate() {
            let [start, end] =
                ["startSamples", "endSamples"].map(|it| listed[it][index].as_array().unwrap());
            let pairs =
                (channel.iter().zip(start)).chain(channel.iter().rev().zip(end.iter().rev()));
            for (sample, expected) in pairs {
                assert!(
                    (f64::from(*sample) - number(expected) / full_scale).abs() < 1e-6,
                    "{path:?}"
                );
            }
        }
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn public_wav_files_give_the_samples_that_hound_reads() {
    let folder = public_data("audio/wav");
    for path in files_in(&folder, "wav") {
        let mut reader = hound::WavReader::open(&path).unwrap();
        let spec = reader.spec();
        let full_scale = 2_f32.powi(i32::from(spec.bits_per_sample) - 1);
        let expected: Vec<f32> = match spec.sample_format {
            hound::SampleFormat::Float => reader.samples().flatten().collect(),
            hound::SampleFormat::Int => (reader.samples::<i32>().flatten())
                .map(|it| it as f32 / full_scale)
                .collect(),
        };
        let Decoded { channels, rate, .. } = read_channels(Box::new(File::open(&path).unwrap()))
            .unwrap()
            .0;
        let frames = (0..channels[0].len()).flat_map(|n| channels.iter().map(move |it| it[n]));
        assert_eq!(
            (frames.collect(), rate),
            (expected, spec.sample_rate),
            "{path:?}"
        );
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn public_flac_files_give_what_their_headers_promise() {
    let folder = public_data("audio/flac");
    for path in files_in(&folder, "flac") {
        // 20 bits of rate, 3 of channels less one, 5 of depth, and 36 of length or else 0.
        let fields = u64::from_be_bytes(fs::read(&path).unwrap()[18..26].try_into().unwrap());
        let Decoded { channels, rate, .. } = read_channels(Box::new(File::open(&path).unwrap()))
            .unwrap()
            .0;
        assert_eq!(
            (u64::from(rate), channels.len() as u64),
            (fields >> 44, (fields >> 41 & 7) + 1)
        );
        assert!(
            [0, channels[0].len() as u64].contains(&(fields & ((1 << 36) - 1))),
            "{path:?}"
        );
        assert!(channels[0].iter().any(|it| it.abs() > 0.001), "{path:?}");
    }
}

#[test]
fn a_fuzzed_file_is_read_within_the_limits_or_refused() {
    let (folder, mut random) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(1));
    let takes = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/takes");
    let (path, mut outcomes) = (folder.path().join("take"), [0, 0]);
    for entry in takes.read_dir().unwrap() {
        let whole = fs::read(entry.unwrap().path()).unwrap();
        for _ in 0..150 {
            let mut bytes = whole.clone();
            // Most changes fall in the header.
            let at = (random.f32().powi(6) * bytes.len() as f32) as usize;
            bytes[at] = [0, 0xff, random.u8(..)][random.usize(..3)];
            fs::write(&path, bytes).unwrap();
            let outcome = read_file(&path);
            outcomes[usize::from(outcome.is_ok())] += 1;
            if let Ok(take) = outcome {
                assert!(
                    RATES_HERTZ.contains(&take.rate)
                        && take.channels.iter().flatten().all(|it| it.is_finite())
                );
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}
