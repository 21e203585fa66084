//! `argand analyze`, heard through `argand render`.

mod following;
mod input;
mod instruments;
mod loops;
mod onsets;
mod real_notes;
mod reports;
mod roots;
mod stereo;
mod synthetic;
mod wavetables;

use std::f64::consts::TAU;
use std::io::Cursor;

use hound::{SampleFormat, WavSpec, WavWriter};
use testkit::Signal;

use crate::{Run, Sandbox};

const RATE: f64 = 44_100.0;

/// Harmonics with these amplitudes. `turns` is the fundamental's phase at a time.
fn harmonics(amplitudes: &[f64], turns: f64) -> f64 {
    let harmonic = |(number, amplitude): (u32, &f64)| {
        // Scattered phases keep the peak low.
        amplitude * (TAU * f64::from(number) * turns + f64::from(number * number)).sin()
    };
    (1..).zip(amplitudes).map(harmonic).sum()
}

const REED: [f64; 6] = [0.3, 0.1, 0.15, 0.03, 0.06, 0.01];

/// Rises in 10 ms, and falls in the last 100.
fn held_level(time: f64, seconds: f64) -> f64 {
    (time / 0.01).min((seconds - time) / 0.1).min(1.0)
}

fn held(hertz: f64, seconds: f64) -> Signal {
    Signal::from_fn(RATE, seconds, |time| {
        held_level(time, seconds) * harmonics(&REED, hertz * time)
    })
}

/// It falls by 26 dB in its one second.
fn plucked(hertz: f64, amplitudes: &[f64]) -> Signal {
    Signal::from_fn(RATE, 1.0, |time| {
        held_level(time, 1.0) * (-3.0 * time).exp() * harmonics(amplitudes, hertz * time)
    })
}

/// A sine that drops from 140 to 52 Hz, and stays loud for 0.3 s.
fn kick() -> Signal {
    Signal::from_fn(RATE, 0.4, |time| {
        let turns = 52.0 * time + 88.0 * 0.015 * (1.0 - (-time / 0.015).exp());
        0.8 * held_level(time, 0.4) * (TAU * turns).sin()
    })
}

/// The loudest 100 ms above the softest, in decibels.
fn swing_db(signal: &Signal) -> f64 {
    let starts = (0..(signal.seconds() / 0.01) as u32 - 10).map(|it| f64::from(it) * 0.01);
    let levels = starts.map(|it| signal.between(it, it + 0.1).rms());
    let (least, most) = levels.fold((f64::MAX, 0.0), |(a, b), it| (it.min(a), it.max(b)));
    testkit::db(most / least)
}

/// Adds white noise whose RMS follows `rms`.
fn with_noise(signal: &Signal, rms: impl Fn(f64) -> f64) -> Signal {
    let mut random = fastrand::Rng::with_seed(1);
    let noisy = signal.iter().enumerate().map(|(n, sample)| {
        let draw = (random.f64() - 0.5) * 12_f64.sqrt();
        sample + (draw * rms(n as f64 / RATE)) as f32
    });
    Signal::new(noisy.collect(), RATE)
}

fn noise(seconds: f64, rms: impl Fn(f64) -> f64) -> Signal {
    with_noise(&Signal::from_fn(RATE, seconds, |_| 0.0), rms)
}

/// The power between two frequencies, in decibels from an arbitrary zero that the length sets.
fn band_db(signal: &Signal, low_hz: f64, high_hz: f64) -> f64 {
    let spectrum = signal.spectrum();
    let inside = spectrum
        .points()
        .filter(|it| (low_hz..high_hz).contains(&it.hz));
    10.0 * inside
        .map(|it| 10_f64.powf(it.db / 10.0))
        .sum::<f64>()
        .log10()
}

fn wav(channels: &[&[f32]], rate: u32) -> Vec<u8> {
    let spec = WavSpec {
        channels: channels.len() as u16,
        sample_rate: rate,
        bits_per_sample: 32,
        sample_format: SampleFormat::Float,
    };
    let mut bytes = Cursor::new(Vec::new());
    let mut writer = WavWriter::new(&mut bytes, spec).unwrap();
    for n in 0..channels[0].len() {
        channels
            .iter()
            .for_each(|it| writer.write_sample(it[n]).unwrap());
    }
    writer.finalize().unwrap();
    bytes.into_inner()
}

/// With a sampler's chunk: a root key, and perhaps a loop's first and last sample.
fn sampler_wav(signal: &Signal, root: u32, looped: Option<[u32; 2]>) -> Vec<u8> {
    let [first, last] = looped.unwrap_or_default();
    let fields = [
        0,
        0,
        0,
        root,
        0,
        0,
        0,
        looped.is_some().into(),
        0,
        0,
        0,
        first,
        last,
        0,
        0,
    ];
    let fields = fields.map(u32::to_le_bytes);
    let size = size_of_val(&fields) as u32;
    [
        &wav(&[signal], RATE as u32),
        &b"smpl"[..],
        &size.to_le_bytes(),
        fields.as_flattened(),
    ]
    .concat()
}

impl Sandbox {
    fn record(&self, name: &str, signal: &Signal) {
        self.write(name, wav(&[signal], RATE as u32));
    }

    /// With no `Humanize`, so that a render can be compared with the recording.
    fn run_analyze(&self, arguments: &[&str]) -> Run {
        self.run(
            &[
                &["analyze", "-o", "out.argand", "--set=Humanize=0"],
                arguments,
            ]
            .concat(),
        )
    }

    /// Returns what it prints.
    fn analyze(&self, arguments: &[&str]) -> String {
        let run = self.run_analyze(arguments);
        assert!(run.succeeded, "{}", run.stderr);
        run.stdout
    }

    /// A sandbox in which `signal` has been analysed, and what was printed.
    fn with_analysed(signal: &Signal, options: &[&str]) -> (Self, String) {
        let sandbox = Self::new();
        sandbox.record("take.wav", signal);
        let printed = sandbox.analyze(&[&["take.wav"], options].concat());
        (sandbox, printed)
    }

    fn play(&self, note: &str, seconds: f64, options: &[&str]) -> Signal {
        let seconds = seconds.to_string();
        let sound = ["--preset", "out.argand", "--rate", "44100"];
        self.render(
            &[
                &sound[..],
                &["--note", note, "--seconds", &seconds],
                options,
            ]
            .concat(),
        )
        .left
    }
}
