//! Writes a file under a temporary name and renames it, so that a failure keeps the old one.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::Error;
use crate::workspace::folder_of;

const TEMPORARY_PREFIX: &str = ".twinriver-";

pub fn write(
    path: &Path,
    write_contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let attempt = || {
        // If the path is a link, replace the file that it points to.
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        let folder = folder_of(&target);
        folder.metadata()?;
        // Unlike a plain temporary file, this gets the user's usual permissions.
        let create = |path: &Path| std::fs::File::create_new(path);
        let temporary =
            tempfile::Builder::new().prefix(TEMPORARY_PREFIX).make_in(folder, create)?;
        if let Ok(previous) = target.metadata() {
            temporary.as_file().set_permissions(previous.permissions())?;
        }
        let mut writer = BufWriter::new(temporary.as_file());
        write_contents(&mut writer)?;
        writer.into_inner()?.sync_all()?;
        temporary.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|cause| Error::unwritable(path, cause))
}

/// A temporary folder beside `path`, and so on the same file system.
pub fn temporary_folder_beside(path: &Path) -> io::Result<TempDir> {
    tempfile::Builder::new().prefix(TEMPORARY_PREFIX).tempdir_in(folder_of(path))
}

/// `stem.extension` in the current folder, or `stem-2.extension` and so on if that exists.
pub fn unused_name(stem: &str, extension: &str) -> PathBuf {
    let numbered = (2..).map(|number| format!("{stem}-{number}.{extension}"));
    let mut names =
        std::iter::once(format!("{stem}.{extension}")).chain(numbered).map(PathBuf::from);
    names.find(|name| name.symlink_metadata().is_err()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_previous_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.json");
        std::fs::write(&path, "previous").unwrap();
        let failed = write(&path, |file| {
            file.write_all(b"half").and(Err(io::ErrorKind::StorageFull.into()))
        });
        assert!(failed.unwrap_err().to_string().contains("out.json"));
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "previous");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
