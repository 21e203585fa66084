//! The interface through which the window and the loader edit the instance.

use super::Document;
use crate::patch::{Param, Patch};

/// Calls come from the window's thread and from the loader's, never from the audio thread.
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

    /// Asks the plugin host to collect the edits so far. An open window does that by itself.
    fn flush(&self);
}

impl dyn Host + '_ {
    pub fn read<T>(&self, reader: impl FnOnce(&Document) -> T) -> T {
        let (mut reader, mut result) = (Some(reader), None);
        self.read_document(&mut |document| result = reader.take().map(|read| read(document)));
        result.expect("a host calls the reader once")
    }
}
