//! The matrix's 32 slots as one list, although the first eight are host parameters and the rest
//! are stored by name.

use super::{AMOUNTS, Choice, Content, Destination, Patch, SLOTS, Source};

/// How many slots follow the first eight.
pub const LATER_SLOTS: usize = AMOUNTS.len() - SLOTS.len();

/// A slot's source, via and destination. Its amount is the parameter in [`AMOUNTS`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Route {
    pub source: Source,
    pub via: Source,
    pub destination: Destination,
}

impl Route {
    /// The route in a slot, which counts from 0.
    pub fn in_slot(slot: usize, patch: &Patch, content: &Content) -> Self {
        match SLOTS.get(slot) {
            Some(params) => Self {
                source: patch.choice(params.source),
                via: patch.choice(params.via),
                destination: patch.choice(params.destination),
            },
            None => content.routes[slot - SLOTS.len()],
        }
    }

    /// The route of each slot, in order.
    pub fn all(patch: &Patch, content: &Content) -> [Self; AMOUNTS.len()] {
        std::array::from_fn(|slot| Self::in_slot(slot, patch, content))
    }

    /// Whether both of its ends are chosen.
    pub fn is_on(self) -> bool {
        self.source != Source::Off && self.destination != Destination::Off
    }

    /// Replaces a slot's route. If the frozen lists cannot hold this one, it goes to a free later
    /// slot with the amount and with whatever modulates the amount. Returns the slot that has it,
    /// or `None`, changing nothing, if no later slot is free.
    pub fn put(self, slot: usize, patch: &mut Patch, content: &mut Content) -> Option<usize> {
        if self.write(slot, patch, content).is_some() {
            return Some(slot);
        }
        let (old, later) = (AMOUNTS[slot], self.add(0.0, patch, content)?);
        patch.set_position(AMOUNTS[later], patch.position(old));
        for route in &mut content.routes {
            if route.destination == Destination::Param(old) {
                route.destination = Destination::Param(AMOUNTS[later]);
            }
        }
        Self::remove(slot, patch, content);
        Some(later)
    }

    /// Fills the first free slot that can hold it, and returns that slot.
    pub fn add(self, amount: f64, patch: &mut Patch, content: &mut Content) -> Option<usize> {
        let routes = Self::all(patch, content);
        let is_moved = |param| {
            routes
                .iter()
                .any(|it| it.destination.param() == Some(param))
        };
        let slot = (0..AMOUNTS.len())
            .filter(|&slot| routes[slot] == Self::default() && !is_moved(AMOUNTS[slot]))
            .find(|&slot| self.write(slot, patch, content).is_some())?;
        patch.set_value(AMOUNTS[slot], amount);
        Some(slot)
    }

    /// Frees a slot.
    pub fn remove(slot: usize, patch: &mut Patch, content: &mut Content) {
        Self::default().write(slot, patch, content);
        patch.set_position(AMOUNTS[slot], AMOUNTS[slot].default_position());
    }

    /// `None`, and no change, if the slot's lists lack a part of it.
    fn write(self, slot: usize, patch: &mut Patch, content: &mut Content) -> Option<()> {
        let Some(params) = SLOTS.get(slot) else {
            content.routes[slot - SLOTS.len()] = self;
            return Some(());
        };
        let indices = [
            (params.source, self.source.index_in_list()?),
            (params.via, self.via.index_in_list()?),
            (params.destination, self.destination.index_in_list()?),
        ];
        for (param, index) in indices {
            patch.set_value(param, index as f64);
        }
        Some(())
    }
}
