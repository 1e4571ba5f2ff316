//! The files that were opened last, each with the corrections that it was opened with.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::app::shell::opening::Opening;
use crate::app::shell::preferences;
use crate::input::Source;
use crate::views;
use crate::workspace::{Picture, Workspace, resolved};

const MOST: usize = 8;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub files: Vec<PathBuf>,
    /// None for a workspace, which has its own.
    picture: Option<Picture>,
}

#[derive(Default)]
pub struct Recent {
    /// The latest first.
    pub entries: Vec<Entry>,
    kept_in: Option<PathBuf>,
}

impl Recent {
    pub fn kept_in(path: &Path) -> Self {
        Self { entries: preferences::recall(path), kept_in: Some(path.into()) }
    }

    pub fn add(&mut self, files: &[PathBuf], workspace: &Workspace) {
        let lasting: Option<Vec<PathBuf>> = files
            .iter()
            .map(|path| Some(resolved(path)).filter(|path| path.is_file() || path.is_dir()))
            .collect();
        let is_saved = matches!(files, [file] if Workspace::is_file(file));
        let Some(files) = lasting.filter(|lasting| {
            is_saved || !lasting.is_empty() && workspace.picture.data.files == files
        }) else {
            return;
        };
        // Only how it is read is kept: a selection from last time would be a surprise.
        let mut view = workspace.picture.view.with_roles_only();
        if let (views::Settings::Topics(kept), views::Settings::Topics(used)) =
            (&mut view, &workspace.picture.view)
        {
            kept.topics.clone_from(&used.topics);
        }

        view.files_mut()
            .into_iter()
            .for_each(|path| *path = std::path::absolute(&path).unwrap_or(path.clone()));
        let picture = (!is_saved).then(|| Picture {
            data: Source { files: files.clone(), watch: None, ..workspace.picture.data.clone() },
            view,
        });
        self.entries.retain(|entry| entry.files != files);
        self.entries.insert(0, Entry { files, picture });
        self.entries.truncate(MOST);
        preferences::remember(self.kept_in.as_deref(), &self.entries);
    }
}

impl Entry {
    pub fn opening(&self) -> Opening {
        Opening { files: self.files.clone(), workspace: self.picture.clone().map(Workspace::new) }
    }
}
