//! A preset's elements, in a form that its controls can change.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::iter::once;

use roxmltree::Node;

use crate::file::Fault;
use crate::library::number::{self, gain_of_decibels};
use crate::library::{left_out, past_limit};

const MAX_GROUPS: usize = 4096;
const MAX_EFFECTS: usize = 64;
/// An element's further tags are ignored.
const MAX_TAGS: usize = 16;

/// An element's attributes, whose names match in any letter case.
#[derive(Clone, Default)]
pub struct Element {
    /// By name in lower case.
    values: BTreeMap<String, String>,
    /// Describes the first value that was wanted as a number and was none.
    unreadable: OnceCell<String>,
}

impl Element {
    pub fn of(node: Node) -> Self {
        let mut element = Self::default();
        for attribute in node.attributes() {
            element.set(attribute.name(), attribute.value().trim());
        }
        element
    }

    pub fn set(&mut self, name: &str, value: &str) {
        self.values
            .insert(name.to_ascii_lowercase(), value.to_owned());
    }

    /// In lower case.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.values.keys().map(String::as_str)
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.values
            .get(&name.to_ascii_lowercase())
            .map(String::as_str)
            .filter(|it| !it.is_empty())
    }

    pub fn number(&self, name: &str) -> Option<f32> {
        self.parsed(name, number::parse).map(|it| it as f32)
    }

    /// A value that `parse` refuses is kept for [`Self::unreadable`].
    pub fn parsed<T>(&self, name: &str, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
        let text = self.text(name)?;
        let value = parse(text);
        if value.is_none() {
            self.unreadable
                .get_or_init(|| left_out::unreadable(name, text));
        }
        value
    }

    pub fn unreadable(&self) -> Option<String> {
        self.unreadable.get().cloned()
    }

    pub fn is_off(&self, name: &str) -> bool {
        self.text(name).is_some_and(is_false)
    }

    /// A list of names with commas between them.
    pub fn tags(&self, name: &str) -> BTreeSet<&str> {
        let names = self
            .text(name)
            .unwrap_or_default()
            .split(',')
            .map(str::trim);
        names.filter(|it| !it.is_empty()).take(MAX_TAGS).collect()
    }

    /// `volume` is a factor, or in decibels if it says so.
    pub fn gain(&self) -> f32 {
        match (self.number("volume"), self.text("volume")) {
            (Some(value), Some(text)) if is_in_decibels(text) => gain_of_decibels(value),
            (value, _) => value.unwrap_or(1.0).clamp(0.0, 16.0),
        }
    }
}

pub fn is_false(text: &str) -> bool {
    text.eq_ignore_ascii_case("false") || number::parse(text) == Some(0.0)
}

pub fn is_in_decibels(text: &str) -> bool {
    text.to_ascii_lowercase().ends_with("db")
}

pub struct Group {
    pub element: Element,
    pub effects: Vec<Element>,
    pub samples: Vec<Element>,
    pub has_oscillator: bool,
}

pub struct Preset {
    /// The `<groups>` element, which holds the instrument's own settings.
    pub instrument: Element,
    pub effects: Vec<Element>,
    pub groups: Vec<Group>,
    pub tags: BTreeMap<String, Element>,
}

pub fn children<'a, 'text>(
    node: Node<'a, 'text>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'text>> {
    node.children().filter(move |it| it.has_tag_name(name))
}

/// The elements called `name` within those called `list`.
pub fn listed<'a, 'text>(
    node: Node<'a, 'text>,
    list: &'static str,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'text>> {
    children(node, list).flat_map(move |it| children(it, name))
}

impl Preset {
    pub fn of(root: Node) -> Result<Self, Fault> {
        if !root.has_tag_name("DecentSampler") {
            return Err(Fault::new("not a DecentSampler preset"));
        }
        if listed(root, "groups", "group").count() > MAX_GROUPS {
            return Err(past_limit(MAX_GROUPS, "groups"));
        }
        let effects =
            |node: Node| match Vec::from_iter(listed(node, "effects", "effect").map(Element::of)) {
                effects if effects.len() > MAX_EFFECTS => {
                    Err(past_limit(MAX_EFFECTS, "effects in a chain"))
                }
                effects => Ok(effects),
            };
        let group = |node: Node| -> Result<Group, Fault> {
            Ok(Group {
                element: Element::of(node),
                effects: effects(node)?,
                samples: children(node, "sample").map(Element::of).collect(),
                has_oscillator: children(node, "oscillator").next().is_some(),
            })
        };
        let tags = listed(root, "tags", "tag").map(Element::of);
        Ok(Self {
            instrument: children(root, "groups")
                .next()
                .map(Element::of)
                .unwrap_or_default(),
            effects: effects(root)?,
            groups: listed(root, "groups", "group")
                .map(group)
                .collect::<Result<_, _>>()?,
            tags: tags
                .filter_map(|it| Some((it.text("name")?.to_owned(), it)))
                .collect(),
        })
    }

    /// Describes the first of the values read so far that should have been a number.
    pub fn unreadable(&self) -> Option<String> {
        let in_groups = self.groups.iter().flat_map(|group| {
            once(&group.element)
                .chain(&group.samples)
                .chain(&group.effects)
        });
        once(&self.instrument)
            .chain(in_groups)
            .chain(&self.effects)
            .chain(self.tags.values())
            .find_map(Element::unreadable)
    }
}
