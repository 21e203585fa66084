//! `Stretch`: the inharmonicity of a stiff string.

use super::prelude::*;

/// Multiplies the ratio of partial k by √((1 + Bk²)/(1 + B)).
#[derive(Clone, Copy, PartialEq)]
pub struct Stretch {
    b: f32,
}

impl Stage for Stretch {
    const ACCESS: Access = Access::new(&[Buffer::TargetRatios], &[Buffer::TargetRatios]);
    type State = ();

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        let b = controls.value(Param::Stretch) as f32;
        (b != 0.0).then_some(Self { b })
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        _: &mut (),
        _: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        let (b, ratios) = (self.b, &mut scratch.target_ratios);
        let numbers = scratch.supplied.numbers(pass);
        for at in scratch.supplied.chunks.iter() {
            let k = numbers.wide(simd, at);
            let factor = (((k * k) * b + 1.0) / (1.0 + b)).sqrt();
            ratios.set_wide(at, ratios.wide(simd, at) * factor);
        }
    }
}
