//! What the panels are made of. Each widget is given its rectangle, and paints itself.

mod accessible;
mod adjust;
mod appearance;
mod button;
mod chip;
mod context;
mod control;
mod field;
mod icon;
mod knob;
mod list;
mod number;
pub mod paint;
mod pen;
pub mod picker;
mod slider;
pub mod text_entry;
mod travel;

pub use accessible::{describe, paragraph, readout, sense};
pub use adjust::{drag, wheel_notches};
pub use button::Button;
pub use chip::{chip, dragged_chip};
pub use control::add_menu_and_entry;
pub use field::{bar, dropdown, field, fields_from_right};
pub use icon::Icon;
pub use knob::{KNOB_HEIGHT, knobs, macro_knob};
pub use list::{list, list_row, list_with, row_area};
pub use number::Number;
pub use pen::Pen;
