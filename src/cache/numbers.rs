//! An immutable slice of numbers, backed by a `Vec` or by a memory-mapped cache file.

use std::marker::PhantomData;
use std::ops::Deref;

use bytemuck::Pod;
use bytes::Bytes;

/// Cloning is cheap: clones share the memory.
#[derive(Clone)]
pub struct Numbers<T> {
    bytes: Bytes,
    element: PhantomData<T>,
}

impl<T: Pod> Numbers<T> {
    /// None unless the bytes have the alignment of `T`, and a multiple of its size.
    pub(super) fn from_bytes(bytes: Bytes) -> Option<Self> {
        let is_valid = bytes.is_empty() || bytemuck::try_cast_slice::<u8, T>(&bytes).is_ok();
        is_valid.then_some(Self { bytes, element: PhantomData })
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
        Self { bytes: Bytes::from_owner(Owner(numbers)), element: PhantomData }
    }
}

impl<T> Default for Numbers<T> {
    fn default() -> Self {
        Self { bytes: Bytes::new(), element: PhantomData }
    }
}

impl<T: Pod> Deref for Numbers<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // The cast can fail only for an empty buffer, which need not be aligned.
        bytemuck::try_cast_slice(&self.bytes).unwrap_or_default()
    }
}
