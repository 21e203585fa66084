//! Two reference costs: a sine from the C library, and one fused multiply-add.

use std::f32::consts::{PI, TAU};
use std::hint::black_box;
use std::time::Instant;

const ROUND_SECONDS: f64 = 0.03;

/// Nanoseconds per bare `sinf` call. The phases rise slowly, so its branches are predicted.
pub fn sinf_nanoseconds() -> f64 {
    let phases: [f32; 1024] = std::array::from_fn(|n| TAU * n as f32 / 1024.0 - PI);
    let mut sines = [0.0; 1024];
    nanoseconds_each(|| {
        for (sine, phase) in sines.iter_mut().zip(black_box(&phases)) {
            *sine = phase.sin();
        }
        black_box(&sines).len()
    })
}

/// Nanoseconds per fused multiply-add, in the widest vectors and with no memory traffic.
pub fn fma_nanoseconds() -> f64 {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f")]
        fn avx512() -> usize {
            multiply_adds::<{ 12 * 16 }>()
        }
        #[target_feature(enable = "avx2,fma")]
        fn avx2() -> usize {
            multiply_adds::<{ 12 * 8 }>()
        }
        if is_x86_feature_detected!("avx512f") {
            // SAFETY: the processor has the instructions, as just detected.
            return nanoseconds_each(|| unsafe { avx512() });
        }
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
            // SAFETY: as above.
            return nanoseconds_each(|| unsafe { avx2() });
        }
    }
    nanoseconds_each(multiply_adds::<{ 16 * 4 }>)
}

/// `LANES` fills enough registers to hide the latency, and no more than there are.
#[inline(always)]
fn multiply_adds<const LANES: usize>() -> usize {
    const STEPS: usize = 10_000;
    let (mut sums, factor, term) = black_box(([1f32; LANES], 0.5f32, 0.25f32));
    for _ in 0..STEPS {
        for sum in &mut sums {
            *sum = sum.mul_add(factor, term);
        }
    }
    black_box(sums).len() * STEPS
}

/// `batch` returns how many operations it did.
fn nanoseconds_each(mut batch: impl FnMut() -> usize) -> f64 {
    let (start, mut operations) = (Instant::now(), 0);
    while start.elapsed().as_secs_f64() < ROUND_SECONDS {
        operations += batch();
    }
    start.elapsed().as_secs_f64() * 1e9 / operations as f64
}
