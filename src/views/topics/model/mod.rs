//! The coopetition model: counts the posts in bins, and fits each topic's powers in a window of
//! bins that slides through time. One position of that window is a *step*.
//!
//! `series` counts the bins, `fit` builds the regression for one window, and `stepwise` solves it.
//! `moves` finds how the leaders' attention moves between steps. `cloud` collects one group's posts
//! on one topic.

pub mod cloud;
pub mod fit;
pub mod moves;
pub mod series;
pub mod stepwise;

use std::ops::Range;
use std::sync::{Arc, Mutex};

use fit::{Fit, Window};
use moves::{AttentionMove, largest_moves};
use series::Bin;

use super::layout::river::River;
use super::layout::volume;
use super::read::Posts;
use super::settings::{DisplaySettings, Settings};
use crate::analysis::{BinUnit, Bins};
use crate::host::threads::prelude::*;
use crate::input::times::Time;
use crate::input::{Diagnostics, Error, Source};
use crate::scene::{Interval, identity_hash};
use crate::util::Map;
use crate::wording::{format_count, format_list, quoted};
use crate::work::Progress;

/// In bins. Short data gets a shorter window.
const DEFAULT_WINDOW: usize = 168;
/// A fit takes at most one term for every ten bins.
const MIN_WINDOW: usize = 10;
const DEFAULT_MIN_POSTS: u64 = 20;
const DEFAULT_ENTRY_LEVEL: f64 = 0.25;

pub struct Model {
    /// Changes whenever the source does, or an option that decides the numbers.
    pub identity: u64,
    pub posts: Posts,
    pub bins: Bins,
    /// The bins that have enough posts.
    series: Vec<Bin>,
    /// The number of bins in one fit.
    pub window: usize,
    /// The number of bins from one step to the next, before any zoom.
    pub stride: usize,
    entry_level: f64,
    /// Why no powers can be fitted, if that is so.
    pub no_power_reason: Option<String>,
    pub diagnostics: Diagnostics,
    /// The complete rivers by their strides. They are kept here so that sheets share them.
    pub river_cache: Mutex<Map<usize, Arc<River>>>,
}

/// The results for one position of the window.
#[derive(Clone, Debug, Default)]
pub struct Step {
    /// The period of the window's response bins.
    pub period: Range<Time>,
    pub middle: Time,
    /// By topic.
    pub fits: Vec<Fit>,
    /// The window's mean `theta`, by two topics.
    pub similarity: Vec<Vec<f64>>,
    /// Each group's largest move of attention since the previous step.
    pub moves: Vec<AttentionMove>,
}

impl Model {
    /// Writes the columns and the bin that it guesses into `settings`.
    pub fn read(
        source: &Source,
        settings: &mut Settings,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let error = |text: &str| Err(Error::Settings(text.into()));
        if settings.window.is_some_and(|window| window < MIN_WINDOW) || settings.step == Some(0) {
            return error("--window needs at least 10 bins, and --step at least 1.");
        }
        let entry_level = settings.entry.unwrap_or(DEFAULT_ENTRY_LEVEL);
        if !(entry_level > 0.0 && entry_level <= 1.0) {
            return error("--entry must lie above 0, and be at most 1.");
        }

        let table = source.read_cached(progress)?;
        let mut diagnostics = table.diagnostics.clone();
        let posts = Posts::read(table, settings, &mut diagnostics, progress)?;
        let min_posts = settings.min_posts.unwrap_or(DEFAULT_MIN_POSTS);
        let (bins, series) = count_bins(&posts, settings, min_posts, &mut diagnostics)?;
        let unit = bins.unit;

        let window = window_for(settings, series.len());
        let stride = settings.step.unwrap_or(window / 4);
        let no_power_reason = no_power_reason(&posts, series.len(), window, min_posts);
        if let Some(reason) = &no_power_reason {
            diagnostics.guess(format!("Showing volume alone. {reason}"));
        } else {
            let all_bins = bins.covering(&posts.extent());
            let left_out = (all_bins.end - all_bins.start) as u64 - series.len() as u64;
            diagnostics.guess(format!(
                "Fitting with --bin {} --window {window} --step {stride}. \
                 Left out, with under {min_posts} posts: {}.",
                unit.to_string().replace(' ', ""),
                format_count(left_out, "bin")
            ));
        }
        Ok(Self {
            identity: identity_hash((source, settings.model_options())),
            posts,
            bins,
            series,
            window,
            stride,
            entry_level,
            no_power_reason,
            diagnostics,
            river_cache: Mutex::default(),
        })
    }

