//! Puts the picture, its sheets and their joint caption together as one frame.

use std::sync::Arc;

use glam::Vec2;

use super::Stage;
use crate::compare::{self, SheetContent, SheetId};
use crate::scene::{
    Caption, CoverageText, Frame, Mark, Page, Rect, ReservedWidths, Scene, Seconds, TextMeasure,
    Theme,
};
use crate::views::{DrawContext, SharedScale};
use crate::workspace::{Canvas, Hover, Layer};

/// The share of the page's width that is kept free for the hint line on a live canvas.
const HINT_WIDTH_SHARE: f32 = 0.42;

/// Where the two layers are drawn. The areas differ only when they are side by side.
#[derive(Clone, Copy)]
struct Areas {
    picture: Rect,
    sheet: Rect,
}

/// The scale that each view offers to the others in one frame.
struct Scales {
    picture: SharedScale,
    /// In the order of the stack.
    sheets: Vec<Option<SharedScale>>,
}

impl Stage {
    pub fn scene(
        &mut self,
        canvas: Canvas,
        now: Seconds,
        measure: &dyn TextMeasure,
        Hover { pointer, item }: Hover,
    ) -> Scene {
        let hovered_item = self.hovered_item(pointer);
        let highlight = hovered_item.clone().or(item);
        let theme = Theme::from_darkness(self.darkness.value(now) as f32);
        let frame = Frame { now, scale: self.scale_on(canvas), theme: &theme, measure };
        let right = canvas.size.x - canvas.inset.x;
        let bottom = canvas.size.y - canvas.bottom_inset;
        let page = Page::new(Rect::new(0.0, canvas.inset.y, right, bottom), frame.scale);
        let separation = self.separation.value(now) as f32;
        let [picture, sheet] = compare::halves(page.body, frame.scale)
            .map(|half| page.body.lerp(half, separation).rounded());
        let areas = Areas { picture, sheet };
        self.stack.remove_faded_out(now);
        self.sheet_views
            .by_id
            .retain(|id, _| self.stack.sheets.iter().any(|sheet| sheet.id == *id));

        let mut marks = Vec::new();
        let mut contents =
            self.draw_views(&frame, areas, pointer, highlight.as_deref(), &mut marks);
        let mut headings = Vec::new();
        let mut caption = self.caption(&frame, areas, &mut contents, &mut headings);
        let flaps = self.stack.draw(
            &frame,
            &page,
            contents,
            canvas.is_interactive,
            &self.workers,
            &mut marks,
        );
        self.stack.add_to_legend(&frame, &mut caption);
        let reserved = ReservedWidths {
            title: self.stack.thumbnails_width(),
            subtitle: self.stack.whole_tab_width().max(self.stack.thumbnails_width()),
            footer: if canvas.is_interactive { HINT_WIDTH_SHARE * page.body.width() } else { 0.0 },
        };
        page.draw(&frame, &caption, &self.coverage_text(), reserved, &mut marks);
        marks.extend(headings);
        marks.extend(flaps);

        self.title = caption.title.into_iter().map(|(text, _)| text).collect();
        self.page = page;
        self.scale = frame.scale;
        self.theme = theme;
        // If another item has moved under the pointer, one more frame must highlight it.
        self.is_moving = self.is_animating(now) || self.hovered_item(pointer) != hovered_item;
        Scene { size: canvas.size, paper: self.theme.paper, marks }
    }

    fn is_animating(&self, now: Seconds) -> bool {
        self.separation.is_moving(now)
            || self.darkness.is_moving(now)
            || self.stack.is_moving(now)
            || self.open_pictures().any(|open| open.view.status().is_moving)
    }

    /// The item under the pointer, unless a sheet's control is there or a sheet is being dragged.
    fn hovered_item(&self, pointer: Option<Vec2>) -> Option<Arc<str>> {
        let point = pointer?;
        if self.stack.is_dragging()
            || self.stack.handle_at(point).is_some_and(|(_, handle)| handle.captures_press())
        {
            return None;
        }
        self.view(self.layer_at(point)).item_at(point)
    }

