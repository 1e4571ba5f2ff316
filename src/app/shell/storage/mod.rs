//! What the window stores between runs: recent files, preferences and unsaved work.

mod autosave;
mod preferences;
mod recent;

use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

use autosave::Autosave;
pub use autosave::UnsavedWork;
use preferences::Preferences;
pub use recent::RecentFiles;

/// The default has no folder, and stores nothing.
#[derive(Default)]
pub struct Storage {
    pub recent: RecentFiles,
    pub preferences: Preferences,
    pub autosave: Autosave,
}

impl Storage {
    pub fn open(folder: &Path) -> Self {
        Self {
            recent: RecentFiles::load(&folder.join("recent.json")),
            preferences: Preferences::load(&folder.join("preferences.json")),
            autosave: Autosave::open(folder.join("autosave")),
        }
    }
}

/// The program's folder in the place where the system keeps state.
pub fn state_folder() -> Option<PathBuf> {
    Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("twinriver"))
}

/// Gives the default if the file is missing or damaged.
fn read_json<T: DeserializeOwned + Default>(path: &Path) -> T {
    let Ok(bytes) = std::fs::read(path) else { return T::default() };
    serde_json::from_slice(&bytes).unwrap_or_default()
}

/// Ignores errors: these files are conveniences, and a read-only home folder is no reason to stop.
fn write_json(path: &Path, value: &impl Serialize) {
    let Ok(bytes) = serde_json::to_vec(value) else { return };
    if let Some(folder) = path.parent() {
        let _ = std::fs::create_dir_all(folder);
    }
    let _ = crate::export::write_bytes(path, &bytes);
}
