//! Finds a delimited file's separator, line end and header from its first lines.

use crate::input::formats::delimited::fields;
use crate::input::times;

const SEPARATORS: [u8; 5] = [b'\t', b',', b';', b'|', b' '];
const ROWS_TO_JUDGE: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dialect {
    pub separator: u8,
    /// LF, or CR in a file without LF. Any other CR is part of a cell.
    pub line_end: u8,
}

pub struct Header {
    pub names: Vec<String>,
    /// Where the first row of data starts.
    pub data_offset: usize,
    /// Lines above the header that hold anything.
    pub title_lines: usize,
    pub is_missing: bool,
}

struct Line {
    cells: Vec<String>,
    start: usize,
    end: usize,
}

impl Line {
    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

impl Dialect {
    /// Also gives the length of a leading `sep=` line.
    pub fn detect(head: &str, given: Option<u8>) -> (Self, usize) {
        let first_end = head.bytes().find(|byte| matches!(byte, b'\n' | b'\r'));
        let has_bare_cr = head.split('\r').nth(1).is_some_and(|after| !after.starts_with('\n'));
        let ends_in_cr = first_end == Some(b'\r') && has_bare_cr && !head.contains("\r\r\n");
        let line_end = if ends_in_cr { b'\r' } else { b'\n' };
        let first_line = head.split_inclusive(line_end as char).next().unwrap_or("");
        let declared = match first_line.trim_end_matches(['\r', '\n']).trim_matches('"').as_bytes()
        {
            [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator, ..]
                if separator.is_ascii() =>
            {
                Some(*separator)
            }
            _ => None,
        };
        let skipped = if declared.is_some() { first_line.len() } else { 0 };
        let separator = given.or(declared).unwrap_or_else(|| {
            let score = |separator| Self { separator, line_end }.consistency(&head[skipped..]);
            let best = SEPARATORS.map(|separator| (separator, score(separator))).into_iter();
            best.fold((b',', 0.0), |best, next| if next.1 > best.1 { next } else { best }).0
        });
        (Self { separator, line_end }, skipped)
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

    /// Finds the header, below any title rows, or takes the one on the given line.
    pub fn header(self, text: &str, lines_above: Option<u64>) -> Option<Header> {
        let skipped: usize = text
            .split_inclusive(self.line_end as char)
            .take(lines_above.unwrap_or(0) as usize)
            .map(str::len)
            .sum();
        let lines = self.lines(&text[skipped..]);
        let (width, _) = commonest(lines.iter().map(|line| line.cells.len()))?;
        let (filled, _) = commonest(lines.iter().map(Line::filled))?;
        // A title such as "Exported by, Ann" can fill a narrow table's width but for one cell.
        let is_whole = |index: usize| {
            let line = &lines[index];
            let is_label = |next: &Line| next.filled() > line.filled() && !holds_data(next);
            line.filled() * 2 > filled
                && line.cells.len() + 1 >= width
                && !lines
                    .get(index + 1)
                    .is_some_and(|next| is_label(next) && line.filled() < filled)
        };
        let title_lines = match lines_above {
            Some(_) => 0,
            None => (0..lines.len()).find(|&index| is_whole(index)).unwrap_or(0),
        };
        let (line, rows) = lines[title_lines..].split_first()?;
        if lines_above.is_none()
            && !rows.is_empty()
            && (holds_data(line) && !is_wide(line) || is_measurements(line))
        {
            return Some(Header { title_lines, ..Self::numbered(width, skipped + line.start) });
        }
        // Names that repeat, such as an estimate and its error, belong to those in the rows above.
        let under = rows.first().filter(|next| {
            lines_above.is_some() && next.filled() > line.filled() && is_subheading(next)
        });
        if let Some(last) =
            under.or(Some(line).filter(|line| lines_above.is_none() && is_subheading(line)))
        {
            let all = self.lines(text);
            let above: Vec<&Line> = all
                .iter()
                .filter(|above| above.end <= skipped + last.start && above.filled() > 1)
                .collect();
            if let Some(names) = tiered(&above, last) {
                return Some(Header {
                    names,
                    data_offset: skipped + last.end,
                    title_lines,
                    is_missing: false,
                });
            }
        }
        let mut names = line.cells.clone();
        let last_is_used = |row: &Line| row.cells.get(names.len()).is_some_and(|c| !c.is_empty());
        if width == names.len() + 1
            && rows.iter().filter(|r| last_is_used(r)).count() * 2 > rows.len()
        {
            // R leaves the column of row names out of the header.
            names.insert(0, String::new());
        }
        Some(Header { names, data_offset: skipped + line.end, title_lines, is_missing: false })
    }

    /// For a file that is said to have no header.
    pub fn no_header(self, text: &str) -> Option<Header> {
        let width = self.lines(text).iter().map(|line| line.cells.len()).max()?;
        Some(Self::numbered(width, 0))
    }

    fn numbered(width: usize, data_offset: usize) -> Header {
        Header { names: vec![String::new(); width], data_offset, title_lines: 0, is_missing: true }
    }

    fn lines(self, text: &str) -> Vec<Line> {
        let (mut record, mut lines, mut start) = (Vec::new(), Vec::new(), 0);
        // A file that was saved twice can have a second byte-order mark.
        let mut rest = text.strip_prefix('\u{feff}').unwrap_or(text);
        while lines.len() < ROWS_TO_JUDGE {
            rest = rest.trim_start_matches(self.line_end as char);
            if rest.is_empty() {
                break;
            }
            rest = &rest[fields::split(rest, self, &mut record).0..];
            let end = text.len() - rest.len();
            let cells = record.iter().map(|cell| cell.trim().to_owned()).collect();
            lines.push(Line { cells, start, end });
            lines.pop_if(|line| line.filled() == 0);
            start = end;
        }
        lines
    }

    /// The share of lines that split into the usual number of cells.
    fn consistency(self, text: &str) -> f64 {
        let lines = self.lines(text);
        let Some((width @ 2.., count)) = commonest(lines.iter().map(|line| line.cells.len()))
        else {
            return 0.0;
        };
        // Spaces occur in any text, so they must be far more regular than any other separator.
        let trust = if self.separator == b' ' { 0.3 } else { 1.0 };
        trust * count as f64 / lines.len() as f64 + 1e-3 * (width as f64).ln()
    }
}

fn is_subheading(line: &Line) -> bool {
    let distinct: crate::util::Set<&String> =
        line.cells.iter().filter(|cell| !cell.is_empty()).collect();
    distinct.len() > 1 && distinct.len() * 2 <= line.filled() && !holds_data(line)
}

/// A name above reaches rightwards to the next, as a merged cell does.
fn tiered(above: &[&Line], last: &Line) -> Option<Vec<String>> {
    let mut over = "";
    let name = |(column, own): (usize, &String)| {
        over = above
            .iter()
            .rev()
            .find_map(|line| line.cells.get(column).filter(|cell| !cell.is_empty()))
            .map_or(over, String::as_str);
        let is_plain = ["estimate", "value"].contains(&&*own.to_lowercase());
        if is_plain && !over.is_empty() {
            over.into()
        } else {
            format!("{over} {own}").trim().to_owned()
        }
    };
    (!above.is_empty()).then(|| last.cells.iter().enumerate().map(name).collect())
}

fn holds_data(line: &Line) -> bool {
    line.cells.iter().any(|cell| times::is_date(cell) || cell.parse::<f64>().is_ok())
}

/// Numbers that name columns rise or fall from each to the next. A row of values seldom does.
fn is_measurements(line: &Line) -> bool {
    let numbers: Option<Vec<f64>> =
        line.cells.iter().map(|cell| crate::input::any_number(cell)).collect();
    numbers.is_some_and(|numbers| {
        !numbers.is_sorted_by(|a, b| a < b) && !numbers.is_sorted_by(|a, b| a > b)
    })
}

/// Wide tables have years or dates as the names of their columns.
fn is_wide(line: &Line) -> bool {
    let is_period = |cell: &&String| times::is_date(cell) || cell.parse::<u16>().is_ok();
    line.cells.iter().filter(is_period).count() * 4 > line.cells.len() * 3
        || !line
            .cells
            .iter()
            .any(|cell| times::is_date(cell) || cell.parse::<u64>().is_ok_and(|n| n > 9999))
}

/// The commonest value, the larger of equals, and how often it occurs.
fn commonest(values: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
    let mut counts = std::collections::BTreeMap::new();
    values.for_each(|value| *counts.entry(value).or_insert(0) += 1);
    counts.into_iter().max_by_key(|&(_, count)| count)
}
