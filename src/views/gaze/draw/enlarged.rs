//! The enlarged graph, which morphs from one shape to the next, and its heading.

use super::paint::PaintContext;
use super::{area_names, colors, ring};
use crate::scene::{Align, Mark, Rect, Tween};
use crate::views::gaze::layout::{Panes, Ring, RingShape};
use crate::views::gaze::model::{Focus, Graph, Study};
use crate::views::gaze::settings::Measure;

#[derive(Default)]
pub struct EnlargedGraph {
    /// The shape that it has once any morph has ended.
    pub target: RingShape,
    /// The shape in the last frame.
    pub shown: RingShape,
    morph: Option<Morph>,
}

struct Morph {
    from: RingShape,
    progress: Tween,
}

impl EnlargedGraph {
    /// Forgets the shape on show, so that nothing morphs from a ring of other areas.
    pub fn clear(&mut self) {
        self.shown = RingShape::default();
    }

    /// Whether the last frame drew the areas of `study`. They may have changed since.
    pub fn is_current(&self, study: &Study) -> bool {
        self.shown.sectors.len() == study.areas.len()
    }

    pub fn is_morphing(&self) -> bool {
        self.morph.is_some()
    }

    /// Moves towards the shape of `graphs`: one graph, or the two sides of a diff.
    pub(super) fn update(&mut self, paint: &PaintContext, graphs: &[Graph], may_morph: bool) {
        let now = paint.frame.now;
        let target = RingShape::new(&graphs[0], graphs.get(1), paint.shape_options);
        if target != self.target {
            let has_same_areas = self.shown.sectors.len() == target.sectors.len();
            self.morph = (may_morph && has_same_areas)
                .then(|| Morph { from: self.shown.clone(), progress: Tween::zero_to_one(now) });
            self.target = target;
        }
        self.morph.take_if(|morph| !morph.progress.is_moving(now));
        self.shown = match &self.morph {
            Some(morph) => morph.from.lerp(&self.target, morph.progress.value(now) as f32),
            None => self.target.clone(),
        };
    }

    /// The areas' names stay within `bounds`.
    pub(super) fn draw(
        &self,
        paint: &PaintContext,
        ring: Ring,
        graphs: &[Graph],
        bounds: Rect,
        marks: &mut Vec<Mark>,
    ) {
        let notice = |text, room| paint.muted(text, ring.centre, Align::Centre, 15.0, room).into();
        if self.shown.sectors.iter().all(|sector| sector.sweep == 0.0) {
            marks.push(notice("No fixation in this time", bounds.width()));
            return;
        }
        ring::draw(paint, ring, &self.shown, paint.frame.theme.paper, marks);
        area_names::draw(paint, ring, &self.shown, graphs, bounds, marks);
        if self.shown.arcs.is_empty() {
            marks.push(notice("No transitions", ring.radius));
        }
    }
}

/// Names one subject with its group, or both sides of a diff with their similarity.
pub fn draw_heading(
    paint: &PaintContext,
    panes: &Panes,
    focus: &Focus,
    graphs: &[Graph],
    measure: Measure,
    marks: &mut Vec<Mark>,
) {
    let start = panes.heading_start(panes.graph);
    let room = panes.graph.width();
    let [inner, outer] = graphs else {
        let group = paint.comparison().groups.label(paint.roster.selected).unwrap_or_default();
        marks.extend(paint.heading(&focus.subjects[0].name, &group, start, room));
        return;
    };

    let scale = paint.frame.scale;
    let right = start.x + room;
    let outer_detail = format!("outside. Similarity {:.2}", inner.similarity(outer, measure));
    let mut cursor = start;
    for (side, detail) in ["inside,", &outer_detail].into_iter().enumerate() {
        let mut name =
            paint.bold(&focus.subjects[side].name, cursor, Align::Left, 17.0, room / 4.0);
        name.color = colors::side_color(paint.frame.theme, side);
        cursor.x = name.rect.max.x + 6.0 * scale;
        let detail = paint.muted(detail, cursor, Align::Left, 14.0, right - cursor.x);
        cursor.x = detail.rect.max.x + 8.0 * scale;
        marks.extend([name, detail].map(Mark::from));
    }
}
