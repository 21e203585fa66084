//! Where a key takes the focus. Each target is an index of `Focus::stops`.

use egui::{Context, Key};

use super::stop::{Row, Stop};
use super::{Focus, Level};

/// A list is told to scroll, scrolls, and draws its new rows in three frames.
const FRAMES_TO_SCROLL: u8 = 3;
const ROWS_PER_PAGE: usize = 10;

impl Focus {
    pub(super) fn move_to(&mut self, ctx: &Context, target: Option<usize>) {
        let Some(stop) = target.and_then(|index| self.stops.get(index)) else {
            return;
        };
        let before = self.focused[self.level as usize].replace((stop.id, stop.rect));
        (self.left, self.arrived) = (before.map(|it| it.0), Some(stop.id));
        self.wait = stop.row.map_or(1, |_| FRAMES_TO_SCROLL);
        ctx.memory_mut(|memory| memory.stop_text_input());
    }

    /// Every stop, round from the one after the focus (`direction` is 1) or before it (−1).
    fn round(&self, direction: isize) -> impl Iterator<Item = usize> + use<> {
        let count = self.stops.len() as isize;
        let from = self.index().or(self.chosen_in_menu());
        let from = from.map_or(-direction.max(0), |index| index as isize);
        (1..=count).map(move |step| (from + step * direction).rem_euclid(count) as usize)
    }

    pub(super) fn next(&self, direction: isize) -> Option<usize> {
        self.round(direction).next()
    }

    /// Tab visits one row of a list whose rows can be chosen: the focused one, the chosen one or
    /// the first. The arrows reach the others.
    fn is_visited_by_tab(&self, stop: &Stop) -> bool {
        let Some(Row { list, .. }) = stop.row else {
            return true;
        };
        let is_listed = |it: &&Stop| it.row.is_some_and(|row| row.list == list);
        let mut rows = (self.stops.iter().filter(is_listed)).filter(|it| it.is_row());
        let Some(first) = rows.clone().next() else {
            return true;
        };
        let visited = (self.current().filter(is_listed)).or_else(|| rows.find(|it| it.is_selected));
        visited.unwrap_or(first).row == stop.row
    }

    pub(super) fn next_by_tab(&self, direction: isize) -> Option<usize> {
        (self.round(direction)).find(|&index| self.is_visited_by_tab(&self.stops[index]))
    }

    /// The first stop of the next panel. The stops between two panels count as one.
    pub(super) fn next_group(&self, direction: isize) -> Option<usize> {
        let group_of = |index: usize| {
            let mut groups = self.groups.iter().filter(|it| it.level == self.level);
            groups.position(|it| it.rect.contains(self.stops[index].anchor))
        };
        (self.round(direction)).find(|&index| index == 0 || group_of(index) != group_of(index - 1))
    }

    /// The nearest stop to the right (`side` is 1) or the left (−1).
    pub(super) fn next_column(&self, side: f32) -> Option<usize> {
        let Some(from) = self.current().map(|stop| stop.rect) else {
            return self.next(1);
        };
        let offset = |index: &usize| self.stops[*index].rect.left_center() - from.left_center();
        let beside = (0..self.stops.len()).filter(|it| offset(it).x * side > from.width() / 2.0);
        beside.min_by(|a, b| offset(a).length().total_cmp(&offset(b).length()))
    }

    /// Returns whether the focus is on the row of a list, and the key goes to another.
    pub(super) fn move_in_list(&mut self, key: Key) -> bool {
        let Some(Row { list, index }) =
            self.current().and_then(|it| it.row.filter(|_| it.is_row()))
        else {
            return false;
        };
        let index = match key {
            Key::ArrowUp => index.saturating_sub(1),
            Key::ArrowDown => index + 1,
            Key::PageUp => index.saturating_sub(ROWS_PER_PAGE),
            Key::PageDown => index + ROWS_PER_PAGE,
            Key::Home => 0,
            Key::End => usize::MAX,
            _ => return false,
        };
        let rows = self.groups.iter().find(|it| it.id == list);
        let index = index.min(rows.and_then(|it| it.rows).unwrap_or(0).saturating_sub(1));
        (self.wanted_row, self.wait) = (Some(Row { list, index }), FRAMES_TO_SCROLL);
        true
    }

    /// The row of the open menu that begins with all that has been typed, or else the next that
    /// begins with `text` alone.
    pub(super) fn find_in_menu(&mut self, text: &str) -> Option<usize> {
        if self.level != Level::Menu {
            return None;
        }
        let text = text.to_lowercase();
        let stays = self.index().filter(|_| !self.search.is_empty());
        for (search, stays) in [(self.search.clone() + &text, stays), (text, None)] {
            let matches = |&it: &usize| self.stops[it].name.to_lowercase().starts_with(&search);
            if let Some(found) = stays.into_iter().chain(self.round(1)).find(matches) {
                self.search = search;
                return Some(found);
            }
        }
        None
    }
}
