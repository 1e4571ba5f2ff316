//! Puts one frame together: the overview, the enlarged graph, the stimulus and the scarf plots.

use glam::{Vec2, vec2};

use super::paint::{PaintContext, PaintData};
use super::scarves::ScarfPlots;
use super::{DrawContext, enlarged, grid, ring};
use crate::scene::{CellLayout, Frame, Grid, Mark, Rect};
use crate::views::gaze::Gaze;
use crate::views::gaze::interact::Drag;
use crate::views::gaze::layout::{Highlight, Ring};
use crate::views::gaze::read::StimulusSource;
use crate::work::Workers;

impl Gaze {
    pub(super) fn draw_picture(
        &mut self,
        frame: &Frame,
        context: &DrawContext,
        marks: &mut Vec<Mark>,
    ) {
        let hovered = context.pointer.and_then(|pointer| self.highlight_at(pointer));
        let data = PaintData::new(self, frame.theme);
        let paint = data.context(frame, hovered.or(self.linked_highlight(context)));

        let panes = self.draw_panes(&paint, context);
        self.crossfade.draw(frame, self.layout.area, panes, marks);
        if let (Some(Drag::Card(scanpath)), Some(pointer)) = (&self.drag, context.pointer) {
            draw_dragged_card(&paint, *scanpath, pointer, marks);
        }
    }

    /// Draws a lifted sheet: some of the grid's cells, or the enlarged graph.
    pub(super) fn draw_sheet(
        &mut self,
        frame: &Frame,
        layout: &CellLayout,
        context: &DrawContext,
        marks: &mut Vec<Mark>,
    ) {
        let data = PaintData::new(self, frame.theme);
        let paint = data.context(frame, self.linked_highlight(context));
        let block = self.lifted.unwrap_or_default();
        if self.shows_grid() {
            let block = block.intersection(paint.roster.extent());
            let heat = &mut self.overview_painter.heat;
            grid::draw_cells(&paint, heat, layout, block, context.workers, marks);
        } else {
            let bounds = layout.block_rect(block);
            self.layout.panes.ring = Ring::inside(bounds, frame.scale);
            self.draw_enlarged_graph(&paint, bounds, marks);
        }
    }

    /// The area that is pointed at elsewhere, such as in another picture or a panel.
    fn linked_highlight(&self, context: &DrawContext) -> Option<Highlight> {
        self.study().find_area(context.highlight?).map(Highlight::Area)
    }

    fn draw_panes(&mut self, paint: &PaintContext, context: &DrawContext) -> Vec<Mark> {
        let panes = self.layout.panes;
        let mut marks = Vec::new();
        if panes.overview.width() > 0.0 {
            self.draw_overview(paint, context, &mut marks);
        }

        // The graph and the stimulus also highlight the transition that the slider has picked.
        let picked = self.playback.playhead.picked;
        let mut with_picked = *paint;
        with_picked.highlight =
            paint.highlight.or(picked.map(|picked| Highlight::Route(picked.transition.route)));
        self.draw_enlarged_graph(&with_picked, panes.graph, &mut marks);
        let measure = self.settings.count.measure;
        enlarged::draw_heading(
            paint,
            &panes,
            &self.focus,
            &self.playback.graphs,
            measure,
            &mut marks,
        );
        if panes.stimulus.width() > 0.0 {
            self.draw_stimulus(&with_picked, context.workers, &mut marks);
        }

        let plots = ScarfPlots {
            paint,
            panes: &panes,
            focus: &self.focus,
            playback: &self.playback,
            sliders: &self.settings.show.sliders,
        };
        let mut plot_marks = Vec::new();
        plots.draw(&mut plot_marks);
        let clip = panes.scarves.grown(vec2(16.0, 2.0) * paint.frame.scale);
        marks.push(Mark::clipped_group(clip, plot_marks));
        marks
    }

    fn draw_enlarged_graph(&mut self, paint: &PaintContext, bounds: Rect, marks: &mut Vec<Mark>) {
        // A morph would lag behind a slider that is being dragged or played.
        let may_morph = self.drag.is_none() && !self.settings.show.sliders.playing;
        let graphs = &self.playback.graphs;
        self.enlarged.update(paint, graphs, may_morph);
        self.enlarged.draw(paint, self.layout.panes.ring, graphs, bounds, marks);
    }

    fn draw_stimulus(&mut self, paint: &PaintContext, workers: &Workers, marks: &mut Vec<Mark>) {
        let study = &self.focus.study;
        let playhead = &self.playback.playhead;
        let viewing = playhead.viewing(&self.focus);
        let pane = self.layout.panes.stimulus;

        let name = &study.recordings.stimuli[viewing.scanpath.stimulus as usize];
        let title = if name.is_empty() { "The stimulus" } else { name };
        let is_dynamic = self.settings.video.is_some() || study.recordings.outlines.are_moving();
        let detail = if is_dynamic {
            format!("at {}", study.format_time(viewing.stimulus_time.max(0.0)))
        } else {
            String::new()
        };
        let start = self.layout.panes.heading_start(pane);
        marks.extend(paint.heading(title, &detail, start, pane.width()));

        let source = StimulusSource::new(&self.settings, self.sample.as_deref(), study, viewing);
        self.stimulus.load(source, workers);
        self.stimulus.draw(paint, pane, &self.focus, playhead, workers, marks);
    }
}

/// The ring that follows the pointer while a card is dragged.
fn draw_dragged_card(paint: &PaintContext, scanpath: usize, pointer: Vec2, marks: &mut Vec<Mark>) {
    let theme = paint.frame.theme;
    let ring = Ring { centre: pointer, radius: 52.0 * paint.frame.scale };
    marks.push(ring::disc(ring, 1.16, theme.shadow));
    marks.push(ring::disc(ring, 1.1, theme.card));
    let mut plain = *paint;
    plain.highlight = None;
    ring::draw(&plain, ring, &paint.ring_shape(scanpath, None), theme.card, marks);
}
