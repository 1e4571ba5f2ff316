//! The files that were opened last, each with the settings that say how to read it.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{read_json, write_json};
use crate::app::shell::loader::LoadRequest;
use crate::app::shell::paths;
use crate::input::Source;
use crate::views;
use crate::workspace::{Picture, Workspace, resolve_path};

const MAX_ENTRIES: usize = 8;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Entry {
    files: Vec<PathBuf>,
    /// None for a workspace file, which has its own.
    picture: Option<Picture>,
}

#[derive(Default)]
pub struct RecentFiles {
    /// The latest first.
    entries: Vec<Entry>,
    path: Option<PathBuf>,
}

impl RecentFiles {
    pub fn load(path: &Path) -> Self {
        Self { entries: read_json(path), path: Some(path.into()) }
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// What would open each entry again, the latest first.
    pub fn load_requests(&self) -> impl Iterator<Item = LoadRequest> {
        self.entries.iter().map(|entry| LoadRequest {
            files: entry.files.clone(),
            workspace: entry.picture.clone().map(Workspace::new),
        })
    }

    /// Adds a workspace file, or the data files of `workspace`. Samples and pipes are left out.
    pub fn add(&mut self, files: &[PathBuf], workspace: &Workspace) {
        let is_workspace_file = matches!(files, [file] if Workspace::is_workspace_path(file));
        let is_data = !files.is_empty() && workspace.picture.data.files == files;
        let files: Vec<PathBuf> = files.iter().map(|path| resolve_path(path)).collect();
        if !(is_workspace_file || is_data) || !files.iter().all(|path| paths::can_reopen(path)) {
            return;
        }
        let picture = (!is_workspace_file).then(|| Picture {
            data: Source { files: files.clone(), watch: None, ..workspace.picture.data.clone() },
            view: reading_settings(&workspace.picture.view),
        });
        self.entries.retain(|entry| entry.files != files);
        self.entries.insert(0, Entry { files, picture });
        self.entries.truncate(MAX_ENTRIES);
        if let Some(path) = &self.path {
            write_json(path, &self.entries);
        }
    }
}

/// Only the settings that say how the data is read: a selection from last time would be a surprise.
fn reading_settings(view: &views::Settings) -> views::Settings {
    let mut reading = view.with_roles_only();
    if let (views::Settings::Topics(reading), views::Settings::Topics(all)) = (&mut reading, view) {
        reading.topics.clone_from(&all.topics);
    }
    for path in reading.files_mut() {
        if let Ok(absolute) = std::path::absolute(&path) {
            *path = absolute;
        }
    }
    reading
}
