//! Writes a file atomically.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// A temporary file beside its destination, which is renamed to it only when complete.
/// Dropping it leaves the destination as it was.
pub struct Draft {
    file: NamedTempFile,
    destination: PathBuf,
}

impl Draft {
    pub fn new(destination: &Path) -> io::Result<Self> {
        if destination
            .to_string_lossy()
            .ends_with(std::path::is_separator)
        {
            return Err(io::Error::other("this names a folder, not a file"));
        }
        // A link stays a link: it is the file behind it that is replaced.
        let destination =
            fs::canonicalize(destination).or_else(|_| std::path::absolute(destination))?;
        let existing = fs::metadata(&destination).ok();
        match &existing {
            Some(old) if !old.is_file() => {
                return Err(io::Error::other("this is a folder or a device, not a file"));
            }
            Some(old) if old.permissions().readonly() => {
                return Err(io::Error::other("the file is read-only"));
            }
            _ => {}
        }
        // `File::create_new` gives the usual permissions, where a temporary file's are private.
        let file = (tempfile::Builder::new().prefix(".argand-").suffix(".part"))
            .make_in(destination.parent().unwrap_or(&destination), |path| {
                File::create_new(path)
            })?;
        if let Some(old) = existing {
            // Some file systems have no permissions to keep.
            let _ = file.as_file().set_permissions(old.permissions());
        }
        Ok(Self { file, destination })
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    /// Renames the file to its destination, replacing any file there.
    pub fn replace(self) -> io::Result<()> {
        self.file().sync_all()?;
        self.file.persist(self.destination)?;
        Ok(())
    }

    /// As [`Self::replace`], but fails if a file exists at the destination.
    pub fn create(self) -> io::Result<()> {
        self.file().sync_all()?;
        self.file.persist_noclobber(self.destination)?;
        Ok(())
    }
}