    /// Checks that the topics which `show` names exist, and that its times can be read.
    pub fn validate(&self, show: &DisplaySettings) -> Result<(), Error> {
        let split = show.split.as_ref();
        let cloud_topics = show.clouds.iter().map(|cloud| &cloud.topic);
        for name in show.unfold.iter().chain(split.map(|split| &split.topic)).chain(cloud_topics) {
            if self.posts.find_topic(name).is_none() {
                return Err(Error::Settings(format!(
                    "there is no topic {}. The topics are {}.",
                    quoted(name),
                    format_list(&self.posts.topics, 30)
                )));
            }
        }
        for time in show.period.iter().flatten().chain(split.map(|split| &split.time)) {
            self.posts.records.axis.parse("the period or the split", time)?;
        }
        Ok(())
    }

    /// A split outside the data is drawn at the nearest end.
    pub fn warn_of_split_outside(&mut self, show: &DisplaySettings) {
        let Some(split) = &show.split else { return };
        let Interval { start, end } = self.full_period();
        if self.parse_time(&split.time).is_some_and(|time| !(start..=end).contains(&(time as f64)))
        {
            let [start, end] = [start, end].map(|time| self.bins.axis.format_short(time as Time));
            self.diagnostics.warn(format!(
                "--split: {} lies outside the data, which runs from {start} to {end}. The river is \
                 split at its nearest end.",
                split.time
            ));
        }
    }

    /// From the start of the first bin to the end of the last.
    pub fn full_period(&self) -> Interval {
        let bins = self.bins.covering(&self.posts.extent());
        Interval {
            start: self.bins.start(bins.start) as f64,
            end: self.bins.start(bins.end) as f64,
        }
    }

    /// The period that `show` asks for if it is valid, and otherwise the full period.
    pub fn period_to_show(&self, show: &DisplaySettings) -> Interval {
        let requested = show.period.as_ref().and_then(|period| self.parse_period(period));
        requested
            .map(|period| Interval { start: period.start as f64, end: period.end as f64 })
            .filter(|period| period.length() >= 1.0)
            .unwrap_or(self.full_period())
    }

    /// Reads a time as the settings hold it.
    pub fn parse_time(&self, text: &str) -> Option<Time> {
        self.bins.axis.parse("", text).ok()
    }

    fn parse_period(&self, [start, end]: &[String; 2]) -> Option<Range<Time>> {
        Some(self.parse_time(start)?..self.parse_time(end)?)
    }

    /// Bins of a size that suits the labels of a period.
    pub fn bins_for(&self, period: Interval) -> Bins {
        /// Up to this many steps of counted data are labelled themselves.
        const MAX_LABELLED_STEPS: f64 = 25.0;
        let records = &self.posts.records;
        let step = records.zoom_levels[0];
        if records.cadence.is_none() {
            let unit = BinUnit::for_span(&records.zoom_levels, period.length());
            return Bins::new(&records.axis, unit);
        }
        // The calendar's dates read better than multiples of a step.
        let mut units = BinUnit::zoom_levels(&records.axis);
        units.retain(|unit| unit.length() > step.length());
        let has_few_steps = period.length() <= MAX_LABELLED_STEPS * step.length() as f64;
        if has_few_steps || units.is_empty() {
            return Bins::new(&records.axis, step);
        }
        Bins::new(&records.axis, BinUnit::for_span(&units, period.length()))
    }

    pub fn can_fit(&self) -> bool {
        self.no_power_reason.is_none()
    }

    pub fn step_count(&self, stride: usize) -> usize {
        if self.can_fit() { (self.series.len() - 1 - self.window) / stride + 1 } else { 0 }
    }

