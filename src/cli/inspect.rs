//! `twinriver inspect`: what was detected in some files and why, and the command that repeats it.

use std::fmt::Write;

use crate::guess::Profiles;
use crate::input::{Diagnostic, Source, Table};
use crate::options::{Control, Declared};
use crate::views::{self};
use crate::wording::shell_word;
use crate::wording::{grouped, quoted};
use crate::work::Progress;
use crate::workspace::{Layer, Picture, Stage, Workspace};

const MOST_COLUMNS: usize = 60;

/// Gives the report as far as it can be made, and the error that ended it, if any.
pub fn report(
    workspace: Workspace,
    given: &[String],
    progress: &Progress,
) -> (String, Option<super::Error>) {
    let (mut text, asked) = (String::new(), workspace.picture.clone());
    let mut line = |line: &str| _ = writeln!(text, "{}", line.trim_end());
    let (preview, stage) = (asked.data.preview(), Stage::open(workspace, progress));
    let settled = stage.as_ref().map_or(&asked, |stage| &stage.workspace().picture);
    let found =
        stage.as_ref().map_or(&[][..], |stage| stage.view(Layer::Picture).detected_columns());

    let diagnostics = stage
        .as_ref()
        .map(Stage::diagnostics)
        .ok()
        .or(preview.as_ref().ok().map(|table| table.diagnostics.clone()))
        .unwrap_or_default();
    let is_partial = |note: &&Diagnostic| stage.is_err() && note.text().starts_with("Read ");
    for note in diagnostics.iter().filter(|note| !is_partial(note)) {
        line(&format!(
            "{}{}",
            if matches!(note, Diagnostic::Warning(_)) { "warning: " } else { "" },
            note.text()
        ));
    }
    if let (Ok(table), Err(_)) = (&preview, &stage) {
        line(&format!("Format: {}", table.format));
    }
    let suiting =
        views::Settings::guess(&asked.data).ok().filter(|(view, _)| view.is_same_view(&asked.view));
    line(&format!(
        "\nView: {}, since {}.",
        asked.view.name(),
        suiting.map_or("it was asked for", |(_, why)| why)
    ));
    if let Ok(table) = &preview {
        line("");
        columns(table, &asked, settled, found).iter().for_each(|row| line(row));
    }
    if stage.is_ok() {
        line(&format!("\nTo repeat it:\n  {}", command(settled, given)));
    }
    (text, stage.err().map(Into::into))
}

fn columns(
    table: &Table,
    asked: &Picture,
    settled: &Picture,
    found: &[(&str, String)],
) -> Vec<String> {
    let roles = settled.view.roles();
    let roles = roles.iter().filter(|role| matches!(role.control, Control::Column { .. }));
    let mut named: Vec<(String, String)> =
        roles.clone().filter_map(|role| role_value(settled, role)).collect();
    named.extend(found.iter().map(|(flag, name)| (flag.to_string(), name.clone())));
    let mut rows = vec![["Column", "Holds", "Example", "Role"].map(String::from)];
    for profile in Profiles::of(table).0.iter().take(MOST_COLUMNS) {
        let name = table.name(profile.column);
        let is_it = |names: &str| {
            table.find(names) == Some(profile.column)
                || names.split(',').any(|one| table.find(one) == Some(profile.column))
        };
        let role = named.iter().find(|(_, names)| is_it(names)).map(|(option, _)| {
            match roles
                .clone()
                .any(|role| role_value(asked, role).is_some_and(|(flag, _)| flag == *option))
            {
                true => format!("{option}, as given"),
                false => format!("{option}: {}", crate::guess::reason(option)),
            }
        });
        let example = table
            .sample(profile.column)
            .map(|(_, cell)| cell)
            .find(|cell| !cell.is_empty())
            .map(|cell| quoted(&cell.chars().take(28).collect::<String>()));
        rows.push([
            quoted(name).trim_matches('"').into(),
            profile.describe(),
            example.unwrap_or_default(),
            role.unwrap_or_default(),
        ]);
    }
    let width =
        |text: &String| text.chars().map(|c| if c >= '\u{2e80}' { 2 } else { 1 }).sum::<usize>();
    let widths =
        [0, 1, 2, 3].map(|at| rows.iter().map(|row| width(&row[at])).max().unwrap_or(0) + 2);
    let padded = |row: &[String; 4]| {
        row.iter()
            .zip(widths)
            .map(|(cell, room)| format!("{cell}{}", " ".repeat(room - width(cell))))
            .collect()
    };
    let more = table
        .columns()
        .count()
        .checked_sub(MOST_COLUMNS)
        .filter(|more| *more > 0)
        .map(|more| format!("and {} more", grouped(more as u64)));
    rows.iter().map(padded).chain(more).collect()
}

/// `given` are the user's own arguments, which hold all that was not guessed.
fn command(picture: &Picture, given: &[String]) -> String {
    let Source { sample, files, .. } = &picture.data;
    let is_given = |option: &str| given.iter().any(|word| word.split('=').next() == Some(option));
    let roles = picture.view.roles();
    let guessed = roles
        .iter()
        .filter_map(|role| role_value(picture, role))
        .filter(|(flag, _)| !is_given(flag));
    // A value that starts with a hyphen would be taken for an option.
    let guessed = guessed.flat_map(|(option, value)| {
        if value.starts_with('-') { vec![format!("{option}={value}")] } else { vec![option, value] }
    });
    let sample = sample
        .iter()
        .filter(|_| files.is_empty() && !is_given("--sample"))
        .flat_map(|name| ["--sample".into(), name.clone()]);
    let words = ["twinriver", picture.view.name()]
        .map(String::from)
        .into_iter()
        .chain(given.iter().cloned())
        .chain(sample)
        .chain(guessed);
    words.map(|word| shell_word(&word)).collect::<Vec<_>>().join(" ")
}

/// The flag of a role that is set, and its value.
fn role_value(picture: &Picture, role: &crate::options::Spec) -> Option<(String, String)> {
    let values = picture.view.values(role.name);
    (!values.is_empty()).then(|| (format!("--{}", role.flag), values.join(",")))
}
