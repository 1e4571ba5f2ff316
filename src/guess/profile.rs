//! Guesses what each column is for, from its name and a sample of its cells.

use crate::input::names::name_words;
use crate::input::{Column, Table, any_number, is_missing, times};
use crate::util::Map;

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
const TRUTH_VALUES: &[&str] = &["true", "false", "yes", "no", "0", "1"];

/// What a sample of one column looks like. Shares are of the cells that hold anything.
pub struct Profile {
    pub column: Column,
    name_words: Vec<String>,
    filled: f64,
    distinct: usize,
    pub distinct_share: f64,
    /// The shares of the two commonest values.
    leading: [f64; 2],
    dates: f64,
    numbers: f64,
    links: f64,
    truths: f64,
    mean_words: f64,
    holds_unix_times: bool,
}

impl Profile {
    fn of(table: &Table, column: Column) -> Self {
        let all: Vec<&str> = table.sample(column).map(|(_, cell)| cell).collect();
        let cells: Vec<&str> = all.iter().copied().filter(|cell| !cell.is_empty()).collect();
        let of_cells = |count: usize| count as f64 / cells.len().max(1) as f64;
        let share =
            |test: &dyn Fn(&str) -> bool| of_cells(cells.iter().filter(|c| test(c)).count());
        let present = share(&|cell| !is_missing(cell)).max(f64::MIN_POSITIVE);
        let mut counts: Map<&str, usize> = Map::default();
        cells.iter().for_each(|cell| *counts.entry(cell).or_default() += 1);
        let mut counts: Vec<usize> = counts.into_values().collect();
        counts.sort_unstable_by(|a, b| b.cmp(a));
        // Two Chinese characters make about one word.
        let words = |cell: &&str| {
            cell.split_whitespace().count() + cell.chars().filter(|&c| c >= '\u{2e80}').count() / 2
        };
        Self {
            column,
            name_words: name_words(table.name(column)),
            filled: cells.len() as f64 / all.len().max(1) as f64,
            distinct: counts.len(),
            distinct_share: of_cells(counts.len()),
            leading: [0, 1].map(|rank| of_cells(counts.get(rank).copied().unwrap_or(0))),
            dates: share(&times::is_date) / present,
            numbers: share(&|cell| any_number(cell).is_some()) / present,
            links: share(&|cell| {
                cell.starts_with("http") && !cell.contains(' ') || cell.starts_with("<a ")
            }),
            truths: share(&|cell| TRUTH_VALUES.iter().any(|t| cell.eq_ignore_ascii_case(t))),
            mean_words: of_cells(cells.iter().map(words).sum()),
            holds_unix_times: share(&times::is_unix_time) / present > 0.9,
        }
    }

    fn is_named(&self, names: &[&str]) -> bool {
        self.name_words.iter().any(|word| names.contains(&word.as_str()))
    }

    /// What the sample holds, in words.
    pub fn describe(&self) -> String {
        let kind = match () {
            () if self.distinct == 0 => return "empty".into(),
            () if self.dates > 0.5 => "dates".into(),
            () if self.holds_unix_times => "numbers, perhaps Unix times".into(),
            () if self.is_numeric() && self.distinct > 2 => "numbers".into(),
            () if self.links > 0.5 => "links".into(),
            () if self.mean_words >= 3.0 && self.distinct_share > 0.2 => {
                format!("text of {:.0} words", self.mean_words)
            }
            () => crate::wording::counted(self.distinct as u64, "value"),
        };
        if self.filled < 0.995 {
            format!("{kind}, {:.0}% filled", 100.0 * self.filled)
        } else {
            kind
        }
    }

    pub fn distinct(&self) -> usize {
        self.distinct
    }

    pub fn is_numeric(&self) -> bool {
        self.numbers > 0.7
    }

    /// Whether its values repeat and read as names.
    pub fn is_category(&self) -> bool {
        self.distinct > 0 && self.dates < 0.5 && self.links < 0.5 && self.mean_words < 6.0
    }
}

pub struct Profiles(pub Vec<Profile>);

impl Profiles {
    pub fn of(table: &Table) -> Self {
        Self(table.columns().map(|column| Profile::of(table, column)).collect())
    }

