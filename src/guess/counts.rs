//! Readings of counts over time, in long or in wide form.

use super::name::{self, is_total};
use super::profile::{Kind, Profile, Profiles};
use super::relations::MIN_KEY_SHARE;
use super::score::{Score, Scored};
use super::topics::{TopicColumns, TopicReading, best_time, named_columns};
use super::{Role, wide_form};
use crate::input::{Column, Row, Table, any_number};

/// With more topics than this, a picture leaves out much.
const MAX_SHOWN_TOPICS: f64 = 20.0;

/// Whether the rows are a grid of times and labels, as counts are, and not single events.
pub(super) fn is_counted(profiles: &Profiles, time: Column, labels: &[Column]) -> bool {
    profiles.get(time).is_some_and(|time| profiles.repeats(time))
        && profiles.key_share(&[labels, &time_key(profiles, time)].concat()) >= MIN_KEY_SHARE
}

/// The time's column, and those with the rest of its dates.
fn time_key(profiles: &Profiles, time: Column) -> Vec<Column> {
    [&[time][..], &profiles.time_parts(time)].concat()
}

fn doubt_topic_count(score: &mut Score, count: usize) {
    let factor = (MAX_SHOWN_TOPICS / count as f64).min(1.0).powf(0.25);
    score.doubt(factor, "only the largest topics fit");
}

/// A row for each time and topic, with its count.
pub(super) fn long_form(
    profiles: &Profiles,
    roles: TopicColumns<Role>,
) -> Vec<Scored<TopicReading>> {
    let mut taken = named_columns(roles);
    let Some(time) = best_time(profiles, roles.time, &taken) else { return Vec::new() };
    taken.push(time.choice);
    let date_parts = profiles.time_parts(time.choice);
    let mut dimensions = profiles.dimensions();
    dimensions.retain(|profile| !date_parts.contains(&profile.column));
    taken.extend(date_parts);
    let mut labels = dimensions.clone();
    labels.retain(|label| {
        !label.is_time() && !label.name.is(name::ORDINAL) && label.column != time.choice
    });
    let has_topic_column = profiles.table.find("topic").is_some();
    let group = roles
        .group
        .or_guess(|| profiles.table.find("group").filter(|_| has_topic_column || labels.len() > 1));
    let could_be_topic = |label: &&Profile| {
        Some(label.column) != group && (!has_topic_column || profiles.is_named_topic(label))
    };
    let topics: Vec<&Profile> = match roles.topic {
        Role::Named(topic) => profiles.get(topic).into_iter().collect(),
        _ => labels.iter().copied().filter(could_be_topic).take(6).collect(),
    };
    let weights = match roles.weight {
        Role::Open => profiles.measures(&taken, &dimensions),
        role => role.column().map(Scored::certain).into_iter().collect(),
    };
    let mut candidates = Vec::new();
    for topic in topics {
        let layout = layout_score(profiles, &time, topic, group, &labels);
        for weight in weights.iter().take(8) {
            let Some(profile) = profiles.get(weight.choice) else { continue };
            let mut score = layout.clone();
            score.include(&weight.score);
            let sum = profiles.sum_score(profile);
            // Topics are compared by their amounts, whatever those are called.
            let is_amount = profiles.is_named_topic(topic) && layout.value > 0.7 && sum.value > 0.2;
            if roles.weight == Role::Open && !is_amount {
                score.include(&sum);
            }
            let columns = TopicColumns {
                time: Some(time.choice),
                topic: Some(topic.column),
                weight: Some(weight.choice),
                group,
                author: roles.author.column(),
                influence: roles.influence.column(),
                text: None,
            };
            candidates.push(Scored {
                choice: TopicReading { columns, ..TopicReading::default() },
                score,
            });
        }
    }
    candidates
}

/// How much the rows look like one count for each time and topic.
fn layout_score(
    profiles: &Profiles,
    time: &Scored<Column>,
    topic: &Profile,
    group: Option<Column>,
    labels: &[&Profile],
) -> Score {
    let mut score = time.score.clone();
    let label_columns: Vec<Column> = labels.iter().map(|label| label.column).collect();
    let own_key = [&[topic.column], group.as_slice()].concat();
    let with_time = |labels: &[&Profile]| {
        profiles.density(&[labels, profiles.get(time.choice).as_slice()].concat())
    };
    if is_counted(profiles, time.choice, &own_key) {
        score.doubt(with_time(&[topic]).powf(0.12), "few topics have a row at each time");
    } else if is_counted(profiles, time.choice, &label_columns) {
        score.doubt(0.75 * with_time(labels).powf(0.12), "it adds up over other columns");
    } else {
        score.doubt(0.5, "its rows look like single events");
    }
    doubt_topic_count(&mut score, topic.distinct_count);
    if profiles.is_named_topic(topic) && score.value > 0.5 {
        score.value = score.value.powf(0.3);
    }
    // Of two ways to split the counts, the finer says more.
    score.scale((topic.distinct_count.min(8) as f64 / 8.0).powf(0.03));
    profiles.doubt_leaving_out_text(&mut score);
    score
}

