//! Which scanpaths the overview shows, and in what order.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use super::comparison::Comparison;
use super::patterns::Pattern;
use crate::scene::{CellBlock, Grid, identity_hash};
use crate::util::Map;
use crate::views::gaze::settings::{DisplaySettings, Order, Overview};

/// The scanpaths in the overview. As a `Grid`, it gives the similarity of each pair of them.
pub struct Roster {
    pub comparison: Arc<Comparison>,
    /// The scanpaths that are shown, in order. A *position* is an index into this.
    pub members: Vec<usize>,
    /// The name of each member.
    pub names: Vec<Arc<str>>,
    /// The selected scanpath, which need not be a member.
    pub selected: usize,
    /// One for each scanpath of the study.
    pub is_marked: Vec<bool>,
    /// A cache key, which changes with the data, the counting and the members.
    pub identity: u64,
    patterns: OnceLock<Vec<Pattern>>,
}

impl Roster {
    pub fn new(comparison: Arc<Comparison>, show: &DisplaySettings) -> Self {
        let study = &comparison.study;
        let selected =
            show.selected.as_deref().and_then(|name| study.find_scanpath(name)).unwrap_or(0);
        let mut is_marked = vec![false; study.scanpaths.len()];
        for scanpath in show.marked.iter().filter_map(|name| study.find_scanpath(name)) {
            is_marked[scanpath] = true;
        }

        let mut members = sorted_scanpaths(&comparison, show, selected);
        let marked_count = is_marked.iter().filter(|&&is_marked| is_marked).count();
        if show.overview != Overview::List && marked_count > 1 {
            members.retain(|&scanpath| is_marked[scanpath]);
        } else if let Some(min) = show.min_similarity {
            members.retain(|&scanpath| {
                scanpath == selected || comparison.similarity(scanpath, selected) >= min as f32
            });
        }

        let names = members.iter().map(|&member| study.scanpaths[member].name.clone()).collect();
        let identity = identity_hash((Arc::as_ptr(&study.recordings), &comparison.count, &members));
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

    /// The sequences that the members share, found on first use.
    pub fn patterns(&self) -> &[Pattern] {
        self.patterns.get_or_init(|| {
            let scanpaths = &self.comparison.study.scanpaths;
            let paths: Vec<_> = self.members.iter().map(|&member| &scanpaths[member]).collect();
            Pattern::most_shared(&paths, &self.comparison.spans)
        })
    }

    pub fn member_at(&self, position: i64) -> Option<usize> {
        self.members.get(usize::try_from(position).ok()?).copied()
    }

    pub fn position_of(&self, scanpath: usize) -> Option<i64> {
        self.members.iter().position(|&member| member == scanpath).map(|position| position as i64)
    }
}

/// All scanpaths: first those that the user arranged by hand, then the rest in the chosen order.
fn sorted_scanpaths(
    comparison: &Comparison,
    show: &DisplaySettings,
    selected: usize,
) -> Vec<usize> {
    let mut sorted: Vec<usize> = (0..comparison.graphs.len()).collect();
    // The bits of non-negative floats sort like their values.
    match show.order() {
        Order::Name => {}
        Order::Cluster => sorted.clone_from(&comparison.groups.order),
        Order::Similarity => sorted.sort_by_key(|&scanpath| {
            (scanpath != selected, Reverse(comparison.similarity(scanpath, selected).to_bits()))
        }),
        Order::Dwell => sorted
            .sort_by_key(|&scanpath| Reverse(comparison.graphs[scanpath].total_dwell().to_bits())),
    }
    let arranged: Map<&str, usize> = show.arranged.iter().map(String::as_str).zip(0..).collect();
    sorted.sort_by_key(|&scanpath| {
        let name = &*comparison.study.scanpaths[scanpath].name;
        arranged.get(name).copied().unwrap_or(usize::MAX)
    });
    sorted
}

impl Grid for Roster {
    fn extent(&self) -> CellBlock {
        CellBlock { start: [0; 2], size: [self.members.len() as i64; 2] }
    }

    /// Rounds to the two decimals that are printed, so that differences between cells match them.
    fn read_inside(&self, [column, row]: [i64; 2], values: &mut [f64]) {
        for (value, &other) in values.iter_mut().zip(&self.members[column as usize..]) {
            let similarity = self.comparison.similarity(self.members[row as usize], other);
            *value = (f64::from(similarity) * 100.0).round() / 100.0;
        }
    }

    fn label(&self, _: usize, index: i64) -> Cow<'_, str> {
        Cow::Borrowed(&self.names[index as usize])
    }
}
