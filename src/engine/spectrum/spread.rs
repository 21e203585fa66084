//! Pans: the partials fan out between the speakers.

use fearless_simd::prelude::*;

use super::Tables;
use crate::dsp::{Chunks, KeptRow};

/// Each partial's gains, left and right, for an amount. The power is constant.
pub struct Gains(pub [KeptRow<f32>; 2]);

impl Gains {
    pub const UNKNOWN: Self = Self([KeptRow::UNKNOWN; 2]);

    #[inline(always)]
    pub fn prepare<S: Simd>(&mut self, simd: S, tables: &Tables, amount: f32, chunks: Chunks) {
        for (gains, towards) in self.0.iter_mut().zip([-amount, amount]) {
            for at in gains.missing(amount, chunks).iter() {
                let power = tables.pans.wide(simd, at).mul_add(towards, 1.0);
                gains.row.set_wide(at, power.sqrt());
            }
        }
    }
}