/// A row for each time, with a column of counts for each topic.
pub(super) fn wide_form(profiles: &Profiles, time: Role) -> Option<Scored<TopicReading>> {
    let Scored { choice: time, mut score } = best_time(profiles, time, &[])?;
    let time_columns = time_key(profiles, time);
    if profiles.key_share(&time_columns) < 0.9 || wide_form::has_period_headers(profiles) {
        return None;
    }
    let mut series: Vec<&Profile> = profiles.of_kind(Kind::Numbers).collect();
    series.retain(|profile| {
        !time_columns.contains(&profile.column)
            && !profile.name.is(name::ORDINAL)
            && profile.name.word_count() > 0
    });
    let left_out = take_out_totals_and_rates(profiles, &mut series);
    let sums: Vec<f64> = series.iter().map(|profile| profiles.sum_score(profile).value).collect();
    let sum = match sums[..] {
        [] => return None,
        // One series is added to nothing.
        [only] if only > 0.1 => 0.95,
        // The columns are named after their topics, so whole numbers are all the evidence there is.
        _ => {
            (sums.iter().map(|sum| sum.min(0.8).ln()).sum::<f64>() / sums.len() as f64).exp() / 0.8
        }
    };
    // Decimals can be amounts as well as prices, which leaves the choice close.
    let could_be_amounts = sums.len() > 1 && sums.iter().all(|&sum| sum > 0.4);
    let sum = if could_be_amounts { sum.max(0.66) } else { sum };
    score.doubt(0.92 * sum, "its columns may not be things to add up");
    let whole_count = series.iter().filter(|profile| profile.cells.are_whole()).count();
    if whole_count < series.len() && 3 * whole_count >= series.len() {
        score.doubt(0.8, "its columns look like different units");
    }
    let is_other = |profile: &&Profile| {
        matches!(profile.kind, Kind::Labels | Kind::Text | Kind::Links | Kind::Identifiers)
            && !profile.is_constant()
            && profile.filled_share > 0.5
            && !time_columns.contains(&profile.column)
            && profile.name.word_count() > 0
    };
    let other_count = profiles.columns.iter().filter(is_other).count();
    score.doubt(0.6_f64.powi(other_count as i32), "its rows have labels or text too");
    profiles.doubt_leaving_out_text(&mut score);
    doubt_topic_count(&mut score, series.len());
    let reading = TopicReading {
        columns: TopicColumns { time: Some(time), ..TopicColumns::default() },
        series: series.iter().map(|profile| profile.column).collect(),
        left_out,
        filters: Vec::new(),
    };
    Some(Scored { choice: reading, score })
}

/// Returns the columns that it has taken out. Rates stay if they are most of the columns.
fn take_out_totals_and_rates(profiles: &Profiles, series: &mut Vec<&Profile>) -> Vec<Column> {
    let is_rate = |profile: &&&Profile| profile.name.has(name::INTENSITY);
    let rates: Vec<Column> = series.iter().filter(is_rate).map(|profile| profile.column).collect();
    let mut left_out = Vec::new();
    if 2 * rates.len() <= series.len() && series.len() - rates.len() > 2 {
        series.retain(|profile| !rates.contains(&profile.column));
        left_out = rates;
    }
    let totals = total_columns(profiles.table, series);
    if totals.len() < series.len() {
        series.retain(|profile| !totals.contains(&profile.column));
        left_out.extend(totals);
    }
    left_out
}

/// The columns that are named as totals, or are the sum of two others or of a run of others.
fn total_columns(table: &Table, series: &[&Profile]) -> Vec<Column> {
    const MAX_ROWS: usize = 12;
    const MAX_SEARCHED_COLUMNS: usize = 60;
    let row_count = table.len().min(MAX_ROWS);
    let rows = (1..=row_count).map(|index| (index * table.len() / row_count - 1) as Row);
    let numbers_in = |row| -> Vec<f64> {
        let cells = series.iter().map(|profile| table.cell(row, profile.column));
        cells.map(|cell| any_number(cell).unwrap_or(0.0)).collect()
    };
    let rows: Vec<Vec<f64>> = rows.map(numbers_in).collect();
    let is_sum_of = |total: usize, parts: &[usize]| {
        let matches = |row: &Vec<f64>| {
            let sum: f64 = parts.iter().map(|&part| row[part]).sum();
            (sum - row[total]).abs() <= 1e-4 * sum.abs()
        };
        let has_two_parts = |row: &&Vec<f64>| {
            parts.iter().filter(|&&part| row[part] > 1e-3 * row[total]).count() > 1
        };
        rows.iter().all(matches) && rows.iter().filter(has_two_parts).count() > 3
    };
    let count = series.len();
    let is_sum = |total: usize| {
        let others: Vec<usize> = (0..count).filter(|&other| other != total).collect();
        let is_sum_of_pair = |(index, &first): (usize, &usize)| {
            others[index + 1..].iter().any(|&second| is_sum_of(total, &[first, second]))
        };
        let starts_run = |start: usize| {
            (start + 3..=others.len()).any(|end| is_sum_of(total, &others[start..end]))
        };
        (0..others.len()).any(starts_run) || others.iter().enumerate().any(is_sum_of_pair)
    };
    let totals = (0..count).filter(|&index| {
        is_total(table.name(series[index].column))
            || (count <= MAX_SEARCHED_COLUMNS && is_sum(index))
    });
    totals.map(|index| series[index].column).collect()
}
