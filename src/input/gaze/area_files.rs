//! Finds the files that go with an export and are not named: its areas, and its other parts.

use std::path::{Path, PathBuf};

use super::{pupil_cloud, pupil_core, viper};
use crate::host;
use crate::input::files::File;
use crate::input::{Source, file_name};

/// Files that are read without being named: the rest of a Pupil export, and areas in a folder.
pub fn companion_files(source: &Source) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    for path in &source.files {
        if pupil_cloud::FILE_NAMES.contains(&&*file_name(path))
            && host::files::is_file(&path.with_file_name(pupil_cloud::SECTIONS_FILE))
        {
            paths.extend(pupil_cloud::FILE_NAMES.map(|name| path.with_file_name(name)));
        }
        paths.extend(pupil_core::surface_files(path));
    }
    paths.retain(|path| host::files::is_file(path));
    paths.extend(areas_in_folder(source, "xml"));
    paths.extend(areas_in_folder(source, "ias"));
    paths
}

/// The files of areas with an extension, if the source is a folder.
pub fn areas_in_folder(source: &Source, extension: &str) -> Vec<PathBuf> {
    if !source.files.first().is_some_and(|first| host::files::is_folder(first)) {
        return Vec::new();
    }
    let mut paths = nearby_area_files(source);
    paths.retain(|path| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension)));
    paths
}

/// The files next to the data that seem to define areas.
pub fn nearby_area_files(source: &Source) -> Vec<PathBuf> {
    let Some(first) = source.files.first() else { return Vec::new() };
    let folder = if host::files::is_folder(first) {
        first.as_path()
    } else {
        first.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
    };
    let mut paths = host::files::list(folder).unwrap_or_default();
    paths.retain(|path| {
        host::files::is_file(path) && !source.files.contains(path) && has_areas(path)
    });
    paths.sort();
    paths
}

fn has_areas(path: &Path) -> bool {
    let name = file_name(path).to_lowercase();
    let is_viper = || {
        File::existing(path)
            .and_then(|file| Source::default().read_text(&file, 1024))
            .is_ok_and(|head| viper::is_viper(&head))
    };
    name.starts_with("aois") || name.ends_with(".ias") || (name.ends_with(".xml") && is_viper())
}
