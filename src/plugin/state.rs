//! The state that a host saves: the framework's table of parameters, and the document as named
//! fields. A state is taken whole or not at all.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use nice_plug::plugin::{ParamValue, PluginState};

use super::shims::state_check;
use crate::document::Document;
use crate::dsp::MAX_PARTIALS;
use crate::model::check_total;
use crate::patch::{Content, Field, Learned, Param, Patch, Spectra};
use crate::preset::instrument_of_text;
use crate::tuning::{TuningFiles, without_reference_pitch};

pub type Fields = BTreeMap<String, String>;

/// The newest format. A state is written in the oldest that holds it.
const FORMAT: u32 = 3;
const MAX_SPECTRUM_BYTES: usize = 64 << 10;
const MAX_FIELD_BYTES: usize = 8 << 10;
const MAX_NAME_BYTES: usize = 4 << 10;
const RECORDING_KEYS: [&str; 2] = ["recording_a", "recording_b"];
const WINDOW_SIDES: RangeInclusive<u32> = 1..=32_768;

/// Completes a good state with defaults, and empties a bad one so that it changes nothing.
pub fn filter(state: &mut PluginState) {
    ignore_reference_pitch_if_older(state);
    match complete(&mut state.params).and_then(|()| read(&state.fields)) {
        Ok(document) => state_check::accept(document),
        Err(cause) => {
            nice_plug::nice_error!("Argand keeps its sound and refuses the saved state: {cause}");
            state.params.clear();
            state.fields.clear();
            state_check::refuse();
        }
    }
}

/// A state of format 1 that lacks `Pedal` was saved when a scale's reference pitch was ignored.
/// It must keep that tuning.
fn ignore_reference_pitch_if_older(state: &mut PluginState) {
    let is_older = !state.params.contains_key(Param::Pedal.declaration().id);
    if let Some(scale) = state.fields.get_mut("scale").filter(|_| is_older) {
        *scale = without_reference_pitch(scale);
    }
}

/// Whatever the document holds, [`read`] accepts the result.
pub fn write(document: &Document, patch: &Patch) -> Fields {
    let spectrum = |levels: &[f32]| {
        let sound = levels
            .iter()
            .map(|&level| if level > 0.0 { level.min(1.0) } else { 0.0 });
        serde_json::to_string(&sound.collect::<Vec<_>>()).ok()
    };
    let name = &document.preset_name;
    let name = &name[..name.floor_char_boundary(MAX_NAME_BYTES)];
    let size = document.window_size.filter(is_window_size);
    let fields = [
        ("format", Some(first_format(document, patch).to_string())),
        ("spectrum_a", spectrum(&document.content.spectra.a)),
        ("spectrum_b", spectrum(&document.content.spectra.b)),
        ("scale", document.tuning.scale_text().map(Into::into)),
        ("mapping", document.tuning.mapping_text().map(Into::into)),
        ("preset_name", Some(name.into())),
        (
            "preset_is_users",
            document.preset_is_users.then(|| "true".into()),
        ),
        ("learned", write_learned(&document.learned)),
        ("pick_up", document.learned.picks_up.then(|| "true".into())),
        ("window_size", size.map(|(x, y)| format!("{x}x{y}"))),
    ];
    let present = |(key, text): (&str, Option<String>)| Some((key.into(), text?));
    let of_content = Field::all().filter_map(|it| Some((key_of(it), it.text(&document.content)?)));
    let recordings = (RECORDING_KEYS.into_iter().zip(&document.content.recordings))
        .map(|(key, instrument)| (key, instrument.as_ref().map(|it| it.text())));
    fields
        .into_iter()
        .chain(recordings)
        .filter_map(present)
        .chain(of_content)
        .collect()
}

/// An older release then refuses only the projects that it would play wrongly.
fn first_format(document: &Document, patch: &Patch) -> u32 {
    let moved = (Param::ALL.into_iter()).filter(|&it| patch.position(it) != it.default_position());
    let is_plain = document.learned == Learned::default() && !document.tuning.has_reference_pitch();
    let of_document = match (is_plain, document.learned.picks_up) {
        (_, true) => 3,
        (false, _) => 2,
        (true, _) => 1,
    };
    (moved.map(Param::first_format))
        .fold(document.content.first_format().max(of_document), u32::max)
}

/// `Mod 9 Source` is stored as `mod_9_source`.
fn key_of(field: Field) -> String {
    field.name().to_lowercase().replace(' ', "_")
}

/// As in `20=cutoff 21=macro1`, with the parameters' IDs.
fn write_learned(learned: &Learned) -> Option<String> {
    let binding =
        |(controller, param): (u8, Param)| format!("{controller}={}", param.declaration().id);
    Some(Vec::from_iter(learned.bindings().map(binding)).join(" ")).filter(|it| !it.is_empty())
}

