//! Pupil Cloud's three files, joined into one table.

use std::path::{Path, PathBuf};

use super::layout::{Columns, Headers};
use crate::host;
use crate::input::table::builder::Rows;
use crate::input::{Column, Error, Row, Source, Table};
use crate::util::Map;
use crate::wording::counted;
use crate::work::Progress;

pub const NAMES: [&str; 3] = ["fixations.csv", "aoi_fixations.csv", "sections.csv"];

#[derive(Clone, Copy)]
pub enum Part {
    Fixations,
    Hits,
    Sections,
}

#[derive(Default)]
pub struct Export {
    /// By [`Part`].
    tables: [Vec<Table>; 3],
    folder: Option<PathBuf>,
}

/// Each row of some tables, with its cells in the named columns.
fn keyed<'a, const N: usize>(
    tables: &'a [Table],
    names: [&'a str; N],
) -> impl Iterator<Item = (&'a Table, Row, [&'a str; N])> {
    tables.iter().flat_map(move |table| {
        let columns = names.map(|name| Headers::of(table).find(&[name]));
        (0..table.len() as Row).map(move |row| {
            (table, row, columns.map(|column| column.map_or("", |column| table.cell(row, column))))
        })
    })
}

impl Export {
    pub fn add(&mut self, part: Part, table: Table, path: Option<&Path>) {
        self.tables[part as usize].push(table);
        self.folder = path.and_then(Path::parent).map(PathBuf::from);
    }

    /// A part that was not named is looked for beside the others.
    pub fn joined(mut self, named: &Columns) -> Result<Option<Table>, Error> {
        if self.tables.iter().all(Vec::is_empty) {
            return Ok(None);
        }
        for (tables, name) in
            self.tables.iter_mut().zip(NAMES).filter(|(tables, _)| tables.is_empty())
        {
            let files = self
                .folder
                .iter()
                .map(|folder| folder.join(name))
                .filter(|path| host::files::is_file(path));
            for path in files {
                tables.push(
                    Source { files: vec![path], ..Source::default() }.read(&Progress::default())?,
                );
            }
        }
        let [fixations, hits, sections] = &self.tables;
        let Some(first) = fixations.first() else {
            return Err(Error::Settings("this part of a Pupil Cloud export has no times. Open the folder that also holds fixations.csv.".into()));
        };
        let mut areas: Map<[&str; 2], Vec<&str>> = Map::default();
        for (.., [recording, fixation, name, label]) in
            keyed(hits, ["recordingid", "fixationid", "aoiname", "aoilabel"])
        {
            areas.entry([recording, fixation]).or_default().push(if name.is_empty() {
                label
            } else {
                name
            });
        }
        let recordings: Map<&str, _> =
            keyed(sections, ["recordingid"]).map(|(table, row, [id])| (id, (table, row))).collect();
        let (mut rows, mut unmatched) = (Rows::default(), areas.clone());
        for (table, row, [recording, fixation]) in keyed(fixations, ["recordingid", "fixationid"]) {
            let mut copy = |table: &Table, row, column: Column| {
                rows.set(table.name(column), table.cell(row, column))
            };
            table.columns().for_each(|column| copy(table, row, column));
            match recordings.get(recording) {
                Some(&(sections, row)) => sections
                    .columns()
                    .filter(|&column| table.find(sections.name(column)).is_none())
                    .for_each(|column| copy(sections, row, column)),
                None if named.participant.is_none() => rows.set("wearer name", recording),
                None => {}
            }
            if !hits.is_empty() {
                rows.set(
                    "aoi name",
                    &areas
                        .get(&[recording, fixation])
                        .map(|names| names.join("|"))
                        .unwrap_or_default(),
                );
            }
            unmatched.remove(&[recording, fixation]);
            rows.end_row(table.line(row));
        }
        let mut part =
            rows.finish(&first.files[0], "a Pupil Cloud export, joined to its areas and sections");
        self.tables
            .iter()
            .flatten()
            .flat_map(|table| table.diagnostics.warnings())
            .for_each(|warning| part.diagnostics.warn(warning));
        if !unmatched.is_empty() {
            part.diagnostics.warn(format!(
                "{} in {} not in {}, and left out.",
                counted(unmatched.len() as u64, "fixation"),
                NAMES[1],
                NAMES[0]
            ));
        }
        Table::of_one(part, None).map(Some)
    }
}
