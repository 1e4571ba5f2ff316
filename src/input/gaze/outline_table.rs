//! Reads outlines from a table with a row for each box, or for each point of a polygon.

use glam::{Vec2, vec2};

use super::cell_or_empty;
use super::headers::Headers;
use super::outlines::{ALWAYS, Outline, Outlines, rectangle};
use crate::input::{Column, Diagnostics, Error, Row, Table};
use crate::wording::{match_key, quoted, to_nfc};

/// How a row gives its coordinates.
#[derive(Clone, Copy, PartialEq)]
enum Geometry {
    Edges,
    CornerAndSize,
    /// Consecutive rows of one area make a polygon.
    Point,
}

impl Geometry {
    /// The first geometry whose columns the table has, with those columns.
    fn detect(headers: &Headers) -> Option<(Self, Vec<Column>)> {
        [Self::Edges, Self::CornerAndSize, Self::Point].into_iter().find_map(|geometry| {
            let columns = geometry.column_names().iter().map(|name| headers.find(&[name]));
            Some((geometry, columns.collect::<Option<_>>()?))
        })
    }

    fn column_names(self) -> &'static [&'static str] {
        match self {
            Self::Edges => &["left", "top", "right", "bottom"],
            Self::CornerAndSize => &["x", "y", "width", "height"],
            Self::Point => &["x", "y"],
        }
    }

    /// `coordinates` has the numbers of each of [`Self::column_names`].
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
    let stimulus = headers.find(&["stimulus"]);

    let mut outlines: Vec<Outline> = Vec::new();
    let mut first_rows = Vec::new();
    for row in 0..table.len() as Row {
        let outline = Outline {
            area: to_nfc(table.cell(row, area)).into(),
            stimulus: match_key(cell_or_empty(table, row, stimulus)),
            during: starts[row as usize]..ends[row as usize],
            polygon: geometry.points(&coordinates, row),
        };
        if !is_valid(&outline) {
            return Err(Error::Settings(format!(
                "--aois: {} lacks a name or a coordinate, or ends before it starts. Fix that \
                 line.",
                table.location(row)
            )));
        }
        match outlines.last_mut() {
            Some(previous)
                if geometry == Geometry::Point && is_same_polygon(previous, &outline) =>
            {
                previous.polygon.extend(outline.polygon);
            }
            _ => {
                outlines.push(outline);
                first_rows.push(row);
            }
        }
    }
    if let Some(index) = outlines.iter().position(|outline| outline.size() == 0.0) {
        return Err(Error::Settings(format!(
            "--aois: {} ({}) encloses nothing. A box needs a width and a height, and a polygon \
             three points on consecutive lines.",
            quoted(&outlines[index].area),
            table.location(first_rows[index])
        )));
    }
    Ok(Outlines::new(&table.files[0], outlines, diagnostics))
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
    a.area == b.area && a.stimulus == b.stimulus && a.during == b.during
}
