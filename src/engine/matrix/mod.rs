//! The modulation matrix: each slot adds source × via × amount to its destination.

mod modulator;
mod order;
mod set;

pub use modulator::{Modulator, Sums};
pub use set::DestinationSet;

use arrayvec::ArrayVec;

use crate::dsp::ones;
use crate::patch::{AMOUNTS, Content, Destination, MACROS, Param, Patch, Route, Source};

/// A slot that does something.
#[derive(Clone, Copy, PartialEq)]
struct Link {
    route: Route,
    slot: usize,
    amount: f64,
    /// For the source, the via and the amount: a bit for each earlier link that moves it.
    moved_by: [u32; 3],
    /// For the source and the via: whether it is an envelope or an LFO.
    runs: [bool; 2],
}

type Links = ArrayVec<Link, { AMOUNTS.len() }>;

const _: () = assert!(AMOUNTS.len() <= u32::BITS as usize);

impl Link {
    /// The parameters that its source, via and amount stand for, if other slots can move them.
    fn inputs(&self) -> [Option<Param>; 3] {
        let of_source = |source| match source {
            Source::Macro(index) => Some(MACROS[usize::from(index)]),
            _ => None,
        };
        let Route { source, via, .. } = self.route;
        [of_source(source), of_source(via), Some(AMOUNTS[self.slot])]
    }
}

/// The slots that some destinations depend on, each after those that move it.
#[derive(Clone, Default, PartialEq)]
pub struct Matrix {
    links: Links,
    /// The sources and vias of the links, each once.
    sources: ArrayVec<Source, { 2 * AMOUNTS.len() }>,
    /// Whether an LFO drives any link, so that the sums change in every block.
    pub uses_lfo: bool,
    /// For each of `Source::ENVELOPES`.
    pub uses_envelopes: [bool; 2],
}

impl Matrix {
    pub fn new(patch: &Patch, content: &Content, is_wanted: impl Fn(Destination) -> bool) -> Self {
        let link = |slot| {
            let route = Some(Route::in_slot(slot, patch, content)).filter(|it| it.is_on())?;
            Some(Link {
                route,
                slot,
                amount: patch.value(AMOUNTS[slot]),
                moved_by: [0; 3],
                runs: [route.source, route.via]
                    .map(|it| Source::LFOS.contains(&it) || Source::ENVELOPES.contains(&it)),
            })
        };
        let links = order::arrange((0..AMOUNTS.len()).filter_map(link).collect(), is_wanted);
        let mut sources = ArrayVec::new();
        for source in links.iter().flat_map(|it| [it.route.source, it.route.via]) {
            if source != Source::Off && !sources.contains(&source) {
                sources.push(source);
            }
        }
        Self {
            uses_lfo: Source::LFOS.iter().any(|lfo| sources.contains(lfo)),
            uses_envelopes: Source::ENVELOPES.map(|envelope| sources.contains(&envelope)),
            links,
            sources,
        }
    }

    pub fn moves(&self, param: Param) -> bool {
        (self.links.iter()).any(|it| it.route.destination == Destination::Param(param))
    }

    pub fn uses(&self, source: Source) -> bool {
        self.sources.contains(&source)
    }

    /// Hands `add` each slot's destination, by its index, and what the slot adds to it. Tells
    /// whether an envelope or an LFO gets through to any.
    #[inline]
    fn evaluate(&self, value: impl Fn(Source) -> f64, mut add: impl FnMut(usize, f64)) -> bool {
        let mut is_running = false;
        let mut outputs = ArrayVec::<f64, { AMOUNTS.len() }>::new();
        for link in &self.links {
            let mut source = value(link.route.source);
            let mut via = value(link.route.via);
            let mut amount = link.amount;
            if link.moved_by != [0; 3] {
                let [to_source, to_via, to_amount] = (link.moved_by)
                    .map(|links| ones(links.into()).map(|it| outputs[it]).sum::<f64>());
                let moved_macro = |value: f64, by: f64| match by {
                    0.0 => value,
                    _ => (value + by).clamp(0.0, 1.0),
                };
                (source, via) = (moved_macro(source, to_source), moved_macro(via, to_via));
                // An amount's whole range is from −1 to 1.
                amount = (amount + 2.0 * to_amount).clamp(-1.0, 1.0);
            }
            let output = source * via * amount;
            outputs.push(output);
            add(link.route.destination.index(), output);
            let [source_runs, via_runs] = link.runs;
            let is_shut = !source_runs && source == 0.0 || !via_runs && via == 0.0 || amount == 0.0;
            is_running |= (source_runs || via_runs) && !is_shut;
        }
        is_running
    }
}
