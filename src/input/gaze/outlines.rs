//! Where the areas lie: boxes, ellipses and polygons, each perhaps limited to one stimulus, trial
//! or period.

use std::f32::consts::TAU;
use std::ops::Range;
use std::sync::Arc;

use glam::{Vec2, vec2};

use super::{ias, outline_table, viper};
use crate::input::files::File;
use crate::input::{Diagnostics, Error, Source, Table};
use crate::util::Map;
use crate::wording::match_key;
use crate::work::Progress;

pub const ALWAYS: Range<f64> = f64::NEG_INFINITY..f64::INFINITY;
/// A multiple of four, so that the polygon reaches each side of the ellipse's box.
const ELLIPSE_POINTS: u8 = 48;

#[derive(Clone, Debug)]
pub struct Outline {
    pub area: Arc<str>,
    /// Tells areas with one label apart. Empty if the file has no such numbers.
    pub id: Arc<str>,
    /// In milliseconds.
    pub during: Range<f64>,
    pub polygon: Vec<Vec2>,
    /// Whether the polygon stands for the upright ellipse through its points.
    pub is_ellipse: bool,
}

/// The trials to which outlines apply, as [`scope_key`]s. An empty one stands for all.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Scope {
    pub participant: String,
    pub stimulus: String,
    pub trial: String,
    /// For the outlines that a log defines for itself: its index among the files.
    pub file: Option<usize>,
}

/// The outlines of one scope.
pub struct Layer {
    pub scope: Scope,
    permanent: Vec<Outline>,
    /// Sorted by their starts.
    temporary: Vec<TemporaryOutline>,
}

#[derive(Default)]
pub struct Outlines {
    pub file: String,
    pub layers: Vec<Layer>,
    /// For each trial, the indices of the layers that apply to it.
    pub(super) by_trial: Map<u32, Vec<usize>>,
    /// The size of the stimulus, if the file states it.
    pub size: Option<Vec2>,
    /// The greatest x and y of any outline.
    pub max_point: Vec2,
    pub diagnostics: Diagnostics,
}

struct TemporaryOutline {
    outline: Outline,
    /// The latest end of this outline and all that start before it, so that a search can stop
    /// early.
    latest_end: f64,
}

/// Folds case, and the ways to write a whole number: `01`, `1.0`.
pub fn scope_key(cell: &str) -> String {
    match cell.trim_end_matches(".0").parse::<i64>() {
        Ok(number) => number.to_string(),
        Err(_) => match_key(cell),
    }
}

pub fn rectangle(min: Vec2, max: Vec2) -> Vec<Vec2> {
    vec![min, vec2(max.x, min.y), max, vec2(min.x, max.y)]
}

/// The ellipse that fills a box.
pub fn ellipse(min: Vec2, max: Vec2) -> Vec<Vec2> {
    let point = |index: u8| {
        let direction = Vec2::from_angle(TAU * f32::from(index) / f32::from(ELLIPSE_POINTS));
        min.midpoint(max) + direction * (max - min) / 2.0
    };
    (0..ELLIPSE_POINTS).map(point).collect()
}

impl Outline {
    pub(super) fn new(area: Arc<str>, during: Range<f64>, polygon: Vec<Vec2>) -> Self {
        Self { area, id: Arc::default(), during, polygon, is_ellipse: false }
    }

    fn edges(&self) -> impl Iterator<Item = (Vec2, Vec2)> {
        self.polygon.iter().copied().zip(self.polygon.iter().copied().cycle().skip(1))
    }

    /// The enclosed area, by the shoelace formula.
    pub fn size(&self) -> f32 {
        self.edges()
            .map(|(a, b)| (a - self.polygon[0]).perp_dot(b - self.polygon[0]))
            .sum::<f32>()
            .abs()
            / 2.0
    }

    /// The left and top edges are inside and the others outside, so that neighbours share no point.
    pub fn contains(&self, point: Vec2) -> bool {
        if self.is_ellipse {
            let min = self.polygon.iter().copied().fold(Vec2::MAX, Vec2::min);
            let max = self.polygon.iter().copied().fold(Vec2::MIN, Vec2::max);
            return ((point - min.midpoint(max)) * 2.0 / (max - min)).length() <= 1.0;
        }
        let crosses = |(a, b): &(Vec2, Vec2)| {
            (a.y > point.y) != (b.y > point.y)
                && point.x < a.x + (point.y - a.y) * (b.x - a.x) / (b.y - a.y)
        };
        self.edges().filter(crosses).count() % 2 == 1
    }
}

