//! What a sample of its cells and its name say about one column of a wide table.

use crate::input::names::{name_has_word, name_words};
use crate::input::{CellKind, Column, Table, any_number, is_flag};
use crate::util::Set;

/// The last word in the name of a column of identifiers.
const IDENTIFIER_WORDS: [&str; 22] = [
    "id",
    "uid",
    "identifier",
    "code",
    "codes",
    "key",
    "nr",
    "fips",
    "geoid",
    "zip",
    "zipcode",
    "postcode",
    "plz",
    "ags",
    "kennziffer",
    "schlüssel",
    "codigo",
    "código",
    "codice",
    "isbn",
    "ean",
    "sku",
];
/// What a first column is called if its numbers stand for the rows.
const INDEX_NAMES: [&str; 14] = [
    "index",
    "no.",
    "nr.",
    "#",
    "№",
    "participant",
    "subject",
    "respondent",
    "patient",
    "student",
    "sample",
    "user",
    "customer",
    "unnamed: 0",
];
const PERIOD_NAMES: [&str; 20] = [
    "year", "jahr", "année", "annee", "año", "ano", "anno", "jaar", "år", "rok", "год", "年",
    "年份", "quarter", "quartal", "month", "monat", "mois", "mes", "week",
];
const FLAG_WORDS: [&str; 6] = ["flag", "flags", "symbol", "footnote", "footnotes", "status"];

/// Counts of the sampled cells.
pub struct ColumnProfile {
    pub column: Column,
    /// Including those with a flag.
    numbers: u32,
    /// The numbers that are written in digits alone.
    whole_numbers: u32,
    texts: u32,
    has_several_texts: bool,
}

impl ColumnProfile {
    pub fn new(table: &Table, column: Column) -> Self {
        let mut profile =
            Self { column, numbers: 0, whole_numbers: 0, texts: 0, has_several_texts: false };
        let mut first_text = None;
        for (_, cell) in table.sample(column) {
            match CellKind::of(cell) {
                CellKind::Number => {
                    // pandas writes the whole numbers of a column with gaps as 12.0.
                    let digits = cell.strip_suffix(".0").unwrap_or(cell);
                    profile.numbers += 1;
                    profile.whole_numbers +=
                        u32::from(digits.bytes().all(|byte| byte.is_ascii_digit()));
                }
                CellKind::Text => {
                    profile.texts += 1;
                    profile.has_several_texts |= *first_text.get_or_insert(cell) != cell;
                }
                CellKind::Empty | CellKind::Mark => {}
            }
        }
        profile
    }

