//! Paths as the user types them and as messages show them.

use std::path::{Path, PathBuf};

pub fn display_absolute(path: PathBuf) -> String {
    std::path::absolute(&path).unwrap_or(path).display().to_string()
}

/// Accepts a path as pasted from a terminal or a file manager: in quotes, or starting with `~/`.
pub fn parse_typed(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    match text.strip_prefix("~/").zip(dirs::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None => text.into(),
    }
}

/// False for a pipe, whose content can be read only once.
pub fn can_reopen(path: &Path) -> bool {
    path.is_file() || path.is_dir()
}
