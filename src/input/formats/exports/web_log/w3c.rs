//! The W3C extended log format, as IIS and CloudFront write it. A `#Fields` line names the columns,
//! and a later one may name others.

use std::borrow::Cow;

use super::{Request, readable_path};

/// Fields, in lower case, and the columns that other logs have for them. The rest keep their names.
const COLUMNS: &[(&str, &str)] = &[
    ("c-ip", "client"),
    ("cs-username", "user"),
    ("cs-host", "host"),
    ("cs(host)", "host"),
    ("cs-method", "method"),
    ("cs-uri-stem", "path"),
    ("cs-uri-query", "query"),
    ("cs-version", "protocol"),
    ("sc-status", "status"),
    ("sc-bytes", "bytes"),
    ("cs(referer)", "referrer"),
    ("cs(referrer)", "referrer"),
    ("cs(user-agent)", "agent"),
];

pub fn is_log(head: &str) -> bool {
    let mut directives = head.lines().map(str::trim).take_while(|line| !super::has_content(line));
    directives.any(|line| {
        let fields = line.strip_prefix("#Fields:").unwrap_or_default();
        fields.split_whitespace().any(|field| field.starts_with("cs-") || field == "c-ip")
    })
}

#[derive(Default)]
pub struct Directives {
    columns: Vec<String>,
    /// The day for lines that have only a time.
    date: String,
}

impl Directives {
    pub fn add(&mut self, line: &str) {
        if let Some(fields) = line.strip_prefix("#Fields:") {
            let has_stem = fields.contains("cs-uri-stem");
            let column = |field: &str| {
                let known = COLUMNS.iter().find(|(name, _)| name.eq_ignore_ascii_case(field));
                let own = if field == "cs-uri" && !has_stem { "path" } else { field };
                known.map_or(own, |(_, column)| column).to_owned()
            };
            self.columns = fields.split_whitespace().map(column).collect();
        } else if let Some(date) = line.strip_prefix("#Date:") {
            self.date = date.split_whitespace().next().unwrap_or_default().into();
        }
    }

    pub fn has_fields(&self) -> bool {
        !self.columns.is_empty()
    }

    /// None if the line has more or fewer cells than there are fields.
    pub fn parse<'a>(&'a self, line: &'a str) -> Option<Request<'a>> {
        let cells = split(line);
        if cells.len() != self.columns.len() {
            return None;
        }
        let mut request: Request = vec![("time", "".into())];
        let mut date = self.date.as_str();
        let mut clock = "00:00:00";
        for (column, cell) in self.columns.iter().zip(cells) {
            match column.as_str() {
                "date" => date = cell,
                "time" => clock = cell,
                "path" => request.push(("path", readable_path(cell))),
                "agent" => request.push(("agent", agent(cell))),
                column => request.push((column, cell.into())),
            }
        }
        // The format prescribes UTC.
        request[0].1 = format!("{date} {clock} +0000").into();
        Some(request)
    }
}

/// IIS writes a space as `+`, and CloudFront encodes it once or twice.
fn agent(cell: &str) -> Cow<'_, str> {
    if cell.contains(' ') {
        return cell.into();
    }
    cell.replace("%2520", " ").replace("%20", " ").replace('+', " ").into()
}

/// Cells are separated by tabs, or else by spaces, and then may be quoted.
fn split(line: &str) -> Vec<&str> {
    if line.contains('\t') {
        return line.split('\t').map(|cell| cell.trim_matches('"')).collect();
    }
    let mut cells = Vec::new();
    let mut rest = line;
    while !rest.is_empty() {
        let quoted = rest.strip_prefix('"').and_then(|inside| {
            inside.split_once("\" ").or(inside.strip_suffix('"').map(|last| (last, "")))
        });
        let (cell, after) = quoted.or(rest.split_once(' ')).unwrap_or((rest, ""));
        cells.push(cell);
        rest = after.trim_start();
    }
    cells
}
