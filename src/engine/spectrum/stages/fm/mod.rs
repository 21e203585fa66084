//! `FM`: each of the lowest partials is a carrier. One of ratio c and level a becomes the lines at
//! |c + k·`FM Ratio`|, with the levels a·J_k(`FM`).

mod levels;
mod ratios;

pub use levels::FmLevels;
pub use ratios::FmRatios;

/// The highest order that is computed: whole chunks, up to where the lines stay below −96 dB.
fn last_order(index: f32) -> usize {
    match index {
        ..2.2 => 8,
        ..7.0 => 16,
        ..12.5 => 24,
        _ => 32,
    }
}
