//! When a region starts and stops, which frames it plays, and at what pitch.

use super::conditions::random_range;
use super::controllers::SUSTAIN_PEDAL;
use super::envelope::{cents_at, fall_seconds, level_envelope, low_pass};
use super::settings::Settings;
use crate::library::Region;
use crate::library::fit::{PITCH_SECONDS, seconds_at};
use crate::library::waveform::{self, Waveform};
use crate::model::{Articulation, Choke, LevelEnvelope, LoopMode, RoundRobin, Trigger};

/// The region at full level. Returns `None` if its turn in a round robin never comes.
pub fn region(settings: &Settings, sample: Option<usize>) -> Option<Region> {
    let opcodes = settings.opcodes;
    let (envelope, trigger) = (level_envelope(settings), trigger(settings));
    let [position, length] =
        ["seq_position", "seq_length"].map(|it| (opcodes.number(it).unwrap_or(1.0) as u8).max(1));
    let frame = |name: &str| {
        let written = opcodes.precise(name);
        let moved = settings.constant(name, 0.0) - written.unwrap_or(0.0) as f32;
        (written.is_some() || moved != 0.0).then(|| written.unwrap_or(0.0) + f64::from(moved))
    };
    // SFZ names the last frame that plays.
    let end = opcodes
        .precise("end")
        .and(frame("end"))
        .map(|it| (it + 1.0) as u64);
    let loop_start = frame("loop_start").map(|it| it as u64);
    let loop_end = frame("loop_end").map(|it| (it + 1.0) as u64);
    let is_key_centre_named = opcodes.word("pitch_keycenter") != "sample";
    (position <= length).then(|| Region {
        root: is_key_centre_named.then(|| {
            settings
                .key("pitch_keycenter")
                .unwrap_or(60 + settings.key_offset)
                .clamp(-127, 254) as f32
        }),
        tune_semitones: tune_semitones(settings),
        start: frame("offset").unwrap_or(0.0) as u64,
        end,
        loop_frames: [
            loop_start,
            loop_end.filter(|&it| it > loop_start.unwrap_or(0) + 1),
        ],
        articulation: Articulation {
            trigger,
            round_robin: RoundRobin {
                position: position - 1,
                length,
            },
            random: random_range(opcodes),
            choke: choke(settings, &envelope),
            key_tracking: (settings.constant("pitch_keytrack", 100.0) / 100.0).clamp(-12.0, 12.0),
            loop_mode: loop_mode(settings, trigger),
            envelope: Some(envelope),
            low_pass: low_pass(settings, "").or_else(|| low_pass(settings, "2")),
            ..Articulation::default()
        },
        ..Region::new(
            sample.filter(|_| end.is_none_or(|it| it > 1)),
            &settings.area,
        )
    })
}

/// A waveform sounds at its key's pitch, and for as long as its envelope lasts.
pub fn play_waveform(region: &mut Region, waveform: Waveform) {
    let root = *region.root.get_or_insert(60.0);
    region.tune_semitones += root - waveform::ROOT;
    if waveform == Waveform::Noise {
        (region.tune_semitones, region.articulation.key_tracking) = (0.0, 0.0);
    }
    (region.start, region.end, region.loop_frames) = (0, None, [None; 2]);
    if region.articulation.loop_mode != Some(LoopMode::OneShot) {
        region.articulation.loop_mode = Some(LoopMode::Forward);
    }
}

fn tune_semitones(settings: &Settings) -> f32 {
    let note = settings.area.typical();
    let cents = settings.constant("tune", 0.0)
        + settings.outer("tune").sum::<f32>()
        + settings.constant("pitch_veltrack", 0.0) * note.velocity / 127.0
        + cents_at(settings, "pitcheg", PITCH_SECONDS)(note);
    (settings.constant("transpose", 0.0) + cents / 100.0).clamp(-127.0, 127.0)
}

/// Whether the sustain pedal holds the region, as it does unless the file gives that to another controller.
pub fn obeys_pedal(settings: &Settings) -> bool {
    let controller = settings.opcodes.number("sustain_cc");
    controller.is_none_or(|it| it == f32::from(SUSTAIN_PEDAL))
        && settings.opcodes.word("sustain_sw") != "off"
}

fn trigger(settings: &Settings) -> Trigger {
    let release = |waits_for_pedal| Trigger::Release {
        decibels_per_second: settings.constant("rt_decay", 0.0).clamp(0.0, 200.0),
        waits_for_pedal,
    };
    match settings.opcodes.word("trigger").as_str() {
        "first" => Trigger::First,
        "legato" => Trigger::Legato,
        "release" => release(obeys_pedal(settings)),
        "release_key" => release(false),
        _ => Trigger::Attack,
    }
}

fn loop_mode(settings: &Settings, trigger: Trigger) -> Option<LoopMode> {
    let opcodes = settings.opcodes;
    // No key is left to end a release sample.
    if matches!(trigger, Trigger::Release { .. })
        || opcodes.number("count").is_some_and(|it| it >= 1.0)
    {
        return Some(LoopMode::OneShot);
    }
    Some(match opcodes.word("loop_mode").as_str() {
        "no_loop" => LoopMode::Off,
        "one_shot" => LoopMode::OneShot,
        "loop_continuous" if opcodes.word("loop_type") == "alternate" => LoopMode::BackAndForth,
        "loop_continuous" => LoopMode::Forward,
        "loop_sustain" => LoopMode::UntilRelease,
        _ => return None,
    })
}

fn choke(settings: &Settings, envelope: &LevelEnvelope) -> Choke {
    let opcodes = settings.opcodes;
    // Group numbers may be negative.
    let [group, off_by] =
        ["group", "off_by"].map(|it| opcodes.precise(it).unwrap_or(0.0) as i64 as u32);
    let is_monophonic = opcodes.text("polyphony") == Some("1");
    let stopped_by = if off_by == 0 && is_monophonic {
        group
    } else {
        off_by
    };
    let note = settings.area.typical();
    let seconds = match (
        opcodes.word("off_mode").as_str(),
        opcodes.number("off_time"),
    ) {
        _ if stopped_by == 0 => 0.0,
        ("normal", _) => seconds_at(envelope.release, note),
        ("time" | "", Some(seconds)) => fall_seconds(seconds.min(100.0)),
        _ => 0.0,
    };
    Choke {
        group,
        stopped_by,
        seconds,
    }
}
