//! How well a preset answers a search.

use crate::file::spelling;
use crate::preset::Entry;

/// Where a word of the search is found, from the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Found {
    WordOfName,
    Tag,
    StartInName,
    StartOfTag,
    WordOfDescription,
    WithinName,
    Anywhere,
}

/// Lower is better. `None` unless every word of `search` is in the name, the tags, the category or
/// the description.
pub fn rank(entry: &Entry, search: &str) -> Option<impl Ord + use<>> {
    let mut places: Vec<_> = (search.split_whitespace())
        .map(|word| find(entry, word))
        .collect::<Option<_>>()?;
    // The whole search may be a tag, as "e piano" is "e-piano".
    if places.len() > 1 && tags(entry).any(|tag| tag == spelling(search)) {
        places.iter_mut().for_each(|it| *it = Found::Tag.min(*it));
    }
    places.sort_by(|a, b| b.cmp(a));
    Some((!entry.is_named(search), places))
}

/// Each run between spaces, and its parts between other marks: `e-piano`, `e` and `piano`.
fn words(text: &str) -> impl Iterator<Item = String> {
    let parts = text.split(|c: char| !c.is_alphanumeric());
    text.split_whitespace().chain(parts).map(spelling)
}

/// The category counts as a tag.
fn tags(entry: &Entry) -> impl Iterator<Item = String> {
    let tags = entry.tags.iter().chain([&entry.category]);
    tags.flat_map(|tag| words(tag).chain([spelling(tag)]))
}

fn find(entry: &Entry, typed: &str) -> Option<Found> {
    let (word, typed) = (spelling(typed), typed.to_lowercase());
    let is_it = |it: String| !word.is_empty() && it == word;
    let starts = |it: String| !word.is_empty() && it.starts_with(&word);
    let holds = |text: &String| text.to_lowercase().contains(&typed);
    Some(if words(&entry.name).any(is_it) {
        Found::WordOfName
    } else if tags(entry).any(is_it) {
        Found::Tag
    } else if words(&entry.name).any(starts) {
        Found::StartInName
    } else if tags(entry).any(starts) {
        Found::StartOfTag
    } else if words(&entry.description).any(is_it) {
        Found::WordOfDescription
    } else if holds(&entry.name) {
        Found::WithinName
    } else {
        let mut texts = entry
            .tags
            .iter()
            .chain([&entry.category, &entry.description]);
        texts.any(holds).then_some(Found::Anywhere)?
    })
}
