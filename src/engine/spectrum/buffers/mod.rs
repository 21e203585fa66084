//! The data that flows through the chain. `dependencies::Buffer` names each field.

mod kept;
mod output;
mod ratios;
mod scratch;

pub use kept::Buffers;
pub use ratios::Ratios;
pub use scratch::Scratch;
