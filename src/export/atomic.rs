//! Writes a file under another name and then renames it, so that a failure leaves the old one whole.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::Error;

pub fn write(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let attempt = || {
        // Through a link, the file that it points to is the one to replace.
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        let folder = folder_of(&target);
        folder.metadata()?;
        // Unlike a plain temporary file, this gets the user's usual permissions.
        let create = |path: &Path| std::fs::File::create_new(path);
        let temporary = tempfile::Builder::new().prefix(".twinriver-").make_in(folder, create)?;
        if let Ok(earlier) = target.metadata() {
            temporary.as_file().set_permissions(earlier.permissions())?;
        }
        let mut writer = BufWriter::new(temporary.as_file());
        fill(&mut writer)?;
        writer.into_inner()?.sync_all()?;
        temporary.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|cause| Error::Unwritable { file: path.display().to_string(), cause })
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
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
    fn a_failed_write_leaves_the_earlier_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.json");
        std::fs::write(&path, "earlier").unwrap();
        let failed = write(&path, |file| {
            file.write_all(b"half").and(Err(io::ErrorKind::StorageFull.into()))
        });
        assert!(failed.unwrap_err().to_string().contains("out.json"));
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "earlier");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
