//! Without the `files` feature, nothing is cached.

use std::io::{self, Write};

use bytes::Bytes;

#[derive(Debug)]
pub enum Folder {}

impl Folder {
    pub fn from_env() -> Option<Self> {
        None
    }

    pub fn is_worth_caching(&self, _: u64) -> bool {
        match *self {}
    }

    pub fn program_version(&self) -> String {
        match *self {}
    }

    pub fn load(&self, _: &str) -> Option<Bytes> {
        match *self {}
    }

    pub fn remove(&self, _: &str) {}

    pub fn store(&self, _: &str, _: impl FnOnce(&mut dyn Write, u64) -> io::Result<()>) {}
}
