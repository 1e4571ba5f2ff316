//! Guesses what each column is for, from its name and a sample of its cells.

use crate::input::names::name_words;
use crate::input::{Column, Table, any_number, is_missing, times};
use crate::util::Map;
use crate::wording::format_count;

const TIME_NAMES: &[&str] = &[
    "time",
    "timestamp",
    "date",
    "datetime",
    "created",
    "published",
    "posted",
    "ts",
    "when",
    "day",
    "year",
    "step",
    "minute",
    "second",
    "clock",
    "datum",
    "zeit",
    "fecha",
    "日期",
    "时间",
];
const TEXT_NAMES: &[&str] = &[
    "text", "content", "message", "body", "tweet", "post", "comment", "title", "headline", "texte",
    "texto", "正文", "内容",
];
const STREAM_NAMES: &[&str] = &[
    "stream",
    "handle",
    "party",
    "team",
    "side",
    "group",
    "user",
    "username",
    "screen",
    "author",
    "account",
    "speaker",
    "sender",
    "candidate",
    "channel",
    "carrier",
    "airline",
    "brand",
    "outlet",
];
/// In order of preference.
const BAR_NAMES: &[&str] = &[
    "favorite",
    "favorites",
    "favourites",
    "like",
    "likes",
    "点赞数",
    "reactions",
    "retweet",
    "retweets",
    "shares",
    "score",
    "amount",
    "value",
];
const IDENTIFIER_NAMES: &[&str] =
    &["id", "index", "column", "key", "code", "zip", "unnamed", "possession", "period"];
const BOOLEAN_VALUES: &[&str] = &["true", "false", "yes", "no", "0", "1"];

/// Statistics of a sample of one column. Shares are of the non-empty cells, unless stated.
pub struct Profile {
    pub column: Column,
    name_words: Vec<String>,
    /// Of all sampled cells.
    filled_share: f64,
    distinct_count: usize,
    pub distinct_share: f64,
    /// The shares of the commonest and the second commonest value.
    top_shares: [f64; 2],
    /// This and `number_share` leave out markers of missing values, such as `NA`.
    date_share: f64,
    number_share: f64,
    link_share: f64,
    boolean_share: f64,
    mean_words: f64,
    holds_unix_times: bool,
}

impl Profile {
    fn new(table: &Table, column: Column) -> Self {
        let sample: Vec<&str> = table.sample(column).map(|(_, cell)| cell).collect();
        let cells: Vec<&str> = sample.iter().copied().filter(|cell| !cell.is_empty()).collect();
        let per_cell = |count: usize| count as f64 / cells.len().max(1) as f64;
        let share =
            |test: &dyn Fn(&str) -> bool| per_cell(cells.iter().filter(|cell| test(cell)).count());
        let present_share = share(&|cell| !is_missing(cell)).max(f64::MIN_POSITIVE);
        let counts = value_counts(&cells);
        Self {
            column,
            name_words: name_words(table.name(column)),
            filled_share: cells.len() as f64 / sample.len().max(1) as f64,
            distinct_count: counts.len(),
            distinct_share: per_cell(counts.len()),
            top_shares: [0, 1].map(|rank| per_cell(counts.get(rank).copied().unwrap_or(0))),
            date_share: share(&times::is_date) / present_share,
            number_share: share(&|cell| any_number(cell).is_some()) / present_share,
            link_share: share(&is_link),
            boolean_share: share(&is_boolean),
            mean_words: per_cell(cells.iter().map(|cell| word_count(cell)).sum()),
            holds_unix_times: share(&times::is_unix_time) / present_share > 0.9,
        }
    }

