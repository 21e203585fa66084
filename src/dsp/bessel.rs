//! Bessel's functions of the first kind, which are the levels of FM's sidebands.

pub const MOST_ORDER: usize = 32;

/// The recurrence starts this far above the last order that is wanted.
const SETTLING_ORDERS: usize = 8;

/// Below this the recurrence would overflow, and J₁ is under −126 dB.
const LEAST_ARGUMENT: f64 = 1e-6;

/// J₀(x) to J_`last`(x) and then zeros, by Miller's backward recurrence. `last` must be so high that
/// its value is below 1e-4. The error is then below 1e-7.
pub fn first_kind(x: f64, last: usize) -> [f32; MOST_ORDER + 1] {
    let twice_reciprocal = 2.0 / x.max(LEAST_ARGUMENT);
    let (mut values, mut even_sum) = ([0.0; MOST_ORDER + 1], 0.0);
    let (mut above, mut value) = (0.0, 1e-200);
    for order in (0..last + SETTLING_ORDERS).rev() {
        (above, value) = (value, (order + 1) as f64 * twice_reciprocal * value - above);
        if order % 2 == 0 {
            even_sum += value;
        }
        if order <= last {
            values[order] = value;
        }
    }
    // J₀ + 2J₂ + 2J₄ + … = 1.
    let scale = 1.0 / (2.0 * even_sum - value);
    values.map(|value| match value * scale {
        value if value.abs() < 1e-12 => 0.0,
        value => value as f32,
    })
}
