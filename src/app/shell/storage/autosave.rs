//! Saves the work on show and its slides unasked, so that the next start can offer them back.
//!
//! Each window has a folder, and holds a lock in it. The system frees the lock however the program
//! ends, so a folder that can be locked has been left behind.

use std::fs::File;
use std::path::{Path, PathBuf};

use crate::app::Error;
use crate::export;
use crate::scene::Seconds;
use crate::wording::counted;
use crate::work::{Task, Workers};
use crate::workspace::{Story, Workspace};

/// The least time between two saves.
const PAUSE: Seconds = 2.0;
const WORKSPACE: &str = "work.toml";
const STORY: &str = "story.toml";
const SLIDES: &str = "story-slides";

/// What has not been saved by the user.
#[derive(Clone, Default, PartialEq)]
pub struct Work {
    pub workspace: Option<Workspace>,
    pub story: Option<Story>,
}

struct Folder {
    path: PathBuf,
    lock: File,
}

#[derive(Default)]
pub struct Autosave {
    root: Option<PathBuf>,
    own: Option<Folder>,
    saved: Work,
    saved_at: Option<Seconds>,
    task: Option<Task<Result<(), Error>>>,
    has_failed: bool,
    left: Vec<(Folder, Work)>,
    /// Brought back, and kept until this window has saved it too.
    taken: Vec<(Folder, Work)>,
}

impl Folder {
    fn lock(path: PathBuf) -> std::io::Result<Self> {
        std::fs::create_dir_all(&path)?;
        let lock = File::options().create(true).append(true).open(path.join("lock"))?;
        lock.try_lock()?;
        Ok(Self { path, lock })
    }

    fn remove(self) {
        drop(self.lock);
        let _ = std::fs::remove_dir_all(self.path);
    }
}

impl Work {
    fn read(folder: &Path) -> Self {
        let mut story = Story::load_unchecked(&folder.join(STORY)).ok();
        story.iter_mut().flat_map(|story| &mut story.slides).for_each(|slide| slide.path = None);
        let mut workspace = Workspace::load(&folder.join(WORKSPACE)).ok();
        // The paths lead through this folder, which will go.
        let slides =
            story.iter_mut().flat_map(|story| &mut story.slides).map(|slide| &mut slide.workspace);
        slides.chain(&mut workspace).for_each(Workspace::resolve_paths);
        Self { workspace, story }
    }

    fn write(self, folder: &Path) -> Result<(), Error> {
        match &self.workspace {
            Some(workspace) => export::save(workspace, &folder.join(WORKSPACE))?,
            None => drop(std::fs::remove_file(folder.join(WORKSPACE))),
        }
        let earlier: Vec<_> =
            folder.join(SLIDES).read_dir().into_iter().flatten().flatten().collect();
        match self.story {
            Some(mut story) => {
                story.slides.iter_mut().for_each(|slide| slide.path = None);
                export::save_story(&mut story, &folder.join(STORY))?;
            }
            None => drop(std::fs::remove_file(folder.join(STORY))),
        }
        earlier.iter().for_each(|slide| drop(std::fs::remove_file(slide.path())));
        Ok(())
    }

    /// Such as `posts, and 3 slides`.
    pub fn name(&self) -> String {
        let slides = self.story.iter().map(|story| counted(story.slides.len() as u64, "slide"));
        self.workspace.iter().map(Workspace::name).chain(slides).collect::<Vec<_>>().join(", and ")
    }

    /// Whether it has all the slides of another, and the same data on show.
    fn stands_for(&self, other: &Self) -> bool {
        let data =
            |work: &Self| work.workspace.as_ref().map(|workspace| workspace.picture.data.clone());
        (other.workspace.is_none() || data(self) == data(other))
            && (other.story.is_none() || self.story.is_some())
    }
}

impl Autosave {
    pub fn kept_in(root: PathBuf) -> Self {
        let mut folders: Vec<PathBuf> =
            root.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
        folders.sort();
        let mut left = Vec::new();
        for folder in folders.into_iter().filter_map(|path| Folder::lock(path).ok()) {
            // One that a newer release has left cannot be read here, and stays for that.
            match Work::read(&folder.path) {
                work if work != Work::default() => left.push((folder, work)),
                _ if [WORKSPACE, STORY].iter().any(|name| folder.path.join(name).exists()) => {}
                _ => folder.remove(),
            }
        }
        Self { root: Some(root), left, ..Self::default() }
    }

    /// The latest work that was left behind.
    pub fn offer(&self) -> Option<&Work> {
        self.left.last().map(|(_, work)| work)
    }

    pub fn answer(&mut self, is_wanted: bool) -> Option<Work> {
        let (folder, work) = self.left.pop()?;
        if !is_wanted {
            folder.remove();
            return None;
        }
        self.taken.push((folder, work.clone()));
        Some(work)
    }

    /// Gives the time at which to call again, and once, why it cannot save.
    pub fn follow(
        &mut self,
        work: Work,
        workers: &Workers,
        now: Seconds,
    ) -> (Option<Seconds>, Option<String>) {
        let due = self.saved_at.map_or(now, |then| then + PAUSE);
        let is_stale = work != self.saved && self.root.is_some();
        if is_stale && now >= due && self.task.is_none() {
            let folder = self.folder();
            (self.saved, self.saved_at) = (work.clone(), Some(now));
            self.task = Some(workers.start(move |_| work.write(&folder?)));
        }
        let outcome = Task::finished(&mut self.task);
        if let Some(Ok(())) = outcome {
            self.taken
                .extract_if(.., |(_, work)| self.saved.stands_for(work))
                .for_each(|(folder, _)| folder.remove());
        }
        let failure = outcome
            .and_then(Result::err)
            .filter(|_| !std::mem::replace(&mut self.has_failed, true));
        (
            (is_stale && now < due).then_some(due),
            failure.map(|error| format!("Your work is not being saved by itself: {error}")),
        )
    }

    fn folder(&mut self) -> Result<PathBuf, Error> {
        let name = format!("{}-{:08x}", jiff::Timestamp::now().as_second(), fastrand::u32(..));
        let path = self.own.as_ref().map_or_else(
            || self.root.clone().unwrap_or_default().join(name),
            |own| own.path.clone(),
        );
        if self.own.is_none() {
            let unwritable =
                |cause| export::Error::Unwritable { file: path.display().to_string(), cause };
            self.own = Some(Folder::lock(path.clone()).map_err(unwritable)?);
        }
        Ok(path)
    }

    /// For a window that its user has closed. Slides take long to make, so unsaved ones are kept even then.
    pub fn close(&mut self, work: Work) {
        self.task.take().into_iter().for_each(Task::wait);
        if work.story.is_some() && self.root.is_some() {
            let _ = self.folder().and_then(|folder| work.write(&folder));
        } else if let Some(own) = self.own.take() {
            own.remove();
        }
    }
}
