//! The user's preferences, saved whenever they change.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{read_json, write_json};

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    reduces_motion: bool,
    /// The names of the views whose guides the user has closed.
    guides_read: Vec<String>,
    #[serde(skip)]
    path: Option<PathBuf>,
}

impl Preferences {
    pub fn load(path: &Path) -> Self {
        Self { path: Some(path.into()), ..read_json(path) }
    }

    pub fn reduces_motion(&self) -> bool {
        self.reduces_motion
    }

    pub fn set_reduces_motion(&mut self, reduces_motion: bool) {
        self.reduces_motion = reduces_motion;
        self.save();
    }

    /// Whether to show a view's guide unasked. Never without a file, or it would show on every run.
    pub fn is_guide_due(&self, view: &str) -> bool {
        self.path.is_some() && !self.guides_read.iter().any(|read| read == view)
    }

    pub fn mark_guide_read(&mut self, view: &str) {
        if self.is_guide_due(view) {
            self.guides_read.push(view.into());
        }
        self.save();
    }

    fn save(&self) {
        if let Some(path) = &self.path {
            write_json(path, self);
        }
    }
}