    fn cells<'a>(&self, table: &'a Table) -> impl Iterator<Item = &'a str> + use<'a> {
        table.sample(self.column).map(|(_, cell)| cell).filter(|cell| !cell.is_empty())
    }

    /// One text among numbers stands for those that are missing, however often it does.
    pub fn is_text(&self) -> bool {
        self.texts > 2 * self.numbers && (self.has_several_texts || self.numbers < 2)
    }

    pub fn is_empty(&self) -> bool {
        self.numbers == 0 && self.texts == 0
    }

    pub fn has_numbers(&self) -> bool {
        self.numbers > 0 && !self.is_text()
    }

    fn is_whole(&self) -> bool {
        self.numbers > 0 && self.whole_numbers == self.numbers
    }

    /// Whether at least nine in ten sampled cells are distinct.
    pub fn is_mostly_distinct(&self, table: &Table) -> bool {
        self.cells(table).collect::<Set<_>>().len() * 10 >= table.sample(self.column).count() * 9
    }

    /// Whether it holds the flags of the column before it.
    pub fn holds_flags(&self, table: &Table, previous: Column) -> bool {
        let name = table.name_as_written(self.column);
        let is_named_so = table.is_unnamed(self.column)
            || name == table.name_as_written(previous)
            || name_has_word(name, &FLAG_WORDS);
        is_named_so && self.numbers == 0 && self.texts > 0 && self.cells(table).all(is_flag)
    }

    /// Whether its numbers are codes, by its name or by their leading zeros.
    pub fn is_identifier(&self, table: &Table) -> bool {
        if !self.is_whole() {
            return false;
        }
        let name = table.name_as_written(self.column);
        let mut words = name_words(name);
        words.retain(|word| !word.is_empty());
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        // Idaho, among the other states.
        let is_state =
            name == "ID" && ["IL", "MT", "WA"].iter().any(|name| table.find(name).is_some());
        let is_named_so = match words[..] {
            [.., "of", _] | [] => false,
            ["id" | "cod" | "code" | "codigo" | "código", _, ..] => {
                name.contains('_') || words[0] == "id"
            }
            [.., last] => IDENTIFIER_WORDS.contains(&last) && !is_state,
        };
        let has_leading_zero =
            |cell: &str| cell.len() > 2 && cell.starts_with('0') && !cell.contains('.');
        is_named_so || self.cells(table).any(has_leading_zero)
    }

    pub fn is_period(&self, table: &Table) -> bool {
        self.is_whole() && PERIOD_NAMES.contains(&table.name(self.column).to_lowercase().as_str())
    }

    /// Whether its numbers rise and have about the same number of digits, as in a register of areas.
    pub fn is_sorted_code(&self, table: &Table) -> bool {
        let numbers = || self.cells(table).filter_map(|cell| cell.parse::<u64>().ok());
        self.is_whole()
            && self.numbers >= 8
            && numbers().is_sorted()
            && numbers()
                .min()
                .zip(numbers().max())
                .is_some_and(|(min, max)| min >= 100 && max / 20 < min)
    }

    /// Whether it counts through the same steps again and again, as years or deciles do within each
    /// group of rows.
    pub fn is_inner_index(&self, table: &Table) -> bool {
        let cells = (0..table.len().min(500) as u32).map(|row| table.cell(row, self.column));
        let numbers: Vec<i64> = cells.filter_map(|cell| cell.parse().ok()).collect();
        let runs: Vec<&[i64]> = numbers.chunk_by(|a, b| b.wrapping_sub(*a) == 1).collect();
        self.is_whole()
            && runs.len() > 1
            && (runs[0].len() > 3 || (runs[0].len() > 1 && runs[0][0] > 1800))
            && runs[1] == runs[0]
            && runs.iter().all(|run| runs[0].starts_with(run))
    }

    /// For the first column: whether it labels the rows, though it has numbers.
    pub fn is_index(&self, table: &Table) -> bool {
        let plain_numbers = self.cells(table).filter(|cell| any_number(cell).is_some()).count();
        let others = (self.texts + self.numbers) as usize - plain_numbers;
        let is_half_text = others > 0
            && others >= plain_numbers
            && (self.texts > 0 || !table.is_unnamed(self.column));
        let name = table.name(self.column).to_lowercase();
        let has_index_name = ["year", "id", "index"].contains(&name.as_str())
            || (self.is_whole() && INDEX_NAMES.contains(&name.as_str()))
            || (self.is_whole()
                && (name.ends_with(" number") || name.ends_with(" no."))
                && self.is_mostly_distinct(table));
        let first_cells = (0..table.len().min(50) as u32).map(|row| table.cell(row, self.column));
        let first_numbers: Option<Vec<i64>> = first_cells.map(|cell| cell.parse().ok()).collect();
        let is_series = first_numbers.is_some_and(|numbers| {
            let counts_up = numbers.array_windows().all(|[a, b]| b.wrapping_sub(*a) == 1);
            let are_years = numbers.iter().all(|number| (1800..=2100).contains(number))
                && (numbers.is_sorted() || numbers.iter().rev().is_sorted());
            (numbers.len() > 4 && counts_up) || (numbers.len() > 2 && are_years)
        });
        is_half_text || has_index_name || is_series
    }
}
