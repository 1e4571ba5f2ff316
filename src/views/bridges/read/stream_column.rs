//! The column that tells the streams apart, with the spellings of each value taken together.

use std::cmp::Reverse;

use super::Dataset;
use crate::input::{Categories, Column, Diagnostics, Error, Row};
use crate::util::Map;
use crate::views::bridges::settings::Stream;
use crate::wording::{format_list, quoted, value_key};

pub struct StreamColumn<'a> {
    pub name: &'a str,
    categories: Categories,
    /// By category: the value that it spells, which is the id of its largest spelling.
    values: Vec<u32>,
    /// The values that are not empty and have a row with a time, the largest first.
    pub by_size: Vec<u32>,
}

/// Sizes compare by volume first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Size {
    /// Of the records that pass the filters.
    volume: u64,
    rows: u64,
}

impl<'a> StreamColumn<'a> {
    /// Spellings stay apart if they are what `streams` compares, or are the names of files.
    pub fn new(data: &Dataset<'a>, column: Column, streams: &[Stream; 2]) -> Self {
        let categories = data.table.categories(column);
        let text = |id: u32| categories.values[id as usize].0.as_str();
        let mut sizes = sizes_of(data, &categories);
        let mut ids: Vec<u32> = (0..sizes.len() as u32).collect();
        let mut values = ids.clone();
        if !compares_spellings(streams) && column != data.table.file_column() {
            ids.sort_by_key(|&id| (Reverse(sizes[id as usize]), text(id)));
            let mut value_by_key: Map<String, u32> = Map::default();
            for &id in &ids {
                let value = *value_by_key.entry(value_key(text(id))).or_insert(id);
                if value != id {
                    values[id as usize] = value;
                    let size = std::mem::take(&mut sizes[id as usize]);
                    sizes[value as usize].volume += size.volume;
                    sizes[value as usize].rows += size.rows;
                }
            }
        }
        ids.retain(|&id| sizes[id as usize].rows > 0 && !text(id).is_empty());
        ids.sort_by_key(|&id| (Reverse(sizes[id as usize]), text(id)));
        Self { name: data.table.name(column), categories, values, by_size: ids }
    }

    pub fn spelling(&self, id: u32) -> &str {
        &self.categories.values[id as usize].0
    }

    /// The id of the spelling that the user means. `flag` is for the error.
    pub fn find_spelling(&self, flag: &'static str, text: &str) -> Result<u32, Error> {
        self.categories.find(flag, self.name, text).or_else(|error| {
            let key = value_key(text);
            self.ids().find(|&id| value_key(self.spelling(id)) == key).ok_or(error)
        })
    }

    pub fn value_of_spelling(&self, id: u32) -> u32 {
        self.values[id as usize]
    }

    pub fn value_of_row(&self, row: Row) -> u32 {
        self.value_of_spelling(self.categories.by_row[row as usize])
    }

    /// The value of the empty cells, if there are any.
    pub fn empty_value(&self) -> Option<u32> {
        self.ids().find(|&id| self.spelling(id).is_empty()).map(|id| self.value_of_spelling(id))
    }

    pub fn report_spellings(&self, value: u32, diagnostics: &mut Diagnostics) {
        let ids = self.ids().filter(|&id| self.value_of_spelling(id) == value);
        let spellings: Vec<String> = ids.map(|id| quoted(self.spelling(id))).collect();
        if spellings.len() > 1 {
            diagnostics.warn(format!(
                "{} are counted as one stream. To compare two of them, name both with --left and \
                 --right.",
                format_list(&spellings, 4)
            ));
        }
    }

    /// What to call the column's values, in the plural: `authors`, `values of "weather"`.
    pub fn plural_noun(&self) -> String {
        if names_authors(self.name) {
            "authors".into()
        } else {
            format!("values of {}", quoted(self.name))
        }
    }

    fn ids(&self) -> impl Iterator<Item = u32> + use<> {
        0..self.values.len() as u32
    }
}

/// Whether a column has a name such as `author` or `user.screen_name`.
pub fn names_authors(column_name: &str) -> bool {
    const WORDS: [&str; 8] =
        ["author", "user", "username", "screen", "screenname", "handle", "sender", "account"];
    let name = column_name.to_lowercase();
    let mut words = name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let has_author = words.clone().any(|word| WORDS.contains(&word));
    has_author && words.all(|word| WORDS.contains(&word) || word == "name")
}

/// By category.
fn sizes_of(data: &Dataset, categories: &Categories) -> Vec<Size> {
    let mut sizes = vec![Size::default(); categories.values.len()];
    for &row in data.records.rows_by_time.iter() {
        let passes = data.filter_mask.is_none_or(|mask| mask[row as usize]);
        let size = &mut sizes[categories.by_row[row as usize] as usize];
        size.volume += data.records.record_count(row) * u64::from(passes);
        size.rows += 1;
    }
    sizes
}

fn compares_spellings([left, right]: &[Stream; 2]) -> bool {
    left.value != right.value
        && left.value.as_deref().map(value_key) == right.value.as_deref().map(value_key)
}
