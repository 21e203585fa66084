//! `argand params`, `argand presets` and `argand tunings`.

use super::warn;
use crate::patch::{Destination, Param, Source};
use crate::preset::{self, Entry, Library};
use crate::tuning::{self, FactoryTuning};

pub fn params() -> String {
    let width = Param::ALL
        .map(|param| param.name().len())
        .into_iter()
        .max()
        .unwrap_or(0);
    let row = |param: Param| {
        let (name, range, default) = (param.name(), param.range_text(), default_text(param));
        let help = param.declaration().help;
        format!(
            "  {name:width$}  {range}; default {default}\n  {:width$}  {help}\n",
            ""
        )
    };
    sections(|name| format!("{name}\n"), row) + &fields()
}

/// What presets and `--set` can name besides the parameters.
fn fields() -> String {
    let is_listed = |it: &Source| !matches!(it, Source::Controller(_) | Source::Brightness);
    let sources = Source::every().filter(is_listed).map(|it| it.to_string());
    let destinations = Destination::every().filter(|it| it.param().is_none());
    format!(
        "
Also in presets and --set
  Mod 9 Source to Mod 32 Source, and each slot's Via
      {}, CC 0 to CC {}
  Mod 9 Destination to Mod 32 Destination
      {}, or the name of any parameter that does not move in steps
  Macro 1 Label to Macro 8 Label
      What the window calls the macro.
  LFO 1 Curve to LFO 4 Curve
      Points of phase (0 to 1) and value (-1 to 1), as in \"0 -1; 0.5 1; 1 0\".
  Filter Curve
      Points of frequency and gain, as in \"80 Hz +6 dB; 2.5 kHz -12 dB\".
  Arpeggio Pattern
      Steps in semitones, with ties and rests, as in \"0; +12 70 %; tie; rest\".
  Recording A, Recording B
      \"built-in NAME\", with a name from `argand analyze --list-models`.
",
        Vec::from_iter(sources).join(", "),
        Source::CONTROLLERS - 1,
        Vec::from_iter(destinations.map(|it| it.to_string())).join(", "),
    )
}

pub fn presets() -> String {
    let mut text = preset_rows(preset::factory());
    if let Some(library) = Library::user() {
        let listing = library.list();
        listing.refused.iter().for_each(warn);
        text += &format!("\nYour presets, in {}\n", library.folder().display());
        text += &match &listing.presets[..] {
            [] => "  (none yet)\n".to_owned(),
            presets => format!("\n{}", preset_rows(presets)),
        };
    }
    text
}

pub fn tunings() -> String {
    let row = |tuning: &FactoryTuning| format!("  {:22}  {}\n", tuning.name, tuning.description);
    tuning::factory().iter().map(row).collect()
}

fn preset_rows(presets: &[Entry]) -> String {
    let row = |preset: &Entry| {
        format!("  {:22}  {}", preset.name, preset.description)
            .trim_end()
            .to_owned()
            + "\n"
    };
    let category = |presets: &[Entry]| {
        let name = Some(presets[0].category.as_str()).filter(|name| !name.is_empty());
        format!(
            "{}\n{}",
            name.unwrap_or("No category"),
            String::from_iter(presets.iter().map(row))
        )
    };
    let categories = presets.chunk_by(|a, b| a.category == b.category);
    Vec::from_iter(categories.map(category)).join("\n")
}

fn sections(heading: impl Fn(&str) -> String, row: impl Fn(Param) -> String) -> String {
    let section = |params: &[Param]| {
        let rows: String = params.iter().map(|&param| row(param)).collect();
        heading(params[0].declaration().section.name()) + &rows
    };
    Vec::from_iter(Param::by_section().map(section)).join("\n")
}

fn default_text(param: Param) -> String {
    param.display(param.default_position())
}

#[cfg(test)]
mod tests {
    use std::{env, fs};

    use super::*;
    use crate::patch::Field;

    const INTRODUCTION: &str = "\
# Parameters

<!-- Generated from src/patch/table.rs by the test in src/cli/lists.rs. -->

The host, the editor, presets and `argand render --set` all use these names. A value is typed as it
is shown, or as `440`, `1.2 kHz`, `1,2k`, `A4`, `-6 dB`, `50 %` or `250 ms`. A time with no unit is
in seconds.

";

    #[test]
    fn params_names_every_kind_of_field_and_the_built_in_models() {
        let unnumbered = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "");
        let list = unnumbered(&fields());
        // A slot's Via shares the line of its Source.
        for field in Field::all().filter(|it| !matches!(it, Field::Via(_))) {
            assert!(list.contains(&unnumbered(&field.name())), "{field:?}");
        }
        assert!(list.contains("Recording A") && list.contains("built-in NAME"));
    }

    #[test]
    fn the_manual_lists_the_parameters_as_they_are_declared() {
        let heading = |name: &str| {
            format!("## {name}\n\n| Name | Range | Default | What it does |\n|---|---|---|---|\n")
        };
        let row = |param: Param| {
            let cells = [
                param.name(),
                &param.range_text(),
                &default_text(param),
                param.declaration().help,
            ]
            .join(" | ");
            format!("| {cells} |\n")
        };
        let manual = INTRODUCTION.to_owned() + &sections(heading, row);
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/parameters.md");
        if env::var_os("ARGAND_WRITE_DOCS").is_some() {
            fs::write(path, &manual).unwrap();
        }
        assert!(
            fs::read_to_string(path).unwrap().lines().eq(manual.lines()),
            "docs/parameters.md is stale: run `ARGAND_WRITE_DOCS=1 cargo test --lib the_manual`"
        );
    }
}
