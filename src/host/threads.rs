//! Threads, and parallel iterators from rayon.

pub use rayon::{current_num_threads as count, join, prelude};

pub fn spawn(job: impl FnOnce() + Send + 'static) {
    std::thread::spawn(job);
}

/// Runs a job on a new pool, for when every thread of the usual one may be waiting for it.
pub fn on_separate_pool<T: Send>(job: impl FnOnce() -> T + Send) -> Option<T> {
    let run = || Some(rayon::ThreadPoolBuilder::new().build().ok()?.install(job));
    std::thread::scope(|scope| scope.spawn(run).join().ok().flatten())
}
