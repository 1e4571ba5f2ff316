//! Decides which column of the table plays which role.

use crate::guess::{NO_COLUMN, Role, TopicColumns};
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
    let (columns, guesses) = roles.guess(table, !settings.topics.is_empty());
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
    if !guesses.is_empty() {
        let flags: Vec<String> = guesses
            .iter()
            .map(|guess| format!("{} {:?}", guess.option, table.name(guess.column)))
            .collect();
        diagnostics.guess(format!("Guessed the columns: {}", flags.join(" ")));
    }
    for column in columns.all().into_iter().flatten() {
        let lacking = table.files_lacking(column);
        if !lacking.is_empty() {
            diagnostics.warn(format!(
                "The column {} is not in {}. Give it one name in all files.",
                quoted(table.name(column)),
                format_list(&lacking, 3)
            ));
        }
    }
    Ok(columns)
}
