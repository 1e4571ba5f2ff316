//! What the platform provides.

/// Writes a line to standard error. Unlike `eprintln!`, it survives a closed pipe.
pub fn report(line: &str) {
    use std::io::Write;
    let _ = writeln!(std::io::stderr(), "{line}");
}
