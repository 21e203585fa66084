//! Holds the document, and sends the audio thread the parts that it uses.

use std::sync::{Arc, Mutex, MutexGuard};

use triple_buffer::{Input, Output, triple_buffer};

use crate::document::Document;
use crate::patch::{Content, Learned};
use crate::tuning::Tuning;

/// Used by every thread but the audio thread, which never takes the lock.
pub struct Store {
    inner: Mutex<Inner>,
}

struct Inner {
    document: Document,
    content: Input<Arc<Content>>,
    /// Every content that the audio thread may still hold, the current one last. These references
    /// keep that thread from dropping the last one, which would free memory.
    in_use: Vec<Arc<Content>>,
    tuning: Input<Tuning>,
    learned: Input<Learned>,
}

/// The audio thread's ends of the store's triple buffers.
pub struct Updates {
    pub content: Output<Arc<Content>>,
    pub tuning: Output<Tuning>,
    pub learned: Output<Learned>,
}

impl Store {
    pub fn new() -> (Self, Updates) {
        let document = Document::default();
        let in_use = vec![Arc::new(document.content.clone())];
        let (content, content_out) = triple_buffer(&in_use[0]);
        let (tuning, tuning_out) = triple_buffer(document.tuning.tuning());
        let (learned, learned_out) = triple_buffer(&document.learned);
        let inner = Mutex::new(Inner {
            document,
            content,
            in_use,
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

    /// Edits the document, and sends the audio thread the parts that have changed.
    pub fn edit<T>(&self, editor: impl FnOnce(&mut Document) -> T) -> T {
        let inner = &mut *self.lock();
        let document = &mut inner.document;
        let tuning_before = (document.tuning_loads, document.tuning.tuning().clone());
        let learned_before = document.learned.clone();
        let result = editor(document);
        let heard = document.heard_content();
        if inner.in_use.last().is_none_or(|it| **it != *heard) {
            let content = Arc::new(heard.into_owned());
            inner.in_use.push(content.clone());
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

    /// Also frees the contents that the audio thread no longer holds.
    fn lock(&self) -> MutexGuard<'_, Inner> {
        let mut inner = super::lock(&self.inner);
        inner
            .in_use
            .retain(|content| Arc::strong_count(content) > 1);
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
