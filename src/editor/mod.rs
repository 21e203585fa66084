//! The plugin's window. It watches the audio thread through a `Monitor`, and changes
//! parameters only through the host.
//!
//! | Module | Job |
//! |---|---|
//! | `size` | the limits of the window's size, its grip and its zoom |
//! | `interface`, `layout` | one frame: lays out the panels and shows them |
//! | `places` | which panel has which parameter |
//! | `relevance` | which controls do something in the present sound |
//! | `session` | the sound as the window edits it: gestures, undo |
//! | `edits` | the edits that change several things at once |
//! | `amounts` | values as they are shown and typed |
//! | `numbers` | drawings as lists of numbers, and the clipboard |
//! | `bank`, `workers` | the list of presets, and folders read on other threads |
//! | `outcomes` | what the window does when the loader has finished a job |
//! | `keyboard_control`, `focus` | whether the window has the keys, and what they do |
//! | `announcements` | what a screen reader says without being asked |
//! | `panels`, `dialogs` | the parts of the window |
//! | `widgets`, `theme` | what they are made of |

mod amounts;
mod announcements;
mod bank;
mod dialogs;
mod edits;
mod focus;
mod interface;
mod keyboard_control;
mod layout;
mod numbers;
mod outcomes;
mod panels;
mod places;
mod relevance;
mod session;
pub mod size;
mod theme;
mod widgets;
mod workers;

pub use focus::for_reader;
pub use interface::Interface;
pub use theme::install as install_theme;

#[cfg(test)]
mod tests;
