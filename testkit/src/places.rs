//! Where the tests and tasks put the mouse, in pixels of the window at its first size.

use crate::daw::Pixels;

/// The window's first size.
pub const WINDOW: Pixels = (1280, 780);

/// The parameter of [`KNOB`].
pub const KNOB_NAME: &str = "Tilt";
/// A knob that every page shows.
pub const KNOB: Pixels = (112, 353);
/// Where a drag that turns it up ends.
pub const ABOVE_KNOB: Pixels = (KNOB.0, KNOB.1 - 40);

/// Two places among the bars of the drawn spectrum.
pub const BARS: [Pixels; 2] = [(100, 120), (300, 200)];

/// The button that opens the dialog of tunings.
pub const TUNING: Pixels = (350, 26);
/// The clicks that load the only scale in the home folder.
pub const TO_SCALE: [Pixels; 2] = [TUNING, (600, 197)];

/// The button that opens the browser of presets.
pub const PRESETS: Pixels = (640, 26);
/// The arrow that loads the next preset.
pub const NEXT_PRESET: Pixels = (798, 26);
/// The Undo button.
pub const UNDO: Pixels = (959, 26);

/// A white key of the on-screen keyboard.
pub const WHITE_KEY: Pixels = (830, 745);
/// The corner that resizes the window.
pub const GRIP: Pixels = (WINDOW.0 - 7, WINDOW.1 - 7);

/// The button that opens the dialog for saving a preset.
pub const SAVE: Pixels = (848, 26);
