//! A preset's tags as one line of text.

use crate::file::one_line;

/// Commas or semicolons part the tags. Of those that differ only in case, the first is kept.
pub fn read_tags(text: &str) -> Vec<String> {
    let mut seen = std::collections::HashSet::new();
    let tags = text.split([',', ';']).map(one_line);
    (tags.filter(|tag| !tag.is_empty() && seen.insert(tag.to_lowercase()))).collect()
}

pub fn write_tags(tags: &[String]) -> String {
    read_tags(&tags.join(",")).join(", ")
}
