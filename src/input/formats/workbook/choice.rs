//! Chooses the sheet to read. Published workbooks start with covers, contents and notes.

use calamine::{Data, Reader, SheetType, SheetVisible};

use super::cells::{Cell, read_cells};
use super::{Workbook, damaged};
use crate::input::formats::ReadContext;
use crate::input::names::name_has_word;
use crate::input::{CellKind, Error, times};
use crate::wording::{did_you_mean, format_list, match_key, quoted};

const SAMPLE_CELLS: usize = 3000;
const MAX_SAMPLED_SHEETS: usize = 24;
/// Cells that are longer than this on average are notes, not names.
const MAX_NAME_BYTES: usize = 30;
/// The words in the names of sheets that come before the data.
const FRONT_MATTER: [&str; 32] = [
    "about",
    "content",
    "contents",
    "cover",
    "definitions",
    "erläuterungen",
    "glossary",
    "hinweise",
    "impressum",
    "index",
    "indice",
    "índice",
    "info",
    "information",
    "inhalt",
    "inhaltsübersicht",
    "inhaltsverzeichnis",
    "introduction",
    "legend",
    "metadata",
    "note",
    "notes",
    "readme",
    "sommaire",
    "structure",
    "summary",
    "terms",
    "titel",
    "titelseite",
    "title",
    "toc",
    "vorblatt",
];

/// Counts of the rows at the start of a sheet.
#[derive(Default)]
struct SheetProfile {
    rows: usize,
    /// Those with several numbers, or with a date and something else.
    data_rows: usize,
    /// Those with more than two numbers, which no list of contents has.
    number_rows: usize,
    /// Those with several cells, all of them short.
    name_rows: usize,
    /// Those with several cells.
    wide_rows: usize,
}

impl SheetProfile {
    fn new(cells: &[Cell]) -> Self {
        let is_number = |cell: &&Cell| match &cell.value {
            Data::String(text) => CellKind::of(text.trim()) == CellKind::Number,
            other => matches!(other, Data::Float(_) | Data::Int(_)),
        };
        let is_date = |cell: &Cell| match &cell.value {
            Data::String(text) => times::is_date(text.trim()),
            other => matches!(other, Data::DateTime(_) | Data::DateTimeIso(_)),
        };
        let mut profile = Self::default();
        for row in cells.chunk_by(|a, b| a.row == b.row) {
            profile.rows += 1;
            if row.len() < 2 {
                continue;
            }
            let numbers = row.iter().filter(is_number).count();
            let bytes: usize = row.iter().map(|cell| cell.value.to_string().len()).sum();
            profile.wide_rows += 1;
            profile.data_rows += usize::from(numbers > 1 || row.iter().any(is_date));
            profile.number_rows += usize::from(numbers > 2);
            profile.name_rows += usize::from(bytes <= MAX_NAME_BYTES * row.len());
        }
        profile
    }

    /// Whether the sheet is so clearly a table that the later ones need no look.
    fn is_table(&self, name: &str) -> bool {
        let is_mostly = |count: usize| count * 10 >= self.rows * 8 && count > 1;
        if name_has_word(name, &FRONT_MATTER) {
            return self.number_rows >= 4;
        }
        self.number_rows >= 4
            || (self.data_rows > 0 && self.data_rows * 2 >= self.rows && self.wide_rows > 1)
            || is_mostly(self.name_rows)
            || (is_mostly(self.wide_rows) && self.rows >= 50)
    }

    /// Orders sheets of which none is clearly a table.
    fn rank(&self, name: &str) -> impl Ord + use<> {
        let is_front_matter = name_has_word(name, &FRONT_MATTER);
        (self.wide_rows > 1, !is_front_matter, self.data_rows, self.wide_rows, self.rows > 0)
    }
}

/// The first visible sheet that is clearly a table, or else the one that is most like one.
pub fn choose_sheet(workbook: &mut Workbook, context: ReadContext) -> Result<String, Error> {
    let names: Vec<String> = workbook
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet)
        .map(|sheet| sheet.name.clone())
        .take(MAX_SAMPLED_SHEETS)
        .collect();
    if let [only] = &names[..] {
        return Ok(only.clone());
    }
    let mut ranked = Vec::new();
    for name in names {
        let mut cells = read_cells(workbook, &name, SAMPLE_CELLS, context)
            .map_err(|cause| damaged(context.file, cause))?;
        cells.retain(|cell| !matches!(&cell.value, Data::String(text) if text.trim().is_empty()));
        context.check_cancelled()?;
        let profile = SheetProfile::new(&cells);
        if profile.is_table(&name) {
            return Ok(name);
        }
        ranked.push((profile.rank(&name), name));
    }
    // Of equal sheets, the first.
    let best = ranked.into_iter().rev().max_by(|(a, _), (b, _)| a.cmp(b));
    best.map(|(_, name)| name).ok_or(Error::Empty { file: context.file.into() })
}

/// Finds a sheet by its name, or else by its number from 1.
pub fn find_sheet(names: &[String], wanted: &str, file: &str) -> Result<String, Error> {
    let by_number = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    if let Some(name) =
        names.iter().find(|name| match_key(name) == match_key(wanted)).or_else(by_number)
    {
        return Ok(name.clone());
    }
    let suggestion = did_you_mean(wanted, names.iter().map(String::as_str));
    let known: Vec<String> = names.iter().map(|name| quoted(name)).collect();
    Err(Error::Settings(format!(
        "--worksheet: {file} has no sheet {}.{suggestion} Its sheets are {}.",
        quoted(wanted),
        format_list(&known, 20)
    )))
}
