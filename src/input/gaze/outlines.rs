//! Where the areas lie: boxes and polygons, which may hold for one stimulus or for a time.

use std::ops::Range;
use std::sync::Arc;

use glam::{Vec2, vec2};

use super::layout::Headers;
use super::viper;
use crate::input::files::File;
use crate::input::{Diagnostics, Error, Row, Source, Table};
use crate::wording::{composed, fold, quoted};
use crate::work::Progress;

pub const ALWAYS: Range<f64> = f64::NEG_INFINITY..f64::INFINITY;

#[derive(Clone, Debug)]
pub struct Outline {
    pub area: Arc<str>,
    /// Folded. Empty for every stimulus.
    pub stimulus: String,
    pub during: Range<f64>,
    pub polygon: Vec<Vec2>,
}

#[derive(Default)]
pub struct Outlines {
    pub file: String,
    lasting: Vec<Outline>,
    /// By their starts, each with the latest end so far.
    passing: Vec<(Outline, f64)>,
    /// Of the stimulus, where the file says.
    pub size: Option<Vec2>,
    /// The greatest x and y of any outline.
    pub reach: Vec2,
    pub diagnostics: Diagnostics,
}

pub fn rectangle(min: Vec2, max: Vec2) -> Vec<Vec2> {
    vec![min, vec2(max.x, min.y), max, vec2(min.x, max.y)]
}

impl Outline {
    fn sides(&self) -> impl Iterator<Item = (Vec2, Vec2)> {
        self.polygon.iter().copied().zip(self.polygon.iter().copied().cycle().skip(1))
    }

    pub fn size(&self) -> f32 {
        self.sides()
            .map(|(a, b)| (a - self.polygon[0]).perp_dot(b - self.polygon[0]))
            .sum::<f32>()
            .abs()
            / 2.0
    }

    /// The left and top edges are inside and the others outside, so that neighbours share no point.
    pub fn contains(&self, point: Vec2) -> bool {
        let crosses = |(a, b): &(Vec2, Vec2)| {
            (a.y > point.y) != (b.y > point.y)
                && point.x < a.x + (point.y - a.y) * (b.x - a.x) / (b.y - a.y)
        };
        self.sides().filter(crosses).count() % 2 == 1
    }
}

impl Outlines {
    pub(super) fn new(file: &str, outlines: Vec<Outline>, diagnostics: Diagnostics) -> Self {
        let reach = outlines
            .iter()
            .flat_map(|outline| &outline.polygon)
            .fold(Vec2::ZERO, |most, point| most.max(*point));
        let (lasting, mut passing): (Vec<_>, Vec<_>) =
            outlines.into_iter().partition(|outline| outline.during == ALWAYS);
        passing.sort_by(|a, b| a.during.start.total_cmp(&b.during.start));
        let mut latest = f64::NEG_INFINITY;
        let with_latest = |outline: Outline| {
            latest = latest.max(outline.during.end);
            (outline, latest)
        };
        Self {
            file: file.into(),
            lasting,
            passing: passing.into_iter().map(with_latest).collect(),
            size: None,
            reach,
            diagnostics,
        }
    }

    pub(super) fn read(file: &File, fps: f64) -> Result<Self, Error> {
        let source = Source::default();
        if source.text(file, 1024).is_ok_and(|head| head.trim_start().starts_with('<')) {
            return viper::read(&file.name, &source.text(file, usize::MAX)?, fps);
        }
        Self::of_table(&Table::of_one(source.read_one(file, &Progress::default(), false)?, None)?)
    }

