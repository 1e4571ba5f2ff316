//! Saves a story, and packs one with its data for another machine.

use std::path::{Path, PathBuf};

use super::{Error, atomic};
use crate::input::{file_name, matching};
use crate::workspace::Story;

/// Slides that have no file yet get one, in a folder beside the story.
pub fn save_story(story: &mut Story, path: &Path) -> Result<(), Error> {
    let is_slide = |slide: &PathBuf| {
        slide.canonicalize().is_ok_and(|slide| path.canonicalize().is_ok_and(|path| path == slide))
    };
    if story.slides.iter().flat_map(|slide| &slide.path).any(is_slide)
        || path.exists() && !Story::is_file(path)
    {
        return Err(Error::NotAStory(path.display().to_string()));
    }
    let folder = path.with_file_name(format!(
        "{}-slides",
        path.file_stem().unwrap_or_default().to_string_lossy()
    ));
    for slide in story.slides.iter_mut().filter(|slide| slide.path.is_none()) {
        if !folder.is_dir() {
            std::fs::create_dir(&folder)
                .map_err(|cause| Error::Unwritable { file: folder.display().to_string(), cause })?;
        }
        let unused = (1..)
            .map(|number| folder.join(format!("{number}.toml")))
            .find(|path| !path.exists())
            .unwrap_or_default();
        super::save(&slide.workspace, &unused)?;
        slide.path = Some(unused);
    }
    super::replace(path, story.to_toml(path)?.as_bytes())
}

/// Makes a folder with `story.toml` and all that it reads. It appears whole or not at all.
pub fn pack(story: &Story, folder: &Path) -> Result<(), Error> {
    let unwritable = |cause| Error::Unwritable { file: folder.display().to_string(), cause };
    if folder.read_dir().map_or(folder.exists(), |mut entries| entries.next().is_some()) {
        return Err(Error::NotEmpty(folder.display().to_string()));
    }
    let scratch = tempfile::Builder::new()
        .prefix(".twinriver-")
        .tempdir_in(atomic::folder_of(folder))
        .map_err(unwritable)?;
    let (root, mut packed, mut origins) =
        (scratch.path().join("packed"), story.clone(), Vec::<PathBuf>::new());
    std::fs::create_dir(&root).map_err(unwritable)?;
    for slide in &mut packed.slides {
        let files: Vec<PathBuf> = slide
            .workspace
            .pictures()
            .flat_map(|picture| picture.files().unwrap_or_default())
            .collect();
        for named in slide.workspace.files_mut() {
            // Files keep their names, which name streams and participants, and so each folder gets a number.
            let is_plain = |folder: &&Path| !folder.to_string_lossy().contains('{');
            let origin = if named.is_dir() {
                named.clone()
            } else {
                named.ancestors().skip(1).find(is_plain).unwrap_or(Path::new("")).to_owned()
            };
            let real = Path::new(".").join(&origin).canonicalize().map_err(unwritable)?;
            let number = origins.iter().position(|known| *known == real).unwrap_or(origins.len());
            let place = root.join(format!("data/{}", number + 1)).join(&*file_name(&real));
            origins.extend((number == origins.len()).then_some(real));
            let own = matching(named);
            for file in files.iter().filter(|file| {
                named.is_dir() || own.contains(file) || file.parent() == named.parent()
            }) {
                let Some(copy) = file
                    .strip_prefix(&origin)
                    .ok()
                    .map(|rest| place.join(rest))
                    .filter(|copy| !copy.exists())
                else {
                    continue;
                };
                copy.parent()
                    .map_or(Ok(()), std::fs::create_dir_all)
                    .and_then(|()| std::fs::copy(file, &copy))
                    .map_err(unwritable)?;
            }
            *named = place.join(named.strip_prefix(&origin).unwrap_or(named));
        }
        slide.path = None;
    }
    save_story(&mut packed, &root.join("story.toml"))?;
    let _ = std::fs::remove_dir(folder);
    std::fs::rename(&root, folder).map_err(unwritable)
}
