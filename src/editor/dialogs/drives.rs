//! The drives that the file browser offers: drive letters on Windows, and elsewhere the root and
//! the volumes that the system has mounted.

use std::path::{Path, PathBuf};

use crate::loader::{FileKind, FolderEntry, list_folder};

/// May wait for a slow disk, so call it on a worker thread.
pub fn list(home: &Path) -> Vec<FolderEntry> {
    if cfg!(windows) {
        return lettered(letters_in_use());
    }
    let user = home.file_name().unwrap_or_default();
    let per_user = ["/media", "/run/media"].map(|folder| Path::new(folder).join(user));
    let shared = ["/Volumes", "/mnt"].map(PathBuf::from);
    let mut drives = vec![drive("/".into())];
    drives.extend(mounted_in(per_user.iter().chain(&shared)));
    drives
}

/// Bit 0 of `mask` is drive A.
fn lettered(mask: u32) -> Vec<FolderEntry> {
    (('A'..='Z').enumerate())
        .filter(|(bit, _)| mask >> bit & 1 == 1)
        .map(|(_, letter)| drive(format!("{letter}:\\")))
        .collect()
}

fn mounted_in<'a>(folders: impl Iterator<Item = &'a PathBuf>) -> Vec<FolderEntry> {
    let items = folders.flat_map(|it| list_folder(it).unwrap_or_default());
    items.filter(|item| item.kind == FileKind::Folder).collect()
}

fn drive(name: String) -> FolderEntry {
    FolderEntry {
        kind: FileKind::Folder,
        path: PathBuf::from(&name),
        name,
    }
}

/// Touches no drive, so an empty card reader or a lost network share causes no delay.
#[cfg(windows)]
fn letters_in_use() -> u32 {
    #[link(name = "kernel32")]
    // SAFETY: the function takes nothing and returns a number.
    unsafe extern "system" {
        safe fn GetLogicalDrives() -> u32;
    }
    GetLogicalDrives()
}

#[cfg(not(windows))]
fn letters_in_use() -> u32 {
    0
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn names(items: Vec<FolderEntry>) -> Vec<String> {
        items.into_iter().map(|item| item.name).collect()
    }

    #[test]
    fn each_bit_of_the_mask_is_a_drive_letter() {
        assert_eq!(names(lettered(0b1100 | 1 << 25)), ["C:\\", "D:\\", "Z:\\"]);
    }

    #[test]
    fn mounted_volumes_are_the_subfolders_of_the_mount_folders_that_exist() {
        let media = tempfile::tempdir().unwrap();
        fs::create_dir(media.path().join("Samples")).unwrap();
        fs::write(media.path().join("note.wav"), "").unwrap();
        let folders = [media.path().join("missing"), media.path().into()];
        assert_eq!(names(mounted_in(folders.iter())), ["Samples"]);
    }
}
