//! Multiplies the unfiltered levels by the filter gains. A fade of the levels happens here.

use super::prelude::*;
use crate::dsp::math::{flush, mix};
use crate::engine::spectrum::units::SILENT;

#[derive(Clone, Copy, PartialEq)]
pub struct Filtering;

impl Stage for Filtering {
    const ACCESS: Access = Access::new(
        &[Buffer::Unfiltered, Buffer::FilterGains],
        &[Buffer::Filtered],
    );
    type State = ();

    fn new(_: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        Some(Self)
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        _: &mut (),
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        let gains = scratch.filter_gains.get();
        for at in buffers.in_band.iter() {
            let mut level = buffers.unfiltered.wide(simd, at);
            if let Some(gains) = gains {
                level *= gains.wide(simd, at);
            }
            if pass.is_fading() {
                level = mix(buffers.filtered.wide(simd, at), level, pass.part);
            }
            buffers.filtered.set_wide(at, flush(level, SILENT));
        }
    }
}
