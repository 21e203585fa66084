//! One quantity over time: quantised values at some frames, and straight lines between them.

/// Steps are whole powers of the square root of two.
const STEPS_PER_OCTAVE: f32 = 2.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curve {
    /// The step is 2^(−fineness/2).
    pub fineness: u8,
    /// (frame, steps), by rising frame.
    pub points: Vec<(u32, i32)>,
}

impl Curve {
    /// A curve with no points yet, whose step is at most `step`.
    pub fn with_step(step: f32) -> Self {
        Self {
            fineness: (-STEPS_PER_OCTAVE * step.log2()).ceil() as u8,
            points: Vec::new(),
        }
    }

    /// Through a value at each frame from `first` on, to within a millionth.
    #[cfg(test)]
    pub fn through(first: u32, values: impl IntoIterator<Item = f32>) -> Self {
        let mut curve = Self::with_step(1e-6);
        let step = curve.step();
        let steps = values.into_iter().map(|it| (it / step).round() as i32);
        curve.points = (first..).zip(steps).collect();
        curve
    }

    /// The same for levels.
    #[cfg(test)]
    pub fn through_levels(first: u32, levels: impl IntoIterator<Item = f32>) -> Self {
        Self::through(first, levels.into_iter().map(Self::value_of_level))
    }

    /// A curve of levels holds their fourth roots, so that its steps are finest, in decibels, where
    /// the sound is loudest, and still reach silence.
    pub fn value_of_level(level: f32) -> f32 {
        level.sqrt().sqrt()
    }

    pub fn level_of_value(value: f32) -> f32 {
        (value * value) * (value * value)
    }

    /// `libm` gives the same bits on every system.
    pub fn step(&self) -> f32 {
        libm::exp2f(-f32::from(self.fineness) / STEPS_PER_OCTAVE)
    }

    /// The first frame and the last.
    pub fn span(&self) -> Option<(usize, usize)> {
        let (first, last) = (self.points.first()?, self.points.last()?);
        Some((first.0 as usize, last.0 as usize))
    }

    /// Calls `visit` with each frame of the span and the value there. `ticks` are the frames' times.
    #[inline]
    pub fn trace(&self, ticks: &[u32], mut visit: impl FnMut(usize, f32)) {
        let step = self.step();
        for pair in self.points.windows(2) {
            let [(from, start), (to, end)] =
                [pair[0], pair[1]].map(|(frame, steps)| (frame as usize, steps as f32 * step));
            let slope = (end - start) / (ticks[to] - ticks[from]) as f32;
            for frame in from..to {
                visit(frame, start + slope * (ticks[frame] - ticks[from]) as f32);
            }
        }
        if let Some(&(frame, steps)) = self.points.last() {
            visit(frame as usize, steps as f32 * step);
        }
    }
}
