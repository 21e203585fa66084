//! Sample libraries as lists of regions. Nothing outside this folder knows a library's format.

mod region;

pub use region::{Library, Program, Region, Sample};
