//! The preset browser's list of collections: all presets, the favourites, the user's, the deleted
//! ones, and each category.

use std::collections::BTreeMap;

use egui::{Rect, Ui};

use crate::editor::bank::Bank;
use crate::editor::widgets::{list, list_row};
use crate::preset::{Entry, Identity};

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Collection {
    #[default]
    All,
    Favourites,
    Users,
    Deleted,
    Category(String),
}

pub fn is_favourite(bank: &Bank, entry: &Entry) -> bool {
    bank.user.favourites.contains(&Identity::of(entry))
}

pub fn collections_of(bank: &Bank, entry: &Entry) -> impl Iterator<Item = Collection> {
    let category = Some(entry.category.clone()).filter(|name| !name.is_empty());
    let collections = [
        Some(Collection::All),
        is_favourite(bank, entry).then_some(Collection::Favourites),
        entry.path().map(|_| Collection::Users),
        category.map(Collection::Category),
    ];
    collections.into_iter().flatten()
}

impl Collection {
    pub fn why_empty(&self) -> &'static str {
        match self {
            Self::Favourites => "Click a preset's star to keep it here",
            Self::Users => "Presets that you save appear here",
            Self::Deleted => "Nothing has been deleted",
            _ => "No preset matches",
        }
    }

    /// Lists the collections with their sizes. Returns whether one was clicked, which `self` then is.
    pub fn choose(&mut self, ui: &mut Ui, rect: Rect, bank: &Bank) -> bool {
        let deleted = (Self::Deleted, bank.user.deleted.len());
        let mut counts = BTreeMap::from([(Self::Favourites, 0), (Self::Users, 0), deleted]);
        for collection in bank.entries().flat_map(|entry| collections_of(bank, entry)) {
            *counts.entry(collection).or_default() += 1;
        }
        let (counts, mut is_clicked) = (Vec::from_iter(counts), false);
        list(ui, rect, "collections", counts.len(), |ui, index, width| {
            let (collection, count) = &counts[index];
            let name = match collection {
                Self::All => "All",
                Self::Favourites => "Favourites",
                Self::Users => "My presets",
                Self::Category(name) => name,
                Self::Deleted => "Deleted",
            };
            if list_row(ui, width, name, &count.to_string(), collection == self).clicked() {
                (*self, is_clicked) = (collection.clone(), true);
            }
        });
        is_clicked
    }
}