    /// What the sample holds, in words.
    pub fn describe(&self) -> String {
        if self.distinct_count == 0 {
            return "empty".into();
        }
        let kind = if self.date_share > 0.5 {
            "dates".into()
        } else if self.holds_unix_times {
            "numbers, perhaps Unix times".into()
        } else if self.is_numeric() && self.distinct_count > 2 {
            "numbers".into()
        } else if self.link_share > 0.5 {
            "links".into()
        } else if self.is_varied_text() {
            format!("text of {:.0} words", self.mean_words)
        } else {
            format_count(self.distinct_count as u64, "value")
        };
        if self.filled_share < 0.995 {
            format!("{kind}, {:.0}% filled", 100.0 * self.filled_share)
        } else {
            kind
        }
    }

    pub fn distinct_count(&self) -> usize {
        self.distinct_count
    }

    pub fn is_numeric(&self) -> bool {
        self.number_share > 0.7
    }

    /// Whether its values could be labels: they are not dates, links or long texts.
    pub fn is_category(&self) -> bool {
        self.distinct_count > 0
            && self.date_share < 0.5
            && self.link_share < 0.5
            && self.mean_words < 6.0
    }

    fn is_varied_text(&self) -> bool {
        self.mean_words >= 3.0 && self.distinct_share > 0.2
    }

    fn name_has_any(&self, words: &[&str]) -> bool {
        self.name_words.iter().any(|word| words.contains(&word.as_str()))
    }
}

/// How well a column suits each role. Zero rules it out, and only scores of one role are comparable.
impl Profile {
    fn time_score(&self) -> f64 {
        let has_time_name = self.name_has_any(TIME_NAMES) && !self.name_has_any(&["zone", "id"]);
        // A long name, such as "Population 1 year and over", is that of a measure.
        let has_short_name = self.name_words.len() < 5;
        let base = if self.date_share > 0.5 || (self.holds_unix_times && has_time_name) {
            4.0
        } else if has_time_name && has_short_name && self.distinct_count > 0 {
            1.0
        } else {
            return 0.0;
        };
        base + f64::from(has_time_name) * 0.5 + self.filled_share + self.distinct_share * 0.4
    }

    fn text_score(&self) -> f64 {
        let has_text_name = self.name_has_any(TEXT_NAMES);
        let is_prose = self.is_varied_text() || self.mean_words >= 6.0;
        let is_other_kind = self.is_numeric() || self.date_share >= 0.5 || self.link_share >= 0.9;
        if is_other_kind || !(has_text_name || is_prose) {
            return 0.0;
        }
        let name_bonus = if has_text_name { 3.0 } else { 1.0 };
        self.mean_words * self.filled_share * name_bonus
    }

    fn stream_score(&self) -> f64 {
        let has_stream_name = self.name_has_any(STREAM_NAMES);
        let [first_share, second_share] = self.top_shares;
        let repeats = self.distinct_share <= 0.5 || self.distinct_count <= 2;
        // A rare value, such as an account's odd post in another language, is no second stream.
        let is_lopsided = first_share > 0.9 && self.distinct_count > 1;
        let is_measure = self.is_numeric() && self.distinct_count > 2;
        let looks_like_streams = repeats && !is_lopsided && !is_measure;
        if !self.is_category() || !(has_stream_name || looks_like_streams) {
            return 0.0;
        }
        // Highest where two values share the rows evenly.
        let balance = match self.distinct_count {
            1 if has_stream_name => 0.6,
            1 => 0.01,
            _ => first_share + second_share + second_share,
        };
        // Booleans and numbers make poor names for streams.
        let readability = if self.boolean_share > 0.9 || self.is_numeric() { 0.2 } else { 1.0 };
        let name_bonus = if has_stream_name { 3.0 } else { 1.0 };
        balance * self.filled_share * readability * name_bonus
    }

    fn is_clearly_streams(&self) -> bool {
        self.name_has_any(STREAM_NAMES) && !self.is_numeric() && self.stream_score() > 2.0
    }

