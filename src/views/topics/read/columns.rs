//! Decides which column of the table plays which role.

use crate::guess::{Guess, NO_COLUMN, Role, TopicColumns, TopicReading};
use crate::input::{Diagnostics, Error, Table, reduced};
use crate::views::topics::settings::Settings;
use crate::wording::{format_list, quoted};

/// Finds the column for each role, and writes the guesses into `settings`.
pub fn resolve_columns(
    table: &Table,
    settings: &mut Settings,
    diagnostics: &mut Diagnostics,
) -> Result<TopicColumns, Error> {
    if table.is_reduced() {
        settings.time = Some(reduced::TIME.into());
        settings.weight = Some(reduced::COUNT.into());
        settings.text = Some(NO_COLUMN.into());
        diagnostics.guess(reduced::needs_records_message("A thread's word cloud"));
    }
    let roles = TopicColumns {
        time: Role::resolve(table, "--time", &settings.time)?,
        text: Role::resolve(table, "--text", &settings.text)?,
        topic: Role::resolve(table, "--topic", &settings.topic)?,
        weight: Role::resolve(table, "--weight", &settings.weight)?,
        group: Role::resolve(table, "--group", &settings.group)?,
        author: Role::resolve(table, "--author", &settings.author)?,
        influence: Role::resolve(table, "--influence", &settings.influence)?,
    };
    let has_topics = !settings.topics.is_empty() || !settings.series.is_empty();
    let reading = TopicReading::guess(table, roles, has_topics);
    let columns = reading.columns;
    for (name, column) in [
        (&mut settings.time, columns.time),
        (&mut settings.text, columns.text),
        (&mut settings.topic, columns.topic),
        (&mut settings.weight, columns.weight),
        (&mut settings.group, columns.group),
        (&mut settings.author, columns.author),
    ] {
        if let Some(column) = column {
            name.get_or_insert_with(|| table.name(column).into());
        }
    }
    settings.series.extend(reading.series.iter().map(|&column| table.name(column).to_owned()));
    for filter in &reading.filters {
        if !settings
            .filters
            .iter()
            .any(|given| table.find(&given.column) == table.find(&filter.column))
        {
            settings.filters.push(filter.clone());
        }
    }
    let guesses = reading.guesses(table, roles);
    settings.time_format = settings.time_format.take().or(Guess::time_format(&guesses));
    if !guesses.is_empty() {
        diagnostics.guess(format!("Guessed the columns: {}", Guess::to_flags(&guesses)));
    }
    if !reading.left_out.is_empty() {
        let names: Vec<String> =
            reading.left_out.iter().map(|&column| quoted(table.name(column))).collect();
        diagnostics.warn(format!("Left out, as totals or rates: {}.", format_list(&names, 3)));
    }
    for column in columns.all().into_iter().flatten() {
        let lacking = table.files_lacking(column);
        if !lacking.is_empty() {
            diagnostics.warn(format!(
                "The column {} is not in {}. Match it with --rename OLD=NEW.",
                quoted(table.name(column)),
                format_list(&lacking, 3)
            ));
        }
    }
    Ok(columns)
}
