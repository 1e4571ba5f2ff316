//! Readings of a table with a line for each cell: two labels, perhaps a value, and further
//! dimensions.

use super::name;
use super::profile::{Kind, Profile, Profiles};
use super::reading::{Reading, Shape};
use super::relations::MIN_KEY_SHARE;
use super::score::{Score, Scored, best};
use super::slices::Slicer;
use super::{Guess, wide_form};
use crate::input::{Column, Filter, Table, any_number};

/// More labels than this on an axis cannot be read without zooming.
const MAX_READABLE_LABELS: f64 = 300.0;

/// The columns that hold each cell's row label, column label and number.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct LongForm {
    pub rows: Option<Column>,
    pub columns: Option<Column>,
    /// Without it, the lines are counted.
    pub value: Option<Column>,
}

impl LongForm {
    /// The best reading in long form, unless the table reads better in wide form.
    pub fn detect(table: &Table) -> Option<Self> {
        let profiles = Profiles::from_table(table);
        let long = best(candidates(&profiles, Self::default()), 1).pop()?;
        (long.score.value > wide_form::score(&profiles).value).then_some(long.choice)
    }

    /// Fills in the columns that are not named. Naming just both labels asks for a count of pairs.
    pub fn complete(self, table: &Table) -> Self {
        if self.rows.is_some() && self.columns.is_some() {
            return self;
        }
        let profiles = Profiles::from_table(table);
        if let Some(reading) = best(candidates(&profiles, self), 1).pop() {
            return reading.choice;
        }
        let named = self.named_columns();
        let mut free = table.columns().filter(|column| !named.contains(column));
        let rows = self.rows.or_else(|| free.next());
        let columns = self.columns.or_else(|| free.next());
        let is_numeric = |column: &Column| profiles.get(*column).is_some_and(Profile::is_numeric);
        Self { rows, columns, value: self.value.or_else(|| free.find(is_numeric)) }
    }

    fn named_columns(self) -> Vec<Column> {
        [self.rows, self.columns, self.value].into_iter().flatten().collect()
    }

    /// Those of its columns that `named` left open.
    pub fn guesses(self, table: &Table, named: Self) -> Vec<Guess> {
        let roles = [
            ("--rows", self.rows, named.rows),
            ("--columns", self.columns, named.columns),
            ("--value", self.value, named.value),
        ];
        let open = roles.into_iter().filter(|(_, _, named)| named.is_none());
        open.filter_map(|(flag, column, _)| Some(Guess::of_column(table, flag, column?))).collect()
    }

    /// A filter for each further dimension but the `summed` ones, which leave each cell one line.
    /// `passes` says which rows the user's own filters keep.
    pub fn slices(self, table: &Table, summed: &[Column], passes: Option<&[bool]>) -> Vec<Filter> {
        self.slices_in(&Profiles::from_table(table), summed, passes)
    }

    fn slices_in(
        self,
        profiles: &Profiles,
        summed: &[Column],
        passes: Option<&[bool]>,
    ) -> Vec<Filter> {
        let Self { rows: Some(rows), columns: Some(columns), value: Some(value) } = self else {
            return Vec::new();
        };
        let mut dimensions = profiles.dimensions();
        // Rows that are single events are meant to be added up.
        if !is_grid(profiles, &dimensions, profiles.get(value)) {
            return Vec::new();
        }
        dimensions.retain(|profile| {
            ![rows, columns, value].contains(&profile.column) && !summed.contains(&profile.column)
        });
        // The latest time with data depends on the indicator.
        dimensions.sort_by_key(|profile| (profile.is_time(), !profile.name.has(name::INDICATOR)));
        let mut slicer = Slicer::new(profiles.table, [rows, columns], value, passes);
        dimensions.into_iter().filter_map(|dimension| slicer.slice(dimension, |_| true)).collect()
    }
}

pub(super) fn readings(profiles: &Profiles) -> Vec<Reading> {
    let reading = |Scored { choice: form, score }: Scored<LongForm>| {
        let label = |column: Option<Column>| column.map(|column| profiles.label(column));
        let [rows, columns] = [form.rows, form.columns].map(|axis| label(axis).unwrap_or_default());
        let value = label(form.value).unwrap_or("The number of lines".into());
        let mut summary = format!("{value} by {rows} and {columns}");
        let mut guesses = form.guesses(profiles.table, LongForm::default());
        for filter in form.slices_in(profiles, &[], None) {
            summary.push_str(&format!(", where {filter}"));
            guesses.push(Guess { flag: "--where", value: filter.to_string() });
        }
        let reason = match form.value {
            Some(_) => "it has a number for each combination of labels",
            None => "it has pairs of labels",
        };
        Reading { shape: Shape::Numbers, summary, reason, guesses, score }
    };
    best(candidates(profiles, LongForm::default()), 3).into_iter().map(reading).collect()
}

