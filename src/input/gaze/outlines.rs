//! Where the areas lie: boxes and polygons, each perhaps limited to one stimulus or period.

use std::ops::Range;
use std::sync::Arc;

use glam::{Vec2, vec2};

use super::{outline_table, viper};
use crate::input::files::File;
use crate::input::{Diagnostics, Error, Source, Table};
use crate::wording::match_key;
use crate::work::Progress;

pub const ALWAYS: Range<f64> = f64::NEG_INFINITY..f64::INFINITY;

#[derive(Clone, Debug)]
pub struct Outline {
    pub area: Arc<str>,
    /// Case-folded. Empty if the outline applies to every stimulus.
    pub stimulus: String,
    /// In milliseconds.
    pub during: Range<f64>,
    pub polygon: Vec<Vec2>,
}

#[derive(Default)]
pub struct Outlines {
    pub file: String,
    permanent: Vec<Outline>,
    /// Sorted by their starts.
    temporary: Vec<TemporaryOutline>,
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

pub fn rectangle(min: Vec2, max: Vec2) -> Vec<Vec2> {
    vec![min, vec2(max.x, min.y), max, vec2(min.x, max.y)]
}

impl Outline {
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
        let crosses = |(a, b): &(Vec2, Vec2)| {
            (a.y > point.y) != (b.y > point.y)
                && point.x < a.x + (point.y - a.y) * (b.x - a.x) / (b.y - a.y)
        };
        self.edges().filter(crosses).count() % 2 == 1
    }
}

impl Outlines {
    pub(super) fn new(file: &str, outlines: Vec<Outline>, diagnostics: Diagnostics) -> Self {
        let points = outlines.iter().flat_map(|outline| &outline.polygon);
        let reach = points.copied().fold(Vec2::ZERO, Vec2::max);
        let (permanent, mut limited): (Vec<_>, Vec<_>) =
            outlines.into_iter().partition(|outline| outline.during == ALWAYS);
        limited.sort_by(|a, b| a.during.start.total_cmp(&b.during.start));
        let mut temporary = Vec::with_capacity(limited.len());
        let mut latest_end = f64::NEG_INFINITY;
        for outline in limited {
            latest_end = latest_end.max(outline.during.end);
            temporary.push(TemporaryOutline { outline, latest_end });
        }
        Self { file: file.into(), permanent, temporary, size: None, max_point: reach, diagnostics }
    }

    /// Reads ViPER XML or a table.
    pub(super) fn read(file: &File, fps: f64) -> Result<Self, Error> {
        let source = Source::default();
        if source.read_text(file, 1024).is_ok_and(|head| head.trim_start().starts_with('<')) {
            return viper::read(&file.name, &source.read_text(file, usize::MAX)?, fps);
        }
        let part = source.read_file(file, &Progress::default(), false)?;
        outline_table::read(&Table::from_part(part, None)?)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.permanent.is_empty() && self.temporary.is_empty()
    }

    /// Whether any outline applies only for a time.
    pub fn are_moving(&self) -> bool {
        !self.temporary.is_empty()
    }

    pub fn all(&self) -> impl Iterator<Item = &Outline> {
        self.permanent.iter().chain(self.temporary.iter().map(|item| &item.outline))
    }

    /// The outlines that apply to a stimulus at a time. An unnamed stimulus has those of all
    /// stimuli.
    pub fn at<'a>(
        &'a self,
        stimulus: &str,
        time: f64,
    ) -> impl Iterator<Item = &'a Outline> + use<'a> {
        let stimulus = match_key(stimulus);
        let started = self.temporary.partition_point(|item| item.outline.during.start <= time);
        let candidates = self.temporary[..started]
            .iter()
            .rev()
            .take_while(move |item| item.latest_end > time)
            .map(|item| &item.outline);
        let applies = move |outline: &&Outline| {
            outline.during.contains(&time)
                && (outline.stimulus.is_empty()
                    || stimulus.is_empty()
                    || outline.stimulus == stimulus)
        };
        self.permanent.iter().chain(candidates).filter(applies)
    }
}
