//! What the commands write to standard output and standard error.

use std::io::Write;
use std::sync::Once;

use crate::host;
use crate::input::{self, Diagnostic, Diagnostics};

/// Writes to standard output. Unlike `print!`, it does not panic on a closed pipe.
pub fn print(text: impl AsRef<[u8]>) {
    let _ = std::io::stdout().write_all(text.as_ref());
}

/// Writes guesses and warnings to standard error.
pub fn report_diagnostics(diagnostics: &Diagnostics) {
    for diagnostic in diagnostics.iter() {
        host::report(&format_diagnostic(diagnostic));
    }
}

pub fn format_diagnostic(diagnostic: &Diagnostic) -> String {
    let prefix = if matches!(diagnostic, Diagnostic::Warning(_)) { "warning: " } else { "" };
    format!("{prefix}{}", diagnostic.text())
}

/// A damaged file can make another crate's reader panic. We catch that and report it as an error,
/// so the panic hook should not print it too.
pub fn silence_expected_panics() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        let previous_hook = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !input::is_panic_expected() {
                previous_hook(panic);
            }
        }));
    });
}
