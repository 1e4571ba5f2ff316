//! Opens one file of a gaze export. Some are no tables, and some need repair.

use std::borrow::Cow;

use super::asc::{self, Log};
use super::headers::{name_key, vendor_of};
use super::synonyms::OPEN_GAZEPOINT_FIXATIONS;
use super::{QUOTED_DOT, ias, viper};
use crate::input::files::{Content, File};
use crate::input::formats::Format;
use crate::input::{Error, Source, Table};
use crate::work::Progress;

/// Enough for iMotions' preamble, which describes each of some hundred columns.
const HEAD_BYTES: usize = 1 << 18;
const MAX_PREAMBLE_LINES: usize = 200;
/// The lines of a preamble that name the participant, in order of preference.
const PARTICIPANT_FIELDS: [&str; 3] = ["Participant:", "#Respondent Name", "Recording name:"];

pub enum Opened {
    Table {
        table: Table,
        /// The participant that the file's preamble names.
        participant: Option<String>,
    },
    Log(Log),
}

/// What the start of a file shows it to be.
pub enum Preview {
    Table(Box<Table>),
    Log,
    /// ViPER XML, or EyeLink's interest areas.
    Areas,
    Summary {
        advice: &'static str,
    },
}

pub fn is_text(source: &Source, file: &File) -> bool {
    !matches!(file.content, Content::Columns(_))
        && source.detect_format(file).is_ok_and(|format| format == Format::Delimited)
}

fn read_head(source: &Source, file: &File) -> String {
    source.read_text(file, HEAD_BYTES).unwrap_or_default()
}

pub fn preview(source: &Source, file: &File) -> Result<Preview, Error> {
    let head = read_head(source, file);
    if asc::is_log(&head) {
        return Ok(Preview::Log);
    }
    if viper::is_viper(&head) || ias::is_area_file(&head) {
        return Ok(Preview::Areas);
    }
    if head.starts_with("Gazepoint Analysis") {
        return Ok(Preview::Summary { advice: OPEN_GAZEPOINT_FIXATIONS });
    }
    let progress = Progress::default();
    let part = if is_text(source, file) {
        let is_cut = head.len() > HEAD_BYTES / 4;
        let end = head.rfind(['\n', '\r']).filter(|_| is_cut).unwrap_or(head.len());
        let head = normalize_line_ends(&head[..end]);
        let source =
            Source { encoding: Some("utf-8".into()), watch: None, ..with_preamble(source, &head) };
        source.read_file(&File::from_bytes(&file.name, head.as_bytes()), &progress, true)
    } else {
        source.read_file(file, &progress, true)
    };
    Ok(Preview::Table(Box::new(Table::from_part(part?, source.decimal)?)))
}

/// Whether a file that has no rows, or cannot be read, starts with a vendor's header.
pub fn has_vendors_header(source: &Source, file: &File) -> bool {
    find_header(&normalize_line_ends(&read_head(source, file))).is_some()
}

pub fn open(source: &Source, file: &File, progress: &Progress) -> Result<Opened, Error> {
    let whole_text = || source.read_text(file, usize::MAX);
    let raw_head = read_head(source, file);
    if asc::is_log(&raw_head) {
        return asc::read(file, &whole_text()?).map(Opened::Log);
    }
    let head = normalize_line_ends(&raw_head);
    let mut source =
        if is_text(source, file) { with_preamble(source, &head) } else { source.clone() };
    let repaired = if head.contains("CURRENT_FIX_INTEREST_AREA_LABEL") && head.contains('\t') {
        source.delimiter = Some('\t');
        Some(whole_text()?.replace("\".\"", QUOTED_DOT))
    } else if head.contains("Scanpath string") && is_text(&source, file) {
        Some(first_section(&normalize_line_ends(&whole_text()?)).to_owned())
    } else if source.header_row.is_some() && has_bare_returns(&raw_head) {
        // Older versions of Tobii Studio mix their line ends.
        Some(normalize_line_ends(&whole_text()?).into_owned())
    } else {
        None
    };
    let part = match repaired {
        Some(text) => {
            source.encoding = Some("utf-8".into());
            source.read_file(&File::from_bytes(&file.name, text.as_bytes()), progress, false)?
        }
        None => source.read_file(file, progress, false)?,
    };
    let lines_above = source.header_row.map_or(0, |line| line.saturating_sub(1) as usize);
    let participant = preamble_participant(head.lines().take(lines_above).collect());
    Ok(Opened::Table { table: Table::from_part(part, source.decimal)?, participant })
}

/// Sets the header's line and its separator, if a vendor's header lies below a preamble.
fn with_preamble(source: &Source, head: &str) -> Source {
    match find_header(head) {
        Some(HeaderLine { number: number @ 2.., separator }) if source.header_row.is_none() => {
            Source {
                header_row: Some(number),
                delimiter: source.delimiter.or(Some(separator)),
                ..source.clone()
            }
        }
        _ => source.clone(),
    }
}

struct HeaderLine {
    /// From 1.
    number: u64,
    separator: char,
}

/// The first line that is a vendor's header.
fn find_header(head: &str) -> Option<HeaderLine> {
    let lines = head.lines().take(MAX_PREAMBLE_LINES);
    let names_participant =
        lines.clone().any(|line| PARTICIPANT_FIELDS.iter().any(|field| line.starts_with(field)));
    let as_header = |(line, number): (&str, u64)| {
        let separator = ['\t', ',', ';'].into_iter().max_by_key(|&c| line.matches(c).count())?;
        let keys: Vec<String> = line.split(separator).map(name_key).collect();
        let is_header = (keys.len() > 1 && vendor_of(&keys).is_some())
            || (names_participant && line.starts_with("Timestamp\t"));
        let is_comment = line.trim_start_matches('"').starts_with('#');
        (is_header && !is_comment).then_some(HeaderLine { number, separator })
    };
    lines.zip(1..).find_map(as_header).filter(|header| !is_list(head, header.number))
}

/// Whether the line is a row of a table that lists columns' names, and so has no numbers below it.
fn is_list(head: &str, line: u64) -> bool {
    let below = head.lines().skip(line as usize).take(20);
    !head.contains("Scanpath string")
        && below.clone().count() > 0
        && !below.flat_map(str::chars).any(|c| c.is_ascii_digit())
}

fn preamble_participant(lines: Vec<&str>) -> Option<String> {
    PARTICIPANT_FIELDS.iter().find_map(|field| {
        let rest =
            lines.iter().find_map(|line| line.trim_start_matches('"').strip_prefix(field))?;
        let name = rest.trim_matches(|c: char| c.is_whitespace() || ",;\"".contains(c));
        (!name.is_empty()).then(|| name.into())
    })
}

/// OGAMA writes the same scanpaths twice, with comments between them.
fn first_section(text: &str) -> &str {
    let header = text.find("Scanpath string").unwrap_or(0);
    text[header..].find("\n#").map_or(text, |end| &text[..header + end])
}

fn has_bare_returns(text: &str) -> bool {
    text.trim_end_matches('\r').split('\r').skip(1).any(|after| !after.starts_with('\n'))
}

pub fn normalize_line_ends(text: &str) -> Cow<'_, str> {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}
