//! Decides which column has which role, guessing where the user has not said.

use crate::guess::{Guess, NO_COLUMN, RecordColumns, RecordRequest, Role};
use crate::input::{Column, Diagnostics, Error, Table, reduced};
use crate::views::bridges::settings::Settings;
use crate::wording::{format_list, quoted};

#[derive(Clone, Debug)]
pub struct Columns {
    pub time: Column,
    /// None where items or periods alone define the streams.
    pub stream: Option<Column>,
    pub text: Option<Column>,
    pub items: Vec<Column>,
    pub weight: Option<Column>,
    pub bar: Option<Column>,
    pub lanes: Option<Column>,
    /// Names the episode, such as a possession, that a selection widens to.
    pub episode: Option<Column>,
}

impl Columns {
    /// Finds the columns that `settings` names, guesses the rest, and writes the guesses back.
    pub fn resolve(
        table: &Table,
        settings: &mut Settings,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        apply_known_format(table, settings);
        if table.is_reduced() {
            check_reduced_table_suffices(settings)?;
            apply_reduced_format(table, settings);
        }
        let episode = Role::resolve(table, "--widen", &settings.widen)?.column();
        let time = Role::resolve(table, "--time", &settings.time)?.column();
        let stream = Role::resolve(table, "--stream", &settings.stream)?;
        let text = Role::resolve(table, "--text", &settings.text)?;
        let bar = Role::resolve(table, "--bar", &settings.bar)?;
        let weight = Role::resolve(table, "--weight", &settings.weight)?;
        let lanes = Role::resolve(table, "--lanes", &settings.lanes)?.column();
        let items = settings.items.iter().map(|name| table.column("--items", name));

        let sides = [&settings.left, &settings.right];
        let needs_stream = sides.iter().any(|side| side.needs_value());
        let stream_values: Vec<&str> =
            sides.iter().filter_map(|side| side.value.as_deref()).collect();
        let request = RecordRequest {
            time,
            // Items or periods alone can make the streams.
            stream: if needs_stream || stream != Role::Open { stream } else { Role::Unused },
            stream_values: &stream_values,
            text,
            items: items.collect::<Result<_, _>>()?,
            bar,
            weight,
            reserved: &[lanes, episode],
        };
        let columns = RecordColumns::guess(table, &request)?;
        check_all_files_have(table, &columns, diagnostics)?;
        let guesses = columns.guesses(table, &request);
        settings.time_format = settings.time_format.take().or(Guess::time_format(&guesses));
        if !guesses.is_empty() {
            diagnostics.guess(format!("Guessed the columns: {}", Guess::to_flags(&guesses)));
        }
        write_to_settings(table, &columns, needs_stream, settings);

        let RecordColumns { time, stream, text, items, bar, weight } = columns;
        let stream = stream.filter(|_| needs_stream);
        Ok(Self { time, stream, text, items, weight, bar, lanes, episode })
    }
}

/// A format with fixed columns, such as a football match, supplies the roles that are not set.
fn apply_known_format(table: &Table, settings: &mut Settings) {
    let Some(known) = table.schema else { return };
    if settings.time.is_none() {
        settings.time = Some(known.time.into());
        settings.time_format = Some(known.time_format.into());
    }
    settings.stream.get_or_insert(known.stream.into());
    settings.bar.get_or_insert(NO_COLUMN.into());
    if settings.text.is_none() && settings.items.is_empty() {
        settings.items = known.items.iter().map(|&name| name.into()).collect();
    }
}

/// A reduced table holds only counts, so it cannot tell which items shared a record.
fn check_reduced_table_suffices(settings: &Settings) -> Result<(), Error> {
    let has_item_stream = settings.left.item.is_some() || settings.right.item.is_some();
    let features_needing_records = [
        ("selecting by an item", !settings.select.is_empty() || !settings.multiples.is_empty()),
        ("making a stream of an item", has_item_stream),
        ("merging items", !settings.merge.is_empty()),
        ("widening", settings.widen.is_some()),
        ("a corner bar", settings.bar.as_deref().is_some_and(|bar| bar != NO_COLUMN)),
    ];
    for (feature, is_used) in features_needing_records {
        if is_used {
            return Err(Error::Settings(format!(
                "{} twinriver reduce takes --select and --merge.",
                reduced::needs_records_message(feature)
            )));
        }
    }
    Ok(())
}

/// The columns of a reduced table are fixed.
fn apply_reduced_format(table: &Table, settings: &mut Settings) {
    settings.time = Some(reduced::TIME.into());
    settings.weight = Some(reduced::COUNT.into());
    settings.text = Some(NO_COLUMN.into());
    settings.bar = Some(NO_COLUMN.into());
    settings.items = vec![reduced::ITEM.into()];
    if settings.stream.is_none() && table.find(reduced::STREAM).is_some() {
        settings.stream = Some(reduced::STREAM.into());
    }
}

fn check_all_files_have(
    table: &Table,
    columns: &RecordColumns,
    diagnostics: &mut Diagnostics,
) -> Result<(), Error> {
    let single_columns = [Some(columns.time), columns.text, columns.stream];
    for &column in single_columns.iter().flatten().chain(&columns.items) {
        let lacking = table.files_lacking(column);
        if lacking.is_empty() {
            continue;
        }
        let message = format!(
            "The column {} is not in {}. Columns are matched by name: match others with \
             --rename OLD=NEW, or set the files side by side with twinriver compare.",
            quoted(table.name(column)),
            format_list(&lacking, 3)
        );
        // Without times, one of two files would vanish from their comparison.
        if column == columns.time && table.files.len() == 2 {
            return Err(Error::Settings(message));
        }
        diagnostics.warn(message);
    }
    Ok(())
}

fn write_to_settings(
    table: &Table,
    columns: &RecordColumns,
    needs_stream: bool,
    settings: &mut Settings,
) {
    let name = |column: Column| table.name(column).to_owned();
    let name_or_none = |column: Option<Column>| Some(column.map_or(NO_COLUMN.into(), name));
    settings.time = Some(name(columns.time));
    if needs_stream {
        settings.stream = name_or_none(columns.stream);
    }
    if let Some(weight) = columns.weight {
        settings.weight = Some(name(weight));
    }
    settings.text = name_or_none(columns.text);
    settings.bar = name_or_none(columns.bar);
    settings.items = columns.items.iter().copied().map(name).collect();
}
