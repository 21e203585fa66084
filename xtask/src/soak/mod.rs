//! A day of audio through the built bundle, twice: as a held drone and under random playing.

mod random_player;

use std::time::Instant;

use anyhow::{Context, Result, ensure};
use testkit::{Host, Library, Score, cents, resident_megabytes};

use crate::project::Project;
use crate::{bundle, record};
use random_player::RandomPlayer;

const RATE: f64 = 48_000.0;
const FULL_HOURS: f64 = 24.0;
/// Checks come after each passage.
const PASSAGE_SECONDS: f64 = 60.0;

const LEVEL_TOLERANCE_DB: f64 = 0.001;
const PITCH_TOLERANCE_CENTS: f64 = 0.01;
const MEMORY_TOLERANCE_MEGABYTES: f64 = 1.0;

pub fn run(project: &Project, hours: Option<&str>) -> Result<()> {
    let length = hours.map_or(Some(FULL_HOURS), |text| text.parse().ok());
    let length = length.filter(|hours| (0.1..=1000.0).contains(hours));
    let length = length.context("the length must be a number of hours from 0.1 to 1000")?;
    let passages = (length * 3600.0 / PASSAGE_SECONDS).round() as usize;

    let library = bundle::library(project)?;
    let outcomes = [
        drone(&library, passages)?,
        random_playing(&library, passages)?,
    ];

    let head = [
        "Run",
        "Change of level, dB",
        "Change of pitch, cents",
        "Growth of memory, MB",
        "Time taken, s",
    ];
    let table = record::table(head, outcomes.iter().map(Outcome::row));
    let results = format!("{length} hours each, on {}.\n\n{table}", record::machine());
    println!("\n{results}");
    if hours.is_none() {
        record::write(record::PERFORMANCE, "soak", &results)?;
    }
    outcomes.iter().try_for_each(Outcome::check)
}

/// One note of 16 partials, never restarted.
fn drone(library: &Library, passages: usize) -> Result<Outcome> {
    let mut host = Host::of(library, RATE);
    host.set("Partials", "16").set("Drone", "On").skip(1.0);
    let measure_tone = |host: &mut Host| Tone::of(host, &Score::new());
    soak("Held drone", &mut host, passages, Score::new, measure_tone)
}

/// Before and after the random playing, the same note is played on the default settings, with no
/// reset.
fn random_playing(library: &Library, passages: usize) -> Result<Outcome> {
    let mut host = Host::of(library, RATE);
    host.buffer_sizes(&[256, 37, 1024, 64, 4096, 1, 512]);
    let mut random_player = RandomPlayer::new(&host);
    let return_to_defaults = random_player.return_to_defaults(&host);
    let measure_tone = |host: &mut Host| {
        let rest = host.render(&return_to_defaults, 30.0).after(25.0);
        ensure!(
            rest.is_silent(),
            "a note still sounds after every key and pedal was lifted"
        );
        let tone = Tone::of(host, &Score::new().on(69));
        host.render(&Score::new().off(69), 1.0);
        tone
    };
    soak(
        "Random playing",
        &mut host,
        passages,
        || random_player.passage(PASSAGE_SECONDS),
        measure_tone,
    )
}

fn soak(
    name: &'static str,
    host: &mut Host,
    passages: usize,
    mut passage: impl FnMut() -> Score,
    measure_tone: impl Fn(&mut Host) -> Result<Tone>,
) -> Result<Outcome> {
    let began = Instant::now();
    let first = measure_tone(host)?;
    let mut megabytes = Vec::with_capacity(passages);
    for index in 1..=passages {
        let (mut is_clean, mut sounded) = (true, false);
        host.stream(&passage(), PASSAGE_SECONDS, |buffer| {
            for channel in [buffer.left, buffer.right] {
                is_clean &= channel
                    .iter()
                    .fold(true, |clean, &x| clean & (x == 0.0 || x.is_normal()));
                sounded = sounded || channel.iter().any(|&x| x != 0.0);
            }
        });
        ensure!(
            is_clean,
            "{name}: a NaN, infinity or denormal in minute {index}"
        );
        if !sounded {
            // Random settings can mute every partial. On the defaults, A4 must still sound.
            measure_tone(host)
                .with_context(|| format!("{name}: nothing sounded in minute {index}"))?;
        }
        host.take_ended();
        megabytes.push(resident_megabytes()?);
        eprint!("\r{name}: minute {index} of {passages}");
    }
    eprintln!();
    let last = measure_tone(host)?;

    // Pages become resident as they are first used, so the first twelfth is the baseline.
    let (early, later) = megabytes.split_at(passages.div_ceil(12));
    let most = |megabytes: &[f64]| megabytes.iter().copied().fold(0.0, f64::max);
    Ok(Outcome {
        name,
        level_db: last.level_db - first.level_db,
        pitch_cents: cents(last.pitch_hz, first.pitch_hz),
        megabytes: most(later) - most(early),
        seconds: began.elapsed().as_secs_f64(),
    })
}

/// The strongest partial of a steady sound.
struct Tone {
    level_db: f64,
    pitch_hz: f64,
}

impl Tone {
    fn of(host: &mut Host, score: &Score) -> Result<Self> {
        let sound = host.render(score, 2.0).left.after(1.0);
        let pitch_hz = sound.pitch_hz();
        ensure!(
            cents(pitch_hz, 440.0).abs() < 1.0,
            "A4 sounds at {pitch_hz} Hz"
        );
        Ok(Self {
            level_db: sound.level_db(pitch_hz),
            pitch_hz,
        })
    }
}

/// The changes from start to end.
struct Outcome {
    name: &'static str,
    level_db: f64,
    pitch_cents: f64,
    megabytes: f64,
    seconds: f64,
}

impl Outcome {
    fn row(&self) -> [String; 5] {
        [
            self.name.into(),
            format!("{:+.6}", self.level_db),
            format!("{:+.6}", self.pitch_cents),
            format!("{:+.2}", self.megabytes),
            format!("{:.0}", self.seconds),
        ]
    }

    fn check(&self) -> Result<()> {
        let name = self.name;
        ensure!(
            self.level_db.abs() <= LEVEL_TOLERANCE_DB,
            "{name}: the level moved"
        );
        ensure!(
            self.pitch_cents.abs() <= PITCH_TOLERANCE_CENTS,
            "{name}: the pitch moved"
        );
        ensure!(
            self.megabytes <= MEMORY_TOLERANCE_MEGABYTES,
            "{name}: memory grew"
        );
        Ok(())
    }
}
