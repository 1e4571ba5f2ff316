//! `twinriver inspect`: what was detected in some files and why, and the command that repeats it.

use std::ffi::OsString;

use super::view_command::ViewCommand;
use super::{Error, console, progress};
use crate::guess::{self, Profiles, Readings};
use crate::input::{Column, Source, Table};
use crate::options::{Control, Declared, Spec};
use crate::views::Settings;
use crate::wording::{capitalise, format_integer, quoted, shell_quote};
use crate::work::Progress;
use crate::workspace::{Layer, Picture, Stage, Workspace, command_for};

const MAX_LISTED_COLUMNS: usize = 60;
const MAX_EXAMPLE_CHARS: usize = 28;

/// As much of the report as could be made, and the error that cut it short.
struct Report {
    lines: Vec<String>,
    error: Option<Error>,
}

/// An option that is set, as it would be typed.
struct FlagValue {
    /// With its hyphens, such as `--time`.
    flag: String,
    value: String,
}

/// `user_arguments` are the words after `inspect`.
pub fn run(command: ViewCommand, user_arguments: &[OsString]) -> Result<(), Error> {
    let workspace = command.workspace()?;
    let user_arguments: Vec<String> =
        user_arguments.iter().map(|word| word.to_string_lossy().into()).collect();
    let report = progress::with_bar(|progress| make_report(workspace, &user_arguments, progress));
    let text: String = report.lines.iter().flat_map(|line| [line.trim_end(), "\n"]).collect();
    console::print(text);
    match report.error {
        Some(error) => Err(error),
        None => Ok(()),
    }
}

fn make_report(workspace: Workspace, user_arguments: &[String], progress: &Progress) -> Report {
    let requested = workspace.picture.clone();
    let preview = requested.data.preview().ok();
    let opened = Stage::open(workspace, progress);
    let stage = opened.as_ref().ok();

    let mut lines = diagnostic_lines(stage, preview.as_ref());
    lines.push(String::new());
    let readings = Readings::of(&requested.data).ok();
    let best = readings.as_ref().map(Readings::best);
    let guessed = best.filter(|best| Settings::for_shape(best.shape).is_same_view(&requested.view));
    let reason = guessed.map_or("it was asked for", |best| best.reason);
    lines.push(format!("View: {}, since {reason}.", requested.view.name()));
    if let Some(table) = &preview {
        lines.push(String::new());
        lines.extend(column_lines(table, &requested, stage));
    }
    if let Some(readings) = &readings {
        lines.push(String::new());
        lines.extend(reading_lines(readings));
    }
    if let Some(stage) = stage {
        lines.push(String::new());
        lines.push("To repeat it:".into());
        lines.push(format!("  {}", repeat_command(&stage.workspace().picture, user_arguments)));
    }
    Report { lines, error: opened.err().map(Into::into) }
}

/// The stage's guesses and warnings, or those of the preview if the stage could not be opened.
fn diagnostic_lines(stage: Option<&Stage>, preview: Option<&Table>) -> Vec<String> {
    if let Some(stage) = stage {
        return stage.diagnostics().iter().map(console::format_diagnostic).collect();
    }
    let Some(table) = preview else { return Vec::new() };
    // A preview's "Read …" line counts only the first rows, so the format is given without it.
    let diagnostics =
        table.diagnostics.iter().filter(|diagnostic| !diagnostic.text().starts_with("Read "));
    let mut lines: Vec<String> = diagnostics.map(console::format_diagnostic).collect();
    lines.push(format!("Format: {}", table.format));
    lines
}

/// Each reading with its score, what speaks against it, and the options that ask for it.
fn reading_lines(readings: &Readings) -> Vec<String> {
    let mut lines = vec!["Readings of the first rows, each with its score out of 100:".to_owned()];
    for reading in readings.all() {
        lines.push(format!("{:>5}  {}", reading.points(), reading.summary));
        let mut reasons = capitalise(reading.reason);
        if !reading.doubts().is_empty() {
            reasons = format!("{reasons}, but {}", reading.doubts().join("; "));
        }
        lines.push(format!("       {reasons}."));
        lines.push(format!("       twinriver {}", command_for(reading)));
    }
    lines
}

/// A table of the columns: what each holds, an example, and its role in the view.
fn column_lines(table: &Table, requested: &Picture, stage: Option<&Stage>) -> Vec<String> {
    let roles = ColumnRoles::new(requested, stage);
    let mut rows = vec![["Column", "Holds", "Example", "Role"].map(String::from)];
    for profile in Profiles::from_table(table).columns.iter().take(MAX_LISTED_COLUMNS) {
        let column = profile.column;
        rows.push([
            quoted(table.name(column)).trim_matches('"').into(),
            profile.describe(),
            example_cell(table, column).unwrap_or_default(),
            roles.describe(table, column).unwrap_or_default(),
        ]);
    }
    let mut lines = align_columns(&rows);
    let unlisted = table.columns().count().saturating_sub(MAX_LISTED_COLUMNS);
    if unlisted > 0 {
        lines.push(format!("and {} more", format_integer(unlisted as u64)));
    }
    lines
}

