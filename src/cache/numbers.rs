//! Numbers that lie in memory, or in a file of the cache that is mapped there.

use std::marker::PhantomData;
use std::ops::Deref;

use bytemuck::Pod;
use bytes::Bytes;

/// A clone shares them.
#[derive(Clone)]
pub struct Numbers<T> {
    bytes: Bytes,
    kind: PhantomData<T>,
}

impl<T: Pod> Numbers<T> {
    /// None unless the bytes are whole numbers, and aligned for them.
    pub(super) fn of_bytes(bytes: Bytes) -> Option<Self> {
        let fits = bytes.is_empty() || bytemuck::try_cast_slice::<u8, T>(&bytes).is_ok();
        fits.then_some(Self { bytes, kind: PhantomData })
    }
}

impl<T: Pod + Send> From<Vec<T>> for Numbers<T> {
    fn from(numbers: Vec<T>) -> Self {
        struct Owner<T>(Vec<T>);
        impl<T: Pod> AsRef<[u8]> for Owner<T> {
            fn as_ref(&self) -> &[u8] {
                bytemuck::cast_slice(&self.0)
            }
        }
        Self { bytes: Bytes::from_owner(Owner(numbers)), kind: PhantomData }
    }
}

impl<T> Default for Numbers<T> {
    fn default() -> Self {
        Self { bytes: Bytes::new(), kind: PhantomData }
    }
}

impl<T: Pod> Deref for Numbers<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // Only no bytes at all can fail to be aligned.
        bytemuck::try_cast_slice(&self.bytes).unwrap_or_default()
    }
}
