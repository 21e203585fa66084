//! The interface through which the window edits the instance.

use crate::document::Document;
use crate::patch::{Param, Patch};

/// The instance behind the window. Every call comes from the window's thread, while it is open or
/// as it closes.
pub trait Host: Send + Sync {
    /// The positions as the user set them, without the host's modulation.
    fn patch(&self) -> Patch;

    /// Opens a gesture. Each `set` lies between a `begin` and an `end` of the same parameter.
    fn begin(&self, param: Param);
    /// [`Host::patch`] may show the new position only after the next buffer.
    fn set(&self, param: Param, position: f32);
    fn end(&self, param: Param);

    /// Calls `reader` once.
    fn read_document(&self, reader: &mut dyn FnMut(&Document));
    /// Calls `editor` once, and sends the result to the audio thread. It does not mark the project.
    fn edit_document(&self, editor: &mut dyn FnMut(&mut Document));

    /// Says that the project has unsaved changes: once, at the end of each gesture that has
    /// edited the document. Hosts make an undo step of each mark.
    fn mark_changed(&self);
}
