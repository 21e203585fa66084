//! A region's envelopes and its low-pass filter.

use super::settings::Settings;
use crate::library::fit::{FILTER_SECONDS, Note};
use crate::library::number::gain_of_decibels;
use crate::model::{LevelEnvelope, LowPass};

/// In the time of a decay or release, sfizz falls by 9 nepers, which is 78 dB.
const NEPERS_PER_STAGE: f32 = 9.0;
/// The quickest decay or release, and the time of `off_mode=fast`.
const SHORTEST_FALL_SECONDS: f32 = 0.006;
/// Of a multi-stage envelope, no later point is read.
const MAX_POINTS: usize = 16;

/// The time for a fall of 60 dB, given that of a decay or release.
pub fn fall_seconds(stage_seconds: f32) -> f32 {
    stage_seconds.max(SHORTEST_FALL_SECONDS) * 1000f32.ln() / NEPERS_PER_STAGE
}

/// A stage of `ampeg`, `fileg` or `pitcheg`, with what velocity adds.
fn stage<'a>(
    settings: &Settings<'a>,
    envelope: &str,
    name: &str,
    default: f32,
) -> impl Fn(Note) -> f32 + use<'a> {
    let value = settings.value(&format!("{envelope}_{name}"), default);
    let by_velocity = settings.opcodes.number(&format!("{envelope}_vel2{name}"));
    move |note| value.at(note) + by_velocity.unwrap_or(0.0) * note.velocity / 127.0
}

pub fn level_envelope(settings: &Settings) -> LevelEnvelope {
    let area = &settings.area;
    let [delay, attack, hold, decay, release, start] =
        ["delay", "attack", "hold", "decay", "release", "start"]
            .map(|it| stage(settings, "ampeg", it, 0.0));
    let fraction = |percent: f32| (percent / 100.0).clamp(0.0, 1.0);
    let sample_delay = settings.value("delay", 0.0);
    let envelope = LevelEnvelope {
        delay: area.stage_time(|note| delay(note).max(0.0) + sample_delay.at(note).max(0.0)),
        attack: area.stage_time(|note| attack(note) * (1.0 - fraction(start(note)))),
        hold: area.stage_time(hold),
        decay: area.stage_time(|note| fall_seconds(decay(note))),
        sustain: fraction(stage(settings, "ampeg", "sustain", 100.0)(area.typical())),
        release: area.stage_time(|note| fall_seconds(release(note))),
    };
    multi_stage(settings, envelope).unwrap_or(envelope)
}

/// The nearest to the `egN` envelope that takes the place of `ampeg`, if one does.
fn multi_stage(settings: &Settings, plain: LevelEnvelope) -> Option<LevelEnvelope> {
    let Settings { opcodes, area, .. } = settings;
    let name = opcodes.names().find_map(|name| {
        (name.strip_suffix("_ampeg")).filter(|_| opcodes.number(name).is_some_and(|it| it != 0.0))
    })?;
    let values = |what: &str| -> [f32; MAX_POINTS] {
        std::array::from_fn(|point| settings.constant(&format!("{name}_{what}{point}"), 0.0))
    };
    let (times, levels) = (values("time"), values("level"));
    let sustain = (opcodes.number(&format!("{name}_sustain"))? as usize).min(MAX_POINTS - 1);
    let peak = (0..=sustain)
        .rev()
        .max_by(|&a, &b| levels[a].total_cmp(&levels[b]))?;
    let total = |times: &[f32]| area.stage_time(|_| times.iter().sum());
    Some(LevelEnvelope {
        attack: total(&times[..=peak]),
        hold: total(&[]),
        decay: total(&times[peak + 1..=sustain]),
        sustain: levels[sustain].clamp(0.0, 1.0),
        release: total(&times[sustain + 1..]),
        ..plain
    })
}

/// The cents that `fileg` or `pitcheg` adds, `seconds` after the strike.
pub fn cents_at(settings: &Settings, envelope: &str, seconds: f32) -> impl Fn(Note) -> f32 {
    let depth = stage(settings, envelope, "depth", 0.0);
    let is_used = depth(settings.area.typical()) != 0.0;
    let stages = is_used.then(|| {
        ["delay", "attack", "hold", "decay", "sustain"].map(|it| stage(settings, envelope, it, 0.0))
    });
    move |note| {
        let Some(stages) = &stages else { return 0.0 };
        let [delay, attack, hold, decay, sustain] = stages.each_ref().map(|it| it(note).max(0.0));
        let level = if seconds < delay + attack {
            (seconds - delay).max(0.0) / attack.max(1e-6)
        } else {
            let decayed = (seconds - delay - attack - hold).max(0.0) / decay.max(1e-6);
            (-NEPERS_PER_STAGE * decayed)
                .exp()
                .max(sustain.min(100.0) / 100.0)
        };
        depth(note) * level
    }
}

/// The poles of the first filter or, with a `suffix` of `2`, the second, if that is a low-pass.
pub fn low_pass_poles(settings: &Settings, suffix: &str) -> Option<u8> {
    settings.opcodes.text(&format!("cutoff{suffix}"))?;
    match settings.opcodes.word(&format!("fil{suffix}_type")).as_str() {
        "lpf_1p" => Some(1),
        "" | "lpf_2p" | "lpf_2p_sv" => Some(2),
        "lpf_4p" => Some(4),
        "lpf_6p" => Some(6),
        _ => None,
    }
}

/// `suffix` is as for [`low_pass_poles`].
pub fn low_pass(settings: &Settings, suffix: &str) -> Option<LowPass> {
    let poles = low_pass_poles(settings, suffix)?;
    let cutoff = format!("cutoff{suffix}");
    let hertz = settings.opcodes.number(&cutoff)?;
    // The cutoff is in hertz, but its controllers are in cents.
    let with_cents = settings.value(&cutoff, 0.0);
    let [by_key, by_velocity] =
        ["keytrack", "veltrack"].map(|it| settings.constant(&format!("fil{suffix}_{it}"), 0.0));
    let centre_key = settings
        .key(&format!("fil{suffix}_keycenter"))
        .unwrap_or(60) as f32;
    let envelope = cents_at(settings, "fileg", FILTER_SECONDS);
    let q = gain_of_decibels(settings.constant(&format!("resonance{suffix}"), 0.0));
    settings.area.low_pass(poles, q, |note| {
        let cents = with_cents.at(note) - hertz
            + by_key * (note.key - centre_key)
            + by_velocity * note.velocity / 127.0
            + if suffix.is_empty() {
                envelope(note)
            } else {
                0.0
            };
        hertz * (cents / 1200.0).clamp(-20.0, 20.0).exp2()
    })
}
