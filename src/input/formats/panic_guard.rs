//! Turns a panic in another crate's reader into an error about the file.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::input::Error;

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Whether [`catch_panic`] would catch a panic on this thread, so that it needs no crash report.
pub fn is_panic_expected() -> bool {
    IS_GUARDED.get()
}

/// Runs a reader that may panic on a damaged file. `kind` describes the file: "a workbook".
pub fn catch_panic<T>(
    file: &str,
    kind: &'static str,
    read: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    let was_guarded = IS_GUARDED.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(read));
    IS_GUARDED.set(was_guarded);
    outcome.unwrap_or_else(|_| {
        Err(Error::Damaged {
            file: file.into(),
            kind,
            cause: "its parts do not fit together".into(),
        })
    })
}
