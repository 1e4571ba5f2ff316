//! Joins the three files of a Pupil Cloud export into one table.

use std::path::{Path, PathBuf};

use super::cell_or_empty;
use super::headers::Headers;
use super::hits::Hit;
use super::roles::NamedColumns;
use crate::host;
use crate::input::{Error, Row, Source, Table, TableBuilder};
use crate::util::{Map, Set};
use crate::wording::format_count;
use crate::work::Progress;

const FIXATIONS_FILE: &str = "fixations.csv";
const HITS_FILE: &str = "aoi_fixations.csv";
pub const SECTIONS_FILE: &str = "sections.csv";
/// In the order of [`Part`].
pub const FILE_NAMES: [&str; 3] = [FIXATIONS_FILE, HITS_FILE, SECTIONS_FILE];

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Fixations,
    /// The areas that each fixation hit.
    Hits,
    /// Facts about each recording, such as who wore the glasses.
    Sections,
}

#[derive(Default)]
pub struct Export {
    /// In the order of [`Part`].
    tables: [Vec<Table>; 3],
    folder: Option<PathBuf>,
}

impl Export {
    pub fn add(&mut self, part: Part, table: Table, path: Option<&Path>) {
        self.tables[part as usize].push(table);
        self.folder = path.and_then(Path::parent).map(PathBuf::from);
    }

    /// The fixations, each with its areas and its recording's facts. None if no part was added.
    pub fn join(mut self, named: &NamedColumns) -> Result<Option<Table>, Error> {
        if self.tables.iter().all(Vec::is_empty) {
            return Ok(None);
        }
        self.read_missing_parts()?;
        let [fixations, hits, sections] = &self.tables;
        let Some(first) = fixations.first() else {
            return Err(Error::Settings(
                "this part of a Pupil Cloud export has no times. Open the folder that also holds \
                 fixations.csv."
                    .into(),
            ));
        };
        let areas = areas_by_fixation(hits);
        let mut unmatched: Set<[&str; 2]> = areas.keys().copied().collect();
        let section_by_recording: Map<&str, (&Table, Row)> =
            rows_with_cells(sections, ["recordingid"])
                .map(|(table, row, [recording])| (recording, (table, row)))
                .collect();

        let mut rows = TableBuilder::default();
        // Each enrichment of a recording lists its fixations again.
        let mut seen: Set<[&str; 2]> = Set::default();
        for (table, row, key @ [recording, _]) in
            rows_with_cells(fixations, ["recordingid", "fixationid"])
        {
            if !seen.insert(key) {
                continue;
            }
            for column in table.columns() {
                rows.set(table.name(column), table.cell(row, column));
            }
            if let Some(&(section, section_row)) = section_by_recording.get(recording) {
                for column in section.columns() {
                    if table.find(section.name(column)).is_none() {
                        rows.set(section.name(column), section.cell(section_row, column));
                    }
                }
            }
            let names_wearer = |(section, _): &(&Table, Row)| section.find("wearer name").is_some();
            if named.participant.is_none()
                && table.find("wearer name").is_none()
                && !section_by_recording.get(recording).is_some_and(names_wearer)
            {
                rows.set("wearer name", recording);
            }
            if !hits.is_empty() {
                rows.set("aoi name", "");
                for hit in areas.get(&key).into_iter().flatten() {
                    rows.set("aoi name", hit.label);
                    rows.set("aoi id", hit.id);
                }
            }
            unmatched.remove(&key);
            rows.end_row(table.line(row));
        }

        let mut part =
            rows.finish(&first.files[0], "a Pupil Cloud export, joined to its areas and sections");
        for warning in self.tables.iter().flatten().flat_map(|table| table.diagnostics.warnings()) {
            part.diagnostics.warn(warning);
        }
        if !unmatched.is_empty() {
            part.diagnostics.warn(format!(
                "{} in {HITS_FILE} not in {FIXATIONS_FILE}, and left out.",
                format_count(unmatched.len() as u64, "fixation")
            ));
        }
        Table::from_part(part, None).map(Some)
    }

    /// Looks next to the other parts for those that the user did not name.
    fn read_missing_parts(&mut self) -> Result<(), Error> {
        let Some(folder) = &self.folder else { return Ok(()) };
        for (tables, name) in self.tables.iter_mut().zip(FILE_NAMES) {
            let path = folder.join(name);
            if tables.is_empty() && host::files::is_file(&path) {
                let source = Source { files: vec![path], ..Source::default() };
                tables.push(source.read(&Progress::default())?);
            }
        }
        Ok(())
    }
}

/// The names of the areas that were hit, by recording id and fixation id.
fn areas_by_fixation(hits: &[Table]) -> Map<[&str; 2], Vec<Hit<'_>>> {
    let mut areas: Map<[&str; 2], Vec<Hit>> = Map::default();
    let columns = ["recordingid", "fixationid", "aoiname", "aoilabel", "aoiid"];
    for (.., [recording, fixation, name, label, id]) in rows_with_cells(hits, columns) {
        let label = if name.is_empty() { label } else { name };
        areas.entry([recording, fixation]).or_default().push(Hit { label, id });
    }
    areas
}

/// Each row of the tables, with its cells in the named columns.
fn rows_with_cells<'a, const N: usize>(
    tables: &'a [Table],
    names: [&'a str; N],
) -> impl Iterator<Item = (&'a Table, Row, [&'a str; N])> {
    tables.iter().flat_map(move |table| {
        let headers = Headers::new(table);
        let columns = names.map(|name| headers.find(&[name]));
        (0..table.len() as Row)
            .map(move |row| (table, row, columns.map(|column| cell_or_empty(table, row, column))))
    })
}
