//! Finds the groups of leaders: from a column, or by how few topics each author posts about.

use std::cmp::Reverse;
use std::sync::Arc;

use super::Posts;
use crate::input::{Column, Diagnostics, Error, Row};
use crate::util::Map;
use crate::wording::{format_count, format_integer, format_list, match_key, quoted};

/// Each needs a colour that can be told from the others.
pub const MAX_GROUPS: usize = 6;
/// By `Public::group`.
const PUBLIC_NAMES: [&str; 3] = ["single-topic", "multi-topic", "no-focus"];

#[derive(Default)]
pub struct Leaders {
    /// The groups' names.
    pub groups: Vec<Arc<str>>,
    /// None for a post that is not by a leader.
    group_of_row: Vec<Option<u8>>,
    /// Empty if no column names the authors. Each group then counts as one author.
    author_of_row: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Leader {
    pub group: usize,
    author: u32,
}

impl Leaders {
    pub fn find(
        posts: &Posts,
        group_column: Option<Column>,
        influence_column: Option<Column>,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        let authors = posts.author.map(|column| RowLabels::from_column(posts, column));
        let groups = match (group_column, &authors) {
            (Some(column), _) => RowLabels::from_column(posts, column),
            (None, Some(authors)) => {
                let influence = influence_column
                    .map(|column| posts.table.numbers("--influence", column, diagnostics))
                    .transpose()?;
                group_by_public(posts, authors, influence.as_deref(), diagnostics)
            }
            (None, None) => return Ok(Self::default()),
        };

        let mut kept = largest_groups(posts, &groups, diagnostics);
        if group_column.is_some() {
            kept.sort_by_key(|&group| match_key(&groups.names[group]));
        } else {
            kept.sort_unstable();
        }
        let kept_index = |group: &Option<u32>| {
            let group = (*group)? as usize;
            kept.iter().position(|&kept| kept == group).map(|index| index as u8)
        };
        let authors = authors.map(|authors| authors.of_row).unwrap_or_default();
        Ok(Self {
            groups: kept.iter().map(|&group| groups.names[group].as_str().into()).collect(),
            group_of_row: groups.of_row.iter().map(kept_index).collect(),
            author_of_row: authors.iter().map(|author| author.unwrap_or(u32::MAX)).collect(),
        })
    }

    pub fn group_of(&self, row: Row) -> Option<usize> {
        self.group_of_row.get(row as usize).copied().flatten().map(usize::from)
    }

    pub fn leader_of(&self, row: Row) -> Option<Leader> {
        let group = self.group_of(row)?;
        Some(Leader { group, author: self.author_of_row.get(row as usize).copied().unwrap_or(0) })
    }

    /// The index of a group, ignoring case.
    pub fn find_group(&self, name: &str) -> Option<usize> {
        self.groups.iter().position(|group| match_key(group) == match_key(name))
    }
}

/// An optional label for each row, such as its author or its group.
struct RowLabels {
    names: Vec<String>,
    /// Indices into `names`.
    of_row: Vec<Option<u32>>,
}

impl RowLabels {
    /// Values that differ only in case get the first one's index. An empty cell has no label.
    fn from_column(posts: &Posts, column: Column) -> Self {
        let categories = posts.table.categories(column);
        let names: Vec<String> = categories.values.into_iter().map(|(name, _)| name).collect();
        let mut first_indices = Map::default();
        let merge = |(name, index): (&String, u32)| {
            (!name.is_empty()).then(|| *first_indices.entry(match_key(name)).or_insert(index))
        };
        let merged: Vec<Option<u32>> = names.iter().zip(0..).map(merge).collect();
        let of_row = categories.by_row.iter().map(|&index| merged[index as usize]).collect();
        Self { names, of_row }
    }
}

/// Up to `MAX_GROUPS` groups that have posts, the largest first.
fn largest_groups(posts: &Posts, groups: &RowLabels, diagnostics: &mut Diagnostics) -> Vec<usize> {
    let mut sizes = vec![0; groups.names.len()];
    for &row in &posts.rows {
        if let Some(group) = groups.of_row[row as usize] {
            sizes[group as usize] += posts.records.record_count(row);
        }
    }
    let mut kept: Vec<usize> = (0..sizes.len()).filter(|&group| sizes[group] > 0).collect();
    kept.sort_by_key(|&group| Reverse(sizes[group]));
    if kept.len() > MAX_GROUPS {
        let others: Vec<String> =
            kept.drain(MAX_GROUPS..).map(|group| quoted(&groups.names[group])).collect();
        diagnostics.warn(format!(
            "The largest {MAX_GROUPS} groups are the leaders. \
             The posts of {} count as the public's.",
            format_list(&others, 3)
        ));
    }
    kept
}

/// A class of authors, by how many topics they focus on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Public {
    /// Each topic has such a public of its own. Their leaders form one group.
    SingleTopic {
        topic: usize,
    },
    MultiTopic,
    NoFocus,
}

