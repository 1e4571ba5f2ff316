//! Discord's data package: one's own messages, in a folder for each channel.

use std::path::Path;

use serde_json::Value;

use super::{Pattern, compile, markup, text_hints};
use crate::input::files::File;
use crate::input::formats::ReadContext;
use crate::input::table::TablePart;
use crate::input::{Error, Row, Source, Table, TableBuilder, file_name};
use crate::util::Map;
use crate::work::Progress;

pub const NAME: &str = "a Discord data package";
const COLUMNS: [&str; 5] = ["time", "server", "channel", "text", "attachments"];
const MAX_PREVIEW_CHANNELS: usize = 100;

/// Custom emoji, times, and mentions by number, whose names the export does not have.
static CODES: Pattern = Pattern::new(|| compile(r"<(?:a?:\w+:|@[!&]?|#|t:)[0-9]+(?::[A-Za-z])?>"));

pub fn plain_text(content: &str) -> String {
    markup::without_emoji_codes(&CODES.replace_all(content, " "))
}

/// Newer packages write UTC without saying so.
pub fn with_zone(time: &str) -> String {
    let has_no_zone = time.len() == "2021-03-04 10:00:00".len() && !time.ends_with('Z');
    if has_no_zone { format!("{time}Z") } else { time.into() }
}

pub fn read(
    source: &Source,
    name: &str,
    files: &[File],
    context: ReadContext,
) -> Result<TablePart, Error> {
    let by_path: Map<&Path, &File> = files.iter().map(|file| (file.name.as_ref(), file)).collect();
    let read_json = |path: &Path| -> Option<Value> {
        serde_json::from_str(&source.read_text(by_path.get(path)?, usize::MAX).ok()?).ok()
    };
    let is_named = |file: &&File, name: &str| file_name(file.name.as_ref()).starts_with(name);
    let indexes = files.iter().filter(|file| is_named(file, "index."));
    let indexes: Vec<Value> = indexes.filter_map(|file| read_json(file.name.as_ref())).collect();
    let max_channels = if context.is_preview { MAX_PREVIEW_CHANNELS } else { usize::MAX };
    let mut rows = TableBuilder::with_columns(COLUMNS);
    let mut warnings = Vec::new();
    let mut count = 0;
    for file in files.iter().filter(|file| is_named(file, "messages.")).take(max_channels) {
        context.check_cancelled()?;
        context.progress.advance(file.size());
        let folder = Path::new(&file.name).parent().unwrap_or(Path::new(""));
        let folder_name = file_name(folder);
        let id = folder_name.trim_start_matches('c');
        let about = read_json(&folder.join("channel.json")).unwrap_or_default();
        let listed = indexes.iter().find_map(|index| index[id].as_str());
        let channel = about["name"].as_str().or(listed).unwrap_or(id);
        let server = about["guild"]["name"].as_str().unwrap_or_default();

        let part = source.read_file(file, &Progress::default(), context.is_preview);
        let table = match part.and_then(|part| Table::from_part(part, None)) {
            Err(Error::Empty { .. } | Error::NoRows { .. }) => continue,
            table => table?,
        };
        warnings.extend(table.diagnostics.warnings().map(String::from));
        let columns = ["Timestamp", "Contents", "Attachments"].map(|name| table.find(name));
        for row in 0..table.len() as Row {
            let [time, text, attachments] =
                columns.map(|column| column.map_or("", |column| table.cell(row, column)));
            count += 1;
            rows.push(count, [&with_zone(time), server, channel, &plain_text(text), attachments]);
        }
        if count >= context.max_rows() as u64 {
            break;
        }
    }
    let mut part = rows.finish(name, NAME);
    for warning in warnings {
        part.diagnostics.warn(warning);
    }
    Ok(TablePart { row_noun: "message", hints: text_hints("message", "channel"), ..part })
}
