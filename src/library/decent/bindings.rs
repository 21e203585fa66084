//! Applies a preset's knobs, buttons and menus at their saved positions, as loading it does.

use roxmltree::Node;

use super::preset::{Element, Preset, children};
use crate::file::Fault;
use crate::library::number::{self, interpolate};
use crate::library::past_limit;

/// Of the groups that are searched for a tag, over all bindings.
const MAX_TAG_SEARCHES: usize = 1_000_000;
const MAX_SENT_BYTES: usize = 64;

/// A binding's parameter, and the attribute that it sets.
const ATTRIBUTES: [(&str, &str); 32] = [
    ("AMP_VOLUME", "volume"),
    ("TAG_VOLUME", "volume"),
    ("ENABLED", "enabled"),
    ("TAG_ENABLED", "enabled"),
    ("POLYPHONY", "polyphony"),
    ("TAG_POLYPHONY", "polyphony"),
    ("GLOBAL_TUNING", "globalTuning"),
    ("GROUP_TUNING", "groupTuning"),
    ("TUNING", "tuning"),
    ("PAN", "pan"),
    ("SAMPLE_START", "start"),
    ("SAMPLE_END", "end"),
    ("LOOP_START", "loopStart"),
    ("LOOP_END", "loopEnd"),
    ("LO_NOTE", "loNote"),
    ("HI_NOTE", "hiNote"),
    ("LO_VEL", "loVel"),
    ("HI_VEL", "hiVel"),
    ("ROOT_NOTE", "rootNote"),
    ("SILENCING_DECAY", "silencingDecay"),
    ("SILENCING_MODE", "silencingMode"),
    ("PITCH_KEY_TRACK", "pitchKeyTrack"),
    ("AMP_VEL_TRACK", "ampVelTrack"),
    ("AMP_ENV_ENABLED", "ampEnvEnabled"),
    ("ENV_ATTACK", "attack"),
    ("ENV_DECAY", "decay"),
    ("ENV_SUSTAIN", "sustain"),
    ("ENV_RELEASE", "release"),
    ("GLIDE_TIME", "glideTime"),
    ("FX_FILTER_FREQUENCY", "frequency"),
    ("FX_FILTER_RESONANCE", "resonance"),
    ("LEVEL", "level"),
];
/// These all set how much of an effect is heard.
const WET_PARAMETERS: [&str; 3] = ["FX_REVERB_WET_LEVEL", "FX_WET_LEVEL", "FX_MIX"];

/// Returns the description of the first unreadable number in a control or a binding.
pub fn apply(root: Node, preset: &mut Preset) -> Result<Option<String>, Fault> {
    let (mut searches, mut unreadable) = (0, None::<String>);
    for node in children(root, "ui")
        .flat_map(|it| it.descendants())
        .filter(Node::is_element)
    {
        let control = Element::of(node);
        let position = control.number("value").unwrap_or(0.0) as usize;
        // A button counts its states from 0, and a menu its options from 1.
        let owner = match node.tag_name().name() {
            "labeled-knob" | "control" if control.text("value").is_some() => {
                children(node, "state").nth(position).or(Some(node))
            }
            "button" => children(node, "state").nth(position),
            "menu" => position
                .checked_sub(1)
                .and_then(|it| children(node, "option").nth(it)),
            _ => continue,
        };
        for binding in owner
            .into_iter()
            .flat_map(|it| children(it, "binding"))
            .map(Element::of)
        {
            if binding.is_off("enabled") || binding.is_off("triggerOnLoad") {
                continue;
            }
            if binding.text("tags").or(binding.text("groupTags")).is_some() {
                searches += preset.groups.len();
            }
            if searches > MAX_TAG_SEARCHES {
                return Err(past_limit(
                    MAX_TAG_SEARCHES,
                    "combinations of a binding and a group",
                ));
            }
            if let Some(value) = sent_value(&binding, &control) {
                send(&binding, &value, preset);
            }
            unreadable = unreadable.or_else(|| binding.unreadable());
        }
        unreadable = unreadable.or_else(|| control.unreadable());
    }
    Ok(unreadable)
}

fn sent_value(binding: &Element, control: &Element) -> Option<String> {
    if binding.text("translation") == Some("fixed_value") {
        let value = binding.text("translationValue");
        return value
            .filter(|it| it.len() <= MAX_SENT_BYTES)
            .map(str::to_owned);
    }
    let value = control.number("value")?;
    let sent = if binding.text("translation") == Some("table") {
        let points = match binding.text("translationTable") {
            Some(_) => binding.parsed("translationTable", table_points)?,
            None => vec![(0.0, 0.0), (1.0, 1.0)],
        };
        interpolate(&points, value)?
    } else {
        let (low, high) = (
            control.number("minValue").unwrap_or(0.0),
            control.number("maxValue").unwrap_or(1.0),
        );
        let mut ends = [
            binding.number("translationOutputMin").unwrap_or(low),
            binding.number("translationOutputMax").unwrap_or(high),
        ];
        if binding.text("translationReversed").is_some() && !binding.is_off("translationReversed") {
            ends.reverse();
        }
        interpolate(&[(low, ends[0]), (high, ends[1])], value)?
    };
    Some((sent * binding.number("factor").unwrap_or(1.0)).to_string())
}

fn table_points(table: &str) -> Option<Vec<(f32, f32)>> {
    let point = |text: &str| {
        let (x, y) = text.split_once(',')?;
        Some((number::parse(x)? as f32, number::parse(y)? as f32))
    };
    let points = table.split(';').filter(|it| !it.trim().is_empty());
    points.map(point).collect()
}

fn send(binding: &Element, value: &str, preset: &mut Preset) {
    let parameter = binding.text("parameter").unwrap_or_default();
    let attribute = match ATTRIBUTES.iter().find(|it| it.0 == parameter) {
        Some(known) => known.1,
        None if WET_PARAMETERS.contains(&parameter) => "wetLevel",
        None => return,
    };
    let index = |name| {
        binding
            .number(name)
            .or(binding.number("position"))
            .unwrap_or(0.0) as usize
    };
    let is_effect = binding.text("type") == Some("effect");
    let set_effect = |effects: &mut [Element]| {
        let tags = &binding.tags("effectTags") | &binding.tags("tags");
        for (place, effect) in effects.iter_mut().enumerate() {
            let is_tagged = !effect.tags("tags").is_disjoint(&tags);
            if is_tagged || (tags.is_empty() && place == index("effectIndex")) {
                effect.set(attribute, value);
            }
        }
    };
    match binding.text("level").unwrap_or_default() {
        "instrument" if is_effect => set_effect(&mut preset.effects),
        "instrument" => preset.instrument.set(attribute, value),
        "group" => {
            let tags =
                &binding.tags("groupTags") | &binding.tags(if is_effect { "" } else { "tags" });
            let place = index("groupIndex");
            let places = if tags.is_empty() {
                place..place.saturating_add(1)
            } else {
                0..preset.groups.len()
            };
            for group in preset.groups.get_mut(places).unwrap_or_default() {
                if !tags.is_empty() && group.element.tags("tags").is_disjoint(&tags) {
                    continue;
                }
                if is_effect {
                    set_effect(&mut group.effects)
                } else {
                    group.element.set(attribute, value)
                }
            }
        }
        "tag" => {
            for tag in &binding.tags("identifier") | &binding.tags("tags") {
                preset
                    .tags
                    .entry(tag.to_owned())
                    .or_default()
                    .set(attribute, value);
            }
        }
        _ => {}
    }
}
