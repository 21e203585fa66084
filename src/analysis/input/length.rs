//! How long a sound file is, without decoding it.

use std::path::Path;

use super::chunks::Chunks;
use super::{decode, first_bytes, open, plain};
use crate::file::Fault;

/// For a file whose header gives no length: 128 kbit/s.
const USUAL_BYTES_PER_SECOND: f64 = 16_000.0;

/// From the header, or estimated from the file's size. It may exceed the longest recording.
pub fn seconds_of_file(path: &Path) -> Result<f32, Fault> {
    let mut file = open(path)?;
    let estimate = file.metadata()?.len() as f64 / USUAL_BYTES_PER_SECOND;
    let start = first_bytes(&mut file)?;
    let stated = match Chunks::read(&mut file, &start)? {
        Some(mut chunks) => plain::seconds(&mut chunks),
        None => {
            decode::check_kind(&start, &mut file)?;
            decode::stated_seconds(Box::new(file))
        }
    };
    Ok(stated.filter(|it| it.is_finite()).unwrap_or(estimate) as f32)
}
