//! Ranks the readings of all shapes, and says whether the best is in doubt.

use super::profile::{Profile, Profiles};
use super::score::Score;
use super::{Guess, long_form, records, topics, wide_form};
use crate::input::{Error, Source, Table, gaze, reduced};

const MAX_READINGS: usize = 4;
/// A runner-up is close if it has this share of the best score.
const CLOSE_SHARE: f64 = 0.88;
/// A runner-up with a smaller share is not worth showing.
const MIN_SHARE: f64 = 0.2;
/// A best reading below this is only the least bad.
const MIN_SURE_SCORE: f64 = 0.3;
/// For the other readings, where the format says what the data is.
const OTHER_SHAPE_FACTOR: f64 = 0.3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// Posts or events over time.
    Records,
    /// Records over time that each have a topic, or counts of topics.
    TopicRecords,
    Fixations,
    /// A table of numbers, or pairs of labels.
    Numbers,
}

/// One way to draw a table.
#[derive(Clone, Debug)]
pub struct Reading {
    pub shape: Shape,
    /// What it would show, such as `The words in "text" over "date", as one stream`.
    pub summary: String,
    /// Reads on from "since".
    pub reason: &'static str,
    /// The options that ask for it.
    pub guesses: Vec<Guess>,
    pub(super) score: Score,
}

impl Reading {
    /// A reading whose view finds its own columns.
    fn without_columns(shape: Shape, summary: &str, reason: &'static str, score: f64) -> Self {
        Self {
            shape,
            summary: summary.into(),
            reason,
            guesses: Vec::new(),
            score: Score::new(score),
        }
    }

    /// From 0 to 100.
    pub fn points(&self) -> u32 {
        (100.0 * self.score.value.min(1.0)).round() as u32
    }

    /// What speaks against it. Each reads on from "but".
    pub fn doubts(&self) -> &[String] {
        &self.score.doubts
    }

    /// Whether both show the same data, and differ at most in how they split it.
    fn shows_same_data(&self, other: &Self) -> bool {
        let is_essential = |guess: &&Guess| !["--stream", "--bar"].contains(&guess.flag);
        self.shape == other.shape
            && self
                .guesses
                .iter()
                .filter(is_essential)
                .eq(other.guesses.iter().filter(is_essential))
    }

    /// Whether both take their rows and numbers from the same columns, and only label them
    /// differently. Neither is then a misreading.
    fn is_variant_of(&self, other: &Self) -> bool {
        let is_source =
            |guess: &&Guess| ["--time", "--text", "--value", "--weight"].contains(&guess.flag);
        let sources = |reading: &Self| -> Vec<String> {
            reading.guesses.iter().filter(is_source).map(|guess| guess.value.clone()).collect()
        };
        self.shape == other.shape && sources(self) == sources(other)
    }
}

/// The likely readings of some data, the best first. There is at least one.
#[derive(Clone, Debug)]
pub struct Readings(Vec<Reading>);

impl Readings {
    /// From a preview of the data.
    pub fn of(source: &Source) -> Result<Self, Error> {
        Self::read(source, true)
    }

    /// As [`Self::of`], but quicker for an eye tracker's export, whose runners-up are never close.
    pub fn close_ones(source: &Source) -> Result<Self, Error> {
        Self::read(source, false)
    }

    fn read(source: &Source, wants_all: bool) -> Result<Self, Error> {
        let preview = source.preview();
        // Some eye trackers' exports cannot be read as a plain table.
        if gaze::is_export(source, preview.as_ref().ok()) {
            let reason = "it has the columns of an eye tracker's export";
            let gaze = Reading::without_columns(
                Shape::Fixations,
                "Gaze moving between areas",
                reason,
                1.0,
            );
            let table = preview.ok().filter(|_| wants_all);
            let mut readings = table.map(|table| candidates(&table)).unwrap_or_default();
            prefer_shape(&mut readings, Shape::Fixations, "it is an eye tracker's export");
            readings.push(gaze);
            return Ok(Self::rank(readings));
        }
        Ok(Self::of_table(&preview?))
    }

    pub(super) fn of_table(table: &Table) -> Self {
        let certain = |shape, summary, reason| {
            Self(vec![Reading::without_columns(shape, summary, reason, 1.0)])
        };
        if table.is_reduced() && table.find(reduced::TOPIC).is_some() {
            certain(Shape::TopicRecords, "Topics over time", "it has counts by topic")
        } else if table.is_reduced() {
            certain(Shape::Records, "Items over time", "it has counts by stream")
        } else if table.schema.is_some() {
            certain(Shape::Records, "Events over time", "it has records over time")
        } else {
            Self::rank(candidates(table))
        }
    }

    /// Keeps the best, one other split of it, and then readings of other data.
    fn rank(mut candidates: Vec<Reading>) -> Self {
        candidates.sort_by(|a, b| b.score.value.total_cmp(&a.score.value));
        let least = MIN_SHARE * candidates[0].score.value;
        let mut kept: Vec<Reading> = Vec::new();
        for reading in candidates {
            let alike = kept.iter().filter(|known| known.shows_same_data(&reading)).count();
            let is_other_split = alike == 1
                && kept[0].shows_same_data(&reading)
                && kept[0].guesses != reading.guesses;
            let same_shape = kept.iter().filter(|known| known.shape == reading.shape).count();
            let is_new = (alike == 0 || is_other_split) && same_shape < MAX_READINGS - 1;
            // Without an option of its own, a runner-up in the same view could not be asked for.
            let can_be_named = !reading.guesses.is_empty() || same_shape == 0;
            if kept.is_empty() || (is_new && can_be_named && reading.score.value > least) {
                kept.push(reading);
            }
        }
        kept.truncate(MAX_READINGS);
        Self(kept)
    }

    pub fn best(&self) -> &Reading {
        &self.0[0]
    }

    pub fn all(&self) -> &[Reading] {
        &self.0
    }

    /// The runner-up that shows something else and is nearly as likely.
    pub fn rival(&self) -> Option<&Reading> {
        let best = self.best();
        self.0.iter().find(|other| {
            !other.is_variant_of(best) && other.score.value >= CLOSE_SHARE * best.score.value
        })
    }

    pub fn is_unsure(&self) -> bool {
        self.rival().is_some() || self.best().score.value < MIN_SURE_SCORE
    }
}

fn candidates(table: &Table) -> Vec<Reading> {
    let profiles = Profiles::from_table(table);
    let mut readings = records::readings(&profiles);
    if readings.is_empty() {
        // It fails with an error that asks for the time.
        let has_prose = profiles.columns.iter().any(Profile::is_prose);
        let score = if has_prose { 0.35 } else { 0.01 };
        readings.push(Reading::without_columns(
            Shape::Records,
            "Records without a time",
            "no other view suits it",
            score,
        ));
    }
    readings.extend(topics::readings(&profiles));
    readings.extend(wide_form::readings(&profiles));
    readings.extend(long_form::readings(&profiles));
    if table.hints.is_matrix {
        prefer_shape(&mut readings, Shape::Numbers, "its layout is that of a table of numbers");
    } else if table.hints.time.is_some() {
        prefer_shape(&mut readings, Shape::Records, "its format holds records");
    }
    readings
}

fn prefer_shape(readings: &mut [Reading], shape: Shape, reason: &str) {
    for reading in readings.iter_mut().filter(|reading| reading.shape != shape) {
        reading.score.doubt(OTHER_SHAPE_FACTOR, reason);
    }
}
