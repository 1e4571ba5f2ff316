//! Detects a delimited file's separator and line end from its first rows.

use std::collections::BTreeMap;

use super::fields;

/// Of separators with equal scores, the first wins.
const SEPARATORS: [u8; 5] = [b'\t', b',', b';', b'|', b' '];
const MAX_SAMPLE_ROWS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dialect {
    pub separator: u8,
    /// LF, or CR in a file without LF. Any other CR is part of a cell.
    pub line_end: u8,
    /// Runs of spaces line up the columns, and each is one separator.
    pub is_aligned: bool,
}

pub struct DetectedDialect {
    pub dialect: Dialect,
    /// The length of a leading `sep=` line, or 0.
    pub declaration_bytes: usize,
}

/// One of a file's first rows, with its cells trimmed.
pub struct SampleRow {
    pub cells: Vec<String>,
    /// Byte offsets in the sampled text.
    pub start: usize,
    pub end: usize,
    pub follows_blank: bool,
}

impl SampleRow {
    /// Empty beyond the row's end.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// The number of cells that are not empty.
    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

impl Dialect {
    pub fn detect(head: &str, given_separator: Option<u8>) -> DetectedDialect {
        let line_end = detect_line_end(head);
        let first_line = head.split_inclusive(line_end as char).next().unwrap_or("");
        let declared = declared_separator(first_line);
        let declaration_bytes = if declared.is_some() { first_line.len() } else { 0 };
        let dialect = match given_separator.or(declared) {
            Some(b' ') => best_dialect(&head[declaration_bytes..], b" ", line_end),
            Some(separator) => Self { separator, line_end, is_aligned: false },
            None => best_dialect(&head[declaration_bytes..], &SEPARATORS, line_end),
        };
        DetectedDialect { dialect, declaration_bytes }
    }

    pub fn count_lines(self, text: &str) -> u64 {
        memchr::memchr_iter(self.line_end, text.as_bytes()).count() as u64
    }

    pub fn separator_name(self) -> String {
        match self.separator {
            b',' => "commas".into(),
            b';' => "semicolons".into(),
            b'\t' => "tabs".into(),
            b'|' => "pipes".into(),
            b' ' => "spaces".into(),
            other => format!("{:?}", other as char),
        }
    }

    /// The first rows that are not blank.
    pub fn sample_rows(self, text: &str) -> Vec<SampleRow> {
        let mut rows = Vec::new();
        let mut record = Vec::new();
        let mut start = 0;
        // A file that was saved twice can have a second byte-order mark.
        let mut rest = text.strip_prefix('\u{feff}').unwrap_or(text);
        let mut follows_blank = false;
        while rows.len() < MAX_SAMPLE_ROWS {
            follows_blank |= rest.starts_with(self.line_end as char);
            rest = rest.trim_start_matches(self.line_end as char);
            if rest.is_empty() {
                break;
            }
            let extent = fields::split_row(rest, self, &mut record);
            rest = &rest[extent.bytes..];
            let end = text.len() - rest.len();
            let cells = record.iter().map(|cell| cell.trim().to_owned()).collect();
            let row = SampleRow { cells, start, end, follows_blank };
            follows_blank = row.filled() == 0;
            if row.filled() > 0 {
                rows.push(row);
            }
            start = end;
        }
        rows
    }

    /// The share of rows that have the most common number of cells. More cells break a tie.
    fn consistency(self, text: &str) -> f64 {
        let rows = self.sample_rows(text);
        let Some(Mode { value: width @ 2.., count }) = mode(rows.iter().map(|row| row.cells.len()))
        else {
            return 0.0;
        };
        // Spaces occur in any text, so they must be far more regular than any other separator.
        let weight = if self.separator == b' ' { 0.3 } else { 1.0 };
        // R and pandas print no name over the rows' labels.
        let short_header =
            self.is_aligned && text.starts_with("  ") && rows[0].cells.len() + 1 == width;
        let count = count + usize::from(short_header);
        weight * count as f64 / rows.len() as f64 + 1e-3 * (width as f64).ln()
    }
}

fn detect_line_end(head: &str) -> u8 {
    let first_end = head.bytes().find(|byte| matches!(byte, b'\n' | b'\r'));
    let has_bare_cr = head.split('\r').nth(1).is_some_and(|after| !after.starts_with('\n'));
    let ends_in_cr = first_end == Some(b'\r') && has_bare_cr && !head.contains("\r\r\n");
    if ends_in_cr { b'\r' } else { b'\n' }
}

/// The separator in a first line such as `sep=;`.
fn declared_separator(first_line: &str) -> Option<u8> {
    match first_line.trim_end_matches(['\r', '\n']).trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator, ..] if separator.is_ascii() => {
            Some(*separator)
        }
        _ => None,
    }
}

/// If none splits the rows, a comma, or the only one of `separators`.
fn best_dialect(text: &str, separators: &[u8], line_end: u8) -> Dialect {
    let plain = |separator| Dialect { separator, line_end, is_aligned: false };
    let mut best = plain(if let [only] = separators { *only } else { b',' });
    let mut best_score = 0.0;
    let aligned = Dialect { is_aligned: true, ..plain(b' ') };
    for dialect in separators.iter().copied().map(plain).chain([aligned]) {
        let score = dialect.consistency(text);
        if score > best_score {
            best = dialect;
            best_score = score;
        }
    }
    best
}

/// The most common value, and how often it occurs.
pub struct Mode {
    pub value: usize,
    pub count: usize,
}

/// Of equally common values, the largest wins.
pub fn mode(values: impl Iterator<Item = usize>) -> Option<Mode> {
    let mut counts = BTreeMap::new();
    for value in values {
        *counts.entry(value).or_insert(0) += 1;
    }
    counts.into_iter().map(|(value, count)| Mode { value, count }).max_by_key(|mode| mode.count)
}
