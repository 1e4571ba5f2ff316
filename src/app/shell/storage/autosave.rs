//! Saves the current workspace and its slides automatically, so that the next run can offer them.
//!
//! Each window has a folder, and holds a lock in it. The system frees the lock however the program
//! ends, so a folder that can be locked has been abandoned.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use crate::app::Error;
use crate::export;
use crate::scene::Seconds;
use crate::wording::format_count;
use crate::work::{Task, Workers};
use crate::workspace::{Story, Workspace};

const MIN_SAVE_INTERVAL: Seconds = 2.0;
const WORKSPACE_FILE: &str = "work.toml";
const STORY_FILE: &str = "story.toml";
const SLIDES_FOLDER: &str = "story-slides";

/// What the user has not saved.
#[derive(Clone, Default, PartialEq)]
pub struct UnsavedWork {
    pub workspace: Option<Workspace>,
    pub story: Option<Story>,
}

struct LockedFolder {
    path: PathBuf,
    lock: File,
}

/// Work that an earlier run left behind.
struct Abandoned {
    folder: LockedFolder,
    work: UnsavedWork,
}

#[derive(Default)]
pub struct Autosave {
    /// Holds the folders of all windows. Without it, nothing is saved.
    root: Option<PathBuf>,
    /// This window's folder, from its first save on.
    folder: Option<LockedFolder>,
    last_saved: UnsavedWork,
    last_save_time: Option<Seconds>,
    task: Option<Task<Result<(), Error>>>,
    has_reported_error: bool,
    /// Still to be offered, the latest last.
    abandoned: Vec<Abandoned>,
    /// Restored by the user. Each folder stays until this window has saved that work too.
    restored: Vec<Abandoned>,
}

pub struct AutosaveStatus {
    /// When to call `update` again, if a save had to wait.
    pub next_save: Option<Seconds>,
    /// Why saving failed. Only the first failure is reported.
    pub error: Option<String>,
}

impl Autosave {
    /// Finds the work that earlier runs abandoned under `root`.
    pub fn open(root: PathBuf) -> Self {
        let mut paths = list_folder(&root);
        // Their names start with the time.
        paths.sort();
        let mut abandoned = Vec::new();
        for folder in paths.into_iter().filter_map(|path| LockedFolder::lock(path).ok()) {
            let work = UnsavedWork::read(&folder.path);
            let has_file = |name: &str| folder.path.join(name).exists();
            if work != UnsavedWork::default() {
                abandoned.push(Abandoned { folder, work });
            } else if !has_file(WORKSPACE_FILE) && !has_file(STORY_FILE) {
                // Files that cannot be read are kept, since they may be from a newer release.
                folder.remove();
            }
        }
        Self { root: Some(root), abandoned, ..Self::default() }
    }

    /// The latest abandoned work.
    pub fn recoverable(&self) -> Option<&UnsavedWork> {
        self.abandoned.last().map(|abandoned| &abandoned.work)
    }

    pub fn take_recoverable(&mut self) -> Option<UnsavedWork> {
        let abandoned = self.abandoned.pop()?;
        let work = abandoned.work.clone();
        self.restored.push(abandoned);
        Some(work)
    }

    pub fn discard_recoverable(&mut self) {
        if let Some(abandoned) = self.abandoned.pop() {
            abandoned.folder.remove();
        }
    }

    /// Saves the work if it has changed and the last save is long enough ago.
    pub fn update(&mut self, work: UnsavedWork, workers: &Workers, now: Seconds) -> AutosaveStatus {
        let due = self.last_save_time.map_or(now, |time| time + MIN_SAVE_INTERVAL);
        let needs_save = work != self.last_saved && self.root.is_some();
        if needs_save && now >= due && self.task.is_none() {
            let folder = self.ensure_folder();
            self.last_saved = work.clone();
            self.last_save_time = Some(now);
            self.task = Some(workers.start(move |_| work.write(&folder?)));
        }
        let error = match Task::take_finished(&mut self.task) {
            Some(Ok(())) => {
                self.remove_superseded_folders();
                None
            }
            Some(Err(error)) if !self.has_reported_error => {
                self.has_reported_error = true;
                Some(format!("Your work is not being saved automatically: {error}"))
            }
            _ => None,
        };
        AutosaveStatus { next_save: (needs_save && now < due).then_some(due), error }
    }

