//! The strips on screen: sampled from the layouts in pixels, and drawn as smooth ribbons.

use std::ops::Range;
use std::sync::Arc;

use glam::{Vec2, vec2};

use super::colors::{self, Shade};
use crate::scene::{Color, Frame, Mark, Rect, Ribbon};
use crate::views::topics::layout::strips::{Section, StripLayout};

/// In points.
const MIN_THICKNESS: f32 = 1.0;
/// A paper-coloured edge separates strips well, but would hide a strip no thicker than this.
const MIN_THICKNESS_FOR_PAPER_EDGE: f32 = 9.0;
/// The indices of a ribbon's rung.
const TOP: usize = 0;
const BOTTOM: usize = 1;

/// A layout, and the range of it that fills the picture's height.
#[derive(Clone)]
pub struct ScaledLayout {
    pub layout: Arc<StripLayout>,
    /// Above the middle line, and below it. A comparison can make it more than the layout's own.
    pub reach: [f32; 2],
}

impl ScaledLayout {
    pub fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.layout, &other.layout) && self.reach == other.reach
    }

    /// A function from a topic to its section at one time, in pixels.
    fn sections_at(&self, area: Rect, time: f64) -> impl Fn(usize) -> Section {
        let section_of = self.layout.sections_at(time);
        let [above, below] = self.reach;
        let y = move |value: f32| area.min.y + (above - value) * (area.height() / (above + below));
        move |topic| {
            let section = section_of(topic);
            Section { top: y(section.top), bottom: y(section.bottom), ..section }
        }
    }
}

#[derive(Clone, Default)]
pub struct Strips {
    /// The x of each sample.
    pub xs: Vec<f32>,
    /// By topic and sample, in pixels.
    pub sections: Vec<Vec<Section>>,
}

impl Strips {
    /// Each layout after the first is mixed into those before it, by the amount that comes with it.
    pub fn sample<'a>(
        xs: Vec<f32>,
        topic_count: usize,
        layouts: impl Iterator<Item = (&'a ScaledLayout, f32)>,
        area: Rect,
        time_at: &dyn Fn(f32) -> f64,
    ) -> Self {
        let mut sections = vec![vec![Section::default(); xs.len()]; topic_count];
        for (layout_index, (layout, amount)) in layouts.enumerate() {
            for (sample, &x) in xs.iter().enumerate() {
                let section_of = layout.sections_at(area, time_at(x));
                for (topic, strip) in sections.iter_mut().enumerate() {
                    let section = section_of(topic);
                    strip[sample] = if layout_index == 0 {
                        section
                    } else {
                        strip[sample].mix(section, amount)
                    };
                }
            }
        }
        Self { xs, sections }
    }

    /// The index of the first sample at or after `x`, or else of the last one.
    pub fn sample_at(&self, x: f32) -> usize {
        self.xs.partition_point(|&other| other < x).min(self.xs.len().saturating_sub(1))
    }

    /// Of the strips under a point, the one whose middle is nearest. A strip extends at least
    /// `tolerance` from its middle, so that thin ones can be hit.
    pub fn topic_at(&self, point: Vec2, tolerance: f32) -> Option<usize> {
        let sample = self.sample_at(point.x);
        let distance = |topic: usize| (point.y - self.sections[topic][sample].middle()).abs();
        let is_hit = |&topic: &usize| {
            let section = self.sections[topic][sample];
            section.presence > 0.5 && distance(topic) <= (section.thickness() / 2.0).max(tolerance)
        };
        (0..self.sections.len()).filter(is_hit).min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
    }

    /// The highlighted strip is drawn on top, with a dark edge.
    pub fn draw(&self, frame: &Frame, highlighted: Option<usize>, marks: &mut Vec<Mark>) {
        let order = self.drawing_order(highlighted);
        for (rank, &topic) in order.iter().enumerate() {
            self.draw_strip(frame, topic, Some(topic) == highlighted, &order[rank + 1..], marks);
        }
    }

