//! How well a column suits each role, from 0, which rules it out, to 1.

use super::name;
use super::profile::{Kind, Profile, Profiles};
use super::score::{Score, Scored, best};
use crate::input::Column;
use crate::wording::quoted;

/// For each level that a field is nested deeper than another candidate.
const NESTING_FACTOR: f64 = 0.75;
/// For the other candidates, where the file's format names the column for a role.
const UNHINTED_FACTOR: f64 = 0.6;

impl Profiles<'_> {
    pub(super) fn label(&self, column: Column) -> String {
        quoted(self.table.name(column))
    }

    pub(super) fn hinted(&self, hint: &Option<String>) -> Option<Column> {
        hint.as_deref().and_then(|name| self.table.find(name))
    }

    pub(super) fn free<'a>(&'a self, taken: &'a [Column]) -> impl Iterator<Item = &'a Profile> {
        self.columns.iter().filter(|profile| !taken.contains(&profile.column))
    }

    /// The best columns for a record's own field. A score does not depend on how full a column is.
    fn own_fields(
        &self,
        taken: &[Column],
        hint: &Option<String>,
        score_of: impl Fn(&Profile) -> Score,
    ) -> Vec<Scored<Column>> {
        const MAX_CANDIDATES: usize = 4;
        let hinted = self.hinted(hint).filter(|column| !taken.contains(column));
        let mut candidates: Vec<(&Profile, Score)> =
            self.free(taken).map(|profile| (profile, score_of(profile))).collect();
        candidates.retain(|(profile, score)| score.value > 0.0 || Some(profile.column) == hinted);
        let least_depth = candidates.iter().map(|(profile, _)| profile.name.depth).min();
        let scored = candidates.into_iter().map(|(profile, mut score)| {
            let label = self.label(profile.column);
            if Some(profile.column) == hinted {
                return Scored::certain(profile.column);
            } else if hinted.is_some() {
                score.doubt(UNHINTED_FACTOR, format!("the format has another field than {label}"));
            }
            if profile.name.has_other_owner() {
                score.doubt(0.4, format!("{label} is about the author or another record"));
            } else {
                let levels = profile.name.depth - least_depth.unwrap_or(0);
                let factor = NESTING_FACTOR.powi(levels as i32);
                score.doubt(factor, format!("{label} belongs to a nested object"));
            }
            Scored { choice: profile.column, score }
        });
        // Full columns make the list first.
        let filled = |column| self.get(column).map_or(0.0, |profile| profile.filled_share);
        let mut ranked = best(scored, usize::MAX);
        ranked.sort_by(|a, b| {
            (b.score.value * filled(b.choice)).total_cmp(&(a.score.value * filled(a.choice)))
        });
        ranked.truncate(MAX_CANDIDATES);
        ranked
    }

    pub(super) fn times(&self, taken: &[Column]) -> Vec<Scored<Column>> {
        self.own_fields(taken, &self.table.hints.time, |profile| self.time_score(profile))
    }

    pub(super) fn texts(&self, taken: &[Column]) -> Vec<Scored<Column>> {
        self.own_fields(taken, &self.table.hints.text, |profile| self.text_score(profile))
    }

    /// In a few rows, that can be chance.
    fn is_always_the_same(&self, profile: &Profile) -> bool {
        profile.is_constant() && self.table.len() > 10
    }

    fn time_score(&self, profile: &Profile) -> Score {
        let label = self.label(profile.column);
        let name = &profile.name;
        let has_time_name = name.field_has(name::TIME) && !name.has("zone id");
        let mut score = Score::new(1.0);
        match profile.kind {
            Kind::Dates | Kind::UnixTimes => {}
            Kind::Years => score.scale(0.8),
            // A long name, such as "Population 1 year and over", is that of a measure.
            Kind::Empty | Kind::Booleans | Kind::Links => return Score::new(0.0),
            _ if !has_time_name || name.word_count() > 4 => return Score::new(0.0),
            _ if name.is(name::TIME) => score.doubt(0.6, format!("{label} holds no dates")),
            _ => score.doubt(0.35, format!("{label} holds no dates")),
        }
        if name.field_has(name::LATER_TIME) {
            score.doubt(0.65, format!("{label} is named like the time of something else"));
        } else if name.is("date") && !profile.is_time() {
            // Beside a date, digits that are called a time are the time of day.
            score.scale(1.2);
        } else if !name.field_resembles(name::OWN_TIME) {
            score.scale(if name.field_resembles(name::TIME) { 0.98 } else { 0.94 });
        }
        if self.is_always_the_same(profile) && !self.has_clock(profile) {
            score.doubt(0.2, format!("{label} is the same in every row"));
        }
        // Of a date and a full time for the same moment, the finer is better.
        score.scale(0.97 + 0.03 * profile.distinct_share);
        score
    }

    fn text_score(&self, profile: &Profile) -> Score {
        let label = self.label(profile.column);
        let name = &profile.name;
        let words = profile.cells.mean_words;
        let has_text_name = name.field_resembles(name::TEXT) && !name.ends_with("type name");
        let is_text = profile.kind == Kind::Text
            || (profile.kind == Kind::Labels && (words >= 6.0 || name.ends_with(name::TEXT)));
        if !is_text {
            return Score::new(0.0);
        }
        let mut score = Score::new(1.0);
        if name.field_has(name::SIDE_TEXT) {
            score.doubt(0.45, format!("{label} is named like a remark on a record"));
        } else if name.field_has(name::TITLE) {
            score.scale(0.85);
        } else if !has_text_name {
            score.scale(0.72);
        }
        if self.is_always_the_same(profile) {
            score.doubt(0.3, format!("{label} is the same in every row"));
        } else if !has_text_name && profile.distinct_share < 0.2 {
            score.doubt(0.5, format!("{label} repeats a few labels"));
        }
        let length = (0.6 + words / 20.0).min(0.97) + 0.03 * words / (words + 20.0);
        let length = if name.is(name::TEXT) { length.max(0.8) } else { length };
        score.doubt(length, format!("{label} has few words"));
        score
    }

    /// For a reading of numbers. Where rows have text over time, that is what they are about.
    pub(super) fn doubt_leaving_out_text(&self, score: &mut Score) {
        let is_prose = |text: &Scored<Column>| {
            let is_full = self
                .get(text.choice)
                .is_some_and(|profile| profile.filled_share > 0.5 && profile.is_prose());
            is_full && text.score.value > 0.6
        };
        if self.columns.iter().any(Profile::is_time) && self.texts(&[]).iter().any(is_prose) {
            score.doubt(0.3, "it leaves out the text");
        }
    }

    /// How well a column's values name streams, whatever their sizes.
    pub(super) fn stream_name_fit(&self, profile: &Profile) -> f64 {
        let name = &profile.name;
        let is_named = name.has(name::SPEAKER)
            && !name.has("reply original retweeted quoted referenced location lang verified");
        let is_measure = profile.is_numeric() && profile.distinct_count > 2;
        if Some(profile.column) == self.hinted(&self.table.hints.stream) {
            1.1
        } else if name.depth > 0 && !name.field_has(name::SPEAKER) && !name.ends_with("name login")
        {
            // Most nested fields are settings and the like.
            if self.table.hints.time.is_none() && profile.is_category() && !is_measure {
                0.4
            } else {
                0.0
            }
        } else if !profile.is_category() || profile.is_time() || (is_measure && !is_named) {
            0.0
        } else if profile.kind == Kind::Booleans || profile.is_numeric() {
            // They make poor names.
            if is_named && profile.kind == Kind::Identifiers { 0.7 } else { 0.4 }
        } else if is_named {
            1.0
        } else if name.ends_with("type kind status") {
            0.7
        } else if name.has(name::TECHNICAL) || name.depth > 0 || profile.kind != Kind::Labels {
            0.55
        } else {
            0.8
        }
    }

    /// For records without text.
    pub(super) fn items(&self, taken: &[Column]) -> Vec<Scored<Column>> {
        let scored = self
            .free(taken)
            .map(|profile| Scored { choice: profile.column, score: self.items_score(profile) });
        best(scored, 2)
    }

    fn items_score(&self, profile: &Profile) -> Score {
        let label = self.label(profile.column);
        let is_one_off = profile.distinct_count > 20 && profile.distinct_share > 0.8;
        let holds_labels = matches!(profile.kind, Kind::Labels | Kind::Text | Kind::Identifiers);
        if !holds_labels || !profile.is_category() || profile.is_numeric() || is_one_off {
            return Score::new(0.0);
        }
        let mut score = Score::new(profile.filled_share);
        if !profile.name.has(name::EVENT) {
            score.scale(if profile.name.has(name::TECHNICAL) { 0.6 } else { 0.82 });
        }
        let is_serial = profile.cells.code_share > 0.9 && profile.cells.mean_chars > 4.5;
        if profile.kind == Kind::Identifiers || is_serial || profile.name.has("case trace") {
            score.doubt(0.4, format!("{label} holds codes"));
        }
        let variety = (profile.distinct_count.min(40) as f64 / 40.0).powf(0.1);
        score.scale(variety * (1.0 - 0.6 * profile.top_shares[0].powi(4)));
        score
    }

    /// A measure to show in the corner bars. With `takes_any`, also numbers that may be labels.
    pub(super) fn bar(&self, taken: &[Column], takes_any: bool) -> Option<Column> {
        let fit = |profile: &Profile| {
            let name = &profile.name;
            let is_measure = profile.kind == Kind::Numbers && name.word_count() > 0;
            if !is_measure || name.has(name::TIME) || name.has(name::SPEAKER) {
                return 0.0;
            }
            let rank = name::POPULARITY.split(' ').position(|word| name.has(word));
            let is_own = !name.has("retweeted quoted referenced parent");
            let label_names = [name::ORDINAL, name::SIDE_NUMBER, name::NUMBERED_LABEL];
            // The other numbers in an app's records are sizes, positions and the like.
            let is_plain = self.table.hints.time.is_none()
                && name.depth == 0
                && profile.cells.number_share > 0.95
                && !label_names.iter().any(|list| name.has(list));
            let unranked = if is_plain || takes_any { 0.01 } else { 0.0 };
            rank.filter(|_| is_own).map_or(unranked, |rank| 1.0 - 0.01 * rank as f64)
        };
        let scored = self
            .free(taken)
            .map(|profile| Scored { choice: profile.column, score: Score::new(fit(profile)) });
        best(scored, 1).pop().map(|bar| bar.choice)
    }

    /// The numbers that the `dimensions` could locate, the likeliest first.
    pub(super) fn measures(
        &self,
        taken: &[Column],
        dimensions: &[&Profile],
    ) -> Vec<Scored<Column>> {
        let is_dimension = |profile: &Profile| {
            dimensions.iter().any(|dimension| dimension.column == profile.column)
        };
        let is_measure = |profile: &&Profile| {
            let is_zero_or_one = profile.kind == Kind::Booleans && profile.is_numeric();
            (profile.kind == Kind::Numbers || is_zero_or_one) && !is_dimension(profile)
        };
        let score_of = |profile: &Profile| {
            let label = self.label(profile.column);
            let name = &profile.name;
            let mut score = Score::new(profile.filled_share.powf(0.3));
            if name.has(name::SIDE_NUMBER) || name.is(name::ORDINAL) || name.is(name::TOPIC) {
                score.doubt(0.3, format!("{label} is named like a side note"));
            } else if !name.is_value() {
                score.scale(if name.has(name::COUNT) { 0.97 } else { 0.94 });
                // Like a country's area, it does not vary with the other dimensions.
                if dimensions.iter().any(|dimension| dimension.determines(profile)) {
                    score.scale(0.85);
                }
            }
            if self.extends_name_of_other_measure(profile) {
                score.doubt(0.7, format!("{label} is named like a bound or a variant"));
            }
            if profile.kind == Kind::Booleans || profile.is_constant() {
                score.scale(0.85);
            }
            Scored { choice: profile.column, score }
        };
        best(self.free(taken).filter(is_measure).map(score_of), usize::MAX)
    }

    /// Such as `RATE_NL` after `RATE_N`, or `gdp_growth` after `gdp`.
    fn extends_name_of_other_measure(&self, profile: &Profile) -> bool {
        let own = self.table.name(profile.column);
        let mut earlier =
            self.of_kind(Kind::Numbers).take_while(|other| other.column != profile.column);
        earlier.any(|other| {
            let other = self.table.name(other.column);
            other.len() > 2 && own.len() > other.len() && own.starts_with(other)
        })
    }

    /// Whether the sum of a column's numbers means something.
    pub(super) fn sum_score(&self, profile: &Profile) -> Score {
        let label = self.label(profile.column);
        let name = &profile.name;
        let mut score = Score::new(1.0);
        let is_count = name.has(name::COUNT) || name.field_resembles("count");
        if name.has(name::INTENSITY) || name.has(name::SIDE_NUMBER) {
            score.doubt(0.15, format!("{label} is named like a rate, which cannot be added up"));
        } else if !is_count || name.has("country") {
            let factor = if profile.cells.are_whole() { 0.8 } else { 0.45 };
            score.doubt(factor, format!("{label} may not be something to add up"));
        }
        if profile.cells.share_of_numbers(|number| number < 0.0) > 0.1 {
            score.doubt(0.4, format!("{label} is often negative"));
        }
        score
    }
}
