//! The framework lets a plugin set a parameter only from its own editor, by way of the host. This
//! uses the setter that it keeps for its wrappers.

use crate::plugin::params::HostParam;

impl HostParam {
    /// Any thread may call this. The host is not notified.
    pub fn set_position(&self, position: f32) {
        // SAFETY: the pointer leads into `self`, whose values are atomics.
        unsafe { self.as_ptr()._internal_set_normalized_value(position) };
    }
}
