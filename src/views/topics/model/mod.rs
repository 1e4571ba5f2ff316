//! The posts, their series, and the steps at which the model is fitted.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use super::fit::{Fit, Window};
use super::posts::Posts;
use super::river::River;
use super::series::{self, Bin};
use super::settings::Settings;
use crate::analysis::Bins;
use crate::host::threads::prelude::*;
use crate::input::times::Time;
use crate::input::{Diagnostics, Error, Source};
use crate::scene::identity_of;
use crate::util::Map;
use crate::wording::counted;
use crate::work::Progress;

const WINDOW: usize = 168;
/// A window has room for one term in ten bins.
const SHORTEST_WINDOW: usize = 10;
const MIN_POSTS: u64 = 20;
const ENTRY: f64 = 0.25;

pub struct Model {
    pub identity: u64,
    pub posts: Posts,
    pub bins: Bins,
    series: Vec<Bin>,
    pub window: usize,
    /// The bins from one step to the next, before any zoom.
    pub stride: usize,
    entry: f64,
    /// Why there are no powers, if there are none.
    pub obstacle: Option<String>,
    pub diagnostics: Diagnostics,
    /// The finished rivers by their strides, which sheets share.
    pub rivers: Mutex<Map<usize, Arc<River>>>,
}

#[derive(Clone, Debug, Default)]
pub struct Step {
    /// Of the window's response bins.
    pub period: Range<Time>,
    pub middle: Time,
    /// By topic.
    pub fits: Vec<Fit>,
    /// The window's mean `theta`, by two topics.
    pub similarity: Vec<Vec<f64>>,
    /// Since the step before, for each group: its largest move of attention.
    pub moves: Vec<Move>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Move {
    pub group: usize,
    pub from: usize,
    pub to: usize,
    /// The sum over the group's leaders of the shares that moved.
    pub amount: f64,
    /// That amount for one of the leaders who posted in both windows.
    pub share: f64,
}

impl Model {
    /// Writes its guesses into `settings`.
    pub fn read(
        source: &Source,
        settings: &mut Settings,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let error = |text: &str| Err(Error::Settings(text.into()));
        let entry = settings.entry.unwrap_or(ENTRY);
        if settings.window.is_some_and(|window| window < SHORTEST_WINDOW)
            || settings.step == Some(0)
        {
            return error("--window needs at least 10 bins, and --step at least 1.");
        } else if !(entry > 0.0 && entry <= 1.0) {
            return error("--entry must lie above 0, and be at most 1.");
        }
        let table = source.recall(progress)?;
        let mut diagnostics = table.diagnostics.clone();
        let posts = Posts::read(table, settings, &mut diagnostics, progress)?;
        let least = settings.min_posts.unwrap_or(MIN_POSTS);
        let unit = *settings.bin.get_or_insert_with(|| series::choose_unit(&posts, least));
        if !unit.suits(&posts.records.axis) {
            return error(&format!(
                "--bin {unit} does not suit this column of times. Leave it out to see one that does."
            ));
        }
        let bins = Bins::new(&posts.records.axis, unit);
        let series = series::count(&posts, &bins, least);
        let window =
            settings.window.unwrap_or((series.len() / 3).clamp(2 * SHORTEST_WINDOW, WINDOW));
        let obstacle = match () {
            () if posts.leaders.groups.is_empty() => {
                Some("Powers need leaders: name a column with --author or --group.".into())
            }
            () if posts.topics.len() < 2 => Some("One topic has none to compete with.".into()),
            () if series.len() <= window => Some(format!(
                "Powers need more than {window} bins with {least} posts, and there are {}: lower --window or --min-posts, or change --bin.",
                series.len()
            )),
            () => None,
        };
        let stride = settings.step.unwrap_or(window / 4);
        let all = bins.covering(&posts.extent());
        match &obstacle {
            Some(obstacle) => diagnostics.guess(format!("Showing volume alone. {obstacle}")),
            None => diagnostics.guess(format!(
                "Fitting with --bin {} --window {window} --step {stride}. Left out, with under {least} posts: {}.",
                unit.to_string().replace(' ', ""), counted((all.end - all.start) as u64 - series.len() as u64, "bin")
            )),
        }
        let identity = identity_of((source, settings.reading()));
        Ok(Self {
            identity,
            posts,
            bins,
            series,
            window,
            stride,
            entry,
            obstacle,
            diagnostics,
            rivers: Mutex::default(),
        })
    }

