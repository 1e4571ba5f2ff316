//! The data exports of Twitter, Slack and WhatsApp.

pub mod slack;
pub mod twitter;
pub mod whatsapp;

use crate::input::table::TablePart;
use crate::wording::format_count;

/// Says how many of a chat's system notices were skipped.
fn report_notices(part: &mut TablePart, count: u64) {
    if count > 0 {
        part.diagnostics.guess(format!(
            "{}: passed over {}, such as who joined.",
            part.file,
            format_count(count, "notice")
        ));
    }
}
