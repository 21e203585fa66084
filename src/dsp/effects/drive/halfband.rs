//! Doubles or halves the sample rate with two chains of allpass filters, which together are an
//! elliptic lowpass (Valenzuela and Constantinides, 1983). It needs no look-ahead.

use std::f64::consts::PI;

/// One direction of one channel. `N` is the number of allpass sections.
#[derive(Clone, Copy)]
pub struct Halfband<const N: usize> {
    coefficients: [f64; N],
    /// The last input and output of each section.
    states: [[f64; 2]; N],
}

impl<const N: usize> Halfband<N> {
    /// `transition` is the width of the band between pass and stop, over the higher rate.
    pub fn new(transition: f64) -> Self {
        let k = ((1.0 - 2.0 * transition) * PI / 4.0).tan().powi(2);
        let root = (1.0 - k * k).powf(0.25);
        let e = 0.5 * (1.0 - root) / (1.0 + root);
        let nome = e + 2.0 * e.powi(5) + 15.0 * e.powi(9);
        let coefficient = |index: usize| {
            let angle = (index + 1) as f64 * PI / (2 * N + 1) as f64;
            // Jacobi's elliptic sine, as a ratio of theta series.
            let (mut above, mut below) = (0.0, -0.5);
            for m in 0..5 {
                let sign = f64::from(1 - 2 * (m % 2));
                above += sign * nome.powi(m * (m + 1)) * (f64::from(2 * m + 1) * angle).sin();
                below += sign * nome.powi(m * m) * (f64::from(2 * m) * angle).cos();
            }
            let square = (nome.powf(0.25) * above / below).powi(2);
            let x = ((1.0 - square * k) * (1.0 - square / k)).sqrt() / (1.0 + square);
            (1.0 - x) / (1.0 + x)
        };
        Self {
            coefficients: std::array::from_fn(coefficient),
            states: [[0.0; 2]; N],
        }
    }

    #[inline(always)]
    pub fn double(&mut self, sample: f64) -> [f64; 2] {
        self.run([sample; 2])
    }

    #[inline(always)]
    pub fn halve(&mut self, [first, second]: [f64; 2]) -> f64 {
        let [one, other] = self.run([second, first]);
        0.5 * (one + other)
    }

    #[inline(always)]
    fn run(&mut self, mut paths: [f64; 2]) -> [f64; 2] {
        for (index, [input, output]) in self.states.iter_mut().enumerate() {
            let sample = &mut paths[index % 2];
            *output = self.coefficients[index] * (*sample - *output) + *input;
            (*input, *sample) = (*sample, *output);
        }
        paths
    }
}
