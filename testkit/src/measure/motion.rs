//! The level and pitch of one sine at every sample. With `Output` at `Quadrature`, left and right
//! are the coordinates of a turning point, so neither needs a window.

use std::f64::consts::TAU;

use rustfft::num_complex::Complex64;

use super::{Audio, Signal};

impl Audio {
    /// The point's distance from the origin.
    pub fn amplitudes(&self) -> Signal {
        self.trace(|n| self.point(n).norm())
    }

    /// The point's frequency of rotation, as a fractional key: 69 is 440 Hz.
    pub fn keys(&self) -> Signal {
        self.trace(|n| {
            let n = n.max(1);
            let radians = (self.point(n) * self.point(n - 1).conj()).arg();
            69.0 + 12.0 * (radians / TAU * self.left.sample_rate / 440.0).log2()
        })
    }

    fn point(&self, n: usize) -> Complex64 {
        Complex64::new(self.left[n].into(), self.right[n].into())
    }

    fn trace(&self, measure: impl Fn(usize) -> f64) -> Signal {
        let samples = (0..self.left.len()).map(|n| measure(n) as f32);
        Signal::new(samples.collect(), self.left.sample_rate)
    }
}

impl Signal {
    /// The sample nearest to a time.
    pub fn at(&self, seconds: f64) -> f64 {
        self[(seconds * self.sample_rate).round() as usize].into()
    }
}
