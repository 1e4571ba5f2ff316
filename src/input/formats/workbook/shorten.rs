//! Cuts a large xlsx down to the start of each sheet, for a preview. Opening a workbook parses all
//! of its shared texts, which can take seconds.

use std::io::{Cursor, Read, Seek, Write};

use memchr::memmem;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use crate::host;
use crate::input::files::{Content, File};

/// A smaller file is quick to open whole.
const MIN_FILE_BYTES: u64 = 1 << 20;
/// For all sheets together.
const SHEET_BYTES: u64 = 1 << 21;
const MIN_SHEET_BYTES: u64 = 1 << 18;
const TEXT_BYTES: u64 = 1 << 21;
const MAX_OTHER_BYTES: u64 = 1 << 24;

/// None if the file is small, or cannot be cut.
pub fn start_of_xlsx(file: &File) -> Option<Vec<u8>> {
    if file.size() < MIN_FILE_BYTES {
        return None;
    }
    match &file.content {
        Content::OnDisk(path) => shorten(host::files::open(path).ok()?),
        Content::InMemory(bytes) => shorten(Cursor::new(bytes)),
        _ => None,
    }
}

fn shorten(reader: impl Read + Seek) -> Option<Vec<u8>> {
    let mut archive = ZipArchive::new(std::io::BufReader::new(reader)).ok()?;
    archive.index_for_name("xl/workbook.xml")?;
    let mut names = Vec::new();
    for index in 0..archive.len() {
        names.push(archive.by_index(index).ok()?.name().ok()?.to_string());
    }
    let is_sheet = |name: &str| name.starts_with("xl/worksheets/") && name.ends_with(".xml");
    let sheet_count = names.iter().filter(|name| is_sheet(name)).count() as u64;
    let sheet_bytes = MIN_SHEET_BYTES.max(SHEET_BYTES.checked_div(sheet_count)?);

    let mut short = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (index, name) in names.iter().enumerate() {
        let member = archive.by_index(index).ok()?;
        let content = if is_sheet(name) {
            start_of_list(member, sheet_bytes, "</row>", "</sheetData></worksheet>")?
        } else if name == "xl/sharedStrings.xml" {
            start_of_list(member, TEXT_BYTES, "</si>", "</sst>")?
        } else if ["workbook.xml", "styles.xml", ".rels", "Types].xml"]
            .iter()
            .any(|end| name.ends_with(end))
        {
            let mut bytes = Vec::new();
            member.take(MAX_OTHER_BYTES).read_to_end(&mut bytes).ok()?;
            bytes
        } else {
            continue;
        };
        short.start_file(name, stored).ok()?;
        short.write_all(&content).ok()?;
    }
    Some(short.finish().ok()?.into_inner())
}

/// The XML up to its last whole item within `max_bytes`, with its open elements closed.
fn start_of_list(xml: impl Read, max_bytes: u64, item_end: &str, closing: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    xml.take(max_bytes).read_to_end(&mut bytes).ok()?;
    if bytes.len() as u64 == max_bytes {
        bytes.truncate(memmem::rfind(&bytes, item_end.as_bytes())? + item_end.len());
        bytes.extend(closing.bytes());
    }
    Some(bytes)
}
