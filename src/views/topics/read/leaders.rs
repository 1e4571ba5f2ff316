//! The groups of topic leaders: from a column, or by how few topics each author keeps to.

use std::cmp::Reverse;
use std::sync::Arc;

use super::posts::Posts;
use crate::input::{Column, Diagnostics, Error, Row};
use crate::util::Map;
use crate::wording::{counted, fold, grouped, listed, quoted};

/// Each needs a colour that can be told from the others.
pub const MOST_GROUPS: usize = 6;
const PUBLICS: [&str; 3] = ["single-topic", "multi-topic", "no-focus"];
/// For each topic's single-topic public, and for each of the other two.
const LEADERS: [usize; 3] = [50, 500, 500];

#[derive(Default)]
pub struct Leaders {
    pub groups: Vec<Arc<str>>,
    of_row: Vec<Option<u8>>,
    /// By row. Empty where no column names them, and then a group is one author.
    authors: Vec<u32>,
}

impl Leaders {
    pub fn find(
        posts: &Posts,
        group: Option<Column>,
        influence: Option<Column>,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        let authors = posts.author.map(|column| numbered(posts, column));
        let (names, of_row) = match (group, &authors) {
            (Some(column), _) => numbered(posts, column),
            (None, Some((names, of_row))) => {
                let influence = influence
                    .map(|column| posts.table.numbers("--influence", column, diagnostics))
                    .transpose()?;
                let publics =
                    classify(posts, names.len(), of_row, influence.as_deref(), diagnostics);
                (
                    PUBLICS.map(String::from).into(),
                    of_row.iter().map(|author| publics[(*author)? as usize]).collect(),
                )
            }
            (None, None) => return Ok(Self::default()),
        };
        let mut sizes = vec![0; names.len()];
        for &row in &posts.rows {
            of_row[row as usize]
                .into_iter()
                .for_each(|group| sizes[group as usize] += posts.records.volume(row));
        }
        let mut kept: Vec<usize> = (0..names.len()).filter(|&group| sizes[group] > 0).collect();
        kept.sort_by_key(|&group| Reverse(sizes[group]));
        if kept.len() > MOST_GROUPS {
            let others: Vec<String> =
                kept.drain(MOST_GROUPS..).map(|group| quoted(&names[group])).collect();
            diagnostics.warn(format!("The largest {MOST_GROUPS} groups are the leaders. The posts of {} count as the public's.", listed(&others, 3)));
        }
        kept.sort_by_key(|&own| {
            if group.is_some() { (fold(&names[own]), 0) } else { (String::new(), own) }
        });
        let place = |group: &Option<u32>| {
            kept.iter().position(|&kept| Some(kept as u32) == *group).map(|place| place as u8)
        };
        Ok(Self {
            groups: kept.iter().map(|&group| names[group].as_str().into()).collect(),
            of_row: of_row.iter().map(place).collect(),
            authors: authors
                .into_iter()
                .flat_map(|(_, of_row)| of_row)
                .map(|author| author.unwrap_or(u32::MAX))
                .collect(),
        })
    }

    pub fn group_of(&self, row: Row) -> Option<usize> {
        self.of_row.get(row as usize).copied().flatten().map(usize::from)
    }

    /// The group, and the author within it.
    pub fn leader_of(&self, row: Row) -> Option<(usize, u32)> {
        Some((self.group_of(row)?, self.authors.get(row as usize).copied().unwrap_or(0)))
    }

    pub fn group(&self, name: &str) -> Option<usize> {
        self.groups.iter().position(|group| fold(group) == fold(name))
    }
}

/// A column's values in any case, and each row's. An empty cell has none.
fn numbered(posts: &Posts, column: Column) -> (Vec<String>, Vec<Option<u32>>) {
    let (categories, mut first) = (posts.table.categories(column), Map::default());
    let number = |((value, _), id): (&(String, u64), u32)| {
        (!value.is_empty()).then(|| *first.entry(fold(value)).or_insert(id))
    };
    let ids: Vec<Option<u32>> = categories.values.iter().zip(0..).map(number).collect();
    (
        categories.values.into_iter().map(|(value, _)| value).collect(),
        categories.of_row.iter().map(|&id| ids[id as usize]).collect(),
    )
}

/// The least k such that there are 2k counts, and each of the top k topics has 0.75/k of them.
pub(super) fn focus(counts: &[f64]) -> Option<usize> {
    let (mut sorted, total) = (counts.to_vec(), counts.iter().sum::<f64>());
    sorted.sort_by(|a, b| b.total_cmp(a));
    (1..=sorted.len().min(5))
        .find(|&k| total >= 2.0 * k as f64 && sorted[k - 1] * k as f64 >= 0.75 * total)
}

/// Each author's public, if they are among its leaders.
fn classify(
    posts: &Posts,
    authors: usize,
    of_row: &[Option<u32>],
    influence: Option<&[f64]>,
    diagnostics: &mut Diagnostics,
) -> Vec<Option<u32>> {
    let mut rows = vec![Vec::new(); authors];
    posts
        .rows
        .iter()
        .filter_map(|&row| Some((of_row[row as usize]?, row)))
        .for_each(|(author, row)| rows[author as usize].push(row));
    let mut members = Vec::new();
    for (author, rows) in rows.iter().enumerate().filter(|(_, rows)| !rows.is_empty()) {
        let counts = posts.count(rows.iter().copied());
        let public = match focus(&counts) {
            Some(1) => (0, (0..counts.len()).max_by(|&a, &b| counts[a].total_cmp(&counts[b]))),
            Some(_) => (1, None),
            None => (2, None),
        };
        let standing = match influence {
            Some(values) => {
                rows.iter().map(|&row| values[row as usize]).fold(f64::NEG_INFINITY, f64::max)
            }
            None => rows.iter().map(|&row| posts.records.weight(row) as f64).sum(),
        };
        members.push((public, standing, author));
    }
    members.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
    let mut publics = vec![None; authors];
    for alike in members.chunk_by(|a, b| a.0 == b.0) {
        let public = alike[0].0.0;
        alike
            .iter()
            .take(LEADERS[public])
            .for_each(|&(_, _, author)| publics[author] = Some(public as u32));
    }
    let sizes =
        [0, 1, 2].map(|public| members.iter().filter(|member| member.0.0 == public).count());
    let leading = [0, 1, 2].map(|public| {
        format!(
            "{} {}",
            grouped(publics.iter().filter(|own| **own == Some(public as u32)).count() as u64),
            PUBLICS[public]
        )
    });
    diagnostics.guess(format!("The leaders are {} authors.", listed(&leading, 3)));
    if let Some(public) = (0..3).find(|&public| sizes[public] * 100 > members.len() * 95) {
        diagnostics.warn(format!(
            "{} of {} are {}, so these groups tell little. --group takes the groups from a column.",
            grouped(sizes[public] as u64),
            counted(members.len() as u64, "author"),
            PUBLICS[public]
        ));
    }
    publics
}
