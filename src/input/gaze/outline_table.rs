//! Reads outlines from a table with a row for each box, or for each point of a polygon.

use glam::{Vec2, vec2};

use super::cell_or_empty;
use super::headers::Headers;
use super::outlines::{ALWAYS, Outline, Outlines, Scope, rectangle, scope_key};
use super::synonyms::{AREA_ID, PARTICIPANT, STIMULUS, TRIAL};
use crate::input::{Column, Diagnostics, Error, Row, Table};
use crate::wording::{quoted, to_nfc};

/// How a row gives its coordinates.
#[derive(Clone, Copy, PartialEq)]
enum Geometry {
    Edges,
    CornerAndSize,
    /// Consecutive rows of one area make a polygon.
    Point,
}

impl Geometry {
    /// Each geometry with the names that its columns may have.
    const COLUMNS: &[(Self, &[&str])] = &[
        (Self::Edges, &["left", "top", "right", "bottom"]),
        (Self::Edges, &["xmin", "ymin", "xmax", "ymax"]),
        (Self::Edges, &["x1", "y1", "x2", "y2"]),
        (Self::Edges, &["startx", "starty", "endx", "endy"]),
        (Self::CornerAndSize, &["x", "y", "width", "height"]),
        (Self::CornerAndSize, &["left", "top", "width", "height"]),
        (Self::CornerAndSize, &["topleftx", "toplefty", "width", "height"]),
        (Self::Point, &["x", "y"]),
    ];

    /// The first geometry whose columns the table has, with those columns.
    fn detect(headers: &Headers) -> Option<(Self, Vec<Column>)> {
        // With a third corner, the first two are no box.
        let mut candidates =
            Self::COLUMNS.iter().filter(|(_, names)| names[0] != "x1" || !headers.has("x3"));
        candidates.find_map(|&(geometry, names)| {
            let columns = names.iter().map(|name| headers.find(&[name]));
            Some((geometry, columns.collect::<Option<_>>()?))
        })
    }

    /// `coordinates` has the numbers of each of its columns.
    fn points(self, coordinates: &[Vec<f64>], row: Row) -> Vec<Vec2> {
        let value = |index: usize| coordinates[index][row as usize] as f32;
        let first = vec2(value(0), value(1));
        match self {
            Self::Edges => rectangle(first, vec2(value(2), value(3))),
            Self::CornerAndSize => rectangle(first, first + vec2(value(2), value(3))),
            Self::Point => vec![first],
        }
    }
}

pub fn read(table: &Table) -> Result<Outlines, Error> {
    let headers = Headers::new(table);
    let mut diagnostics = Diagnostics::default();
    for warning in table.diagnostics.warnings() {
        diagnostics.warn(warning);
    }
    let Some((area, (geometry, columns))) = headers.area_name().zip(Geometry::detect(&headers))
    else {
        return Err(Error::Settings(format!(
            "--aois: {} needs the columns aoi, left, top, right and bottom, or aoi, x and y. It \
             has {}.",
            table.files[0],
            table.column_list()
        )));
    };
    let coordinates: Vec<Vec<f64>> = columns
        .into_iter()
        .map(|column| table.numbers("--aois", column, &mut diagnostics))
        .collect::<Result<_, _>>()?;
    let starts = read_times(table, &headers, "start", ALWAYS.start, &mut diagnostics);
    let ends = read_times(table, &headers, "end", ALWAYS.end, &mut diagnostics);
    let [participant, stimulus, trial] =
        [PARTICIPANT, STIMULUS, TRIAL].map(|names| headers.find(names));
    let id = headers.find(AREA_ID).filter(|&id| id != area);

    let mut outlines: Vec<(Scope, Outline)> = Vec::new();
    let mut first_rows = Vec::new();
    for row in 0..table.len() as Row {
        let key = |column| scope_key(cell_or_empty(table, row, column));
        let scope = Scope {
            participant: key(participant),
            stimulus: key(stimulus),
            trial: key(trial),
            file: None,
        };
        let outline = Outline {
            id: cell_or_empty(table, row, id).into(),
            ..Outline::new(
                to_nfc(table.cell(row, area)).into(),
                starts[row as usize]..ends[row as usize],
                geometry.points(&coordinates, row),
            )
        };
        if !is_valid(&outline) {
            return Err(Error::Settings(format!(
                "--aois: {} lacks a name or a coordinate, or ends before it starts. Fix that \
                 line.",
                table.location(row)
            )));
        }
        match outlines.last_mut() {
            Some((previous_scope, previous))
                if geometry == Geometry::Point
                    && *previous_scope == scope
                    && is_same_polygon(previous, &outline) =>
            {
                previous.polygon.extend(outline.polygon);
            }
            _ => {
                outlines.push((scope, outline));
                first_rows.push(row);
            }
        }
    }
    check_sizes(table, &outlines, &first_rows)?;
    Ok(Outlines::new(&table.files[0], outlines, diagnostics))
}

fn check_sizes(
    table: &Table,
    outlines: &[(Scope, Outline)],
    first_rows: &[Row],
) -> Result<(), Error> {
    if let Some(index) = outlines.iter().position(|(_, outline)| outline.size() == 0.0) {
        return Err(Error::Settings(format!(
            "--aois: {} ({}) encloses nothing. A box needs a width and a height, and a polygon \
             three points on consecutive lines.",
            quoted(&outlines[index].1.area),
            table.location(first_rows[index])
        )));
    }
    Ok(())
}

/// Each row's time in milliseconds from the column `name`, or `default` where there is none.
fn read_times(
    table: &Table,
    headers: &Headers,
    name: &str,
    default: f64,
    diagnostics: &mut Diagnostics,
) -> Vec<f64> {
    if let Some(time) = headers.find_with_unit(&[name])
        && let Ok(values) = table.numbers("--aois", time.column, diagnostics)
    {
        let unit_ms = time.unit_ms.unwrap_or(1.0);
        let to_ms = |value: f64| if value.is_nan() { default } else { value * unit_ms };
        values.into_iter().map(to_ms).collect()
    } else {
        vec![default; table.len()]
    }
}

fn is_valid(outline: &Outline) -> bool {
    !outline.area.is_empty()
        && outline.polygon.iter().all(|point| point.is_finite())
        && !outline.during.is_empty()
}

fn is_same_polygon(a: &Outline, b: &Outline) -> bool {
    a.area == b.area && a.id == b.id && a.during == b.during
}
