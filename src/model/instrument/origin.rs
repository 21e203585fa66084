//! Where a large instrument came from, and the file that it is kept in.

use std::collections::HashSet;
use std::sync::Arc;

use sha2::{Digest as _, Sha256};

use super::Digest;
use crate::model::Recording;

/// All that is needed to import an instrument again.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Origin {
    /// For people: that of the library, the program or the folder.
    pub name: String,
    pub paths: Vec<String>,
    pub program: Option<String>,
    pub roots: Vec<u8>,
    pub is_mono: bool,
}

/// A file of recordings, known by its content.
pub struct StoredFile {
    pub(super) id: Digest,
    /// Its recordings, as far as the instrument plays them. Any others are embedded.
    pub(super) recordings: HashSet<Digest>,
}

impl StoredFile {
    /// 128 bits, which no two files share by chance.
    const NAME_BYTES: usize = 16;

    pub(super) fn of(recordings: &[Arc<Recording>]) -> Self {
        let digests = || recordings.iter().map(|it| *it.digest());
        Self {
            id: (digests()
                .fold(Sha256::new(), Sha256::chain_update)
                .finalize())
            .into(),
            recordings: digests().collect(),
        }
    }

    /// Hexadecimal digits, which the file's name contains.
    pub fn id(&self) -> String {
        let digits = |byte: &u8| format!("{byte:02x}");
        self.id[..Self::NAME_BYTES].iter().map(digits).collect()
    }
}