    /// Draws the picture into `marks`, and returns the content of each sheet in the stack.
    fn draw_views(
        &mut self,
        frame: &Frame,
        areas: Areas,
        pointer: Option<Vec2>,
        highlight: Option<&str>,
        marks: &mut Vec<Mark>,
    ) -> Vec<SheetContent> {
        let scales = self.prepare_views(frame, areas);
        let is_stacked = self.workspace.whole_sheet().is_some() && self.separation.target() == 0.0;
        let pointer = pointer.filter(|&point| self.stack.pick(point).is_none());
        let pointer_on =
            |layer| pointer.filter(|&point| is_stacked || self.layer_at(point) == layer);
        let sheet_pointer = pointer_on(Layer::Sheet);
        let context = DrawContext {
            peers: &self.peer_scales(&scales, None),
            is_stacked,
            highlight,
            pointer: pointer_on(Layer::Picture),
            workers: &self.workers,
        };
        self.picture.view.draw(frame, &context, marks);

        let mut contents = Vec::new();
        for sheet in &self.stack.sheets {
            let context = DrawContext {
                peers: &self.peer_scales(&scales, Some(sheet.id)),
                is_stacked: sheet.pose.lifted.is_none() && !sheet.pose.beside,
                pointer: sheet_pointer,
                ..context
            };
            let beneath = &self.picture.view;
            contents.push(self.sheet_views.content(sheet, beneath, frame, areas.sheet, &context));
        }
        contents
    }

    fn prepare_views(&mut self, frame: &Frame, areas: Areas) -> Scales {
        let picture = self.picture.view.prepare(frame, areas.picture, &self.workers);
        let prepare = |sheet| self.sheet_views.prepare(sheet, frame, areas.sheet, &self.workers);
        Scales { picture, sheets: self.stack.sheets.iter().map(prepare).collect() }
    }

    /// The scales that the sheet `id` must share, or that the picture must if `id` is `None`.
    ///
    /// With a whole sheet, the picture shares only that sheet's scale, and each sheet only the
    /// picture's. Otherwise every view shares with all the others.
    fn peer_scales(&self, scales: &Scales, id: Option<SheetId>) -> Vec<SharedScale> {
        let whole_id = self.workspace.whole_sheet().map(|sheet| sheet.id);
        let mut peers = Vec::new();
        if id.is_some() {
            peers.push(scales.picture.clone());
        }
        for (sheet, scale) in self.stack.sheets.iter().zip(&scales.sheets) {
            let is_peer = match whole_id {
                Some(whole_id) => id.is_none() && sheet.id == whole_id,
                None => Some(sheet.id) != id,
            };
            if is_peer
                && !sheet.is_leaving()
                && let Some(scale) = scale
            {
                peers.push(scale.clone());
            }
        }
        peers
    }

    /// The picture's caption, joined with a whole sheet's. Also names that sheet in `contents`, and
    /// draws both names into `headings` when the two are side by side.
    fn caption(
        &self,
        frame: &Frame,
        areas: Areas,
        contents: &mut [SheetContent],
        headings: &mut Vec<Mark>,
    ) -> Caption {
        let is_side_by_side = self.separation.value(frame.now) as f32 == 1.0;
        let mut caption = self.picture.view.caption(frame);
        for (sheet, content) in self.stack.sheets.iter().zip(contents) {
            if sheet.pose.lifted.is_some() {
                continue;
            }
            let Some(open) = self.sheet_views.by_id.get(&sheet.id) else { continue };
            let sheet_caption = open.view.caption(frame);
            let [picture_name, sheet_name] = compare::distinct_names([&caption, &sheet_caption]);
            if is_side_by_side {
                headings.extend(compare::heading(frame, areas.picture, &picture_name));
                headings.extend(compare::heading(frame, areas.sheet, &sheet_name));
            }
            if !sheet.is_leaving() {
                let has_own_scale = content.marks.is_some();
                caption = compare::joint_caption(
                    &caption,
                    &sheet_caption,
                    sheet.pose.beside,
                    has_own_scale,
                );
            }
            content.name = sheet_name;
        }
        caption
    }

    /// For the picture, and for a whole sheet where that differs.
    fn coverage_text(&self) -> CoverageText {
        let [picture, sheet] =
            [Layer::Picture, Layer::Sheet].map(|layer| self.view(layer).coverage());
        let count = match (picture.part_shown(), sheet.part_shown()) {
            (None, None) => String::new(),
            (Some(part), sheet_part) if sheet_part.as_ref() == Some(&part) => {
                format!("Showing {part}.")
            }
            (part, sheet_part) => {
                let [part, sheet_part] =
                    [part, sheet_part].map(|part| part.unwrap_or("all".into()));
                format!("Showing {part} in the first, and {sheet_part} in the second.")
            }
        };
        let mut notes = picture.notes;
        for note in sheet.notes {
            if !notes.contains(&note) {
                notes.push(note);
            }
        }
        CoverageText { count, notes: notes.join(" ") }
    }

    /// The page and the frame of the last scene, for drawing more on it.
    pub fn page_and_frame<'a>(
        &'a self,
        now: Seconds,
        measure: &'a dyn TextMeasure,
    ) -> (Page, Frame<'a>) {
        (self.page, Frame { now, scale: self.scale, theme: &self.theme, measure })
    }

    pub fn scale_on(&self, canvas: Canvas) -> f32 {
        canvas.scale(self.workspace.scale)
    }
}
