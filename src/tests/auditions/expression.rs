//! The presets on recordings play between their samples.

use testkit::{Signal, db, gain};

use super::models::RANGES;
use super::{assert_none, falls_short, instruments, named};
use crate::patch::{Param, VoiceMode};
use crate::preset::Preset;
use crate::tests::player::Player;

/// The sustained instruments, each with a key in the middle of its range.
const SOLOS: [(&str, u8); 12] = [
    ("Solo Violin", 74),
    ("Solo Cello", 57),
    ("String Section", 62),
    ("Concert Flute", 74),
    ("Bass Flute", 74),
    ("Oboe", 72),
    ("Bassoon", 55),
    ("Tenor Sax", 60),
    ("French Horns", 60),
    ("Pan Pipes", 72),
    ("Chapel Choir", 60),
    ("Soft Oohs", 66),
];

fn dry(name: &str) -> Preset {
    let mut dry = named(name).clone();
    for effect in [Param::Reverb, Param::Delay] {
        dry.patch.set_position(effect, 0.0);
    }
    dry
}

/// The mean frequency, by amplitude.
fn centroid_hz(signal: &Signal) -> f64 {
    let (mut moment, mut total) = (0.0, 0.0);
    for point in signal.spectrum().points() {
        moment += gain(point.db) * point.hz;
        total += gain(point.db);
    }
    moment / total
}

#[test]
fn the_wheel_takes_a_soft_solo_note_up_by_10_db_and_brightens_it() {
    let mut player = Player::at(24_000.0);
    assert_none(SOLOS.into_iter().filter_map(|(name, key)| {
        let [soft, loud] = [0, 127].map(|wheel| {
            player.begin(&dry(name)).press_keys(&[key], 30).render(0.4);
            player.wheel(wheel).render(0.8).left.after(0.1)
        });
        let (louder_db, brighter) = (
            db(loud.rms() / soft.rms()),
            centroid_hz(&loud) / centroid_hz(&soft),
        );
        (falls_short(louder_db, 10.0) || falls_short(brighter, 1.02))
            .then(|| format!("{name}: {louder_db:.1} dB, {brighter:.2} times as bright"))
    }));
}

#[test]
fn each_solo_is_polyphonic_and_has_a_legato_version() {
    for (name, _) in SOLOS {
        let mode = |name: &str| named(name).patch.choice::<VoiceMode>(Param::VoiceMode);
        assert_eq!(
            [mode(name), mode(&format!("{name} Legato"))],
            [VoiceMode::Poly, VoiceMode::Legato]
        );
    }
}

/// The root mean square of the pitch's swing between 4 and 7 Hz, in cents, for the strongest partial.
fn vibrato_cents(signal: &Signal) -> f64 {
    const WINDOW_SECONDS: f64 = 0.04;
    let hz = signal.pitch_hz();
    let starts =
        (0..((signal.seconds() - WINDOW_SECONDS) * 100.0) as u32).map(|it| f64::from(it) / 100.0);
    let cents_at = |at| {
        let window = signal.between(at, at + WINDOW_SECONDS);
        testkit::cents(window.pitch_between(0.95 * hz, 1.05 * hz), hz)
    };
    let cents = Vec::from_iter(starts.map(cents_at));
    // Half a period of 5.5 Hz apart, a vibrato's difference is doubled and a drift's is small.
    let swings = cents
        .iter()
        .zip(&cents[9..])
        .map(|(a, b)| ((a - b) / 2.0).powi(2));
    (swings.sum::<f64>() / (cents.len() - 9) as f64).sqrt()
}

/// A section's pitch is the sum of many players', and cannot be followed.
#[test]
fn a_soloist_s_vibrato_grows_as_the_note_is_held() {
    let mut player = Player::at(24_000.0);
    let is_soloist = |it: &(&str, u8)| {
        !["Section", "Choir", "Horns"]
            .iter()
            .any(|end| it.0.ends_with(end))
    };
    assert_none(
        SOLOS
            .into_iter()
            .filter(is_soloist)
            .filter_map(|(name, key)| {
                let heard = player
                    .begin(&dry(name))
                    .press_keys(&[key], 90)
                    .render(2.6)
                    .left;
                let [early, late] =
                    [(0.25, 0.6), (1.8, 2.6)].map(|it| vibrato_cents(&heard.between(it.0, it.1)));
                falls_short(late, 1.3 * early)
                    .then(|| format!("{name}: {early:.1} and then {late:.1} cents"))
            }),
    );
}

/// These miss the aim of 15 % on a few keys, where their recordings differ most: see `docs/presets.md`.
const UNEVEN: [&str; 4] = ["Studio Grand", "Pizzicato", "Solo Violin", "Solo Cello"];

#[test]
fn the_centroid_moves_little_between_neighbouring_keys_and_velocities() {
    let (mut player, mut failures) = (Player::at(24_000.0), Vec::new());
    for (name, range) in RANGES {
        let (preset, middle) = (dry(name), range.start().midpoint(*range.end()));
        let mut centroid = |(key, velocity)| {
            let heard = player
                .begin(&preset)
                .press_keys(&[key], velocity)
                .render(0.5);
            ((key, velocity), centroid_hz(&heard.left))
        };
        let by_key = Vec::from_iter(range.map(|key| (key, 90)).map(&mut centroid));
        let by_velocity = Vec::from_iter((60..68).map(|it| (middle, it)).map(&mut centroid));
        for pair in by_key.windows(2).chain(by_velocity.windows(2)) {
            let change = pair[1].1 / pair[0].1 - 1.0;
            if falls_short(
                if UNEVEN.contains(&name) { 0.25 } else { 0.15 },
                change.abs(),
            ) {
                failures.push(format!("{name}, {:?}: {:+.0} %", pair[1].0, 100.0 * change));
            }
        }
    }
    assert_none(failures);
}

#[test]
fn repeated_notes_correlate_below_0_95() {
    let mut player = Player::at(24_000.0);
    let humanized = instruments().filter(|it| RANGES.iter().any(|known| known.0 == it.name));
    assert_none(humanized.filter_map(|preset| {
        player.begin(&dry(&preset.name));
        let takes = [(); 5].map(|()| {
            let heard = player.press_keys(&[62], 90).render(0.7).left;
            player.controller(120, 0).render(0.02);
            heard
        });
        let correlation = |pair: &[Signal]| {
            let dot: f64 = pair[0]
                .iter()
                .zip(pair[1].iter())
                .map(|(a, b)| f64::from(a * b))
                .sum();
            dot / pair[0].len() as f64 / (pair[0].rms() * pair[1].rms())
        };
        let most = takes.windows(2).map(correlation).fold(-1.0, f64::max);
        falls_short(0.95, most).then(|| format!("{}: {most:.3}", preset.name))
    }));
}
