//! The last step of every reader: regions to programs, and programs to a library.

use std::collections::{HashMap, HashSet};

use super::left_out::{self, LeftOut};
use super::{Program, Region, Sample, SampleLibrary};
use crate::file::{self, Fault};
use crate::model::Trigger;

/// In all of a library's programs together.
pub const MAX_REGIONS: usize = 500_000;

pub const MAX_NAME_CHARS: usize = 80;

impl Program {
    /// Returns `None` if no region sounds.
    pub(super) fn new(name: &str, mut regions: Vec<Region>, left_out: &LeftOut) -> Option<Self> {
        // Without its transitions, a legato instrument would be silent on overlapping notes.
        if left_out.contains(left_out::LEGATO_TRANSITIONS)
            && (regions.iter()).any(|it| it.articulation.trigger == Trigger::First)
        {
            regions.retain(|it| it.articulation.trigger != Trigger::Legato);
            for region in &mut regions {
                if region.articulation.trigger == Trigger::First {
                    region.articulation.trigger = Trigger::Attack;
                }
            }
        }
        let choking_groups: HashSet<u32> = (regions.iter().filter(|it| it.sample.is_some()))
            .map(|it| it.articulation.choke.stopped_by)
            .filter(|&group| group != 0)
            .collect();
        regions.retain(|it| {
            it.sample.is_some() || choking_groups.contains(&it.articulation.choke.group)
        });
        (!regions.is_empty()).then(|| Self {
            name: file::one_line(name).chars().take(MAX_NAME_CHARS).collect(),
            number: None,
            regions,
            left_out: left_out.iter().map(|&it| it.to_owned()).collect(),
        })
    }
}

impl SampleLibrary {
    /// Drops the samples that no region plays, and gives each program a name of its own.
    pub(super) fn new(mut programs: Vec<Program>, samples: Vec<Sample>) -> Result<Self, Fault> {
        if programs.is_empty() {
            return Err(left_out::nothing_plays(&LeftOut::new()));
        }
        let mut unused: Vec<_> = samples.into_iter().map(Some).collect();
        let (mut samples, mut new_indices) = (Vec::new(), vec![0; unused.len()]);
        let regions = programs.iter_mut().flat_map(|it| &mut it.regions);
        for index in regions.filter_map(|it| it.sample.as_mut()) {
            if let Some(sample) = unused[*index].take() {
                new_indices[*index] = samples.len();
                samples.push(sample);
            }
            *index = new_indices[*index];
        }
        let mut uses = HashMap::new();
        for program in &mut programs {
            if program.name.is_empty() {
                program.name = "Unnamed".to_owned();
            }
            let count = uses.entry(program.name.to_lowercase()).or_insert(0);
            *count += 1;
            if *count > 1 {
                program.name += &format!(" ({count})");
            }
        }
        Ok(Self { programs, samples })
    }

    /// Numbers the programs by their place in the list.
    pub(super) fn numbered(mut self) -> Self {
        for (number, program) in (1..).zip(&mut self.programs) {
            program.number = Some(number);
        }
        self
    }
}