fn example_cell(table: &Table, column: Column) -> Option<String> {
    let (_, cell) = table.sample(column).find(|(_, cell)| !cell.is_empty())?;
    Some(quoted(&cell.chars().take(MAX_EXAMPLE_CHARS).collect::<String>()))
}

/// The options that name columns.
struct ColumnRoles {
    /// All that apply, whether given or guessed.
    in_use: Vec<FlagValue>,
    /// Those that were set before anything was guessed.
    given: Vec<FlagValue>,
}

impl ColumnRoles {
    fn new(requested: &Picture, stage: Option<&Stage>) -> Self {
        let resolved = stage.map_or(requested, |stage| &stage.workspace().picture);
        let mut specs = resolved.view.roles();
        specs.retain(|spec| matches!(spec.control, Control::Column { .. }));
        let mut in_use = flag_values(resolved, &specs);
        if let Some(stage) = stage {
            for (flag, column) in stage.view(Layer::Picture).detected_columns() {
                in_use.push(FlagValue { flag: flag.to_string(), value: column.clone() });
            }
        }
        Self { in_use, given: flag_values(requested, &specs) }
    }

    /// The column's flag, and why it has that role. None if the view does not use the column.
    fn describe(&self, table: &Table, column: Column) -> Option<String> {
        let is_this_column = |name: &str| table.find(name) == Some(column);
        // A value is one name, which may hold commas, or a list of names.
        let names_column =
            |value: &str| is_this_column(value) || value.split(',').any(is_this_column);
        let flag = &self.in_use.iter().find(|role| names_column(&role.value))?.flag;
        if self.given.iter().any(|given| given.flag == *flag) {
            Some(format!("{flag}, as given"))
        } else {
            Some(format!("{flag}: {}", guess::reason(flag)))
        }
    }
}

/// Those of `specs` that the picture has a value for.
fn flag_values(picture: &Picture, specs: &[Spec]) -> Vec<FlagValue> {
    let mut options = Vec::new();
    for spec in specs {
        let values = picture.view.values(spec.name);
        if !values.is_empty() {
            options.push(FlagValue { flag: format!("--{}", spec.flag), value: values.join(",") });
        }
    }
    options
}

/// Pads the cells so that they line up, with at least two spaces between them.
fn align_columns(rows: &[[String; 4]]) -> Vec<String> {
    let widths: [usize; 4] = std::array::from_fn(|index| {
        rows.iter().map(|row| terminal_width(&row[index])).max().unwrap_or(0) + 2
    });
    let pad = |(cell, width): (&String, usize)| {
        format!("{cell}{}", " ".repeat(width - terminal_width(cell)))
    };
    rows.iter().map(|row| row.iter().zip(widths).map(pad).collect()).collect()
}

/// Counts every character from the CJK blocks upwards as two cells wide.
fn terminal_width(text: &str) -> usize {
    text.chars().map(|c| if c >= '\u{2e80}' { 2 } else { 1 }).sum()
}

/// The user's own arguments, followed by a flag for everything that was guessed.
fn repeat_command(picture: &Picture, user_arguments: &[String]) -> String {
    let is_given =
        |flag: &str| user_arguments.iter().any(|word| word.split('=').next() == Some(flag));
    let mut words = vec!["twinriver".to_owned(), picture.view.name().to_owned()];
    words.extend_from_slice(user_arguments);
    let Source { sample, files, .. } = &picture.data;
    if let Some(sample) = sample
        && files.is_empty()
        && !is_given("--sample")
    {
        words.extend(["--sample".to_owned(), sample.clone()]);
    }
    for FlagValue { flag, value } in flag_values(picture, &picture.view.roles()) {
        if is_given(&flag) {
            continue;
        }
        // On its own, a value that starts with a hyphen would be taken for an option.
        if value.starts_with('-') {
            words.push(format!("{flag}={value}"));
        } else {
            words.extend([flag, value]);
        }
    }
    if !is_given("--rename") {
        for (old, new) in &picture.data.rename {
            words.extend(["--rename".to_owned(), format!("{old}={new}")]);
        }
    }
    if !is_given("--where") {
        for filter in picture.view.values("filters") {
            words.extend(["--where".to_owned(), filter]);
        }
    }
    let escaped: Vec<String> = words.iter().map(|word| shell_quote(word)).collect();
    escaped.join(" ")
}
