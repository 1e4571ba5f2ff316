//! Settles which column plays which part, guessing where the user has not said.

use crate::guess::{NO_COLUMN, RecordColumns, RecordRequest, Role};
use crate::input::{Column, Diagnostics, Error, Table, reduced};
use crate::views::bridges::settings::Settings;
use crate::wording::shell_word;
use crate::wording::{listed, quoted};

#[derive(Clone, Debug)]
pub struct Columns {
    pub time: Column,
    /// None where items or periods alone make the streams.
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
    /// Writes every guess into `settings`.
    pub fn settle(
        table: &Table,
        settings: &mut Settings,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        apply_known_format(table, settings);
        if table.is_reduced() {
            settle_reduced(table, settings)?;
        }
        let episode = Role::of(table, "--widen", &settings.widen)?.column();
        let time = Role::of(table, "--time", &settings.time)?.column();
        let stream = Role::of(table, "--stream", &settings.stream)?.column();
        let text = Role::of(table, "--text", &settings.text)?;
        let bar = Role::of(table, "--bar", &settings.bar)?;
        let weight = Role::of(table, "--weight", &settings.weight)?.column();
        let lanes = Role::of(table, "--lanes", &settings.lanes)?.column();
        let items = settings.items.iter().map(|name| table.column("--items", name));

        let sides = [&settings.left, &settings.right];
        let needs_stream = sides.iter().any(|side| side.needs_value());
        let stream_values: Vec<&str> =
            sides.iter().filter_map(|side| side.value.as_deref()).collect();
        let request = RecordRequest {
            time,
            stream,
            needs_stream,
            stream_values: &stream_values,
            text,
            items: items.collect::<Result<_, _>>()?,
            bar,
            reserved: &[weight, lanes, episode],
        };
        let columns = RecordColumns::guess(table, request)?;
        check_all_files_have(table, &columns, diagnostics)?;
        let RecordColumns { time, stream, text, items, bar, guesses } = columns;
        if !guesses.is_empty() {
            let flags: Vec<String> = guesses
                .iter()
                .map(|guess| format!("{} {}", guess.option, shell_word(table.name(guess.column))))
                .collect();
            diagnostics.guess(format!("Guessed the columns: {}", flags.join(" ")));
        }

        let name = |column: Column| table.name(column).to_owned();
        let name_or_none = |column: Option<Column>| Some(column.map_or(NO_COLUMN.into(), name));
        settings.time = Some(name(time));
        settings.stream = stream.map(name);
        settings.text = name_or_none(text);
        settings.bar = name_or_none(bar);
        settings.items = items.iter().copied().map(name).collect();
        let stream = stream.filter(|_| needs_stream);
        Ok(Self { time, stream, text, items, weight, bar, lanes, episode })
    }
}

/// A format with fixed columns, such as a football match, says what they are for.
fn apply_known_format(table: &Table, settings: &mut Settings) {
    let Some(known) = table.known else { return };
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

fn check_all_files_have(
    table: &Table,
    columns: &RecordColumns,
    diagnostics: &mut Diagnostics,
) -> Result<(), Error> {
    let single = [Some(columns.time), columns.text, columns.stream];
    for &column in single.iter().flatten().chain(&columns.items) {
        let lacking = table.files_lacking(column);
        if lacking.is_empty() {
            continue;
        }
        let message = format!(
            "The column {} is not in {}. Columns are matched by name: give them the same names in all files, or set the files side by side with twinriver compare.",
            quoted(table.name(column)),
            listed(&lacking, 3)
        );
        // Without times, one of two files would vanish from their comparison.
        if column == columns.time && table.files.len() == 2 {
            return Err(Error::Settings(message));
        }
        diagnostics.warn(message);
    }
    Ok(())
}

/// Its columns are fixed, and it cannot tell which items shared a record.
fn settle_reduced(table: &Table, settings: &mut Settings) -> Result<(), Error> {
    let needs_records = [
        ("selecting by an item", !settings.select.is_empty() || !settings.multiples.is_empty()),
        (
            "making a stream of an item",
            settings.left.item.is_some() || settings.right.item.is_some(),
        ),
        ("merging items", !settings.merge.is_empty()),
        ("widening", settings.widen.is_some()),
        ("a corner bar", settings.bar.as_deref().is_some_and(|bar| bar != NO_COLUMN)),
    ];
    if let Some((what, _)) = needs_records.into_iter().find(|(_, is_asked)| *is_asked) {
        return Err(Error::Settings(format!(
            "{} twinriver reduce takes --select and --merge.",
            reduced::lacks(what)
        )));
    }
    (settings.time, settings.weight) = (Some(reduced::TIME.into()), Some(reduced::COUNT.into()));
    (settings.text, settings.bar) = (Some(NO_COLUMN.into()), Some(NO_COLUMN.into()));
    settings.items = vec![reduced::ITEM.into()];
    settings.stream =
        settings.stream.take().or(table.find(reduced::STREAM).map(|_| reduced::STREAM.into()));
    Ok(())
}
