//! Draws one frame: the visible cells, their headers, and outlines of what is pointed at.
//!
//! `prepare` places the table in its area and tells compared pictures its range of values. `draw`
//! then paints it on a colour scale that covers all of their ranges.

mod caption;
mod frame_state;
mod scales;
mod sections;

use std::sync::Arc;

pub use frame_state::FrameState;
use glam::{Vec2, vec2};
use scales::Scales;
pub use scales::SharedScale;
pub use sections::Section;

use super::Matrix;
use super::layout::Layout;
use super::settings::Settings;
use crate::scene::{
    COLUMNS, Caption, CellBlock, CellLayout, CellStyle, Frame, Grid, GridHeaders, GridZoom,
    HeatMap, HeatMapPainter, Mark, ROWS, Rect, Seconds, Tween, with_line_styles,
};
use crate::views::{self, Draw};
use crate::work::{Task, Workers};

/// How far marks may reach outside the picture's area, in points.
const OVERHANG: f32 = 20.0;
/// In points: the cells of a small table grow up to this size, to fill the page.
const LARGEST_CELL: Vec2 = vec2(600.0, 300.0);
/// The labels of a small table grow up to this many times.
const MAX_HEADER_GROWTH: f32 = 1.5;
/// In points: zooming into a long table makes its rows this high before it widens its columns.
const LEGIBLE_ROW_HEIGHT: f32 = 20.0;

type DrawContext<'a> = views::DrawContext<'a, SharedScale>;

/// What drawing keeps from one frame to the next.
pub struct DrawState {
    /// The colour scale and the encoding in use.
    pub style: CellStyle,
    scales: Scales,
    /// Measured in the first frame after the labels change.
    headers: Option<GridHeaders>,
    /// Whether the table is of a kind to wrap when it is long.
    may_wrap: bool,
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
    pub fn new(layout: &Layout, settings: &Settings) -> Self {
        let scales = Scales::new(&[&shared_scale(layout, settings)]);
        Self {
            style: CellStyle { scale: scales.shared, encoding: settings.cells },
            scales,
            headers: None,
            may_wrap: sections::needs_every_label(&layout.table),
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
        match Task::take_finished(&mut self.layout_task) {
            Some(Ok(layout)) => self.set_layout(layout, frame.now),
            Some(Err(error)) => self.error = Some(error.to_string()),
            None => {}
        }

        let extent = self.layout.table.extent();
        let counts = vec2(extent.size[COLUMNS] as f32, extent.size[ROWS] as f32);
        let usual_cell = GridHeaders::MAX_CELL_SIZE * frame.scale;
        let growth = (0.85 * area.size() / counts / usual_cell).min_element();
        let header_scale =
            frame.scale * ((4.0 * growth).floor() / 4.0).clamp(1.0, MAX_HEADER_GROWTH);

        let labels = self.layout.table.labels.each_ref().map(Vec::as_slice);
        let headers = self.drawing.headers.get_or_insert_with(|| {
            let headers = GridHeaders::measure(frame, labels);
            headers.with_max_column_width(LARGEST_CELL.x).with_wrapping(frame, labels[COLUMNS])
        });
        let viewport = headers.viewport(header_scale, area, labels[COLUMNS].len());
        // A hair less than fills it, so that rounding leaves nothing to zoom into.
        let filling_cell = viewport.size() / counts * 0.999_999;
        let max_cell_size = filling_cell.clamp(usual_cell, LARGEST_CELL * frame.scale);
        self.last_frame.area = area;
        self.last_frame.header_scale = header_scale;
        self.last_frame.grid_zoom = GridZoom::new(viewport, extent, max_cell_size)
            .with_rows_first(LEGIBLE_ROW_HEIGHT * frame.scale);
        self.last_frame.window = self.cameras.map(|camera| camera.interval(frame.now));

        shared_scale(&self.layout, &self.settings)
    }

    /// A sheet from another year or measure may hold values beyond the picture's.
    fn prepare_lifted(
        &mut self,
        _grain: &str,
        _from: CellBlock,
        _shift: [i64; 2],
        _: &Workers,
    ) -> Option<SharedScale> {
        Some(SharedScale { is_lifted: true, ..shared_scale(&self.layout, &self.settings) })
    }

    fn draw(&mut self, frame: &Frame, context: &DrawContext, marks: &mut Vec<Mark>) {
        self.update_style(context.peers, frame.now);
        self.update_sections(frame, context);

        let mut picture = Vec::new();
        let sections = self.last_frame.sections();
        for section in &sections {
            self.draw_cells(frame, &section.layout, context.workers, &mut picture);
        }
        for section in &sections {
            self.draw_headers_and_outlines(frame, section, context, &mut picture);
        }
        self.drawing.marks = Arc::new(picture);
        self.drawing.draw_with_cross_fade(frame, self.last_frame.area, marks);

        self.last_frame.is_moving = self.drawing.painter.is_moving()
            || self.drawing.cross_fade.is_some()
            || self.cameras.iter().any(|camera| camera.is_moving(frame.now));
    }

    fn caption(&self, frame: &Frame) -> Caption {
        let size_px = self.last_frame.cell_layout().block_rect(self.layout.table.extent()).size();
        let is_averaged = [COLUMNS, ROWS]
            .into_iter()
            .any(|axis| size_px[axis] < self.layout.table.labels[axis].len() as f32);
        self.make_caption(is_averaged, frame.theme)
    }
}

impl Matrix {
    /// Replaces the table on screen, with a cross-fade.
    pub(super) fn set_layout(&mut self, layout: Layout, now: Seconds) {
        self.diagnostics = layout.diagnostics();
        self.drawing.may_wrap = sections::needs_every_label(&layout.table);
        self.layout = layout;
        self.drawing.headers = None;
        self.drawing.start_cross_fade(now);
    }