fn read_learned(text: &str) -> Option<Learned> {
    let mut learned = Learned::default();
    for binding in text.split_whitespace() {
        let (controller, id) = binding.split_once('=')?;
        let controller = controller
            .parse()
            .ok()
            .filter(|&it| Learned::can_learn(it))?;
        learned.bind(
            controller,
            Param::ALL
                .into_iter()
                .find(|it| it.declaration().id == id)?,
        );
    }
    Some(learned)
}

/// A missing field has its default, and an unknown one is ignored.
pub fn read(fields: &Fields) -> Result<Document, String> {
    let field = |key: &str| fields.get(key).map(String::as_str);
    match field("format").and_then(|text| text.parse::<u32>().ok()) {
        Some(1..=FORMAT) => {}
        Some(newer) if newer > FORMAT => {
            return Err(format!("format {newer} needs a newer Argand"));
        }
        _ => return Err("it names no format".into()),
    }
    let spectrum = |key, default| match field(key) {
        None => Ok(default),
        Some(text) => read_spectrum(text)
            .ok_or_else(|| format!("{key} is not {MAX_PARTIALS} levels from 0 to 1")),
    };
    let preset_name = field("preset_name").unwrap_or_default();
    if preset_name.len() > MAX_NAME_BYTES {
        return Err(format!("preset_name is over {MAX_NAME_BYTES} bytes long"));
    }
    let short_field = |key: &str| match field(key) {
        Some(text) if text.len() > MAX_FIELD_BYTES => {
            Err(format!("{key} is over {MAX_FIELD_BYTES} bytes long"))
        }
        text => Ok(text),
    };
    let mut content = Content::default();
    content.spectra = Spectra {
        a: spectrum("spectrum_a", content.spectra.a)?,
        b: spectrum("spectrum_b", content.spectra.b)?,
    };
    for (key, side) in RECORDING_KEYS.into_iter().zip(&mut content.recordings) {
        let instrument = field(key).map(instrument_of_text).transpose();
        *side = instrument
            .map_err(|cause| format!("{key}: {cause}"))?
            .map(Arc::new);
    }
    check_total(content.recordings.iter().flatten().map(|it| &**it))
        .map_err(|it| it.to_string())?;
    for part in Field::all() {
        let key = key_of(part);
        if let Some(text) = short_field(&key)? {
            (part.read(text, &mut content)).map_err(|cause| format!("{key}: {cause}"))?;
        }
    }
    let mut learned = read_learned(short_field("learned")?.unwrap_or_default())
        .ok_or("learned is not a list like 20=cutoff 21=gain")?;
    learned.picks_up = (field("pick_up").map_or(Ok(false), str::parse))
        .map_err(|_| "pick_up is neither true nor false")?;
    Ok(Document {
        content,
        tuning_loads: 0,
        learned,
        preset_is_users: field("preset_is_users") == Some("true"),
        tuning: TuningFiles::from_texts(field("scale"), field("mapping"))
            .map_err(|error| error.to_string())?,
        preset_name: preset_name.into(),
        solo: None,
        window_size: field("window_size")
            .map(|text| read_window_size(text).ok_or("window_size is not a size like 900x600"))
            .transpose()?,
    })
}

fn read_spectrum(text: &str) -> Option<[f32; MAX_PARTIALS]> {
    if text.len() > MAX_SPECTRUM_BYTES {
        return None;
    }
    let levels: Vec<f32> = serde_json::from_str(text).ok()?;
    let is_sound = levels.iter().all(|level| (0.0..=1.0).contains(level));
    levels.try_into().ok().filter(|_| is_sound)
}

fn read_window_size(text: &str) -> Option<(u32, u32)> {
    let (width, height) = text.split_once('x')?;
    Some((width.parse().ok()?, height.parse().ok()?)).filter(is_window_size)
}

fn is_window_size((width, height): &(u32, u32)) -> bool {
    WINDOW_SIDES.contains(width) && WINDOW_SIDES.contains(height)
}

/// A continuous parameter is stored as its position, and a stepped one as its value.
fn complete(values: &mut BTreeMap<String, ParamValue>) -> Result<(), String> {
    for param in Param::ALL {
        let declaration = param.declaration();
        let (min, max) = declaration.scale.range();
        let is_stepped = declaration.scale.steps().is_some();
        let default = if is_stepped {
            ParamValue::I32(declaration.default as i32)
        } else {
            ParamValue::F32(param.default_position())
        };
        match *values.entry(declaration.id.into()).or_insert(default) {
            ParamValue::I32(value) if is_stepped && (min..=max).contains(&value.into()) => {}
            ParamValue::F32(position) if !is_stepped && (0.0..=1.0).contains(&position) => {}
            _ => return Err(format!("{} has a value outside its range", param.name())),
        }
    }
    Ok(())
}