    /// The window whose response bins follow the bin `first`.
    fn window_from(&self, first: usize) -> Window<'_> {
        Window::new(&self.series[first..=first + self.window])
    }

    /// The period of that window's response bins.
    fn period_from(&self, first: usize) -> Range<Time> {
        self.series[first + 1].period.start..self.series[first + self.window].period.end
    }

    pub fn fit_step(&self, index: usize, stride: usize) -> Step {
        let first = index * stride;
        let window = self.window_from(first);
        let topic_count = self.posts.topics.len();
        // The seed depends on the window's position and not on the stride, so that the test
        // against chance gives the same result at every zoom.
        let seed = |topic: usize| (first * topic_count + topic) as u64;
        let fits = (0..topic_count)
            .into_par_iter()
            .map(|topic| window.fit(topic, self.entry_level, Some(seed(topic))))
            .collect();

        let period = self.period_from(first);
        let moves = match first.checked_sub(stride) {
            Some(previous) => largest_moves(&self.posts, [&self.period_from(previous), &period]),
            None => Vec::new(),
        };
        let middle_bin = &self.series[first + 1 + self.window / 2].period;
        let middle = if self.window.is_multiple_of(2) {
            middle_bin.start
        } else {
            middle_bin.start.midpoint(middle_bin.end)
        };
        Step { period, middle, fits, similarity: window.mean_similarity(), moves }
    }

    /// Every fit without its test against chance, for the benchmark.
    pub fn untested_fits(&self) -> Vec<Fit> {
        let fits = |index: usize| {
            let window = self.window_from(index * self.stride);
            (0..self.posts.topics.len()).map(move |topic| window.fit(topic, self.entry_level, None))
        };
        (0..self.step_count(self.stride)).into_par_iter().flat_map_iter(fits).collect()
    }
}

fn window_for(settings: &Settings, bin_count: usize) -> usize {
    settings.window.unwrap_or((bin_count / 3).clamp(2 * MIN_WINDOW, DEFAULT_WINDOW))
}

/// The model's bins, and those of them that have enough posts. Writes its choice into `settings`.
fn count_bins(
    posts: &Posts,
    settings: &mut Settings,
    min_posts: u64,
    diagnostics: &mut Diagnostics,
) -> Result<(Bins, Vec<Bin>), Error> {
    let records = &posts.records;
    let unit = match settings.bin {
        Some(unit) if !unit.fits_axis(&records.axis) => {
            return Err(Error::Settings(format!(
                "--bin {unit} does not suit this column of times. \
                 Leave it out to see one that does."
            )));
        }
        Some(unit) => {
            records.warn_of_fine_unit(unit, diagnostics);
            records.fit_unit(unit)
        }
        None => {
            let unit = default_unit(posts, settings, min_posts);
            settings.bin = Some(unit);
            unit
        }
    };
    let bins = Bins::new(&records.axis, unit);
    let series = series::count(posts, &bins, min_posts);
    Ok((bins, series))
}

/// The unit that suits a fit. Counted data that cannot be fitted keeps its own steps.
fn default_unit(posts: &Posts, settings: &Settings, min_posts: u64) -> BinUnit {
    let records = &posts.records;
    let unit = records.fit_unit(series::choose_unit(posts, min_posts));
    let is_counted = posts.counted.is_some() || posts.text.is_none();
    if records.cadence.is_none() || !is_counted {
        return unit;
    }
    let bin_count = series::filled_bin_count(posts, &Bins::new(&records.axis, unit), min_posts);
    if no_power_reason(posts, bin_count, window_for(settings, bin_count), min_posts).is_none() {
        return unit;
    }
    let span = (posts.extent().end - posts.extent().start) as f64;
    let is_countable = |level: &&BinUnit| span / (level.length() as f64) < volume::MAX_BINS;
    records.zoom_levels.iter().find(is_countable).copied().unwrap_or(unit)
}

fn no_power_reason(
    posts: &Posts,
    bin_count: usize,
    window: usize,
    min_posts: u64,
) -> Option<String> {
    if posts.leaders.groups.is_empty() {
        Some("Powers need leaders: name a column with --author or --group.".into())
    } else if posts.topics.len() < 2 {
        Some("One topic has none to compete with.".into())
    } else if bin_count <= window {
        Some(format!(
            "Powers need more than {window} bins with {min_posts} posts, and there are \
             {bin_count}: lower --window or --min-posts, or change --bin."
        ))
    } else {
        None
    }
}