    pub(super) fn of_table(table: &Table) -> Result<Self, Error> {
        let (headers, mut diagnostics) = (Headers::of(table), Diagnostics::default());
        table.diagnostics.warnings().for_each(|warning| diagnostics.warn(warning));
        let forms: [&[&str]; 3] =
            [&["left", "top", "right", "bottom"], &["x", "y", "width", "height"], &["x", "y"]];
        let found = forms.into_iter().find_map(|form| {
            Some((form, form.iter().map(|name| headers.find(&[name])).collect::<Option<Vec<_>>>()?))
        });
        let Some((name, (form, columns))) = headers.area().zip(found) else {
            return Err(Error::Settings(format!(
                "--aois: {} needs the columns aoi, left, top, right and bottom, or aoi, x and y. It has {}.",
                table.files[0],
                table.known_columns()
            )));
        };
        let numbers = columns
            .iter()
            .map(|&column| table.numbers("--aois", column, &mut diagnostics))
            .collect::<Result<Vec<_>, _>>()?;
        let [starts, ends] = ["start", "end"].map(|name| {
            let (column, unit) = headers.timed(&[name])?;
            Some((table.numbers("--aois", column, &mut diagnostics).ok()?, unit.unwrap_or(1.0)))
        });
        let (stimulus, mut outlines) = (headers.find(&["stimulus"]), Vec::<(Row, Outline)>::new());
        for row in 0..table.len() as Row {
            let values: Vec<f32> =
                numbers.iter().map(|column| column[row as usize] as f32).collect();
            let time = |times: &Option<(Vec<f64>, f64)>, open: f64| {
                times
                    .as_ref()
                    .map(|(times, unit)| times[row as usize] * unit)
                    .filter(|time| !time.is_nan())
                    .unwrap_or(open)
            };
            let polygon = match values[..] {
                [x, y, width, height] if form[0] == "x" => {
                    rectangle(vec2(x, y), vec2(x + width, y + height))
                }
                [left, top, right, bottom] => rectangle(vec2(left, top), vec2(right, bottom)),
                _ => vec![vec2(values[0], values[1])],
            };
            let outline = Outline {
                area: composed(table.cell(row, name)).into(),
                stimulus: stimulus.map(|column| fold(table.cell(row, column))).unwrap_or_default(),
                during: time(&starts, ALWAYS.start)..time(&ends, ALWAYS.end),
                polygon,
            };
            if outline.area.is_empty()
                || !outline.polygon.iter().all(|point| point.is_finite())
                || outline.during.is_empty()
            {
                return Err(Error::Settings(format!(
                    "--aois: {} lacks a name or a coordinate, or ends before it starts. Mend that line.",
                    table.place(row)
                )));
            }
            match outlines.last_mut() {
                Some((_, last))
                    if values.len() == 2
                        && (&last.area, &last.stimulus, &last.during)
                            == (&outline.area, &outline.stimulus, &outline.during) =>
                {
                    last.polygon.extend(outline.polygon)
                }
                _ => outlines.push((row, outline)),
            }
        }
        if let Some((row, flat)) = outlines.iter().find(|(_, outline)| outline.size() == 0.0) {
            return Err(Error::Settings(format!(
                "--aois: {} ({}) encloses nothing. A box needs a width and a height, and a polygon three points on consecutive lines.",
                quoted(&flat.area),
                table.place(*row)
            )));
        }
        Ok(Self::new(
            &table.files[0],
            outlines.into_iter().map(|(_, outline)| outline).collect(),
            diagnostics,
        ))
    }

    pub fn are_moving(&self) -> bool {
        !self.passing.is_empty()
    }

    pub fn all(&self) -> impl Iterator<Item = &Outline> {
        self.lasting.iter().chain(self.passing.iter().map(|(outline, _)| outline))
    }

    pub fn at<'a>(
        &'a self,
        stimulus: &str,
        time: f64,
    ) -> impl Iterator<Item = &'a Outline> + use<'a> {
        let (stimulus, begun) = (
            fold(stimulus),
            self.passing.partition_point(|(outline, _)| outline.during.start <= time),
        );
        let passing = self.passing[..begun]
            .iter()
            .rev()
            .take_while(move |(_, latest)| *latest > time)
            .map(|(outline, _)| outline);
        let is_shown = move |outline: &&Outline| {
            outline.during.contains(&time)
                && (outline.stimulus.is_empty()
                    || stimulus.is_empty()
                    || outline.stimulus == stimulus)
        };
        self.lasting.iter().chain(passing).filter(is_shown)
    }
}
