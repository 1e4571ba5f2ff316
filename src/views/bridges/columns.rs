//! Settles which column plays which part, guessing where the user has not said.

use std::cell::LazyCell;

use super::settings::{NO_COLUMN, Settings};
use crate::input::roles::Profiles;
use crate::input::{Column, Error, Notes, Table, reduced, times};
use crate::views::shell_word;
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
        notes: &mut Notes,
    ) -> Result<Self, Error> {
        let named = |option, name: &Option<String>| match name.as_deref() {
            Some(NO_COLUMN) if table.find(NO_COLUMN).is_none() => Ok(None),
            name => name.map(|name| table.column(option, name)).transpose(),
        };
        if let Some(known) = table.known {
            if settings.time.is_none() {
                (settings.time, settings.time_format) =
                    (Some(known.time.into()), Some(known.time_format.into()));
            }
            settings.stream.get_or_insert(known.stream.into());
            settings.bar.get_or_insert(NO_COLUMN.into());
            if settings.text.is_none() && settings.items.is_empty() {
                settings.items = known.items.iter().map(|&name| name.into()).collect();
            }
        }
        if table.is_reduced() {
            settle_reduced(table, settings)?;
        }
        let episode = named("--widen", &settings.widen)?;
        let time = named("--time", &settings.time)?;
        let mut stream = named("--stream", &settings.stream)?;
        let mut text = named("--text", &settings.text)?;
        let mut bar = named("--bar", &settings.bar)?;
        let weight = named("--weight", &settings.weight)?;
        let lanes = named("--lanes", &settings.lanes)?;
        let items = settings.items.iter().map(|name| table.column("--items", name));
        let mut items: Vec<Column> = items.collect::<Result<_, _>>()?;

        let profiles = LazyCell::new(|| Profiles::of(table));
        let mut taken: Vec<Column> =
            [time, stream, text, bar, weight, lanes, episode].into_iter().flatten().collect();
        taken.extend(&items);
        taken.extend(
            time.or_else(|| profiles.time(&taken))
                .and_then(|time| times::clock_column(table, time)),
        );
        let mut guesses = Vec::new();
        let mut guess = |option: &str, guess: &dyn Fn(&[Column]) -> Option<Column>| {
            let column = guess(&taken)?;
            taken.push(column);
            guesses.push(format!("{option} {}", shell_word(table.name(column))));
            Some(column)
        };

        let time = time.or_else(|| guess("--time", &|taken| profiles.time(taken)));
        let time = time.ok_or_else(|| Error::NoTimeColumn { known: table.known_columns() })?;
        if settings.text.is_none() && items.is_empty() {
            text = guess("--text", &|taken| profiles.text(taken));
        }
        let sides = [&settings.left, &settings.right];
        let needs_stream = sides.iter().any(|side| side.needs_value());
        if stream.is_none() && needs_stream {
            let values: Vec<&str> = sides.iter().filter_map(|side| side.value.as_deref()).collect();
            let guessed = |taken: &[Column]| {
                holding(table, &values, taken).or_else(|| profiles.stream(table, taken))
            };
            stream = guess("--stream", &guessed);
        }
        if settings.text.is_none() && text.is_none() && items.is_empty() {
            items.extend(guess("--items", &|taken| profiles.items(taken)));
        }
        if settings.bar.is_none() {
            bar = guess("--bar", &|taken| profiles.bar(taken));
        }
        for column in [Some(time), text, stream].into_iter().flatten().chain(items.iter().copied())
        {
            let lacking = table.files_lacking(column);
            let text = format!(
                "The column {} is not in {}. Columns are matched by name: give them the same names in all files, or set the files side by side with twinriver compare.",
                quoted(table.name(column)),
                listed(&lacking, 3)
            );
            match lacking.len() {
                0 => {}
                // Without times, one of two files would vanish from their comparison.
                _ if column == time && table.files.len() == 2 => return Err(Error::Settings(text)),
                _ => notes.warn(text),
            }
        }
        if !guesses.is_empty() {
            notes.guess(format!("Guessed the columns: {}", guesses.join(" ")));
        }

        let name = |column: Column| table.name(column).to_owned();
        let name_or_none = |column: Option<Column>| Some(column.map_or(NO_COLUMN.into(), name));
        (settings.time, settings.stream) = (Some(name(time)), stream.map(name));
        (settings.text, settings.bar) = (name_or_none(text), name_or_none(bar));
        settings.items = items.iter().copied().map(name).collect();
        Ok(Self {
            time,
            stream: stream.filter(|_| needs_stream),
            text,
            items,
            weight,
            bar,
            lanes,
            episode,
        })
    }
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

/// The first column with all the values that the user named, or else with one, so that the error
/// for the other lists the right column.
fn holding(table: &Table, values: &[&str], taken: &[Column]) -> Option<Column> {
    let holds = |column, value: &str| {
        table.map(column, |cell| cell.eq_ignore_ascii_case(value)).contains(&true)
    };
    let free =
        || table.columns().chain([table.file_column()]).filter(|column| !taken.contains(column));
    let with_all = free()
        .find(|&column| !values.is_empty() && values.iter().all(|value| holds(column, value)));
    with_all.or_else(|| free().find(|&column| values.iter().any(|value| holds(column, value))))
}