impl Layer {
    fn new(scope: Scope, outlines: Vec<Outline>) -> Self {
        let (permanent, mut limited): (Vec<_>, Vec<_>) =
            outlines.into_iter().partition(|outline| outline.during == ALWAYS);
        limited.sort_by(|a, b| a.during.start.total_cmp(&b.during.start));
        let mut temporary = Vec::with_capacity(limited.len());
        let mut latest_end = f64::NEG_INFINITY;
        for outline in limited {
            latest_end = latest_end.max(outline.during.end);
            temporary.push(TemporaryOutline { outline, latest_end });
        }
        Self { scope, permanent, temporary }
    }

    pub fn all(&self) -> impl Iterator<Item = &Outline> {
        self.permanent.iter().chain(self.temporary.iter().map(|item| &item.outline))
    }

    fn at(&self, time: f64) -> impl Iterator<Item = &Outline> {
        let started = self.temporary.partition_point(|item| item.outline.during.start <= time);
        let current = self.temporary[..started]
            .iter()
            .rev()
            .take_while(move |item| item.latest_end > time)
            .map(|item| &item.outline)
            .filter(move |outline| outline.during.contains(&time));
        self.permanent.iter().chain(current)
    }
}

impl Outlines {
    pub(super) fn new(
        file: &str,
        outlines: Vec<(Scope, Outline)>,
        diagnostics: Diagnostics,
    ) -> Self {
        let points = outlines.iter().flat_map(|(_, outline)| &outline.polygon);
        let max_point = points.copied().fold(Vec2::ZERO, Vec2::max);
        let mut indices: Map<Scope, usize> = Map::default();
        let mut groups: Vec<(Scope, Vec<Outline>)> = Vec::new();
        for (scope, outline) in outlines {
            let index = *indices.entry(scope).or_insert_with_key(|scope| {
                groups.push((scope.clone(), Vec::new()));
                groups.len() - 1
            });
            groups[index].1.push(outline);
        }
        let layers =
            groups.into_iter().map(|(scope, outlines)| Layer::new(scope, outlines)).collect();
        Self { file: file.into(), layers, max_point, diagnostics, ..Self::default() }
    }

    /// Reads ViPER XML, EyeLink's interest areas or a table.
    pub(super) fn read(file: &File, fps: f64) -> Result<Self, Error> {
        let source = Source::default();
        let head = source.read_text(file, 1 << 12).unwrap_or_default();
        if head.trim_start().starts_with('<') {
            return viper::read(&file.name, &source.read_text(file, usize::MAX)?, fps);
        }
        if ias::is_area_file(&head) {
            let outlines = ias::read(file, 0.0)?.into_iter();
            let outlines = outlines.map(|outline| (Scope::default(), outline)).collect();
            return Ok(Self::new(&file.name, outlines, Diagnostics::default()));
        }
        let part = source.read_file(file, &Progress::default(), false)?;
        outline_table::read(&Table::from_part(part, None)?)
    }

    pub fn is_empty(&self) -> bool {
        self.layers.is_empty()
    }

    /// Whether any outline applies only for a time.
    pub fn are_moving(&self) -> bool {
        self.layers.iter().any(|layer| !layer.temporary.is_empty())
    }

    pub fn all(&self) -> impl Iterator<Item = &Outline> {
        self.layers.iter().flat_map(Layer::all)
    }

    pub(super) fn all_mut(&mut self) -> impl Iterator<Item = &mut Outline> {
        self.layers.iter_mut().flat_map(|Layer { permanent, temporary, .. }| {
            permanent.iter_mut().chain(temporary.iter_mut().map(|item| &mut item.outline))
        })
    }

    /// The indices of the layers that apply to a trial.
    pub fn layers_of(&self, trial: u32) -> &[usize] {
        self.by_trial.get(&trial).map_or(&[], Vec::as_slice)
    }

    /// The outlines that apply at a time of a trial.
    pub fn at(&self, trial: u32, time: f64) -> impl Iterator<Item = &Outline> {
        self.layers_of(trial).iter().flat_map(move |&index| self.layers[index].at(time))
    }
}