    /// The cells, with the rows and columns that are not on the shared scale.
    pub(super) fn styled_grid(&self) -> Arc<dyn Grid> {
        with_line_styles(self.layout.table.clone(), self.drawing.scales.line_styles.as_ref())
    }

    /// Makes the scales cover this table and those that it is compared with.
    fn update_style(&mut self, peers: &[SharedScale], now: Seconds) {
        let own = shared_scale(&self.layout, &self.settings);
        let tables: Vec<&SharedScale> = std::iter::once(&own).chain(peers).collect();
        if Scales::identity_of(&tables) != self.drawing.scales.identity {
            self.drawing.scales = Scales::new(&tables);
        }
        let style = CellStyle { scale: self.drawing.scales.shared, encoding: self.settings.cells };
        if style != self.drawing.style {
            self.drawing.start_cross_fade(now);
        }
        self.drawing.style = style;
    }

    /// A table is wrapped only while it is whole and alone: zooms and sheets need it in one piece.
    fn update_sections(&mut self, frame: &Frame, context: &DrawContext) {
        let wraps = self.drawing.may_wrap
            && !self.settings.no_wrap
            && self.settings.window.is_none()
            && context.peers.is_empty()
            && !context.is_stacked;
        let headers = self.drawing.headers.filter(|_| wraps);
        let area = self.last_frame.area;
        let sections = headers
            .and_then(|headers| sections::wrap(&self.layout.table, headers, area, frame.scale))
            .unwrap_or_default();
        if sections.len() != self.last_frame.sections.len() {
            self.drawing.start_cross_fade(frame.now);
            self.last_frame.active_section = 0;
        }
        let has_pointer = |section: &Section| {
            context.pointer.is_some_and(|point| section.layout.viewport.contains(point))
        };
        if let Some(index) = sections.iter().position(has_pointer) {
            self.last_frame.active_section = index;
        }
        self.last_frame.sections = sections;
    }

    fn draw_cells(
        &mut self,
        frame: &Frame,
        layout: &CellLayout,
        workers: &Workers,
        marks: &mut Vec<Mark>,
    ) {
        let heat = HeatMap {
            grid: self.styled_grid(),
            identity: self.layout.identity,
            block: self.layout.table.extent(),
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
        Section { area, layout }: &Section,
        context: &DrawContext,
        marks: &mut Vec<Mark>,
    ) {
        // The highlighted label can name a column, a row, or both.
        let highlighted = [COLUMNS, ROWS]
            .map(|axis| self.layout.table.find(axis, context.highlight?).map(|index| index as i64));
        let pointed = match context.pointer {
            Some(point) if self.drag_start.is_none() => self.indices_at(point),
            _ => [None; 2],
        };

        if let Some(headers) = &self.drawing.headers {
            let emphasised = if pointed == [None; 2] { highlighted } else { pointed };
            let frame = Frame { scale: self.last_frame.header_scale, ..*frame };
            headers.draw(&frame, &*self.layout.table, layout, *area, emphasised, marks);
        }
        for indices in [[highlighted[COLUMNS], None], [None, highlighted[ROWS]], pointed] {
            let rect = layout.block_rect(self.layout.table.block(indices));
            if indices != [None; 2] && rect.overlaps(layout.viewport.grown(-Vec2::ONE)) {
                let visible = rect.intersection(layout.viewport);
                let corners = visible.grown(Vec2::splat(frame.scale)).corners();
                marks.push(Mark::outline(corners, 2.0 * frame.scale, frame.theme.highlight));
            }
        }
    }
}

fn shared_scale(layout: &Layout, settings: &Settings) -> SharedScale {
    SharedScale {
        numbers: layout.table.numbers.clone(),
        coloring: layout.coloring.clone(),
        scale_type: settings.colors,
        is_lifted: false,
    }
}
