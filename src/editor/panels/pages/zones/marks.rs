//! Which zones are selected together, and the edits that reach them all.

use std::collections::BTreeSet;
use std::sync::Arc;

use egui::{Popup, Rect, Ui};

use crate::document::Side;
use crate::editor::panels::Selection;
use crate::editor::session::Session;
use crate::editor::widgets::{dropdown, list_row};
use crate::model::{Instrument, Zone};

/// Whether the second zone is selected, given the one that is shown.
type Likeness = fn(&Zone, &Zone) -> bool;

const CHOICES: [(&str, Likeness); 5] = [
    ("All", |_, _| true),
    ("On the same keys", |shown, it| it.keys == shown.keys),
    ("At the same velocities", |shown, it| {
        it.velocities == shown.velocities && it.is_release() == shown.is_release()
    }),
    ("Release samples", |_, it| it.is_release()),
    ("Only this one", |_, _| false),
];

/// With no marks, the zone that is shown is the selection. Playing changes that one, but no marks.
#[derive(Default)]
pub struct Marks {
    pub zones: BTreeSet<usize>,
    /// The side, and the recording of each zone, that the indices are for.
    of: (Side, Vec<[u8; 32]>),
}

impl Marks {
    /// Forgets the marks once their indices may mean other zones.
    pub fn keep_for(&mut self, side: Side, instrument: &Instrument) {
        let digests = || instrument.zones().iter().map(|it| *it.recording.digest());
        if self.of.0 != side || !digests().eq(self.of.1.iter().copied()) {
            (self.zones, self.of) = (BTreeSet::new(), (side, digests().collect()));
        }
    }

    pub fn contains(&self, index: usize, shown: usize) -> bool {
        self.zones.contains(&index) || self.zones.is_empty() && index == shown
    }

    /// The zone to show once the marks have changed: one of them, since Replace and Hear act on it.
    pub fn shown(&self, before: usize) -> usize {
        let marked = self.zones.get(&before).or(self.zones.first());
        marked.copied().unwrap_or(before)
    }

    pub fn selected(&self, shown: usize) -> Vec<usize> {
        match self.zones.is_empty() {
            true => vec![shown],
            false => self.zones.iter().copied().collect(),
        }
    }

    /// Adds the zones to the selection, or takes them out if all are in it.
    pub fn toggle(&mut self, indices: &[usize], shown: usize) {
        self.zones.extend(self.selected(shown));
        match indices.iter().all(|it| self.zones.contains(it)) {
            true => self.zones.retain(|it| !indices.contains(it)),
            false => self.zones.extend(indices),
        }
    }

    pub fn menu(&mut self, ui: &Ui, rect: Rect, instrument: &Instrument, shown: usize) {
        let caption = match self.zones.len() {
            0 => "Select".into(),
            count => count.to_string(),
        };
        let menu = dropdown(ui, rect, "Select recordings", &caption, false);
        let zones = instrument.zones();
        Popup::menu(&menu).gap(3.0).show(|ui| {
            for (name, is_like) in CHOICES {
                if list_row(ui, 180.0, name, "", false).clicked() {
                    let alike = (0..zones.len()).filter(|&it| is_like(&zones[shown], &zones[it]));
                    self.zones = alike.collect();
                }
            }
        });
    }
}

/// Within the open gesture, gives the side `base` with these zones changed.
pub fn edit_zones(
    session: &mut Session,
    selection: &Selection,
    base: &Instrument,
    indices: &[usize],
    edit: impl Fn(&mut Zone),
) {
    let mut zones = base.zones().to_vec();
    indices.iter().for_each(|&index| edit(&mut zones[index]));
    match base.with_zones(zones) {
        Ok(edited) => session.edit_in_gesture(|_, document| {
            document.content.recordings[selection.side as usize] = Some(Arc::new(edited));
        }),
        Err(fault) => session.show_error(fault),
    }
}
