//! What every stage imports.

pub use fearless_simd::prelude::*;

pub use crate::engine::spectrum::buffers::{Buffers, Scratch};
pub use crate::engine::spectrum::dependencies::{Access, Buffer};
pub use crate::engine::spectrum::noise::NoiseParts;
pub use crate::engine::spectrum::pass::Pass;
pub use crate::engine::spectrum::stage::{Change, Stage, StageControls, Update};
pub use crate::patch::Param;
