//! Files for tests: the public collection beside the project, and generated MIDI files.

use std::path::{Path, PathBuf};

/// A path in `../shared/data`. A test that calls this is skipped where that collection is absent:
/// `#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]`.
pub fn public_data(path: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data");
    assert!(folder.is_dir(), "../shared/data is absent");
    folder.join(path)
}

/// The files in a folder that have this extension, in order. There is at least one.
pub fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let entries = folder.read_dir().expect("the folder exists").flatten();
    let mut files: Vec<_> = entries.map(|entry| entry.path()).collect();
    files.retain(|file| file.extension().is_some_and(|it| it == extension));
    files.sort();
    assert!(!files.is_empty(), "no .{extension} in {}", folder.display());
    files
}

/// A standard MIDI file. Each event is the ticks since the last one, and its raw bytes.
/// Every track gets its End of Track.
pub fn midi_file(format: u16, division: u16, tracks: &[&[(u32, &[u8])]]) -> Vec<u8> {
    let header = [format, tracks.len() as u16, division].map(u16::to_be_bytes);
    let mut file = chunk(b"MThd", header.as_flattened());
    for track in tracks {
        let mut data = Vec::new();
        for (ticks, bytes) in track.iter().chain(&[(0, &[0xff, 0x2f, 0][..])]) {
            let high_shifts = [21, 14, 7].into_iter().filter(|shift| ticks >> shift > 0);
            data.extend(high_shifts.map(|shift| (ticks >> shift) as u8 | 0x80));
            data.push(*ticks as u8 & 0x7f);
            data.extend(*bytes);
        }
        file.extend(chunk(b"MTrk", &data));
    }
    file
}

/// The bytes of a Set Tempo event.
pub fn midi_tempo(beats_per_minute: u32) -> [u8; 6] {
    let [_, high, middle, low] = (60_000_000 / beats_per_minute).to_be_bytes();
    [0xff, 0x51, 3, high, middle, low]
}

fn chunk(id: &[u8; 4], data: &[u8]) -> Vec<u8> {
    [id, &(data.len() as u32).to_be_bytes(), data].concat()
}
