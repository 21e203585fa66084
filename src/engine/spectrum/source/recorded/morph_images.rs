//! Mixes the two sides' stereo images by `Morph`, and applies `Recording Width`.

use fearless_simd::prelude::*;

use super::image::widen_noise;
use super::reading::Reading;
use crate::dsp::Chunks;
use crate::dsp::math::{WIDE, Wide, load_wide, store_wide};
use crate::engine::spectrum::buffers::Scratch;
use crate::engine::spectrum::pass::Pass;
use crate::model::NOISE_BANDS;

/// Each side counts by its part of the morphed level.
#[inline(always)]
pub fn morph_images<S: Simd>(
    simd: S,
    pass: Pass,
    [a, b]: &[Reading; 2],
    weights: [f32; 2],
    width: f32,
    chunks: Chunks,
    scratch: &mut Scratch,
) {
    let tables = pass.setup.tables;
    for at in chunks.iter() {
        let mut image = match weights {
            [_, 0.0] => a.image(simd, at),
            [0.0, _] => b.image(simd, at),
            _ => {
                let levels = [a.chunk(simd, tables, at).1, b.chunk(simd, tables, at).1];
                a.image(simd, at)
                    .towards(b.image(simd, at), share_of_b(levels, weights))
            }
        };
        if width != 1.0 {
            image = image.widened(simd, width);
        }
        image.store(&mut scratch.supplied.images, at);
    }
    let [balances, sides] = &mut scratch.noise.recorded_image;
    for at in (0..NOISE_BANDS).step_by(WIDE) {
        let levels = [load_wide(simd, &a.noise, at), load_wide(simd, &b.noise, at)];
        let image = a
            .images
            .noise_towards(&b.images, at, share_of_b(levels, weights));
        let [balance, side] = widen_noise(image, width);
        store_wide(balances, at, balance);
        store_wide(sides, at, side);
    }
    scratch.noise.has_image = true;
}

/// B's part of the morphed level. Where both sides are silent, it is B's weight.
#[inline(always)]
fn share_of_b<S: Simd>([a, b]: [Wide<S>; 2], weights: [f32; 2]) -> Wide<S> {
    const FLOOR: f32 = 1e-12;
    let b = (b + FLOOR) * weights[1];
    b / (a + FLOOR).mul_add(weights[0], b)
}
