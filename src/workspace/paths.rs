//! The paths in a workspace: making them absolute or relative, and finding data that has moved.

use std::path::{Path, PathBuf};

use super::Workspace;
use crate::host::files;
use crate::input;
use crate::util::Set;

impl Workspace {
    /// Looks for missing files in `locations`, and returns whether any was missing. If only one is
    /// missing and one location is given, that location replaces it whatever its name.
    pub fn find_data(&mut self, locations: &[PathBuf]) -> Result<bool, input::Error> {
        let was_missing = self.missing_files().next().is_some();
        self.find_files_by_name(locations);
        let missing: Set<PathBuf> = self.missing_files().map(|path| path.clone()).collect();
        for path in self.missing_files() {
            if let [location] = locations
                && missing.len() == 1
                && (files::is_file(location)
                    || files::is_folder(location) && path.extension().is_none())
            {
                path.clone_from(location);
            } else {
                return Err(input::Error::Moved { file: resolve_path(path).display().to_string() });
            }
        }
        Ok(was_missing)
    }

    /// Replaces each missing file by one of the same name. Each location is a file, or a folder to
    /// look in. Returns whether all files now exist.
    pub fn find_files_by_name(&mut self, locations: &[PathBuf]) -> bool {
        for path in self.missing_files() {
            let name = path.file_name().unwrap_or_default();
            let replacement = locations
                .iter()
                .flat_map(|location| [location.clone(), location.join(name)])
                .find(|candidate| candidate.file_name() == Some(name) && exists(candidate));
            if let Some(replacement) = replacement {
                *path = replacement;
            }
        }
        self.missing_files().next().is_none()
    }

    fn missing_files(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        self.files_mut().filter(|path| !exists(path))
    }

    /// Makes its paths independent of the folder that it was read from.
    pub fn resolve_paths(&mut self) {
        for path in self.files_mut() {
            *path = resolve_path(path);
        }
    }
}

/// Whether the path exists, or is a pattern that matches a file.
fn exists(path: &Path) -> bool {
    files::exists(path) || !input::expand_pattern(path).is_empty()
}

/// The parent folder, which is `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// The absolute path, with links resolved in those of its folders that exist. The file keeps its
/// own name even if it is a link, since streams are named after files.
pub fn resolve_path(path: &Path) -> PathBuf {
    match (path.parent(), path.file_name()) {
        (Some(parent), Some(name)) => resolved_folder(&Path::new(".").join(parent)).join(name),
        _ => files::canonical(path).unwrap_or_else(|_| files::absolute(path)),
    }
}

fn resolved_folder(folder: &Path) -> PathBuf {
    files::canonical(folder).unwrap_or_else(|_| resolve_path(folder))
}

/// `path` relative to `folder`, with forward slashes so that the workspace opens on any system.
/// It stays absolute if it has no such form.
pub(super) fn relative(path: &Path, folder: &Path) -> PathBuf {
    let path = resolve_path(path);
    let relative = pathdiff::diff_paths(&path, resolved_folder(folder));
    let Some(relative) = relative.filter(|relative| relative.is_relative()) else { return path };
    let parts: Option<Vec<&str>> =
        relative.components().map(|part| part.as_os_str().to_str()).collect();
    match parts.as_deref() {
        None => path,
        Some([]) => ".".into(),
        Some(parts) => parts.join("/").into(),
    }
}
