//! The records of one river: those that have the selected items and pass the filters.

use crate::analysis::{ItemId, Items};
use crate::cache::Numbers;
use crate::host::threads::prelude::*;
use crate::input::{Column, Row, Table};
use crate::util::Map;
use crate::views::bridges::read::streams::Data;
use crate::wording::{listed, quoted};

/// Between items of which any one will do.
pub const OR: char = '|';

pub struct Wanted {
    /// For each term of the selection, the items that satisfy it.
    terms: Vec<Vec<ItemId>>,
    /// Whether each row satisfies every term. None where there are no terms.
    rows: Option<Vec<bool>>,
}

impl Wanted {
    pub fn new(selection: &[String], items: &Items) -> Self {
        let find = |term: &String| term.split(OR).filter_map(|item| items.find(item)).collect();
        let terms: Vec<Vec<ItemId>> = selection.iter().map(find).collect();
        let both = |a: Vec<bool>, b: Vec<bool>| a.into_iter().zip(b).map(|(a, b)| a & b).collect();
        Self { rows: terms.iter().map(|term| items.rows_with(term)).reduce(both), terms }
    }

    pub fn items(&self) -> Vec<ItemId> {
        self.terms.concat()
    }

    pub fn is_in(&self, row: Row) -> bool {
        self.rows.as_ref().is_none_or(|rows| rows[row as usize])
    }

    /// One side's selected rows. With episodes, each brings those of its episode that came before it.
    pub(in crate::views::bridges) fn rows(
        &self,
        side: &Numbers<Row>,
        data: &Data,
        episodes: Option<&Episodes>,
    ) -> Numbers<Row> {
        if self.terms.is_empty() && data.passes.is_none() {
            return side.clone();
        }
        let Some(Episodes(episodes)) = episodes else {
            let masks = [self.rows.as_deref(), data.passes].into_iter().flatten();
            return masks.fold(side.clone(), |rows, mask| masked(&rows, mask).into());
        };
        let is_selected =
            |row: Row| data.passes.is_none_or(|passes| passes[row as usize]) && self.is_in(row);
        let mut reached = crate::util::Set::default();
        let leads_to_one = |&row: &Row| {
            let episode = episodes[row as usize];
            let is_selected = is_selected(row);
            reached.extend(episode.filter(|_| is_selected));
            is_selected || episode.is_some_and(|episode| reached.contains(&episode))
        };
        let mut rows: Vec<Row> = side.iter().rev().copied().filter(leads_to_one).collect();
        rows.reverse();
        rows.into()
    }
}

fn masked(rows: &[Row], mask: &[bool]) -> Vec<Row> {
    let keep = |rows: &[Row]| {
        // With no branch, which the processor would have to guess for every row.
        let (mut kept, mut count) = (rows.to_vec(), 0);
        for &row in rows {
            kept[count] = row;
            count += usize::from(mask[row as usize]);
        }
        kept[..count].to_vec()
    };
    rows.par_chunks(1 << 13).map(keep).collect::<Vec<_>>().concat()
}

/// Each row's possession, visit or other episode. Two files never share one.
pub struct Episodes(Vec<Option<u32>>);

impl Episodes {
    pub fn new(table: &Table, column: Column) -> Self {
        let (categories, files) = (table.categories(column), table.categories(table.file_column()));
        let mut numbers = Map::default();
        let number = |(&value, &file): (&u32, &u32)| {
            let next = numbers.len() as u32;
            (!categories.values[value as usize].0.is_empty())
                .then(|| *numbers.entry((file, value)).or_insert(next))
        };
        Self(categories.of_row.iter().zip(&files.of_row).map(number).collect())
    }
}

/// A term as the data spells it: `“tax” or “taxes”`.
pub fn term_name(term: &str, items: &Items) -> String {
    let name = |item: &str| format!("“{}”", items.find(item).map_or(item, |id| items.label(id)));
    let names: Vec<String> = term.split(OR).map(name).collect();
    if names.len() > 3 { format!("any of {}", listed(&names, 2)) } else { names.join(" or ") }
}

/// The items spelled nearly like an unknown one: the nearest first, and of those the commonest.
pub fn near_items(typed: &str, items: &Items, background: &[u64], most: usize) -> Vec<ItemId> {
    let near = items.near(typed).into_iter().filter(|(edits, _)| *edits > 0);
    let best = crate::util::smallest_by_key(near, most, |&(edits, item)| {
        (edits, std::cmp::Reverse(background[item as usize]), item)
    });
    best.into_iter().map(|(_, item)| item).collect()
}

/// Why a selection has no records, with what to try instead.
pub fn why_empty(selection: &[String], data: &Data, background: &[u64]) -> String {
    let items = data.items;
    if let Some(unknown) =
        selection.iter().find(|term| term.split(OR).all(|item| items.find(item).is_none()))
    {
        let near: Vec<String> = near_items(unknown, items, background, 3)
            .into_iter()
            .map(|item| quoted(items.label(item)))
            .collect();
        let table = data.table;
        let holder = table.columns().find(|&column| {
            table.map(column, |cell| cell.eq_ignore_ascii_case(unknown)).contains(&true)
        });
        let remedy = match near.is_empty() {
            _ if unknown.parse::<u64>().is_ok() => "Bare numbers in text are not counted.".into(),
            _ if let Some(column) = holder.map(|column| table.name(column)) => format!(
                "It is a value of \"{column}\": filter by it (--where \"{column}={unknown}\")."
            ),
            _ if unknown.contains(' ')
                && unknown.split(' ').all(|word| items.find(word).is_some()) =>
            {
                "Select its words one by one.".into()
            }
            _ if items.is_stop_word(unknown) => {
                "It is a stop word: keep it (--keep) to count it.".into()
            }
            true => "Check its spelling.".into(),
            false => format!("Did you mean {}?", near.join(" or ")),
        };
        return format!("Nothing has {}. {remedy}", quoted(unknown));
    }
    let terms: Vec<String> = selection.iter().map(|term| term_name(term, items)).collect();
    match (terms.is_empty(), data.passes.is_some()) {
        (true, _) => "Nothing in the two streams passes the filters. Remove one.".into(),
        (false, true) => format!("Nothing that passes the filters has {}.", terms.join(" with ")),
        (false, false) => format!("Nothing in the two streams has {}.", terms.join(" with ")),
    }
}
