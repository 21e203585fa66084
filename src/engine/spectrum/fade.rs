//! Eases the spectrum into changes that have no values in between, such as another filter type.

/// The time constant of the fade.
const SECONDS: f32 = 0.003;

/// The fade ends when this much of the change is left.
const ARRIVED: f32 = 1e-4;

/// Gives each block the fraction of the remaining distance that it covers. The fraction rises from
/// 0, levels off, and ends at 1, so the fade has no corner at either end, even if it is restarted.
#[derive(Clone, Copy)]
pub struct Fade {
    part: f32,
    /// How much of the last change is still to come.
    left: f32,
}

impl Default for Fade {
    fn default() -> Self {
        Self::DONE
    }
}

impl Fade {
    pub const DONE: Self = Self {
        part: 1.0,
        left: 0.0,
    };

    pub fn start(&mut self, blocks_per_second: f32) {
        if self.part > steady_part(blocks_per_second) {
            self.part = 0.0;
        }
        self.left = 1.0;
    }

    pub fn part(self) -> f32 {
        self.part
    }

    pub fn is_done(self) -> bool {
        self.part == 1.0
    }

    pub fn step(&mut self, blocks_per_second: f32) -> f32 {
        if self.left > ARRIVED {
            let steady = steady_part(blocks_per_second);
            self.part = (self.part + (steady - self.part) * steady).min(steady);
            self.left *= 1.0 - self.part;
        } else {
            self.part = (self.part * 1.5).min(1.0);
        }
        self.part
    }
}

/// The fraction of a one-pole low-pass with a time constant of `SECONDS`.
fn steady_part(blocks_per_second: f32) -> f32 {
    1.0 / (1.0 + SECONDS * blocks_per_second)
}
