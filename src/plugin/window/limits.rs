//! The sizes that the window may have on a given screen. All are whole numbers in the system's
//! unit: logical pixels on macOS, and physical pixels elsewhere.

use egui::{Vec2, vec2};

use crate::editor::size::{LARGEST, SMALLEST};

/// Room for the host's borders, title bar and toolbar, in logical pixels.
const HOST_FRAME: Vec2 = vec2(32.0, 96.0);
/// On a scaled screen the window can always shrink to this share of the room.
const SMALLEST_SHARE: f32 = 0.8;

#[derive(Clone, Copy)]
pub struct Limits {
    /// The size of a logical pixel.
    pub scale: f32,
    /// The screen's usable area, if it is known.
    pub usable: Option<Vec2>,
}

impl Limits {
    /// Less than [`SMALLEST`] at this scale only where that would all but fill the screen.
    pub fn smallest(self) -> Vec2 {
        let bound = (self.room() * SMALLEST_SHARE).max(SMALLEST);
        shrink_into(SMALLEST * self.scale, bound.min(self.room())).round()
    }

    pub fn largest(self) -> Vec2 {
        (LARGEST * self.scale).round()
    }

    /// The nearest size that the user may drag the window to. It may span several monitors.
    pub fn allowed(self, size: Vec2) -> Vec2 {
        size.clamp(self.smallest(), self.largest()).round()
    }

    /// An allowed size that fits the screen, in the same shape as far as possible.
    pub fn fitted(self, size: Vec2) -> Vec2 {
        self.allowed(shrink_into(self.allowed(size), self.room()))
    }

    pub fn fits(self, size: Vec2) -> bool {
        size.min(self.room()) == size
    }

    /// The usable area less the host's frame. The layout cannot zoom out beyond half of
    /// [`SMALLEST`], so that is the least.
    fn room(self) -> Vec2 {
        let usable = self.usable.unwrap_or(Vec2::INFINITY);
        (usable - HOST_FRAME * self.scale)
            .floor()
            .max(SMALLEST / 2.0)
    }
}

/// Scales `size` down, keeping its shape, until it lies within `bound`.
fn shrink_into(size: Vec2, bound: Vec2) -> Vec2 {
    size * (bound / size).min_elem().min(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    const DEFAULT: Vec2 = vec2(1280.0, 780.0);

    fn screen(width: f32, height: f32, scale: f32) -> Limits {
        let usable = Some(vec2(width, height));
        Limits { scale, usable }
    }

    #[test]
    fn a_size_that_fits_is_kept() {
        assert_eq!(screen(1920.0, 1040.0, 1.0).fitted(DEFAULT), DEFAULT);
        let unknown = Limits {
            scale: 2.0,
            usable: None,
        };
        assert_eq!(unknown.fitted(DEFAULT * 2.0), DEFAULT * 2.0);
        assert_eq!(unknown.smallest(), SMALLEST * 2.0);
    }

    /// 1920 × 1080 at 150 %, less a task bar of 72 pixels.
    #[test]
    fn a_laptop_gets_a_window_of_the_same_shape_that_can_still_shrink() {
        let laptop = screen(1920.0, 1008.0, 1.5);
        let height = 1008.0 - 1.5 * 96.0_f32;
        let fitted = laptop.fitted(DEFAULT * 1.5);
        assert_eq!(fitted, vec2((height * 1280.0 / 780.0).round(), height));
        assert_eq!(laptop.smallest().y, (0.8 * height).round());
    }

    /// Bitwig offers a size again after it has been adjusted, so a second adjustment must not move it.
    #[test]
    fn any_size_is_fitted_to_any_screen_and_adjusting_it_again_changes_nothing() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut pixels = |least| random.u32(least..6000) as f32;
        for scale in [1.0, 1.25, 1.5, 1.75, 2.0, 3.0].repeat(500) {
            let (usable, size) = (vec2(pixels(800), pixels(600)), vec2(pixels(0), pixels(0)));
            let limits = screen(usable.x, usable.y, scale);
            let (fitted, allowed) = (limits.fitted(size), limits.allowed(size));
            let framed = fitted + HOST_FRAME * scale;
            assert_eq!(framed.min(usable), framed, "{size:?} at {scale}");
            assert_eq!(limits.fitted(fitted), fitted);
            assert_eq!(limits.allowed(fitted), fitted);
            assert_eq!(limits.allowed(allowed), allowed);
        }
    }
}