    /// From the back. Where strips cross, thick and significant ones lie in front.
    fn drawing_order(&self, highlighted: Option<usize>) -> Vec<usize> {
        let prominence = |(topic, sections): (usize, &Vec<Section>)| {
            if Some(topic) == highlighted {
                return f32::MAX;
            }
            sections.iter().map(|section| section.thickness() * (0.2 + section.significance)).sum()
        };
        let prominences: Vec<f32> = self.sections.iter().enumerate().map(prominence).collect();
        let mut order: Vec<usize> = (0..prominences.len()).collect();
        order.sort_by(|&a, &b| prominences[a].total_cmp(&prominences[b]));
        order
    }

    /// Draws a ribbon for each run of one colour, and then their edges.
    fn draw_strip(
        &self,
        frame: &Frame,
        topic: usize,
        is_highlighted: bool,
        topics_in_front: &[usize],
        marks: &mut Vec<Mark>,
    ) {
        let sections = &self.sections[topic];
        let rung = |sample: usize| {
            let section = sections[sample];
            let half = section.thickness().max(MIN_THICKNESS * frame.scale) / 2.0;
            [-half, half].map(|offset| vec2(self.xs[sample], section.middle() + offset))
        };
        let fills = fill_colors(frame, topic, sections);
        let mut edges = Vec::new();
        for run in runs(&fills).filter(|run| fills[run.start].alpha > 0.0) {
            let rungs: Vec<[Vec2; 2]> = joined_to_next(&run, sections.len()).map(rung).collect();
            if rungs.len() < 2 {
                continue;
            }
            let fill = fills[run.start];
            let edge = EdgeStyle::new(frame, &sections[run.clone()], fill, is_highlighted);
            for side in [TOP, BOTTOM] {
                // A neighbour in front would draw over a shared edge.
                let is_covered = topics_in_front.iter().any(|&other| {
                    shares_edge(&rungs, side, &self.sections[other][run.start..], frame.scale)
                });
                if !is_covered {
                    let points: Vec<Vec2> = rungs.iter().map(|rung| rung[side]).collect();
                    edges.push(Mark::line(points, edge.width_px.max(0.8), edge.color));
                }
            }
            marks.push(Mark::Ribbon(Ribbon::new(rungs, fill)));
        }
        marks.extend(edges);
    }
}

/// A strip's colour at each sample. It is mixed only once for each run of one shade.
fn fill_colors(frame: &Frame, topic: usize, sections: &[Section]) -> Vec<Color> {
    let mut fills = Vec::with_capacity(sections.len());
    for run in sections.chunk_by(|a, b| Shade::new(a) == Shade::new(b)) {
        let fill = colors::strip(frame.theme, topic, run[0]).faded(run[0].presence);
        fills.resize(fills.len() + run.len(), fill);
    }
    fills
}

struct EdgeStyle {
    color: Color,
    width_px: f32,
}

impl EdgeStyle {
    fn new(frame: &Frame, run: &[Section], fill: Color, is_highlighted: bool) -> Self {
        let Frame { theme, scale, .. } = *frame;
        let ink = theme.ink.faded(fill.alpha);
        let is_thick =
            run.iter().any(|section| section.thickness() > MIN_THICKNESS_FOR_PAPER_EDGE * scale);
        let is_saturated = run[0].significance.max(1.0 - run[0].power_mode) > 0.5;
        if is_highlighted {
            Self { color: ink, width_px: 1.6 * scale }
        } else if is_thick && is_saturated {
            Self { color: theme.paper.faded(fill.alpha), width_px: 1.3 * scale }
        } else {
            Self { color: fill.mix(ink, 0.1), width_px: 0.9 * scale }
        }
    }
}

/// Whether another strip touches the `TOP` or the `BOTTOM` of all these rungs.
fn shares_edge(rungs: &[[Vec2; 2]], side: usize, other: &[Section], scale: f32) -> bool {
    rungs.iter().zip(other).all(|(rung, other)| {
        let facing_edge = if side == TOP { other.bottom } else { other.top };
        other.presence == 1.0 && (rung[side].y - facing_edge).abs() <= MIN_THICKNESS * scale / 2.0
    })
}

/// The index ranges of consecutive equal values.
pub fn runs<T: PartialEq>(values: &[T]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    values.chunk_by(|a, b| a == b).map(move |run| {
        let start = end;
        end += run.len();
        start..end
    })
}

/// A run with the first sample of the next, so that their ribbons meet.
pub fn joined_to_next(run: &Range<usize>, sample_count: usize) -> Range<usize> {
    run.start..(run.end + 1).min(sample_count)
}
