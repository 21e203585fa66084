//! Bends the time within a stage of an envelope.

/// At full curvature, one end of a stage passes this many times as fast, and the other as slowly.
const MOST_RATIO: f64 = 16.0;

/// The map x → kx / (1 + (k − 1)x), which keeps 0 and 1. It holds k − 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Curvature(f64);

impl Curvature {
    /// `amount` runs from −1 to 1. Above zero, the map raises what lies between 0 and 1.
    pub fn new(amount: f64) -> Self {
        Self(if amount == 0.0 {
            0.0
        } else {
            MOST_RATIO.powf(amount) - 1.0
        })
    }

    #[inline]
    pub fn is_straight(self) -> bool {
        self.0 == 0.0
    }

    #[inline]
    pub fn bend(self, x: f64) -> f64 {
        if self.is_straight() {
            x
        } else {
            x * (1.0 + self.0) / (1.0 + self.0 * x)
        }
    }

    /// Changes to `new`, and moves `progress` so that the bent rest of the stage stays as it is.
    /// Two such maps in a row multiply their k.
    #[inline]
    pub fn change_to(&mut self, new: Self, progress: &mut f64) {
        if *self != new {
            let between = Self((1.0 + self.0) / (1.0 + new.0) - 1.0);
            *progress = 1.0 - between.bend((1.0 - *progress).max(0.0));
            *self = new;
        }
    }
}
