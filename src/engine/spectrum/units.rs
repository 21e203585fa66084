//! Constants of level that the sources and stages share.

/// A level below this (−120 dB) counts as silence.
pub const SILENT: f32 = 1e-6;

pub const DECIBELS_PER_DOUBLING: f32 = 6.020_6;
