//! A preset's text as a program.

use roxmltree::{Document, Node};

use super::preset::{Element, Group, Preset, children, listed};
use super::region::Levels;
use super::relations::{self, Entry, Sequence};
use super::{bindings, effects, xml};
use crate::file::Fault;
use crate::library::left_out::{self, LeftOut};
use crate::library::{Program, fit};

/// `sample_index` is given each sample's path as it is written.
pub fn read(
    name: &str,
    text: &str,
    sample_index: &mut dyn FnMut(&str) -> usize,
) -> Result<Program, Fault> {
    let text = xml::repair(text)?;
    let document = Document::parse(&text)
        .map_err(|error| Fault::at(error.pos().row as usize, "this is not valid XML"))?;
    let root = document.root_element();
    let mut preset = Preset::of(root)?;
    let unreadable_control = bindings::apply(root, &mut preset)?;

    let (mut entries, mut left_out) = (Vec::new(), unread_sections(root));
    for group in &preset.groups {
        if group.element.is_off("enabled") {
            left_out.insert(left_out::SWITCHED_OFF);
        } else {
            entries.extend(group_entries(&preset, group, sample_index, &mut left_out));
        }
    }
    let mut program = Program::new(name, relations::resolve(entries)?, &left_out)
        .ok_or_else(|| left_out::nothing_plays(&left_out))?;
    program
        .left_out
        .extend(unreadable_control.or(preset.unreadable()));
    Ok(program)
}

fn unread_sections(root: Node) -> LeftOut {
    let has_content = |name| children(root, name).any(|it| it.first_element_child().is_some());
    let has_midi = |name| listed(root, "midi", name).next().is_some();
    let features = [
        (
            has_content("modulators") || has_midi("velocity"),
            left_out::MODULATION,
        ),
        (has_content("noteSequences"), left_out::SEQUENCES),
        (has_content("buses"), left_out::EFFECTS),
        (
            has_midi("note") && !has_content("noteSequences"),
            left_out::KEY_SWITCHES,
        ),
    ];
    features
        .into_iter()
        .filter(|it| it.0)
        .map(|it| it.1)
        .collect()
}

fn group_entries<'a>(
    preset: &'a Preset,
    group: &'a Group,
    sample_index: &mut dyn FnMut(&str) -> usize,
    left_out: &mut LeftOut,
) -> Vec<Entry<'a>> {
    let effects = effects::combine(group.effects.iter().chain(&preset.effects));
    left_out.extend(&effects.left_out);
    left_out.extend(group.has_oscillator.then_some(left_out::OSCILLATORS));
    let mut entries = Vec::new();
    for sample in &group.samples {
        let levels = Levels([sample, &group.element, &preset.instrument]);
        let (Some(path), Some(area)) = (levels.text("path"), levels.area()) else {
            continue;
        };
        let tags = levels.tags("tags");
        let tag_elements = || {
            tags.iter()
                .filter_map(|&tag| Some((tag, preset.tags.get(tag)?)))
        };
        let is_off = tag_elements().any(|it| it.1.is_off("enabled"));
        if let Some(feature) = levels
            .unmet_condition()
            .or(is_off.then_some(left_out::SWITCHED_OFF))
        {
            left_out.insert(feature);
            continue;
        }
        let glides = levels.number("glideTime").is_some_and(|it| it > 0.0)
            && levels.text("glideMode") != Some("off");
        left_out.extend(glides.then_some(left_out::GLIDE));

        let mut region = levels.region(sample_index(path), &area);
        region.articulation.low_pass = effects.low_pass;
        let elements = levels.0.into_iter().chain(tag_elements().map(|it| it.1));
        let gain = effects.gain * elements.map(Element::gain).product::<f32>();
        let tracking = levels.number("ampVelTrack").unwrap_or(1.0).clamp(0.0, 1.0);
        // A tag with one voice silences itself.
        let mut silenced_by = levels.tags("silencedByTags");
        silenced_by.extend(
            tag_elements()
                .filter(|it| it.1.number("polyphony") == Some(1.0))
                .map(|it| it.0),
        );
        for region in fit::levels(region, &[], |note| {
            gain * (1.0 - tracking * (1.0 - note.velocity / 127.0))
        }) {
            left_out.extend(region.sample.is_none().then_some(left_out::SWITCHED_OFF));
            entries.push(Entry {
                region,
                sequence: sequence(&levels),
                tags: tags.clone(),
                silenced_by: silenced_by.clone(),
            });
        }
    }
    entries
}

fn sequence(levels: &Levels) -> Option<Sequence> {
    Some(Sequence {
        is_random: match levels.text("seqMode")? {
            "round_robin" => false,
            "random" | "true_random" => true,
            _ => return None,
        },
        position: (levels.number("seqPosition").unwrap_or(1.0) as u8).max(1),
        length: levels.number("seqLength").unwrap_or(0.0) as u8,
    })
}