    pub fn step_count(&self, stride: usize) -> usize {
        if self.obstacle.is_some() { 0 } else { (self.series.len() - 1 - self.window) / stride + 1 }
    }

    /// From the bin before a window to its last.
    fn bins_from(&self, first: usize) -> &[Bin] {
        &self.series[first..=first + self.window]
    }

    fn period_from(&self, first: usize) -> Range<Time> {
        self.series[first + 1].period.start..self.series[first + self.window].period.end
    }

    pub fn step(&self, index: usize, stride: usize) -> Step {
        let first = index * stride;
        let (window, topics) = (Window::new(self.bins_from(first)), self.posts.topics.len());
        // A window's seed is its own, so that a zoom finds the same verdict there.
        let fit = |topic| window.fit(topic, self.entry, Some((first * topics + topic) as u64));
        let mean = |series: &Vec<f64>| series.iter().sum::<f64>() / series.len() as f64;
        let period = self.period_from(first);
        let middle = &self.series[first + 1 + self.window / 2].period;
        Step {
            fits: (0..topics).into_par_iter().map(fit).collect(),
            similarity: window
                .similarity
                .iter()
                .map(|row| row.iter().map(mean).collect())
                .collect(),
            moves: first
                .checked_sub(stride)
                .map(|before| self.moves([&self.period_from(before), &period]))
                .unwrap_or_default(),
            middle: if self.window.is_multiple_of(2) {
                middle.start
            } else {
                middle.start.midpoint(middle.end)
            },
            period,
        }
    }

    /// Every fit without its test against chance, for the benchmark.
    pub fn bare_fits(&self) -> Vec<Fit> {
        let fits = |index: usize| {
            let window = Window::new(self.bins_from(index * self.stride));
            (0..self.posts.topics.len()).map(move |topic| window.fit(topic, self.entry, None))
        };
        (0..self.step_count(self.stride)).into_par_iter().flat_map_iter(fits).collect()
    }

    /// Each leader's lost shares are spread over their gained ones, in proportion.
    pub(super) fn moves(&self, periods: [&Range<Time>; 2]) -> Vec<Move> {
        let (posts, topics) = (&self.posts, self.posts.topics.len());
        let mut counts = std::collections::BTreeMap::new();
        for (side, period) in periods.into_iter().enumerate() {
            for (row, leader) in posts
                .within(period)
                .iter()
                .filter_map(|&row| Some((row, posts.leaders.leader_of(row)?)))
            {
                let both =
                    counts.entry(leader).or_insert_with(|| [vec![0.0; topics], vec![0.0; topics]]);
                posts
                    .topics_of(row)
                    .for_each(|topic| both[side][topic] += posts.records.volume(row) as f64);
            }
        }
        let mut flows = vec![(vec![0.0; topics * topics], 0.0); posts.leaders.groups.len()];
        for ((group, _), both) in counts
            .into_iter()
            .filter(|(_, both)| both.iter().all(|counts| counts.iter().any(|count| *count > 0.0)))
        {
            let [before, after] = both.map(|counts| series::shares(&counts));
            let gains: Vec<f64> = after
                .iter()
                .zip(&before)
                .map(|(after, before)| (after - before).max(0.0))
                .collect();
            let (gains, (amounts, leaders)) = (series::shares(&gains), &mut flows[group]);
            *leaders += 1.0;
            for (at, amount) in amounts.iter_mut().enumerate() {
                *amount += (before[at / topics] - after[at / topics]).max(0.0) * gains[at % topics];
            }
        }
        let largest = |(group, (amounts, leaders)): (usize, (Vec<f64>, f64))| {
            let (at, amount) =
                amounts.into_iter().enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;
            (amount > 1e-12).then_some(Move {
                group,
                from: at / topics,
                to: at % topics,
                amount,
                share: amount / leaders,
            })
        };
        flows.into_iter().enumerate().filter_map(largest).collect()
    }
}
