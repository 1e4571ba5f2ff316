//! The scanpaths in the overview, in their order. As a grid, their similarities.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use super::comparison::Comparison;
use super::patterns::Pattern;
use super::settings::{Order, Overview, Show};
use crate::scene::{Block, Grid, identity_of};

pub struct Roster {
    pub comparison: Arc<Comparison>,
    pub members: Vec<usize>,
    pub names: Vec<Arc<str>>,
    pub selected: usize,
    /// By scanpath.
    pub is_marked: Vec<bool>,
    pub identity: u64,
    patterns: OnceLock<Vec<Pattern>>,
}

impl Roster {
    pub fn new(comparison: Arc<Comparison>, show: &Show) -> Self {
        let (study, count) = (&comparison.study, comparison.graphs.len());
        let selected = show.selected.as_deref().and_then(|name| study.find(name)).unwrap_or(0);
        let mut is_marked = vec![false; count];
        show.marked
            .iter()
            .filter_map(|name| study.find(name))
            .for_each(|one| is_marked[one] = true);
        let mut members: Vec<usize> = (0..count).collect();
        match show.order() {
            Order::Name => {}
            Order::Cluster => members.clone_from(&comparison.groups.order),
            Order::Similarity => members.sort_by_key(|&one| {
                (one != selected, Reverse(comparison.similarity(one, selected).to_bits()))
            }),
            Order::Dwell => {
                members.sort_by_key(|&one| Reverse(comparison.graphs[one].total_dwell().to_bits()))
            }
        }
        let places: crate::util::Map<&str, usize> =
            show.arranged.iter().map(String::as_str).zip(0..).collect();
        members.sort_by_key(|&one| {
            places.get(&*study.scanpaths[one].name).copied().unwrap_or(usize::MAX)
        });
        let has_subset =
            show.overview != Overview::List && is_marked.iter().filter(|is| **is).count() > 1;
        let is_similar = |&one: &usize| {
            one == selected
                || show
                    .min_similarity
                    .is_none_or(|least| comparison.similarity(one, selected) >= least as f32)
        };
        members.retain(|one| if has_subset { is_marked[*one] } else { is_similar(one) });
        let names: Vec<Arc<str>> =
            members.iter().map(|&one| study.scanpaths[one].name.clone()).collect();
        let identity = identity_of((Arc::as_ptr(&study.recordings), &comparison.count, &members));
        Self {
            comparison,
            members,
            names,
            selected,
            is_marked,
            identity,
            patterns: OnceLock::new(),
        }
    }

    pub fn patterns(&self) -> &[Pattern] {
        let paths = || {
            self.members
                .iter()
                .map(|&one| &self.comparison.study.scanpaths[one])
                .collect::<Vec<_>>()
        };
        self.patterns.get_or_init(|| Pattern::shared(&paths(), &self.comparison.spans))
    }

    pub fn at(&self, place: i64) -> Option<usize> {
        self.members.get(usize::try_from(place).ok()?).copied()
    }

    pub fn place_of(&self, one: usize) -> Option<i64> {
        self.members.iter().position(|&member| member == one).map(|place| place as i64)
    }
}

impl Grid for Roster {
    fn extent(&self) -> Block {
        Block { start: [0; 2], size: [self.members.len() as i64; 2] }
    }

    /// Rounded as they are written, so that cells and their differences read well.
    fn read_inside(&self, [column, row]: [i64; 2], values: &mut [f64]) {
        for (value, &other) in values.iter_mut().zip(&self.members[column as usize..]) {
            *value = (f64::from(self.comparison.similarity(self.members[row as usize], other))
                * 100.0)
                .round()
                / 100.0;
        }
    }

    fn label(&self, _: usize, index: i64) -> Cow<'_, str> {
        Cow::Borrowed(&self.names[index as usize])
    }
}
