//! What an instance holds and saves besides its parameters, and the means of editing both.

mod change;
mod host;
mod side;
mod solo;

pub use change::Change;
pub use host::Host;
pub use side::Side;

use crate::patch::{Content, Learned};
use crate::preset::Identity;
use crate::tuning::TuningFiles;

/// Saved with the project, except for `tuning_loads` and `solo`. A preset holds only `content`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document {
    pub content: Content,
    pub tuning: TuningFiles,
    /// Counts loads and resets of the tuning. Each clears a SysEx tuning, even if it loads the same
    /// files again.
    pub tuning_loads: u32,
    pub learned: Learned,
    /// The preset that was last loaded or saved; empty if none.
    pub preset_name: String,
    /// Whether `preset_name` names a user preset, which may share its name with a factory preset.
    pub preset_is_users: bool,
    /// In logical pixels; `None` until the window is resized.
    pub window_size: Option<(u32, u32)>,
    /// The zone that the window is playing alone.
    pub solo: Option<(Side, usize)>,
}

impl Document {
    /// The preset that was last loaded or saved.
    pub fn preset(&self) -> Identity {
        Identity {
            name: self.preset_name.clone(),
            is_users: self.preset_is_users,
        }
    }
}
