//! A text field as AT-SPI reads it. Offsets count characters.

use std::ops::Range;

use accesskit_consumer::{NodeRef, TextPosition};

use super::super::dbus::Value::{self, *};

pub struct Field {
    pub chars: Vec<char>,
    pub caret: i32,
    pub selection: Range<i32>,
}

impl Field {
    pub fn of(node: &NodeRef) -> Self {
        let offset = |it: Option<TextPosition>| it.map_or(0, |it| it.to_global_usv_index() as i32);
        let caret = offset(node.text_selection_focus());
        let anchor = offset(node.text_selection_anchor());
        Self {
            chars: node.value().unwrap_or_default().chars().collect(),
            caret,
            selection: caret.min(anchor)..caret.max(anchor),
        }
    }

    fn clamp(&self, offset: i32) -> usize {
        (offset.max(0) as usize).min(self.chars.len())
    }

    /// A word with the spaces that follow it, or a line with its end.
    fn span_at(&self, offset: usize, is_word: bool) -> Range<usize> {
        let is_start = |&at: &usize| match is_word {
            true => self.chars[at - 1].is_whitespace() && !self.chars[at].is_whitespace(),
            false => self.chars[at - 1] == '\n',
        };
        let length = self.chars.len();
        let start = (1..length.min(offset + 1)).rfind(is_start).unwrap_or(0);
        start..(offset + 1..length).find(is_start).unwrap_or(length)
    }

    fn text(&self, span: Range<usize>) -> Value {
        Value::text(String::from_iter(self.chars.get(span).unwrap_or_default()))
    }

    pub fn method(&self, member: &str, body: &[Value]) -> Option<Vec<Value>> {
        let (length, no_attributes) = (self.chars.len(), Value::array("{ss}", []));
        Some(match (member, body) {
            ("GetText", &[I32(start), I32(end)]) => {
                let end = if end < 0 { length } else { self.clamp(end) };
                vec![self.text(self.clamp(start)..end)]
            }
            ("GetStringAtOffset" | "GetTextAtOffset", &[I32(offset), U32(unit)]) => {
                let offset = self.clamp(offset);
                let span = match (member, unit) {
                    (_, 0) => offset..length.min(offset + 1),
                    (_, 1) | ("GetTextAtOffset", 2) => self.span_at(offset, true),
                    _ => self.span_at(offset, false),
                };
                let [start, end] = [span.start, span.end].map(|it| I32(it as i32));
                vec![self.text(span), start, end]
            }
            ("GetCharacterAtOffset", &[I32(offset)]) => {
                vec![I32(self
                    .chars
                    .get(offset as usize)
                    .map_or(0, |&it| it as i32))]
            }
            ("GetNSelections", _) => vec![I32((!self.selection.is_empty()).into())],
            ("GetSelection", _) => vec![I32(self.selection.start), I32(self.selection.end)],
            ("GetAttributeRun" | "GetAttributes", _) => {
                vec![no_attributes, I32(0), I32(length as i32)]
            }
            ("GetDefaultAttributes", _) => vec![no_attributes],
            _ => return None,
        })
    }
}
