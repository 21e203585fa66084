//! A partial's stereo image: its level and phase in each channel, relative to its oscillator.
//!
//! An image is four weights: of the oscillator's sine and cosine in the mid, and then in the side.
//! The left channel is mid + side and the right is mid − side. The weights' squares add up to
//! about 1, so a partial's level is its RMS level over both channels.

/// The image of a mono partial.
pub const CENTRE: [f32; 4] = [1.0, 0.0, 0.0, 0.0];

/// A stored weight of 1 is 2 to this power.
pub const WEIGHT_BITS: u8 = 13;
pub const WEIGHT_OF_ONE: f32 = (1 << WEIGHT_BITS) as f32;

/// Straight lines between points, by rising frame.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ImageCurve(pub Vec<ImagePoint>);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ImagePoint {
    pub frame: u32,
    /// The weights differ from the last point's, or from 0, by multiples of 2 to this power.
    pub step_bits: u8,
    pub weights: [i16; 4],
}

impl ImageCurve {
    /// Through an image at each frame from `first` on.
    #[cfg(test)]
    pub fn through(first: u32, images: impl IntoIterator<Item = [f32; 4]>) -> Self {
        let point = |(frame, image): (u32, [f32; 4])| ImagePoint {
            frame,
            step_bits: 0,
            weights: image.map(|it| (it * WEIGHT_OF_ONE).round() as i16),
        };
        Self((first..).zip(images).map(point).collect())
    }

    /// The first frame and the last.
    pub fn span(&self) -> Option<(usize, usize)> {
        let (first, last) = (self.0.first()?, self.0.last()?);
        Some((first.frame as usize, last.frame as usize))
    }

    /// Calls `visit` with each frame of the span and the weights there. `ticks` are the frames' times.
    #[inline]
    pub fn trace(&self, ticks: &[u32], mut visit: impl FnMut(usize, [i16; 4])) {
        for pair in self.0.windows(2) {
            let (from, to) = (pair[0].frame as usize, pair[1].frame as usize);
            let [start, end] = [pair[0], pair[1]].map(|it| it.weights.map(i32::from));
            visit(from, pair[0].weights);
            for frame in from + 1..to {
                // The part of the way, in 15 bits.
                let part = (ticks[frame] - ticks[from]) as f32 / (ticks[to] - ticks[from]) as f32;
                let part = (part * 32_768.0) as i32;
                let weight = |n: usize| (start[n] + (((end[n] - start[n]) * part) >> 15)) as i16;
                visit(frame, [weight(0), weight(1), weight(2), weight(3)]);
            }
        }
        if let Some(last) = self.0.last() {
            visit(last.frame as usize, last.weights);
        }
    }
}