    /// Removes this window's folder when the user closes the window, unless there are unsaved
    /// slides. Those take long to make, so they are kept even then.
    pub fn close(&mut self, work: UnsavedWork) {
        if let Some(task) = self.task.take() {
            task.wait();
        }
        if work.story.is_some() && self.root.is_some() {
            let _ = self.ensure_folder().and_then(|folder| work.write(&folder));
        } else if let Some(folder) = self.folder.take() {
            folder.remove();
        }
    }

    fn remove_superseded_folders(&mut self) {
        let is_superseded = |restored: &mut Abandoned| self.last_saved.supersedes(&restored.work);
        for restored in self.restored.extract_if(.., is_superseded) {
            restored.folder.remove();
        }
    }

    /// The path of this window's folder, which is created on first use.
    fn ensure_folder(&mut self) -> Result<PathBuf, Error> {
        if let Some(folder) = &self.folder {
            return Ok(folder.path.clone());
        }
        let name = format!("{}-{:08x}", jiff::Timestamp::now().as_second(), fastrand::u32(..));
        let path = self.root.clone().unwrap_or_default().join(name);
        let unwritable =
            |cause| export::Error::Unwritable { file: path.display().to_string(), cause };
        self.folder = Some(LockedFolder::lock(path.clone()).map_err(unwritable)?);
        Ok(path)
    }
}

impl LockedFolder {
    /// Creates the folder if necessary. Fails if another window holds its lock.
    fn lock(path: PathBuf) -> std::io::Result<Self> {
        fs::create_dir_all(&path)?;
        let lock = File::options().create(true).append(true).open(path.join("lock"))?;
        lock.try_lock()?;
        Ok(Self { path, lock })
    }

    fn remove(self) {
        drop(self.lock);
        let _ = fs::remove_dir_all(self.path);
    }
}

impl UnsavedWork {
    /// Such as `posts, and 3 slides`.
    pub fn name(&self) -> String {
        let workspace = self.workspace.iter().map(Workspace::name);
        let slides =
            self.story.iter().map(|story| format_count(story.slides.len() as u64, "slide"));
        workspace.chain(slides).collect::<Vec<_>>().join(", and ")
    }

    /// The folder will be removed, so no path of the result may lead into it or through it.
    fn read(folder: &Path) -> Self {
        let mut story = Story::load_unchecked(&folder.join(STORY_FILE)).ok();
        if let Some(story) = &mut story {
            for slide in &mut story.slides {
                slide.path = None;
                slide.workspace.resolve_paths();
            }
        }
        let mut workspace = Workspace::load(&folder.join(WORKSPACE_FILE)).ok();
        if let Some(workspace) = &mut workspace {
            workspace.resolve_paths();
        }
        Self { workspace, story }
    }

    fn write(self, folder: &Path) -> Result<(), Error> {
        if let Some(workspace) = &self.workspace {
            export::save_workspace(workspace, &folder.join(WORKSPACE_FILE))?;
        } else {
            let _ = fs::remove_file(folder.join(WORKSPACE_FILE));
        }
        // The previous slides are removed last, so that the story on disk is always complete.
        let previous_slides = list_folder(&folder.join(SLIDES_FOLDER));
        if let Some(mut story) = self.story {
            for slide in &mut story.slides {
                slide.path = None;
            }
            export::save_story(&mut story, &folder.join(STORY_FILE))?;
        } else {
            let _ = fs::remove_file(folder.join(STORY_FILE));
        }
        for slide in previous_slides {
            let _ = fs::remove_file(slide);
        }
        Ok(())
    }

    /// Whether it shows the same data as `other`, and has a story if `other` has one.
    fn supersedes(&self, other: &Self) -> bool {
        let has_its_data = other.workspace.as_ref().is_none_or(|other| {
            self.workspace.as_ref().is_some_and(|own| own.picture.data == other.picture.data)
        });
        has_its_data && (other.story.is_none() || self.story.is_some())
    }
}

/// Empty if the folder cannot be read.
fn list_folder(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = folder.read_dir() else { return Vec::new() };
    entries.flatten().map(|entry| entry.path()).collect()
}
