//! Finds the rows of the header that stands over a block of numbers.
//!
//! From the top, a table may have titles, tiers of headings, and then either rows that describe
//! the columns, such as their units, or one row that names the columns of labels.

use std::ops::Range;

use super::block::NumberBlock;
use super::dialect::SampleRow;
use super::tier_names::{heading_paths, is_unit, is_unit_word};
use crate::input::names::name_has_word;
use crate::input::{split_flag, times};
use crate::util::Set;

const MAX_TIERS: usize = 8;
const YEARS: Range<i64> = 1700..2200;
const TIME_WORDS: [&str; 7] = ["time", "year", "period", "date", "jahr", "année", "año"];

/// Indices of sampled rows.
pub struct HeaderRows {
    pub tiers: Range<usize>,
    /// Whether the last tier alone tells the columns apart.
    pub is_last_tier_enough: bool,
    /// The row that names the columns of labels, as pandas and Eurostat write it.
    pub index_names: Option<usize>,
    /// The first row of data.
    pub end: usize,
}

struct Sample<'a> {
    rows: &'a [SampleRow],
    block: &'a NumberBlock,
}

impl HeaderRows {
    /// `first_full_row` is the header if the table is one of records. None if no row stands out.
    pub fn find(rows: &[SampleRow], block: &NumberBlock, first_full_row: usize) -> Option<Self> {
        let sample = Sample { rows, block };
        let (is_heading, first_data) = sample.headings_above_data()?;
        let last = is_heading.iter().rposition(|&is_heading| is_heading)?;
        let group = sample.top_of_tiers(last, &is_heading)..last + 1;
        let names_all = |&row: &usize| {
            is_heading.get(row) == Some(&true) && block.has_distinct_names(&rows[row])
        };
        if block.value_columns.len() == 1 {
            return sample.over_one_column(first_full_row, last, first_data);
        }
        if let Some(found) = sample.with_index_names(group.clone(), first_data) {
            return Some(found);
        }

        let is_preamble = first_full_row < group.start
            && rows[group.start].follows_blank
            && rows.get(first_data + 1).is_some_and(|row| !row.follows_blank)
            && group.clone().any(|row| block.labels(&rows[row]).next().is_some())
            && sample.tells_columns_apart(group.clone());
        let own = Some(first_full_row).filter(|row| names_all(row) && !is_preamble);
        let first_naming_all = group.clone().find(names_all);
        if let Some(row) = own.or(first_naming_all) {
            return Some(Self {
                tiers: sample.top_of_tiers(row, &is_heading)..row + 1,
                is_last_tier_enough: true,
                index_names: None,
                end: sample.end_of_descriptions(row, first_data),
            });
        }
        // Under a header with a few names missing or repeated, a row of text is still data.
        let is_below_records_header = group.start == first_full_row
            && block.labels(&rows[last]).next().is_some()
            && sample.distinct_values(last) == 1;
        let paths = heading_paths(&rows[group.clone()], block);
        let named = block.value_columns.iter().filter(|&&column| !paths[column].is_empty()).count();
        let is_header = named * 2 > block.value_columns.len() && !is_below_records_header;
        let end = group.end;
        is_header.then_some(Self {
            tiers: group,
            is_last_tier_enough: false,
            index_names: None,
            end,
        })
    }
}

