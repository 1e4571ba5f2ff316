//! Without the `threads` feature, all work runs on the caller's thread.

pub fn count() -> usize {
    1
}

pub fn join<A, B>(first: impl FnOnce() -> A, second: impl FnOnce() -> B) -> (A, B) {
    (first(), second())
}

pub fn spawn(job: impl FnOnce() + Send + 'static) {
    job();
}

pub fn on_separate_pool<T: Send>(job: impl FnOnce() -> T + Send) -> Option<T> {
    Some(job())
}

/// The methods of rayon that the core uses, as ordinary iterators.
pub mod prelude {
    use std::iter::FlatMap;
    use std::slice::{Chunks, ChunksMut, Iter, Windows};

    pub trait IntoParallelIterator: IntoIterator + Sized {
        fn into_par_iter(self) -> Self::IntoIter {
            self.into_iter()
        }
    }

    impl<T: IntoIterator> IntoParallelIterator for T {}

    pub trait ParallelIterator: Iterator + Sized {
        fn par_bridge(self) -> Self {
            self
        }

        fn flat_map_iter<U, F>(self, map: F) -> FlatMap<Self, U, F>
        where
            U: IntoIterator,
            F: FnMut(Self::Item) -> U,
        {
            self.flat_map(map)
        }

        fn reduce_with(
            self,
            combine: impl FnMut(Self::Item, Self::Item) -> Self::Item,
        ) -> Option<Self::Item> {
            self.reduce(combine)
        }
    }

    impl<T: Iterator> ParallelIterator for T {}

    pub trait ParallelExtend<T>: Extend<T> {
        fn par_extend(&mut self, items: impl IntoIterator<Item = T>) {
            self.extend(items);
        }
    }

    impl<T> ParallelExtend<T> for Vec<T> {}

    pub trait ParallelSlice<T> {
        fn par_iter(&self) -> Iter<'_, T>;
        fn par_windows(&self, size: usize) -> Windows<'_, T>;
        fn par_chunks(&self, size: usize) -> Chunks<'_, T>;
        fn par_chunks_mut(&mut self, size: usize) -> ChunksMut<'_, T>;
        fn par_sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);
        fn par_sort_unstable_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);
    }

    impl<T> ParallelSlice<T> for [T] {
        fn par_iter(&self) -> Iter<'_, T> {
            self.iter()
        }

        fn par_windows(&self, size: usize) -> Windows<'_, T> {
            self.windows(size)
        }

        fn par_chunks(&self, size: usize) -> Chunks<'_, T> {
            self.chunks(size)
        }

        fn par_chunks_mut(&mut self, size: usize) -> ChunksMut<'_, T> {
            self.chunks_mut(size)
        }

        fn par_sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
            self.sort_by_key(key);
        }

        fn par_sort_unstable_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
            self.sort_unstable_by_key(key);
        }
    }
}