    /// The first column with the highest score above zero.
    fn best(&self, taken: &[Column], score: impl Fn(&Profile) -> f64) -> Option<&Profile> {
        let free = self.0.iter().filter(|profile| !taken.contains(&profile.column));
        let scored = free.map(|profile| (profile, score(profile))).filter(|(_, s)| *s > 0.0);
        scored.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|(p, _)| p)
    }

    pub fn time(&self, taken: &[Column]) -> Option<Column> {
        let score = |p: &Profile| {
            let is_named = p.is_named(TIME_NAMES) && !p.is_named(&["zone", "id"]);
            let kind = match () {
                () if p.dates > 0.5 => 4.0,
                () if p.holds_unix_times && is_named => 4.0,
                // A long name, such as "Population 1 year and over", is of a measure.
                () if is_named && p.distinct > 0 && p.name_words.len() < 5 => 1.0,
                () => return 0.0,
            };
            kind + f64::from(is_named) * 0.5 + p.filled + p.distinct_share * 0.4
        };
        self.best(taken, score).map(|profile| profile.column)
    }

    pub fn text(&self, taken: &[Column]) -> Option<Column> {
        let score = |p: &Profile| {
            let is_named = p.is_named(TEXT_NAMES);
            let is_prose = p.mean_words >= 3.0 && p.distinct_share > 0.2 || p.mean_words >= 6.0;
            let may_be =
                !p.is_numeric() && p.dates < 0.5 && p.links < 0.9 && (is_named || is_prose);
            f64::from(may_be) * p.mean_words * p.filled * if is_named { 3.0 } else { 1.0 }
        };
        self.best(taken, score).map(|profile| profile.column)
    }

    /// Two files are the two streams, unless a column plainly names others. Without any such
    /// column, each file is a stream.
    pub fn stream(&self, table: &Table, taken: &[Column]) -> Option<Column> {
        let score = |p: &Profile| {
            let is_named = p.is_named(STREAM_NAMES);
            let repeats = p.distinct_share <= 0.5 || p.distinct <= 2;
            // One account's odd post in another language makes no second stream.
            let is_lopsided = p.leading[0] > 0.9 && p.distinct > 1;
            if !p.is_category()
                || !is_named && (!repeats || is_lopsided || p.is_numeric() && p.distinct > 2)
            {
                return 0.0;
            }
            let plainness = if p.truths > 0.9 || p.is_numeric() { 0.2 } else { 1.0 };
            let pairing = match p.distinct {
                1 if is_named => 0.6,
                1 => 0.01,
                _ => p.leading[0] + p.leading[1] + p.leading[1],
            };
            pairing * p.filled * plainness * if is_named { 3.0 } else { 1.0 }
        };
        let usual = table
            .usual_stream
            .as_deref()
            .and_then(|name| table.find(name))
            .filter(|column| !taken.contains(column));
        if usual.is_some() && table.files.len() != 2 {
            return usual;
        }
        let best = self.best(taken, score);
        let is_plain = |p: &&Profile| p.is_named(STREAM_NAMES) && !p.is_numeric() && score(p) > 2.0;
        match best {
            _ if table.files.len() == 2 && best.filter(is_plain).is_none() => {
                Some(table.file_column())
            }
            None => Some(table.file_column()),
            best => best.map(|profile| profile.column),
        }
    }

    /// For records without text: the column of names with the most variety.
    pub fn items(&self, taken: &[Column]) -> Option<Column> {
        let score = |p: &Profile| {
            let may_be = p.is_category() && !p.is_numeric() && p.truths < 0.9;
            let is_identifier = p.distinct > 20 && p.distinct_share > 0.8;
            f64::from(may_be && !is_identifier) * p.filled * (p.distinct.min(40) as f64)
        };
        self.best(taken, score).map(|profile| profile.column)
    }

    /// A measure worth a corner bar.
    pub fn bar(&self, taken: &[Column]) -> Option<Column> {
        let score = |p: &Profile| {
            let is_measure = p.is_numeric() && p.truths < 1.0 && !p.holds_unix_times;
            if !is_measure
                || p.is_named(IDENTIFIER_NAMES)
                || p.is_named(TIME_NAMES)
                || p.is_named(STREAM_NAMES)
            {
                return 0.0;
            }
            let rank = BAR_NAMES.iter().position(|name| p.is_named(&[name]));
            rank.map_or(1.0, |rank| 100.0 - rank as f64)
        };
        self.best(taken, score).map(|profile| profile.column)
    }
}
