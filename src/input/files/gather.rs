//! Turns the names that the user gave into the list of files to read.

use std::path::Path;

use super::folder::Folder;
use super::{Content, File, read_error};
use crate::host;
use crate::input::formats::exports::folders;
use crate::input::{Diagnostics, Error, Source, samples};
use crate::util::Set;

/// Folders and zip archives are replaced by the tables in them.
pub fn gather(source: &Source, diagnostics: &mut Diagnostics) -> Result<Vec<File>, Error> {
    if let Some(name) = &source.sample {
        let sample = samples::find(name)?;
        return Ok(vec![File::from_bytes(sample.name, sample.data)]);
    }
    let mut files = Vec::new();
    for memory in &source.memory {
        let file = memory.file();
        match files_in_archive(&file, diagnostics)? {
            Some(members) => files.extend(members),
            None => files.push(file),
        }
    }
    for path in &source.files {
        files.extend(files_at(path, diagnostics)?);
    }
    remove_duplicates(&mut files, diagnostics);
    Ok(files)
}

/// `path` is a folder, an archive, a file, a pipe, or `-` for standard input.
fn files_at(path: &Path, diagnostics: &mut Diagnostics) -> Result<Vec<File>, Error> {
    let name = path.display().to_string();
    let is_stdin = name == "-";
    if !is_stdin && host::files::is_folder(path) {
        return Folder::OnDisk(path).select_files(&name, diagnostics);
    }
    let file = if !is_stdin && host::files::is_file(path) {
        File::on_disk(path.into())
    } else {
        let bytes = host::files::read_pipe(path).map_err(|cause| read_error(&name, cause))?;
        let name = if is_stdin { "standard input".into() } else { name };
        File { name, content: Content::InMemory(bytes) }
    };
    if let Some(members) = files_in_archive(&file, diagnostics)? {
        return Ok(members);
    }
    Ok(folders::inputs_for_file(file, path))
}

/// None if the file is not a zip archive.
fn files_in_archive(
    file: &File,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Vec<File>>, Error> {
    let Some(archive) = Folder::open_archive(file)? else { return Ok(None) };
    archive.select_files(&file.name, diagnostics).map(Some)
}

fn remove_duplicates(files: &mut Vec<File>, diagnostics: &mut Diagnostics) {
    let mut seen = Set::default();
    files.retain(|file| {
        let path = file.path().and_then(|path| host::files::canonical(path).ok());
        let is_new = path.is_none_or(|path| seen.insert(path));
        if !is_new {
            diagnostics.warn(format!("{} was named twice, and is read once.", file.name));
        }
        is_new
    });
}
