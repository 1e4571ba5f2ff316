//! What the window remembers of its user from one start to the next.

use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub reduces_motion: bool,
    /// By the names of their views.
    pub guides_read: Vec<String>,
    #[serde(skip)]
    kept_in: Option<PathBuf>,
}

/// Where the system keeps a program's state.
pub fn state_folder() -> Option<PathBuf> {
    Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("twinriver"))
}

/// A file that cannot be read starts afresh.
pub fn recall<T: DeserializeOwned + Default>(path: &Path) -> T {
    std::fs::read(path)
        .ok()
        .and_then(|bytes| serde_json::from_slice(&bytes).ok())
        .unwrap_or_default()
}

/// These are conveniences, and a home folder that is read-only is no reason to stop.
pub fn remember(path: Option<&Path>, value: &impl Serialize) {
    if let Some((path, text)) = path.zip(serde_json::to_vec(value).ok()) {
        let _ = path.parent().map(std::fs::create_dir_all);
        let _ = crate::export::replace(path, &text);
    }
}

impl Preferences {
    pub fn kept_in(path: &Path) -> Self {
        Self { kept_in: Some(path.into()), ..recall(path) }
    }

    /// With nowhere to remember that it was read, a guide would come up every time.
    pub fn owes_guide(&self, view: &str) -> bool {
        self.kept_in.is_some() && !self.guides_read.iter().any(|read| read == view)
    }

    pub fn change(&mut self, change: impl FnOnce(&mut Self)) {
        change(self);
        remember(self.kept_in.as_deref(), self);
    }
}