impl Public {
    fn from_counts(counts: &[f64]) -> Self {
        match focus(counts) {
            Some(1) => {
                let largest = (0..counts.len()).max_by(|&a, &b| counts[a].total_cmp(&counts[b]));
                Self::SingleTopic { topic: largest.unwrap_or(0) }
            }
            Some(_) => Self::MultiTopic,
            None => Self::NoFocus,
        }
    }

    fn group(self) -> u32 {
        match self {
            Self::SingleTopic { .. } => 0,
            Self::MultiTopic => 1,
            Self::NoFocus => 2,
        }
    }

    /// How many of its most influential authors are leaders.
    fn leader_count(self) -> usize {
        if matches!(self, Self::SingleTopic { .. }) { 50 } else { 500 }
    }
}

/// The number of topics that an author focuses on, given their posts by topic: the least k up to 5
/// such that they have 2k posts, and each of their top k topics has 0.75/k of them.
pub fn focus(counts: &[f64]) -> Option<usize> {
    let total: f64 = counts.iter().sum();
    let mut sorted = counts.to_vec();
    sorted.sort_by(|a, b| b.total_cmp(a));
    (1..=sorted.len().min(5))
        .find(|&k| total >= 2.0 * k as f64 && sorted[k - 1] * k as f64 >= 0.75 * total)
}

struct Author {
    index: usize,
    public: Public,
    influence: f64,
}

/// Labels the posts of each public's most influential authors with that public's group.
fn group_by_public(
    posts: &Posts,
    authors: &RowLabels,
    influence: Option<&[f64]>,
    diagnostics: &mut Diagnostics,
) -> RowLabels {
    let ranked = rank_authors(posts, authors, influence);
    let mut group_of_author = vec![None; authors.names.len()];
    for members in ranked.chunk_by(|a, b| a.public == b.public) {
        let public = members[0].public;
        for author in members.iter().take(public.leader_count()) {
            group_of_author[author.index] = Some(public.group());
        }
    }
    report_publics(&ranked, &group_of_author, diagnostics);
    RowLabels {
        names: PUBLIC_NAMES.map(String::from).into(),
        of_row: authors.of_row.iter().map(|author| group_of_author[(*author)? as usize]).collect(),
    }
}

/// The authors who have posts: by public, and within it the most influential first.
fn rank_authors(posts: &Posts, authors: &RowLabels, influence: Option<&[f64]>) -> Vec<Author> {
    let mut rows_by_author = vec![Vec::new(); authors.names.len()];
    for &row in &posts.rows {
        if let Some(author) = authors.of_row[row as usize] {
            rows_by_author[author as usize].push(row);
        }
    }
    let mut ranked = Vec::new();
    for (index, rows) in rows_by_author.iter().enumerate().filter(|(_, rows)| !rows.is_empty()) {
        let public = Public::from_counts(&posts.count(rows.iter().copied()));
        let influence = match influence {
            Some(values) => {
                rows.iter().map(|&row| values[row as usize]).fold(f64::NEG_INFINITY, f64::max)
            }
            None => rows.iter().map(|&row| posts.records.weight(row) as f64).sum(),
        };
        ranked.push(Author { index, public, influence });
    }
    ranked.sort_by(|a, b| a.public.cmp(&b.public).then(b.influence.total_cmp(&a.influence)));
    ranked
}

/// Notes the groups' sizes, and warns if one kind of public has over 95% of the authors.
fn report_publics(
    authors: &[Author],
    group_of_author: &[Option<u32>],
    diagnostics: &mut Diagnostics,
) {
    let describe = |(name, group): (&str, u32)| {
        let leaders = group_of_author.iter().filter(|&&other| other == Some(group)).count();
        format!("{} {name}", format_integer(leaders as u64))
    };
    let sizes: Vec<String> = PUBLIC_NAMES.into_iter().zip(0..).map(describe).collect();
    diagnostics.guess(format!("The leaders are {} authors.", format_list(&sizes, 3)));

    for (name, group) in PUBLIC_NAMES.into_iter().zip(0..) {
        let members = authors.iter().filter(|author| author.public.group() == group).count();
        if members * 100 > authors.len() * 95 {
            diagnostics.warn(format!(
                "{} of {} are {name}, so these groups tell little. \
                 --group takes the groups from a column.",
                format_integer(members as u64),
                format_count(authors.len() as u64, "author"),
            ));
        }
    }
}
