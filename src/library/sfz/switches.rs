//! Key switches as programs.

use std::collections::{BTreeSet, HashSet};

use super::conditions::Switches;
use crate::file::{self, Fault};
use crate::library::left_out::LeftOut;
use crate::library::number::key_name;
use crate::library::program::MAX_REGIONS;
use crate::library::{Program, Region, past_limit};

/// What one `<region>` header gives.
pub struct Entry {
    pub switches: Switches,
    pub regions: Vec<Region>,
    pub left_out: LeftOut,
}

/// The key switch that was pressed last, and the one that is held.
#[derive(Clone, Copy)]
struct State {
    last: Option<u8>,
    held: Option<u8>,
}

impl State {
    fn plays(self, switches: &Switches) -> bool {
        (switches.last.as_ref()).is_none_or(|keys| self.last.is_some_and(|it| keys.contains(&it)))
            && (switches.down.is_none() || switches.down == self.held)
            && (switches.up.is_none() || switches.up != self.held)
    }
}

/// A program for each switch that sounds different from the rest, with the default first.
pub fn programs(
    file_name: &str,
    entries: &[Entry],
    default: Option<u8>,
) -> Result<Vec<Program>, Fault> {
    let switches = || entries.iter().map(|entry| &entry.switches);
    let latching: BTreeSet<u8> = switches()
        .filter_map(|it| it.last.clone())
        .flatten()
        .collect();
    let momentary: BTreeSet<u8> = switches().filter_map(|it| it.down).collect();
    let default = (default.filter(|it| latching.contains(it))).or(latching.first().copied());
    let states = ([(default, None)].into_iter())
        .chain(latching.iter().map(|&key| (Some(key), None)))
        .chain(momentary.iter().map(|&key| (default, Some(key))));

    let (mut programs, mut seen, mut count) = (Vec::new(), HashSet::new(), 0);
    for state in states.map(|(last, held)| State { last, held }) {
        let plays = Vec::from_iter(switches().map(|it| state.plays(it)));
        let played = || (entries.iter().zip(&plays)).filter_map(|(entry, &it)| it.then_some(entry));
        let sounds = (entries.iter().zip(&plays))
            .map(|(entry, &plays)| plays && entry.regions.iter().any(|it| it.sample.is_some()));
        if !seen.insert(Vec::from_iter(sounds)) {
            continue;
        }
        count += played().map(|entry| entry.regions.len()).sum::<usize>();
        if count > MAX_REGIONS {
            return Err(past_limit(MAX_REGIONS, "regions in all programs"));
        }
        let label = (played().map(|entry| &entry.switches))
            .filter(|it| {
                if state.held.is_some() {
                    it.down.is_some()
                } else {
                    it.last.is_some()
                }
            })
            .find_map(|it| it.label.clone().filter(|it| !it.is_empty()));
        let name = match state.held.or(state.last) {
            Some(key) => label.unwrap_or_else(|| format!("{file_name} {}", key_name(key))),
            None => file_name.to_owned(),
        };
        let regions = played().flat_map(|entry| entry.regions.clone()).collect();
        let left_out = played()
            .flat_map(|entry| &entry.left_out)
            .copied()
            .collect();
        programs.extend(Program::new(&name, regions, &left_out));
    }
    if let [only] = &mut programs[..] {
        only.name = file::one_line(file_name);
    }
    Ok(programs)
}
