//! The inputs of a picture.

use std::path::PathBuf;

use crate::input::{Columns, Memory, Source};

/// One or more inputs. Several make one table, with their columns matched by name, and in the
/// bridges view two with no stream column are the two streams.
#[derive(Clone, Debug)]
pub struct Data(pub(super) Source);

impl Data {
    /// A file or a folder in any format that the program opens, or a saved workspace.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self(Source { files: vec![path.into()], ..Source::default() })
    }

    /// The content of a file. Messages and the picture call it `name`.
    pub fn bytes(name: &str, bytes: impl AsRef<[u8]>) -> Self {
        Self(Source { memory: vec![Memory::bytes(name, bytes.as_ref())], ..Source::default() })
    }

    /// A table of typed columns. Messages and the picture call it `name`.
    pub fn columns(name: &str, columns: Columns) -> Self {
        Self(Source { memory: vec![Memory::columns(name, columns)], ..Source::default() })
    }

    /// These inputs and those.
    #[must_use]
    pub fn and(mut self, more: Self) -> Self {
        self.0.files.extend(more.0.files);
        self.0.memory.extend(more.0.memory);
        self
    }
}
