//! Carries the result of checking a saved state past the framework. Its `filter_state` hook can
//! neither refuse a state nor hand what it has parsed to `deserialize_fields`. Both run on the
//! loading thread, so the result waits in thread-local storage.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use crate::document::Document;

thread_local! {
    static IS_REFUSED: Cell<bool> = const { Cell::new(false) };
    /// Kept so that large recordings are not decoded twice. It has no destructor, which could run
    /// after the host has unloaded the library.
    static ACCEPTED: Cell<Option<ManuallyDrop<Box<Document>>>> = const { Cell::new(None) };
}

/// Keeps a valid state's document for [`take_accepted`].
pub fn accept(document: Document) {
    drop(take_accepted());
    ACCEPTED.set(Some(ManuallyDrop::new(Box::new(document))));
}

/// Makes the load that is under way fail.
pub fn refuse() {
    drop(take_accepted());
    IS_REFUSED.set(true);
}

/// The document that was last accepted on this thread.
pub fn take_accepted() -> Option<Document> {
    (ACCEPTED.take()).map(|document| *ManuallyDrop::into_inner(document))
}

/// Runs the framework's loader, and returns whether both it and our check accepted the state.
pub fn is_accepted(load: impl FnOnce() -> bool) -> bool {
    IS_REFUSED.set(false);
    load() && !IS_REFUSED.get()
}
