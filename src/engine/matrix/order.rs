//! Orders the slots so that each comes after those that move its amount or its macros.
//!
//! Slots that modulate each other in a cycle ignore each other: each reads its amount and its
//! macros with only the modulation from outside the cycle. So the result is bounded, has no delay
//! and does not depend on which slot holds which route.

use super::{Link, Links};
use crate::dsp::ones;
use crate::patch::{AMOUNTS, Destination};

/// For each link, a bit for each link that it depends on, directly or not, and for itself.
type Upstream = [u32; AMOUNTS.len()];

/// Leaves out the links that are silent, and those that no wanted destination depends on.
pub fn arrange(mut links: Links, is_wanted: impl Fn(Destination) -> bool) -> Links {
    let all = links.clone();
    links.retain(|link| link.amount != 0.0 || movers(&all, link)[2] != 0);

    let upstream = upstream_of(&links);
    let needed = (links.iter().zip(upstream))
        .filter(|(link, _)| is_wanted(link.route.destination))
        .fold(0, |needed, (_, heard)| needed | heard);
    let mut order: arrayvec::ArrayVec<usize, { AMOUNTS.len() }> = ones(needed.into()).collect();
    // A link has more links upstream than any that it depends on, so their count is a topological
    // order. The rest of the key fixes the order of the additions, and so their rounding.
    order.sort_unstable_by_key(|&index| {
        let Link { route, amount, .. } = links[index];
        let depth = upstream[index].count_ones();
        (depth, route.source, route.via, amount.to_bits(), index)
    });

    let mut links: Links = order.into_iter().map(|index| links[index]).collect();
    let upstream = upstream_of(&links);
    for index in 0..links.len() {
        let circle = (0..links.len())
            .filter(|&other| upstream[other] >> index & 1 == 1)
            .fold(0, |circle, other| circle | 1u32 << other);
        links[index].moved_by = movers(&links, &links[index]).map(|movers| movers & !circle);
    }
    links
}

/// For each input of `link`, a bit for each of `links` that leads to it.
fn movers(links: &[Link], link: &Link) -> [u32; 3] {
    link.inputs().map(|input| {
        let leads_there = |it: &Link| input.is_some() && it.route.destination.param() == input;
        (links.iter().enumerate()).fold(0, |bits, (index, it)| {
            bits | u32::from(leads_there(it)) << index
        })
    })
}

/// Warshall's transitive closure.
fn upstream_of(links: &[Link]) -> Upstream {
    let mut upstream = [0; AMOUNTS.len()];
    for (index, link) in links.iter().enumerate() {
        let [source, via, amount] = movers(links, link);
        upstream[index] = 1 << index | source | via | amount;
    }
    for through in 0..links.len() {
        for index in 0..links.len() {
            if upstream[index] >> through & 1 == 1 {
                upstream[index] |= upstream[through];
            }
        }
    }
    upstream
}
