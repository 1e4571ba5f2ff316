//! Caches what was read and counted from large files, so that they open again at once.
//!
//! Each cached value is one file, under a key made of everything that the value depends on. A value
//! that is missing or damaged is computed again, so the folder can be deleted at any time.

mod file;
mod numbers;

use std::fmt::Debug;
use std::io;
use std::sync::{Arc, Mutex};

pub use file::{MappedFile, Reader, Span, Writer};
pub use numbers::Numbers;

use crate::host::{self, cache::Folder};

/// A value that can be written to the cache, and read back unchanged.
pub trait Cacheable: Sized + Send + Sync + 'static {
    fn write_to(&self, writer: &mut Writer) -> io::Result<()>;
}

/// Everything that a value depends on. The default key turns caching off: nothing is found or
/// stored under it, or under any key derived from it.
#[derive(Clone, Debug, Default)]
pub struct Key(Option<Location>);

#[derive(Clone, Debug)]
struct Location {
    folder: Arc<Folder>,
    key_text: Arc<str>,
}

type PendingWrite = Box<dyn FnOnce() + Send>;

/// Writes wait for a flush, so that they do not delay the first picture.
static PENDING_WRITES: Mutex<Vec<PendingWrite>> = Mutex::new(Vec::new());

impl Key {
    /// The key includes the program's build, since another build may count differently.
    pub fn new(folder: Folder, inputs: impl Debug) -> Self {
        let key_text = format!("{} {inputs:?}", folder.program_version()).into();
        Self(Some(Location { folder: folder.into(), key_text }))
    }

    /// The key of a value that is computed from this key's value and further inputs.
    pub fn derive(&self, inputs: impl Debug) -> Self {
        let Some(Location { folder, key_text }) = &self.0 else { return Self(None) };
        let key_text = format!("{key_text}\n{inputs:?}").into();
        Self(Some(Location { folder: folder.clone(), key_text }))
    }

    /// Whether values are cached under this key.
    pub fn is_enabled(&self) -> bool {
        self.0.is_some()
    }

    /// Loads the cached value. `read` reads what [`Cacheable::write_to`] wrote, in the same order.
    pub fn load<T>(&self, read: impl FnOnce(&mut Reader) -> Option<T>) -> Option<T> {
        let Location { folder, key_text } = self.0.as_ref()?;
        read(&mut Reader::open(folder, key_text)?)
    }

    /// Queues the value to be written by the next [`flush`].
    pub fn store<T: Cacheable>(&self, value: &Arc<T>) {
        let Some(Location { folder, key_text }) = self.0.clone() else { return };
        let value = value.clone();
        if let Ok(mut pending) = PENDING_WRITES.lock() {
            pending.push(Box::new(move || file::store(&folder, &key_text, &*value)));
        }
    }

    /// Loads the cached value, or else builds it and queues it to be written.
    pub fn load_or_build<T: Cacheable, E>(
        &self,
        read: impl FnOnce(&mut Reader) -> Option<T>,
        build: impl FnOnce() -> Result<T, E>,
    ) -> Result<Arc<T>, E> {
        if let Some(value) = self.load(read) {
            return Ok(value.into());
        }
        let value = Arc::new(build()?);
        self.store(&value);
        Ok(value)
    }
}

/// Writes the queued values. If another thread is flushing, it first waits for that.
pub fn flush() {
    static FLUSHING: Mutex<()> = Mutex::new(());
    let _guard = FLUSHING.lock();
    let writes = match PENDING_WRITES.lock() {
        Ok(mut pending) => std::mem::take(&mut *pending),
        Err(_) => return,
    };
    for write in writes {
        write();
    }
}

pub fn flush_in_background() {
    if PENDING_WRITES.lock().is_ok_and(|pending| !pending.is_empty()) {
        host::threads::spawn(flush);
    }
}
