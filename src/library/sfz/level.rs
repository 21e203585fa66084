//! A region's level: volume, velocity curve and crossfades.

use super::controllers::curve_points;
use super::opcodes::Part;
use super::settings::Settings;
use crate::library::number::{gain_of_decibels, interpolate};
use crate::library::{Region, fit};
use crate::model::Crossfade;

/// Gives the region its level, which may split it by key.
pub fn apply(settings: &Settings, mut region: Region) -> Vec<Region> {
    let Settings {
        opcodes,
        controllers,
        ..
    } = settings;
    let articulation = &mut region.articulation;
    articulation.key_fade = crossfade(settings, "key", settings.key_offset);
    articulation.velocity_fade = crossfade(settings, "vel", 0);
    let pan = settings.constant("pan", 0.0) + settings.constant("position", 0.0);
    articulation.pan = (pan / 100.0).clamp(-1.0, 1.0);

    let (volume, amplitude) = (
        settings.value("volume", 0.0),
        controllers.product(opcodes, "amplitude"),
    );
    // `amp_random` adds from nothing up to its value.
    let fixed_decibels =
        settings.outer("volume").sum::<f32>() + settings.constant("amp_random", 0.0) / 2.0;
    let fixed_gain = settings
        .outer("amplitude")
        .map(|it| it / 100.0)
        .product::<f32>()
        * controller_fades(settings);
    let decibels_per_key = opcodes.number("amp_keytrack").unwrap_or(0.0);
    let centre_key = settings.key("amp_keycenter").unwrap_or(60) as f32;
    let tracking = settings.constant("amp_veltrack", 100.0) / 100.0;
    let points = opcodes.indexed("amp_velcurve_", Part::Member);
    let curve = if points.is_empty() {
        Vec::new()
    } else {
        curve_points(points)
    };
    let corners = Vec::from_iter(curve.iter().map(|it| it.0 as u8));

    fit::levels(region, &corners, |note| {
        let shape = interpolate(&curve, note.velocity).unwrap_or((note.velocity / 127.0).powi(2));
        let drop = tracking.abs() * (1.0 - shape);
        let velocity_gain = if tracking < 0.0 { drop } else { 1.0 - drop };
        let decibels =
            fixed_decibels + volume.at(note) + decibels_per_key * (note.key - centre_key);
        fixed_gain * amplitude.at(note) / 100.0
            * gain_of_decibels(decibels)
            * velocity_gain.max(0.0)
    })
}

/// `over` is `key` or `vel`.
fn crossfade(settings: &Settings, over: &str, offset: i32) -> Crossfade {
    let ends = |direction: &str, default: u8| {
        let [low, high] = ["lo", "hi"].map(|end| {
            let value = settings.opcodes.key(&format!("xf{direction}_{end}{over}"));
            value.map_or(default, |it| (it + offset).clamp(0, 127) as u8)
        });
        [low, high.max(low)]
    };
    Crossfade {
        rise: ends("in", 0),
        // As in sfizz, a fade-out of no width does nothing.
        fall: Some(ends("out", 127))
            .filter(|it| it[0] < it[1])
            .unwrap_or([127; 2]),
        is_equal_power: settings.opcodes.word(&format!("xf_{over}curve")) != "gain",
    }
}

/// The gain of the crossfades on controllers, at their defaults.
fn controller_fades(settings: &Settings) -> f32 {
    let Settings {
        opcodes,
        controllers,
        area,
        ..
    } = settings;
    let mut gain = 1.0;
    for (names, default) in [
        (["xfin_locc", "xfin_hicc"], 0.0),
        (["xfout_locc", "xfout_hicc"], 127.0),
    ] {
        let mut ranges = std::collections::BTreeMap::new();
        for (end, name) in names.into_iter().enumerate() {
            for (controller, value) in opcodes.indexed(name, Part::Member) {
                ranges.entry(controller).or_insert([default; 2])[end] = value;
            }
        }
        for (controller, [low, high]) in ranges {
            let position = controllers.position(controller, area.typical()) * 127.0;
            let progress = ((position - low) / (high - low)).clamp(0.0, 1.0);
            gain *= match (default == 0.0, high > low) {
                (true, true) => progress,
                (true, false) => f32::from(position >= low),
                (false, true) => 1.0 - progress,
                (false, false) => 1.0,
            };
        }
    }
    if opcodes.word("xf_cccurve") == "gain" {
        gain
    } else {
        gain.sqrt()
    }
}

/// Whether a controller can turn the region up from silence.
pub fn follows_controller(settings: &Settings) -> bool {
    let has = |name, kind| !settings.opcodes.indexed(name, kind).is_empty();
    has("amplitude", Part::Depth) || has("volume", Part::Depth) || controller_fades(settings) == 0.0
}
