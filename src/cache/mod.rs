//! Keeps what was read and counted from large files, so that they open again at once.
//!
//! Each part of a model is one file, named by all that it depends on. A part that is missing or
//! damaged is made again, so the folder can be deleted at any time.

mod file;

mod numbers;

use std::fmt::Debug;
use std::io;
use std::sync::{Arc, Mutex};

pub use file::{Entry, Reader, Span, Writer};

pub use numbers::Numbers;

use crate::host::{self, cache::Folder};

/// What can be put in the cache, and taken out the same.
pub trait Cacheable: Sized + Send + Sync + 'static {
    fn put(&self, out: &mut Writer) -> io::Result<()>;
}

/// All that a part depends on. The default key is that of data which is not kept.
#[derive(Clone, Debug, Default)]
pub struct Key(Option<(Arc<Folder>, Arc<str>)>);

type Job = Box<dyn FnOnce() + Send>;

/// Writing waits until the first picture has been shown.
static UNWRITTEN: Mutex<Vec<Job>> = Mutex::new(Vec::new());

impl Key {
    /// Another build of the program may count otherwise, so the key names this one.
    pub fn new(folder: Folder, data: impl Debug) -> Self {
        let text = format!("{} {data:?}", folder.program_version());
        Self(Some((folder.into(), text.into())))
    }

    /// The key of a part that is made from this one.
    pub fn and(&self, more: impl Debug) -> Self {
        Self(
            self.0
                .as_ref()
                .map(|(folder, text)| (folder.clone(), format!("{text}\n{more:?}").into())),
        )
    }

    pub fn is_kept(&self) -> bool {
        self.0.is_some()
    }

    /// `take` reads what [`Cacheable::put`] wrote, in the same order.
    pub fn find<T>(&self, take: impl FnOnce(&mut Reader) -> Option<T>) -> Option<T> {
        let (folder, text) = self.0.as_ref()?;
        take(&mut Reader::open(folder, text)?)
    }

    pub fn keep<T: Cacheable>(&self, part: &Arc<T>) {
        if let (Some((folder, text)), Ok(mut unwritten)) = (self.0.clone(), UNWRITTEN.lock()) {
            let part = part.clone();
            unwritten.push(Box::new(move || file::store(&folder, &text, &*part)));
        }
    }

    /// The part as it was kept, or else a new one.
    pub fn recall<T: Cacheable, E>(
        &self,
        take: impl FnOnce(&mut Reader) -> Option<T>,
        build: impl FnOnce() -> Result<T, E>,
    ) -> Result<Arc<T>, E> {
        match self.find(take) {
            Some(part) => Ok(part.into()),
            None => build().map(Arc::new).inspect(|part| self.keep(part)),
        }
    }
}

/// Writes the parts that are waiting, after any that another thread is writing.
pub fn flush() {
    static WRITING: Mutex<()> = Mutex::new(());
    let _turn = WRITING.lock();
    let jobs = UNWRITTEN.lock().map(|mut jobs| std::mem::take(&mut *jobs));
    jobs.into_iter().flatten().for_each(|job| job());
}

pub fn flush_in_background() {
    if UNWRITTEN.lock().is_ok_and(|jobs| !jobs.is_empty()) {
        host::threads::spawn(flush);
    }
}
