//! One recording more or less in a finished instrument. Other zones only give up or take over keys
//! and velocities: their roots, gains and loops stay as the user left them.

mod add;
mod remove;

use std::ops::RangeInclusive;

use crate::model::Zone;
pub use add::add;
pub use remove::remove;

fn root_key(zone: &Zone) -> u8 {
    zone.root.round().min(127.0) as u8
}

fn overlap(a: &RangeInclusive<u8>, b: &RangeInclusive<u8>) -> bool {
    a.start() <= b.end() && b.start() <= a.end()
}
