//! The data that flows through the chain. `dependencies::Buffer` names each field.

mod bass;
mod kept;
mod output;
mod ratios;
mod scratch;
mod sidebands;

pub use kept::Buffers;
pub use output::Levels;
pub use ratios::Ratios;
pub use scratch::{Scratch, Supplied};
pub use sidebands::{Grid, MOST_DENOMINATOR, ORDERS_PER_CHUNK, SidebandSlots};
