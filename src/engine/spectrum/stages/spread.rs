//! `Spread`: pans each partial to a place of its own, at constant power.

use super::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub struct Spread {
    amount: f32,
}

impl Stage for Spread {
    const ACCESS: Access = Access::new(&[Buffer::InBand], &[Buffer::PanGains]);
    type State = ();

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        let amount = controls.value(Param::Spread) as f32;
        (amount > 0.0).then_some(Self { amount })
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
        let pans = &pass.setup.tables.pans;
        for (gains, towards) in (scratch.pan_gains.iter_mut()).zip([-self.amount, self.amount]) {
            for at in gains.missing(self.amount, buffers.in_band).iter() {
                let power = pans.wide(simd, at).mul_add(towards, 1.0);
                gains.row.set_wide(at, power.sqrt());
            }
        }
        scratch.has_pan_gains = true;
    }
}
