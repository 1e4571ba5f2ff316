//! Joins the files in which Pupil Core maps a recording to its surfaces. Each surface is an area.

use std::path::{Path, PathBuf};

use super::cell_or_empty;
use super::headers::Headers;
use super::hit_columns::flag;
use crate::host;
use crate::input::{Error, Row, Table, TableBuilder, file_name};
use crate::util::Map;

const SURFACES_FOLDER: &str = "surfaces";
const FIXATIONS_PREFIX: &str = "fixations_on_surface_";
const SAMPLES_PREFIX: &str = "gaze_positions_on_surface_";
/// The column that a fixation's or a sample's rows share, in all files.
const KEY: &[&str] = &["fixationid", "id", "gazetimestamp"];
/// The columns of the joined table, each with the names that it has in the files.
const COLUMNS: [(&str, &[&str]); 6] = [
    ("start_timestamp", &["starttimestamp"]),
    ("gaze_timestamp", &["gazetimestamp"]),
    ("duration", &["duration"]),
    ("confidence", &["confidence"]),
    ("norm_pos_x", &["normposx", "xnorm"]),
    ("norm_pos_y", &["normposy", "ynorm"]),
];

/// The tables of one recording.
#[derive(Default)]
pub struct Export {
    /// All its fixations, in the scene camera's coordinates.
    pub fixations: Option<Table>,
    pub surfaces: Vec<Table>,
}

pub fn is_surface_file(path: &Path) -> bool {
    [FIXATIONS_PREFIX, SAMPLES_PREFIX].iter().any(|prefix| file_name(path).starts_with(prefix))
}

/// The folder of the export that a file belongs to.
pub fn export_folder(path: &Path) -> &Path {
    let folder = path.parent().unwrap_or(path);
    if folder.ends_with(SURFACES_FOLDER) { folder.parent().unwrap_or(folder) } else { folder }
}

/// The recording's folder, for a file in `RECORDING/exports/000`.
pub fn recording_folder(path: &Path) -> Option<&Path> {
    export_folder(path).parent().filter(|folder| folder.ends_with("exports"))?.parent()
}

/// The files that map the fixations of an export's `fixations.csv` to surfaces.
pub fn surface_files(fixations: &Path) -> Vec<PathBuf> {
    if file_name(fixations) != "fixations.csv" {
        return Vec::new();
    }
    let mut paths =
        host::files::list(&fixations.with_file_name(SURFACES_FOLDER)).unwrap_or_default();
    paths.retain(|path| file_name(path).starts_with(FIXATIONS_PREFIX));
    paths.sort();
    paths
}

/// Older versions end the file's name with the surface's id, such as `_1565773434.1`.
fn surface_name(table: &Table) -> &str {
    let stem = table.cell(0, table.file_column());
    let name = stem.strip_prefix(FIXATIONS_PREFIX).or(stem.strip_prefix(SAMPLES_PREFIX));
    let name = name.unwrap_or("surface");
    match name.rsplit_once('_') {
        Some((name, id)) if id.len() > 9 && id.parse::<f64>().is_ok() => name,
        _ => name,
    }
}

/// What the files say of one fixation or sample.
struct Entry<'a> {
    /// The index of the table that its cells come from, and the row there.
    source: (usize, Row),
    surfaces: Vec<&'a str>,
    is_mapped: bool,
}

impl Export {
    /// A fixation has a row for each frame of the video, and is on a surface if half of them say
    /// so. Its place is that on the surface if there is only one, and otherwise that in the scene.
    pub fn join(&self) -> Result<Table, Error> {
        let tables: Vec<&Table> = self.fixations.iter().chain(&self.surfaces).collect();
        let has_one_surface = self.surfaces.len() == 1;
        let mut entries: Vec<Entry> = Vec::new();
        let mut index_by_key: Map<&str, usize> = Map::default();
        for (table_index, &table) in tables.iter().enumerate() {
            let headers = Headers::new(table);
            let key_column = headers.find(KEY);
            let on_surface = headers.find(&["onsurf", "onsrf"]);
            let key = |row: Row| cell_or_empty(table, row, key_column);
            let rows: Vec<Row> = (0..table.len() as Row).collect();
            for rows in rows.chunk_by(|&a, &b| key(a) == key(b)) {
                let source = (table_index, rows[rows.len() / 2]);
                let index = *index_by_key.entry(key(rows[0])).or_insert_with(|| {
                    entries.push(Entry { source, surfaces: Vec::new(), is_mapped: false });
                    entries.len() - 1
                });
                let is_on =
                    |&&row: &&Row| flag(cell_or_empty(table, row, on_surface)) == Some(true);
                if rows.iter().filter(is_on).count() * 2 >= rows.len() {
                    entries[index].surfaces.push(surface_name(table));
                }
                if has_one_surface && on_surface.is_some() {
                    entries[index].source = source;
                    entries[index].is_mapped = true;
                }
            }
        }
        self.table(&tables, &entries)
    }

    fn table(&self, tables: &[&Table], entries: &[Entry]) -> Result<Table, Error> {
        let columns: Vec<_> = tables
            .iter()
            .map(|table| {
                let headers = Headers::new(table);
                COLUMNS.map(|(_, names)| headers.find(names))
            })
            .collect();
        let has_one_surface = self.surfaces.len() == 1;
        let mut rows = TableBuilder::default();
        for Entry { source: (index, row), surfaces, is_mapped } in entries {
            let is_in_scene = *index == 0 && self.fixations.is_some();
            let has_place = if has_one_surface { *is_mapped } else { is_in_scene };
            for ((name, _), column) in COLUMNS.iter().zip(columns[*index]) {
                if let Some(column) = column {
                    let is_known = has_place || !name.starts_with("norm_pos");
                    rows.set(name, if is_known { tables[*index].cell(*row, column) } else { "" });
                }
            }
            rows.set("aoi", &surfaces.join("|"));
            if has_one_surface {
                rows.set(
                    "gaze detected on surface",
                    if surfaces.is_empty() { "false" } else { "true" },
                );
            }
            rows.end_row(tables[*index].line(*row));
        }
        let mut part =
            rows.finish(&tables[0].files[0], "a Pupil Core export, joined to its surfaces");
        for warning in tables.iter().flat_map(|table| table.diagnostics.warnings()) {
            part.diagnostics.warn(warning);
        }
        if has_one_surface {
            part.diagnostics
                .guess("Places are those on the one surface. --aois FILE divides it into areas.");
        }
        Table::from_part(part, None)
    }
}
