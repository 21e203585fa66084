//! Holds the document, and hands the audio thread what it hears of it.

use std::sync::{Arc, Mutex, MutexGuard};

use triple_buffer::{Input, Output, triple_buffer};

use crate::document::Document;
use crate::patch::{Content, Learned};
use crate::tuning::Tuning;

/// The side of the main thread and the editor. The audio thread never takes its lock.
pub struct Store {
    inner: Mutex<Inner>,
}

struct Inner {
    document: Document,
    content: Input<Arc<Content>>,
    /// Every content that the audio thread may still hold, the present one last. So that thread
    /// never has the last pointer to one, and never frees it.
    lent: Vec<Arc<Content>>,
    tuning: Input<Tuning>,
    learned: Input<Learned>,
}

/// The side of the audio thread.
pub struct Updates {
    pub content: Output<Arc<Content>>,
    pub tuning: Output<Tuning>,
    pub learned: Output<Learned>,
}

impl Store {
    pub fn new() -> (Self, Updates) {
        let document = Document::default();
        let lent = vec![Arc::new(document.content.clone())];
        let (content, content_out) = triple_buffer(&lent[0]);
        let (tuning, tuning_out) = triple_buffer(document.tuning.tuning());
        let (learned, learned_out) = triple_buffer(&document.learned);
        let inner = Mutex::new(Inner {
            document,
            content,
            lent,
            tuning,
            learned,
        });
        let updates = Updates {
            content: content_out,
            tuning: tuning_out,
            learned: learned_out,
        };
        (Self { inner }, updates)
    }

    pub fn read<T>(&self, reader: impl FnOnce(&Document) -> T) -> T {
        reader(&self.lock().document)
    }

    /// Changes the document, and sends the audio thread whatever part of the change it hears.
    pub fn edit<T>(&self, editor: impl FnOnce(&mut Document) -> T) -> T {
        let inner = &mut *self.lock();
        let document = &mut inner.document;
        let tuning_before = (document.tuning_loads, document.tuning.tuning().clone());
        let learned_before = document.learned.clone();
        let result = editor(document);
        if inner.lent.last().is_none_or(|it| **it != document.content) {
            let content = Arc::new(document.content.clone());
            inner.lent.push(content.clone());
            inner.content.write(content);
        }
        if (document.tuning_loads, document.tuning.tuning()) != (tuning_before.0, &tuning_before.1)
        {
            inner.tuning.write(document.tuning.tuning().clone());
        }
        if document.learned != learned_before {
            inner.learned.write(document.learned.clone());
        }
        result
    }

    /// Also frees what the audio thread has let go of.
    fn lock(&self) -> MutexGuard<'_, Inner> {
        let mut inner = super::lock(&self.inner);
        inner.lent.retain(|content| Arc::strong_count(content) > 1);
        inner
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The engine forgets a SysEx tuning whenever it is given a scale.
    #[test]
    fn a_load_of_the_same_scale_is_sent_again_and_other_edits_send_none() {
        let (store, updates) = Store::new();
        store.edit(|document| document.content.spectra.a[1] = 0.5);
        assert!(updates.content.updated() && !updates.tuning.updated());
        store.edit(|document| document.tuning_loads += 1);
        assert!(updates.tuning.updated());
    }
}
