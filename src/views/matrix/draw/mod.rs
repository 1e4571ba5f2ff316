//! Draws one frame: the visible cells, their headers, and outlines of what is pointed at.
//!
//! `prepare` places the table in its area and tells compared pictures its range of values. `draw`
//! then paints it on a colour scale that covers all of their ranges.

mod caption;

use std::sync::Arc;

use glam::Vec2;

use super::Matrix;
use super::layout::SortedTable;
use super::settings::Settings;
use crate::scene::{
    COLUMNS, Caption, CellLayout, CellStyle, ColorScale, Frame, Grid, GridHeaders, GridWindow,
    GridZoom, HeatMap, HeatMapPainter, Mark, ROWS, Rect, ScaleType, Seconds, Tween, ValueStats,
};
use crate::views::{self, Draw};
use crate::work::{Task, Workers};

/// How far marks may reach outside the picture's area, in points.
const OVERHANG: f32 = 20.0;

type DrawContext<'a> = views::DrawContext<'a, SharedScale>;

/// What compared matrices tell each other, so that a colour means the same in all of them.
#[derive(Clone)]
pub struct SharedScale {
    stats: ValueStats,
    /// The type of scale that the user chose, if any.
    scale_type: Option<ScaleType>,
}

/// Where the last frame put the table. Picking and gestures work from this.
pub struct FrameState {
    /// The whole picture, with its headers.
    pub area: Rect,
    /// Maps cells to pixels, given a window.
    pub grid_zoom: GridZoom,
    /// The part of the table that was in view.
    pub window: GridWindow,
    pub is_moving: bool,
}

impl FrameState {
    /// The state before the first frame.
    pub fn new(table: &SortedTable, window: GridWindow) -> Self {
        let area = Rect::default();
        let grid_zoom = GridZoom::new(area, table.extent(), GridHeaders::MAX_CELL_SIZE);
        Self { area, grid_zoom, window, is_moving: false }
    }

    pub fn cell_layout(&self) -> CellLayout {
        self.grid_zoom.cell_layout(self.window)
    }
}

/// What drawing keeps from one frame to the next.
pub struct DrawState {
    /// The colour scale and the encoding in use.
    pub style: CellStyle,
    /// Measured in the first frame after the labels change.
    headers: Option<GridHeaders>,
    painter: HeatMapPainter,
    /// The marks of the last frame, from which a cross-fade starts.
    marks: Arc<Vec<Mark>>,
    cross_fade: Option<CrossFade>,
}

/// The picture from before the order or the style changed, fading out over the new one.
struct CrossFade {
    marks: Arc<Vec<Mark>>,
    progress: Tween,
}

impl DrawState {
    pub fn new(table: &SortedTable, settings: &Settings) -> Self {
        let scale = ColorScale::new(table.numbers.stats, settings.colors);
        Self {
            style: CellStyle { scale, encoding: settings.cells },
            headers: None,
            painter: HeatMapPainter::default(),
            marks: Arc::default(),
            cross_fade: None,
        }
    }

    fn start_cross_fade(&mut self, now: Seconds) {
        self.cross_fade = (!self.marks.is_empty())
            .then(|| CrossFade { marks: self.marks.clone(), progress: Tween::zero_to_one(now) });
    }

    /// Draws this frame's picture, and over it the previous one while that is fading out.
    fn draw_with_cross_fade(&mut self, frame: &Frame, area: Rect, marks: &mut Vec<Mark>) {
        let bounds = area.grown(Vec2::splat(OVERHANG * frame.scale));
        marks.push(Mark::faded_group(bounds, 1.0, self.marks.clone()));

        self.cross_fade.take_if(|fade| !fade.progress.is_moving(frame.now));
        if let Some(fade) = &self.cross_fade {
            let previous = vec![
                Mark::rect(area, frame.theme.paper),
                Mark::faded_group(bounds, 1.0, fade.marks.clone()),
            ];
            let opacity = 1.0 - fade.progress.value(frame.now) as f32;
            marks.push(Mark::faded_group(bounds, opacity, previous));
        }
    }
}

impl Draw for Matrix {
    type SharedScale = SharedScale;

