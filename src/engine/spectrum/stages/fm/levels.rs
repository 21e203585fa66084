//! Shares each carrier's level among its lines.

use super::super::loudness;
use super::super::prelude::*;
use super::last_order;
use crate::dsp::bessel::{self, MOST_ORDER};
use crate::dsp::math::{WIDE, flush, load_wide};
use crate::dsp::slot_of;
use crate::engine::spectrum::power::{Power, TargetPower};
use crate::engine::spectrum::shield::Shield;
use crate::engine::spectrum::tone::LEAST_LEVEL;

/// A line 110 dB below its carrier is not played.
const LEAST_SIDEBAND: f32 = 3e-6;

#[derive(Clone, Copy, PartialEq)]
pub struct FmLevels {
    index: f32,
    shield: Option<Shield>,
}

impl Stage for FmLevels {
    const ACCESS: Access = Access::new(
        &[Buffer::Ratios, Buffer::SourceLevels, Buffer::Unfiltered],
        &[Buffer::Unfiltered],
    );
    type State = ();

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        let index = controls.value(Param::Fm) as f32;
        (index > 0.0).then(|| Self {
            index,
            shield: Shield::new(&controls.values),
        })
    }

    /// The carriers are normalised first, so that the lines have Bessel's levels exactly, even where
    /// they cancel or leave the band.
    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        _: &mut (),
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        let (slots, in_band, last_order) =
            (buffers.sidebands, buffers.in_band, last_order(self.index));
        buffers.unfiltered.levels.clear(slots.chunks() & in_band);
        let gain = loudness::gain(simd, buffers, &scratch.supplied);
        let (of_carrier, of_sidebands) = signed_levels(self.index, last_order);

        let (levels, band_gains) = (
            &mut buffers.unfiltered.levels,
            &buffers.unfiltered.band_gains,
        );
        for carrier in 0..slots.carriers {
            let (slot, mut level) = (slot_of(carrier), 0.0);
            if in_band.contains(slot) {
                level = levels[slot] * band_gains[slot];
                levels[slot] *= of_carrier;
            }
            for lane in (0..2 * last_order).step_by(WIDE) {
                let sidebands = load_wide(simd, &of_sidebands, lane) * level;
                levels.set_wide(slots.first_of(carrier) + lane, sidebands);
            }
        }
        (buffers.coincidences).merge(levels.as_mut_slice(), last_order, in_band);

        if let Some(shield) = self.shield {
            for at in (slots.chunks() & in_band).iter() {
                let outside = -shield.wide(buffers.ratios.row.wide(simd, at)) + 1.0;
                levels.set_wide(at, levels.wide(simd, at) * outside);
            }
        }
        let mut power = Power::new(simd);
        for at in in_band.iter() {
            let mut level = flush(levels.wide(simd, at).abs() * gain, LEAST_LEVEL);
            if pass.is_fading() {
                level *= scratch.staying.wide(simd, at);
            }
            power.add(level * band_gains.wide(simd, at));
            levels.set_wide(at, level);
        }
        let supplied = &mut scratch.supplied;
        (supplied.power, supplied.level) = (TargetPower::AsSupplied, power.level());
        supplied.is_reshaped = false;
    }
}

/// J₀, and then J₁, J₋₁, J₂, J₋₂ …
fn signed_levels(index: f32, last_order: usize) -> (f32, [f32; 2 * MOST_ORDER]) {
    let (values, mut sidebands) = (bessel::first_kind(index.into(), last_order), [0.0; _]);
    for order in (1..=last_order).filter(|&order| values[order].abs() >= LEAST_SIDEBAND) {
        sidebands[2 * order - 2] = values[order];
        sidebands[2 * order - 1] = if order % 2 == 0 {
            values[order]
        } else {
            -values[order]
        };
    }
    (values[0], sidebands)
}