fn candidates(profiles: &Profiles, named: LongForm) -> Vec<Scored<LongForm>> {
    let mut dimensions = profiles.dimensions();
    dimensions.retain(|profile| Some(profile.column) != named.value);
    add_named_axes(profiles, named, &mut dimensions);
    if dimensions.len() < 2 {
        return small_list(profiles, named).into_iter().collect();
    }
    let measures = match named.value {
        Some(value) => vec![Scored::certain(value)],
        None => profiles.measures(&named.named_columns(), &dimensions),
    };
    let layout = layout_score(profiles, &dimensions, &measures);
    let mut candidates = Vec::new();
    for axes in axis_pairs(profiles, &dimensions, named) {
        let [rows, columns] = axes.choice.map(Some);
        let form = |value| LongForm { rows, columns, value };
        for measure in measures.iter().take(3) {
            let mut score = layout.clone();
            score.include(&axes.score);
            score.include(&measure.score);
            candidates.push(Scored { choice: form(Some(measure.choice)), score });
        }
        let mut count = Score::new(if profiles.columns.len() == 2 { 0.8 } else { 0.3 });
        count.include(&axes.score);
        profiles.doubt_leaving_out_text(&mut count);
        if named.value.is_none() {
            candidates.push(Scored { choice: form(None), score: count });
        }
    }
    candidates
}

/// A named column is a dimension, in place of any that says the same.
fn add_named_axes<'a>(profiles: &'a Profiles, named: LongForm, dimensions: &mut Vec<&'a Profile>) {
    for axis in
        [named.rows, named.columns].into_iter().flatten().filter_map(|axis| profiles.get(axis))
    {
        dimensions.retain(|other| {
            other.column != axis.column && !(axis.determines(other) && other.determines(axis))
        });
        dimensions.push(axis);
    }
}

/// Two columns of labels and at most one of numbers, too few for the labels to repeat.
fn small_list(profiles: &Profiles, named: LongForm) -> Option<Scored<LongForm>> {
    let (first, second, value) = match &profiles.columns[..] {
        [first, second] if !second.is_numeric() && !second.is_time() => (first, second, None),
        [first, second, third]
            if third.is_numeric() && !first.is_numeric() && !second.is_numeric() =>
        {
            (first, second, Some(third.column))
        }
        _ => return None,
    };
    let are_nodes = profiles.shared_values(first.column, second.column) > 0.0;
    let has_repeats = profiles.repeats(first) && profiles.repeats(second);
    let is_prose = [first, second].iter().any(|profile| profile.cells.mean_words >= 6.0);
    let is_likely = (value.is_none() || are_nodes || has_repeats) && !is_prose;
    let choice = LongForm { rows: Some(first.column), columns: Some(second.column), value };
    let score = Score::new(if are_nodes { 0.95 } else { 0.3 });
    (is_likely && named == LongForm::default()).then_some(Scored { choice, score })
}

/// Whether the rows are statistics, with one number for each combination of labels.
fn is_grid(profiles: &Profiles, dimensions: &[&Profile], value: Option<&Profile>) -> bool {
    let key: Vec<Column> = dimensions.iter().map(|profile| profile.column).collect();
    value.is_some_and(|value| value.name.is_value()) || profiles.key_share(&key) >= MIN_KEY_SHARE
}

/// How much the table looks like statistics in long form, whichever axes are chosen.
fn layout_score(
    profiles: &Profiles,
    dimensions: &[&Profile],
    measures: &[Scored<Column>],
) -> Score {
    let value = measures.first().and_then(|measure| profiles.get(measure.choice));
    let has_value_name = value.is_some_and(|value| value.name.is_value());
    let mut score = Score::new(0.98);
    if !is_grid(profiles, dimensions, value) {
        let sum = value.map_or(0.0, |value| profiles.sum_score(value).value);
        score.doubt(0.15 + 0.4 * sum, "many lines share a cell, and are added up");
    } else {
        let density = profiles.density(dimensions).powf(if has_value_name { 0.03 } else { 0.12 });
        score.doubt(density, "few combinations of its labels occur");
    }
    let rival_count = measures.iter().filter(|measure| measure.score.value > 0.5).count();
    if wide_form::has_period_headers(profiles) {
        score.doubt(0.2, "its columns are periods");
    } else if rival_count > 1 && !has_value_name {
        let is_panel = dimensions.iter().any(|profile| profile.is_time());
        let factor = if is_panel || rival_count <= 3 { 0.9 } else { 0.6 };
        score.doubt(factor, "it shows one of several measures");
    }
    profiles.doubt_leaving_out_text(&mut score);
    let is_sampled = profiles.columns[0].values.len() < profiles.table.len();
    if !is_sampled && dimensions.iter().any(|profile| profile.distinct_share > 0.6) {
        score.doubt(0.5, "most of its labels occur once");
    }
    let has_dates = dimensions.iter().any(|profile| profile.kind == Kind::Dates);
    if has_dates && value.is_some_and(|value| profiles.sum_score(value).value == 1.0) {
        score.doubt(0.75, "it has counts over time");
    }
    let has_time = dimensions.iter().any(|profile| profile.is_time());
    if has_time
        && dimensions
            .iter()
            .any(|profile| profiles.is_named_topic(profile) && !profile.name.is("category subject"))
    {
        score.doubt(0.7, "it has topics over time");
    }
    score
}

