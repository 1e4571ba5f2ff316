//! Saves a story, and packs one with its data for another machine.

use std::io;
use std::path::{Path, PathBuf};

use super::{Error, atomic};
use crate::input::{expand_pattern, file_name};
use crate::workspace::{Story, Workspace};

/// Slides that have no file yet get one, in a folder beside the story.
pub fn save_story(story: &mut Story, path: &Path) -> Result<(), Error> {
    let is_slide = |slide: &PathBuf| {
        slide.canonicalize().is_ok_and(|slide| path.canonicalize().is_ok_and(|path| path == slide))
    };
    let replaces_slide = story.slides.iter().flat_map(|slide| &slide.path).any(is_slide);
    if replaces_slide || path.exists() && !Story::is_story_file(path) {
        return Err(Error::NotAStory(path.display().to_string()));
    }
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let folder = path.with_file_name(format!("{stem}-slides"));
    for slide in story.slides.iter_mut().filter(|slide| slide.path.is_none()) {
        if !folder.is_dir() {
            std::fs::create_dir(&folder).map_err(|cause| Error::unwritable(&folder, cause))?;
        }
        let unused_path = (1..)
            .map(|number| folder.join(format!("{number}.toml")))
            .find(|path| !path.exists())
            .unwrap_or_default();
        super::save_workspace(&slide.workspace, &unused_path)?;
        slide.path = Some(unused_path);
    }
    super::write_bytes(path, story.to_toml(path)?.as_bytes())
}

/// Makes a folder with `story.toml` and all that it reads. It appears whole or not at all.
pub fn pack(story: &Story, folder: &Path) -> Result<(), Error> {
    let unwritable = |cause| Error::unwritable(folder, cause);
    let is_occupied = match folder.read_dir() {
        Ok(mut entries) => entries.next().is_some(),
        Err(_) => folder.exists(),
    };
    if is_occupied {
        return Err(Error::NotEmpty(folder.display().to_string()));
    }
    let temporary = atomic::temporary_folder_beside(folder).map_err(unwritable)?;
    let root = temporary.path().join("packed");
    std::fs::create_dir(&root).map_err(unwritable)?;
    let mut packed = story.clone();
    let mut copier = DataCopier { root: &root, sources: Vec::new() };
    for slide in &mut packed.slides {
        copier.copy_data(&mut slide.workspace).map_err(unwritable)?;
        slide.path = None;
    }
    save_story(&mut packed, &root.join("story.toml"))?;
    let _ = std::fs::remove_dir(folder);
    std::fs::rename(&root, folder).map_err(unwritable)
}

/// Copies data to `root/data/NUMBER/FOLDER`. Files must keep their names, which name streams and
/// participants, so each source folder gets a number to avoid clashes.
struct DataCopier<'a> {
    root: &'a Path,
    /// The canonical source folders so far, in the order of their numbers.
    sources: Vec<PathBuf>,
}

impl DataCopier<'_> {
    /// Copies the files that the workspace reads, and points it at the copies.
    fn copy_data(&mut self, workspace: &mut Workspace) -> io::Result<()> {
        let files: Vec<PathBuf> =
            workspace.pictures().flat_map(|picture| picture.files().unwrap_or_default()).collect();
        // Each path names a file, a folder or a pattern.
        for path in workspace.files_mut() {
            let source = source_folder(path).to_owned();
            let destination = self.destination(&source)?;
            let matching_files = expand_pattern(path);
            for file in &files {
                let belongs_to_path = path.is_dir()
                    || matching_files.contains(file)
                    || file.parent() == path.parent();
                if belongs_to_path && let Ok(relative) = file.strip_prefix(&source) {
                    copy_if_missing(file, &destination.join(relative))?;
                }
            }
            *path = destination.join(path.strip_prefix(&source).unwrap_or(path));
        }
        Ok(())
    }

    fn destination(&mut self, source: &Path) -> io::Result<PathBuf> {
        let source = Path::new(".").join(source).canonicalize()?;
        let known_index = self.sources.iter().position(|known| *known == source);
        let number = known_index.unwrap_or(self.sources.len()) + 1;
        let destination = self.root.join(format!("data/{number}")).join(&*file_name(&source));
        if known_index.is_none() {
            self.sources.push(source);
        }
        Ok(destination)
    }
}

/// The path itself if it is a folder, or else its nearest parent with no `{placeholder}`.
fn source_folder(path: &Path) -> &Path {
    if path.is_dir() {
        return path;
    }
    let mut parents = path.ancestors().skip(1);
    parents.find(|folder| !folder.to_string_lossy().contains('{')).unwrap_or(Path::new(""))
}

fn copy_if_missing(from: &Path, to: &Path) -> io::Result<()> {
    if to.exists() {
        return Ok(());
    }
    if let Some(folder) = to.parent() {
        std::fs::create_dir_all(folder)?;
    }
    std::fs::copy(from, to).map(drop)
}