impl Sample<'_> {
    /// For each row above the first full row of numbers, whether it has headings; and that row.
    fn headings_above_data(&self) -> Option<(Vec<bool>, usize)> {
        let tallies = &self.block.tallies;
        let mut sizes: Vec<usize> =
            tallies.iter().filter(|tally| tally.is_data()).map(|tally| tally.filled()).collect();
        sizes.sort_unstable();
        let typical_size = *sizes.get(sizes.len() / 2)?;
        let mut is_heading = Vec::new();
        for (row, tally) in tallies.iter().enumerate() {
            let has_headings = if tally.is_data() {
                self.has_numeric_headings(row, &is_heading)
            } else {
                tally.texts > 0
            };
            if !has_headings && tally.is_data() && tally.filled() * 2 > typical_size {
                return Some((is_heading, row));
            }
            is_heading.push(has_headings);
        }
        None
    }

    /// Whether a row of numbers names the columns, by year, say.
    fn has_numeric_headings(&self, row: usize, is_heading: &[bool]) -> bool {
        let Some(numbers) = self.whole_numbers(row) else { return false };
        let has_label = self.block.labels(&self.rows[row]).next().is_some();
        let is_year = |number: &i64| YEARS.contains(number);
        let are_years = numbers.iter().all(is_year) && {
            let next = (row + 1..self.rows.len()).rfind(|&row| self.block.tallies[row].numbers > 1);
            !next
                .and_then(|row| self.whole_numbers(row))
                .is_some_and(|next| next.iter().all(is_year))
        };
        let counts_up =
            numbers.len() > 2 && numbers.array_windows().all(|[a, b]| b.abs_diff(*a) == 1);
        let Some(above) = is_heading.iter().rposition(|&is_heading| is_heading) else {
            return are_years;
        };
        let tiers_above = self.top_of_tiers(above, is_heading)..above + 1;
        let is_next_row = above + 1 == row;
        if self.tells_columns_apart(tiers_above) {
            // Years under their names, or the numbers of the columns.
            let is_labelled_below =
                self.rows.get(row + 1).is_some_and(|next| self.block.labels(next).next().is_some());
            let starts_table =
                self.rows[row].follows_blank && numbers.len() > 2 && is_steady(&numbers);
            return (!has_label && is_labelled_below && is_next_row && (are_years || counts_up))
                || (are_years && starts_table);
        }
        let has_blank_corner = self.block.labels(&self.rows[above]).next().is_none();
        let has_spans = self.block.tallies[above].filled() * 2 <= numbers.len();
        let is_under_spans = has_spans && (!has_label || has_blank_corner) && is_steady(&numbers);
        are_years || (is_next_row && (is_under_spans || repeats_a_rising_run(&numbers)))
    }

    /// The row's numbers, if all are whole and none is marked as missing.
    fn whole_numbers(&self, row: usize) -> Option<Vec<i64>> {
        let tally = self.block.tallies[row];
        let cells = self.block.values(&self.rows[row]);
        let whole = |cell: &str| {
            let number = split_flag(cell).value.trim_matches(['(', ')']);
            number.strip_suffix(".0").unwrap_or(number).parse().ok()
        };
        let numbers: Vec<i64> = cells.filter_map(whole).collect();
        Some(numbers).filter(|numbers| numbers.len() == tally.numbers && tally.marks == 0)
    }

    /// The highest of the tiers that end with row `last`.
    fn top_of_tiers(&self, last: usize, is_heading: &[bool]) -> usize {
        let mut top = last;
        while top > 0 && last - top < MAX_TIERS && is_heading[top - 1] {
            let above = &self.rows[top - 1];
            let below = &self.rows[top];
            let has_one_value = self.block.tallies[top - 1].filled() == 1;
            let has_label = |row| self.block.labels(row).next().is_some();
            // Such as "Dataset:, Tea by country".
            let is_fact = has_one_value
                && has_label(above)
                && (has_label(below) || self.block.labels(above).any(|cell| cell.ends_with(':')));
            let is_set_apart =
                below.follows_blank && (has_one_value || self.tells_columns_apart(top..last + 1));
            if is_fact || is_set_apart {
                break;
            }
            top -= 1;
        }
        top
    }

    fn tells_columns_apart(&self, tiers: Range<usize>) -> bool {
        let paths = heading_paths(&self.rows[tiers], self.block);
        let named = self.block.value_columns.iter().map(|&column| &paths[column]);
        self.block.is_nearly_all(named.filter(|path| !path.is_empty()).collect::<Set<_>>().len())
    }

    fn distinct_values(&self, row: usize) -> usize {
        self.block.values(&self.rows[row]).collect::<Set<_>>().len()
    }

    /// Whether a row under the names says more about the columns, and is not data.
    fn describes(&self, row: usize) -> bool {
        let cells = &self.rows[row];
        let tally = self.block.tallies[row];
        let Some(label) = self.block.labels(cells).next() else {
            // The columns' numbers, or the second line of a few long names.
            let is_sparse = tally.filled() * 4 <= self.block.value_columns.len();
            let are_names = |numbers: Vec<i64>| {
                (numbers.len() > 1 && is_steady(&numbers))
                    || (is_sparse && numbers.iter().all(|number| YEARS.contains(number)))
            };
            return tally.numbers == 0 || self.whole_numbers(row).is_some_and(are_names);
        };
        let has_units = tally.texts > 0 && self.block.values(cells).all(is_unit);
        is_unit_word(label) || has_units
    }

    /// The end of the rows under the names that only describe the columns. Above a time series they
    /// may be many, such as "Release date" and "Number of observations".
    fn end_of_descriptions(&self, names: usize, first_data: usize) -> usize {
        let label = |row: usize| self.block.labels(&self.rows[row]).next().unwrap_or("");
        let is_period = |row: usize| {
            times::is_date(label(row)) || label(row).parse().is_ok_and(|year| YEARS.contains(&year))
        };
        let mut below = names + 1..self.rows.len();
        let first_dated = below.find(|&row| label(row).contains(char::is_numeric));
        let last_with_text = first_dated.filter(|&row| is_period(row)).and_then(|end| {
            (names + 1..end)
                .rfind(|&row| self.block.tallies[row].texts > self.block.tallies[row].numbers)
        });
        let start = last_with_text.unwrap_or(names) + 1;
        let is_unfilled = |row: usize| {
            last_with_text.is_some()
                && Some(row) < first_dated
                && self.block.tallies[row].filled() == 0
        };
        let describes =
            |&row: &usize| is_unfilled(row) || (row < first_data && self.describes(row));
        start + (start..self.rows.len()).take_while(describes).count()
    }

    /// Over one column of numbers, any title of two cells would pass for a header. So it must have
    /// a blank corner, or many rows that describe a time series.
    fn over_one_column(
        &self,
        first_full_row: usize,
        last: usize,
        first_data: usize,
    ) -> Option<HeaderRows> {
        let named_by = |row: usize, end| HeaderRows {
            tiers: row..row + 1,
            is_last_tier_enough: true,
            index_names: None,
            end,
        };
        if self.block.tallies[first_full_row].texts == 0 || first_full_row > last {
            let has_blank_corner = self.block.labels(&self.rows[last]).next().is_none();
            return has_blank_corner.then(|| named_by(last, last + 1));
        }
        let end = self.end_of_descriptions(first_full_row, first_data);
        (end > first_full_row + 3).then(|| named_by(first_full_row, end))
    }

    /// The header, if it ends with a row that names only the columns of labels.
    fn with_index_names(&self, group: Range<usize>, first_data: usize) -> Option<HeaderRows> {
        let is_short_prefix = |&row: &usize| {
            let filled = self.rows[row].filled();
            let width = self.block.label_columns + self.block.value_columns.len();
            row < first_data
                && self.block.tallies[row].numbers == 0
                && self.rows[row].cells[..filled].iter().all(|cell| !cell.is_empty())
                && ((self.block.label_columns.min(2)..=self.block.label_columns).contains(&filled)
                    || filled > self.block.label_columns && filled * 2 <= width)
        };
        let row = [group.end, group.end - 1].into_iter().find(is_short_prefix)?;
        let label_columns = self.rows[row].filled().max(self.block.label_columns);
        let tiers = &self.rows[group.start..row];
        let corner = |tier: &SampleRow| {
            let cells = (0..label_columns).map(|column| tier.cell(column));
            cells.filter(|cell| !cell.is_empty()).collect::<Set<_>>().len()
        };
        // A corner that says "Time", or stands over several columns, cannot name the rows.
        let is_index = match tiers {
            [] => false,
            [only] => {
                let is_period = |cell: &str| cell.starts_with(|c: char| c.is_ascii_digit());
                let names_periods =
                    self.block.labels(only).all(|cell| name_has_word(cell, &TIME_WORDS))
                        && self.block.values(only).all(is_period);
                corner(only) == 1
                    && (names_periods || self.block.labels(&self.rows[row]).count() > 1)
            }
            [first, ..] => {
                let is_heading = |&other: &usize| {
                    self.block.tallies[other].filled() == 0
                        && self.block.tallies.get(other + 1).is_some_and(|next| next.is_data())
                };
                let has_sections = label_columns == 1
                    && (first_data..self.rows.len()).any(|other| is_heading(&other));
                let names_levels = corner(first) == 1 && first.cell(0) != tiers[1].cell(0);
                let has_level_names = tiers.iter().all(|tier| corner(tier) <= 1)
                    && tiers.iter().map(corner).is_sorted();
                has_level_names && (names_levels || !has_sections)
            }
        };
        is_index.then_some(HeaderRows {
            tiers: group.start..row,
            is_last_tier_enough: false,
            index_names: Some(row),
            end: row + 1,
        })
    }
}

/// Whether the numbers go up or down in equal steps, or are all the same.
fn is_steady(numbers: &[i64]) -> bool {
    numbers.array_windows().all(|[a, b, c]| b.wrapping_sub(*a) == c.wrapping_sub(*b))
}

/// As 1, 2, 3, 1, 2, 3.
fn repeats_a_rising_run(numbers: &[i64]) -> bool {
    let runs: Vec<&[i64]> = numbers.chunk_by(|a, b| a < b).collect();
    runs.len() > 1 && runs[0].len() > 1 && runs[0][0] > 0 && runs.iter().all(|run| *run == runs[0])
}