/// The best pairs of dimensions for the rows and the columns.
fn axis_pairs(
    profiles: &Profiles,
    dimensions: &[&Profile],
    named: LongForm,
) -> Vec<Scored<[Column; 2]>> {
    const MAX_AXES: usize = 10;
    let mut axes = dimensions.to_vec();
    axes.sort_by_key(|axis| {
        let is_named = named.named_columns().contains(&axis.column);
        std::cmp::Reverse((is_named, axis.is_time(), axis.distinct_count))
    });
    axes.truncate(MAX_AXES);
    let mut pairs = Vec::new();
    for rows in &axes {
        for columns in axes.iter().filter(|columns| columns.column != rows.column) {
            let agrees = named.rows.is_none_or(|named| named == rows.column)
                && named.columns.is_none_or(|named| named == columns.column);
            if agrees {
                let score = axes_score(profiles, rows, columns);
                pairs.push(Scored { choice: [rows.column, columns.column], score });
            }
        }
    }
    let mut pairs = best(pairs, usize::MAX);
    // Only their order matters, and a table turned on its side is no other reading.
    let top = pairs.first().map_or(1.0, |pair| pair.score.value);
    let mut seen: Vec<[Column; 2]> = Vec::new();
    pairs.retain(|pair| {
        let [rows, columns] = pair.choice;
        seen.push(pair.choice);
        !seen.contains(&[columns, rows])
    });
    pairs.truncate(2);
    for pair in &mut pairs {
        pair.score.value /= top;
        let labels = pair.choice.iter().filter_map(|&axis| profiles.get(axis));
        let most = labels.map(|axis| axis.distinct_count).max().unwrap_or(1) as f64;
        pair.score
            .doubt((MAX_READABLE_LABELS / most).min(1.0).powf(0.2), "it has very many labels");
    }
    pairs
}

fn axes_score(profiles: &Profiles, rows: &Profile, columns: &Profile) -> Score {
    let size = |axis: &Profile| (axis.distinct_count.min(60) as f64 / 60.0).powf(0.25);
    let mut score = Score::new(size(rows) * size(columns));
    let position =
        |axis: &Profile| profiles.columns.iter().position(|other| other.column == axis.column);
    let are_nodes = !rows.is_numeric()
        && !rows.is_time()
        && profiles.shared_values(rows.column, columns.column) > 0.5
        && rows.distinct_count.min(columns.distinct_count) * 20
            > rows.distinct_count.max(columns.distinct_count);
    if are_nodes {
        score.scale(if rows.name.has(name::ORIGIN) { 2.1 } else { 2.0 });
    } else if rows.is_time() {
        score.scale(if columns.is_time() { 0.5 } else { 0.8 });
    } else if columns.is_time() {
        score.scale(1.25);
    } else if rows.distinct_count > 2 * columns.distinct_count {
        // Long lists are easier to read downwards.
        score.scale(1.02);
    }
    // Different indicators have different units, so one of them is better chosen.
    for axis in [rows, columns] {
        if axis.name.has(name::INDICATOR) {
            score.scale(0.7);
        }
    }
    if position(rows) > position(columns) {
        score.scale(0.99);
    }
    score
}

/// Whether the first line was a cell like the others, and was taken for a header.
pub fn header_is_data(table: &Table, label_columns: &[Column], value_name: Option<&str>) -> bool {
    let is_label = |name: &str| {
        label_columns.iter().any(|&column| table.map(column, |cell| cell == name).contains(&true))
    };
    value_name.is_some_and(|name| any_number(name).is_some())
        || label_columns.iter().all(|&column| is_label(table.name(column)))
}
