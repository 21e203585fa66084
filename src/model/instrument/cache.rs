//! The recordings that are in use in this process, so that equal ones are unpacked once.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use super::Digest;
use crate::file::Fault;
use crate::model::Recording;
use crate::model::bytes::ensure;
use crate::model::recording::check_decoded;
use crate::parallel;

/// A recording is freed with its last instrument, as these pointers are weak.
static IN_USE: Mutex<BTreeMap<Digest, Weak<Recording>>> = Mutex::new(BTreeMap::new());

/// Held while unpacking. A host may load its instances on several threads, which then wait for the
/// first instead of repeating its work.
static UNPACKING: Mutex<()> = Mutex::new(());

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn get(digest: &Digest) -> Option<Arc<Recording>> {
    lock(&IN_USE).get(digest)?.upgrade()
}

/// The equal recording that is already in use, or else this one.
pub fn share(recording: &Arc<Recording>) -> Arc<Recording> {
    let mut in_use = lock(&IN_USE);
    let known = in_use.entry(*recording.digest()).or_default();
    known.upgrade().unwrap_or_else(|| {
        *known = Arc::downgrade(recording);
        recording.clone()
    })
}

/// Unpacks, on every core, those that are not in use. Each one's bytes must have its digest, and
/// all together may take `room_bytes` of memory.
pub fn unpack(stored: &[(Digest, &[u8])], room_bytes: usize) -> Result<Vec<Arc<Recording>>, Fault> {
    let _one_at_a_time = lock(&UNPACKING);
    lock(&IN_USE).retain(|_, recording| recording.strong_count() > 0);
    let used_bytes = AtomicUsize::new(0);
    parallel::try_map(stored, |&(digest, bytes)| {
        let recording = match get(&digest) {
            Some(known) => known,
            None => {
                let room_left = room_bytes.saturating_sub(used_bytes.load(Relaxed));
                share(&Arc::new(Recording::from_bytes(bytes.into(), room_left)?))
            }
        };
        let is_intact = *recording.digest() == digest && recording.bytes() == bytes;
        ensure(is_intact, "its checksum does not match")?;
        let size = recording.decoded_bytes();
        check_decoded(used_bytes.fetch_add(size, Relaxed) + size, room_bytes)?;
        Ok(recording)
    })
}