    fn items_score(&self) -> f64 {
        let holds_labels = self.is_category() && !self.is_numeric() && self.boolean_share < 0.9;
        let is_identifier = self.distinct_count > 20 && self.distinct_share > 0.8;
        if !holds_labels || is_identifier {
            return 0.0;
        }
        self.filled_share * (self.distinct_count.min(40) as f64)
    }

    fn bar_score(&self) -> f64 {
        let is_measure = self.is_numeric() && self.boolean_share < 1.0 && !self.holds_unix_times;
        let has_other_name = self.name_has_any(IDENTIFIER_NAMES)
            || self.name_has_any(TIME_NAMES)
            || self.name_has_any(STREAM_NAMES);
        if !is_measure || has_other_name {
            return 0.0;
        }
        match BAR_NAMES.iter().position(|name| self.name_has_any(&[name])) {
            Some(rank) => 100.0 - rank as f64,
            None => 1.0,
        }
    }
}

/// How often each distinct value occurs, the commonest first.
fn value_counts(cells: &[&str]) -> Vec<usize> {
    let mut by_value: Map<&str, usize> = Map::default();
    for cell in cells {
        *by_value.entry(cell).or_default() += 1;
    }
    let mut counts: Vec<usize> = by_value.into_values().collect();
    counts.sort_unstable_by(|a, b| b.cmp(a));
    counts
}

/// An estimate, in which two Chinese characters make one word.
fn word_count(cell: &str) -> usize {
    cell.split_whitespace().count() + cell.chars().filter(|&c| c >= '\u{2e80}').count() / 2
}

fn is_link(cell: &str) -> bool {
    (cell.starts_with("http") && !cell.contains(' ')) || cell.starts_with("<a ")
}

fn is_boolean(cell: &str) -> bool {
    BOOLEAN_VALUES.iter().any(|value| cell.eq_ignore_ascii_case(value))
}

/// The profiles of a table's columns, in order. Each method guesses the column for one role, from
/// those that are not `taken` by another.
pub struct Profiles {
    pub columns: Vec<Profile>,
}

impl Profiles {
    pub fn from_table(table: &Table) -> Self {
        Self { columns: table.columns().map(|column| Profile::new(table, column)).collect() }
    }

    pub fn time(&self, taken: &[Column]) -> Option<Column> {
        self.best(taken, Profile::time_score).map(|profile| profile.column)
    }

    pub fn text(&self, taken: &[Column]) -> Option<Column> {
        self.best(taken, Profile::text_score).map(|profile| profile.column)
    }

    /// Two files are the two streams, unless a column clearly names others. Where no column suits,
    /// each file is a stream.
    pub fn stream(&self, table: &Table, taken: &[Column]) -> Option<Column> {
        let has_two_files = table.files.len() == 2;
        let format_default = table.hints.stream.as_deref().and_then(|name| table.find(name));
        if let Some(column) = format_default
            && !taken.contains(&column)
            && !has_two_files
        {
            return Some(column);
        }
        match self.best(taken, Profile::stream_score) {
            Some(best) if !has_two_files || best.is_clearly_streams() => Some(best.column),
            _ => Some(table.file_column()),
        }
    }

    /// For records without text: the column of labels with the most variety.
    pub fn items(&self, taken: &[Column]) -> Option<Column> {
        self.best(taken, Profile::items_score).map(|profile| profile.column)
    }

    /// A measure to show in the corner bars.
    pub fn bar(&self, taken: &[Column]) -> Option<Column> {
        self.best(taken, Profile::bar_score).map(|profile| profile.column)
    }

    /// The first column with the highest score above zero.
    fn best(&self, taken: &[Column], score_of: impl Fn(&Profile) -> f64) -> Option<&Profile> {
        let mut best = None;
        let mut best_score = 0.0;
        for profile in self.columns.iter().filter(|profile| !taken.contains(&profile.column)) {
            let score = score_of(profile);
            if score > best_score {
                best = Some(profile);
                best_score = score;
            }
        }
        best
    }
}