    fn prepare(&mut self, frame: &Frame, area: Rect, _: &Workers) -> SharedScale {
        match Task::take_finished(&mut self.sort_task) {
            Some(Ok(table)) => self.set_table(Arc::new(table), frame.now),
            Some(Err(error)) => self.error = Some(error.to_string()),
            None => {}
        }

        let labels = self.table.labels.each_ref().map(Vec::as_slice);
        let headers =
            self.drawing.headers.get_or_insert_with(|| GridHeaders::measure(frame, labels));
        let viewport = headers.viewport(frame.scale, area, labels[COLUMNS].len());
        let max_cell_size = GridHeaders::MAX_CELL_SIZE * frame.scale;
        self.last_frame.area = area;
        self.last_frame.grid_zoom = GridZoom::new(viewport, self.table.extent(), max_cell_size);
        self.last_frame.window = self.cameras.map(|camera| camera.interval(frame.now));

        SharedScale { stats: self.table.numbers.stats, scale_type: self.settings.colors }
    }

    fn draw(&mut self, frame: &Frame, context: &DrawContext, marks: &mut Vec<Mark>) {
        let style = self.shared_style(context.peers);
        if style != self.drawing.style {
            self.drawing.start_cross_fade(frame.now);
        }
        self.drawing.style = style;

        let layout = self.last_frame.cell_layout();
        let mut picture = Vec::new();
        self.draw_cells(frame, &layout, context.workers, &mut picture);
        self.draw_headers_and_outlines(frame, &layout, context, &mut picture);
        self.drawing.marks = Arc::new(picture);
        self.drawing.draw_with_cross_fade(frame, self.last_frame.area, marks);

        self.last_frame.is_moving = self.drawing.painter.is_moving()
            || self.drawing.cross_fade.is_some()
            || self.cameras.iter().any(|camera| camera.is_moving(frame.now));
    }

    fn caption(&self, frame: &Frame) -> Caption {
        let size_px = self.last_frame.cell_layout().block_rect(self.table.extent()).size();
        let is_averaged = [COLUMNS, ROWS]
            .into_iter()
            .any(|axis| size_px[axis] < self.table.labels[axis].len() as f32);
        caption::caption(&self.table, &self.settings, self.drawing.style, is_averaged, frame.theme)
    }
}

impl Matrix {
    /// Replaces the table on screen, with a cross-fade.
    pub(super) fn set_table(&mut self, table: Arc<SortedTable>, now: Seconds) {
        self.table = table;
        self.drawing.headers = None;
        self.drawing.start_cross_fade(now);
    }

    /// The style whose scale covers this table and those that it is compared with.
    fn shared_style(&self, peers: &[SharedScale]) -> CellStyle {
        let stats = peers.iter().fold(self.table.numbers.stats, |all, peer| all.merged(peer.stats));
        let scale_type = self.settings.colors.or(peers.iter().find_map(|peer| peer.scale_type));
        CellStyle { scale: ColorScale::new(stats, scale_type), encoding: self.settings.cells }
    }

    fn draw_cells(
        &mut self,
        frame: &Frame,
        layout: &CellLayout,
        workers: &Workers,
        marks: &mut Vec<Mark>,
    ) {
        let heat = HeatMap {
            grid: self.table.clone(),
            identity: self.table.identity,
            block: self.table.extent(),
            style: self.drawing.style,
            is_signed: false,
        };
        let mut cells = Vec::new();
        self.drawing.painter.draw(frame, &heat, layout, layout.viewport, workers, &mut cells);
        marks.push(Mark::clipped_group(layout.viewport, cells));
    }

    fn draw_headers_and_outlines(
        &self,
        frame: &Frame,
        layout: &CellLayout,
        context: &DrawContext,
        marks: &mut Vec<Mark>,
    ) {
        // The highlighted label can name a column, a row, or both.
        let highlighted = [COLUMNS, ROWS]
            .map(|axis| self.table.find(axis, context.highlight?).map(|index| index as i64));
        let pointed = match context.pointer {
            Some(point) if self.drag_start.is_none() => self.indices_at(point),
            _ => [None; 2],
        };

        if let Some(headers) = &self.drawing.headers {
            let emphasised = if pointed == [None; 2] { highlighted } else { pointed };
            headers.draw(frame, &*self.table, layout, self.last_frame.area, emphasised, marks);
        }
        for indices in [[highlighted[COLUMNS], None], [None, highlighted[ROWS]], pointed] {
            if indices != [None; 2] {
                let visible =
                    layout.block_rect(self.table.block(indices)).intersection(layout.viewport);
                let corners = visible.grown(Vec2::splat(frame.scale)).corners();
                marks.push(Mark::outline(corners, 2.0 * frame.scale, frame.theme.highlight));
            }
        }
    }
}
