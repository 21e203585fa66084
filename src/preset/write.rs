//! A preset as text.

use super::read::without_quotes;
use super::{
    FIRST_FORMAT_WITH_TAGS, HEADER, Preset, SPECTRUM_FIELDS, TEXT_FIELDS, levels, recordings,
    write_tags,
};
use crate::file::one_line;
use crate::patch::{Field, Param};

impl Preset {
    /// States only what differs from the defaults, a paragraph for each section. Reading it gives
    /// the same sound.
    pub fn to_text(&self) -> String {
        let formats = Param::ALL.into_iter().filter(|&param| self.states(param));
        let tags = write_tags(&self.tags);
        let of_tags = (!tags.is_empty()).then_some(FIRST_FORMAT_WITH_TAGS);
        let version = (formats.map(Param::first_format).chain(of_tags))
            .fold(self.content.first_format(), u32::max);
        let mut head = format!("{HEADER} = {version}\n");
        let texts =
            [&self.name, &self.category, &tags, &self.description].map(|text| one_line(text));
        for (field, text) in TEXT_FIELDS.iter().zip(texts) {
            head += &text_line(field, &text);
        }
        let mut paragraphs = vec![head];
        for section in Param::by_section() {
            paragraphs.push(section.iter().map(|&param| self.lines_of(param)).collect());
        }
        let spectra = &self.content.spectra;
        for (field, spectrum) in SPECTRUM_FIELDS.iter().zip([&spectra.a, &spectra.b]) {
            paragraphs.push(levels::write(field, spectrum));
        }
        // Last, so that a list of presets need not read them.
        paragraphs.push(recordings::write(&self.content));
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        paragraphs.join("\n")
    }

    fn states(&self, param: Param) -> bool {
        param.belongs_to_preset() && self.patch.position(param) != param.default_position()
    }

    /// A parameter, after the fields that belong with it.
    fn lines_of(&self, param: Param) -> String {
        let fields = Field::all().filter(|field| field.param() == param);
        let mut lines: String = fields
            .filter_map(|field| Some(text_line(&field.name(), &field.text(&self.content)?)))
            .collect();
        if self.states(param) {
            lines += &text_line(param.name(), &param.exact_text(self.patch.position(param)));
        }
        lines
    }
}

fn text_line(field: &str, text: &str) -> String {
    if without_quotes(text) != text {
        format!("{field} = \"{text}\"\n")
    } else if text.is_empty() {
        String::new()
    } else {
        format!("{field} = {text}\n")
    }
}
