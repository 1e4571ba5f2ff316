//! Puts the picture, its sheets and their joint caption together as one frame.

use super::Stage;
use crate::compare::{self, SheetId};
use crate::scene::{Frame, Measure, Page, Rect, Scene, Seconds, Theme};
use crate::views::{DrawContext, SharedScale};
use crate::workspace::{Canvas, Hover, Layer};

impl Stage {
    pub fn scene(
        &mut self,
        canvas: Canvas,
        now: Seconds,
        measure: &dyn Measure,
        Hover { pointer, item }: Hover,
    ) -> Scene {
        let item_at = |stage: &Self| {
            pointer
                .filter(|_| !stage.stack.is_held())
                .filter(|at| {
                    stage.stack.handle_at(*at).is_none_or(|(_, handle)| !handle.takes_presses())
                })
                .and_then(|at| stage.view(stage.layer_at(at)).item_at(at))
        };
        let pointed_item = item_at(self);
        let highlight = pointed_item.clone().or(item);
        let theme = Theme::dimmed(self.darkness.value(now) as f32);
        let frame = Frame { now, scale: self.scale_on(canvas), theme: &theme, measure };
        let page = Page::new(
            Rect::new(
                0.0,
                canvas.inset.y,
                canvas.size.x - canvas.inset.x,
                canvas.size.y - canvas.foot,
            ),
            frame.scale,
        );
        let apart = self.apart.value(now) as f32;
        let areas = compare::halves(page.body, frame.scale)
            .map(|half| page.body.lerp(half, apart).rounded());
        self.stack.remove_faded_out(now);
        self.sheets
            .open_pictures
            .retain(|id, _| self.stack.sheets.iter().any(|sheet_state| sheet_state.id == *id));

        let own = self.picture.view.prepare(&frame, areas[0], &self.workers);
        let shared_scales: Vec<_> = self
            .stack
            .sheets
            .iter()
            .map(|sheet_state| self.sheets.advance(sheet_state, &frame, areas[1], &self.workers))
            .collect();
        let whole = self.workspace.whole_sheet().map(|sheet| sheet.id);
        // A whole sheet settles the picture's scale alone. Lifted ones share in it otherwise.
        let peers_of = |of: Option<SheetId>| -> Vec<SharedScale> {
            let others = self.stack.sheets.iter().zip(&shared_scales).filter(|(sheet_state, _)| {
                !sheet_state.is_leaving()
                    && Some(sheet_state.id) != of
                    && whole.is_none_or(|whole| of.is_none() && sheet_state.id == whole)
            });
            of.map(|_| own.clone())
                .into_iter()
                .chain(others.filter_map(|(_, shared_scale)| shared_scale.clone()))
                .collect()
        };
        let (is_stacked, pointed) =
            (whole.is_some() && self.apart.target() == 0.0, pointer.map(|at| self.layer_at(at)));
        let pointer_on = |layer| {
            pointer.filter(|at| {
                (is_stacked || pointed == Some(layer)) && self.stack.pick(*at).is_none()
            })
        };
        let peers = peers_of(None);
        let context = DrawContext {
            peers: &peers,
            is_stacked,
            highlight: highlight.as_deref(),
            pointer: pointer_on(Layer::Picture),
            workers: &self.workers,
        };
        let on_sheet = pointer_on(Layer::Sheet);
        let mut marks = Vec::new();
        self.picture.view.draw(&frame, &context, &mut marks);
        let mut contents = Vec::new();
        for sheet_state in &self.stack.sheets {
            let is_stacked = sheet_state.pose.lifted.is_none() && !sheet_state.pose.beside;
            let context = DrawContext {
                peers: &peers_of(Some(sheet_state.id)),
                is_stacked,
                pointer: on_sheet,
                ..context
            };
            contents.push(self.sheets.content(
                sheet_state,
                &self.picture.view,
                &frame,
                areas[1],
                &context,
            ));
        }

        let mut caption = self.picture.view.caption(&frame);
        let mut headings = Vec::new();
        for (sheet_state, content) in self
            .stack
            .sheets
            .iter()
            .zip(&mut contents)
            .filter(|(sheet_state, _)| sheet_state.pose.lifted.is_none())
        {
            let Some(theirs) = self
                .sheets
                .open_pictures
                .get(&sheet_state.id)
                .map(|live| live.view.caption(&frame))
            else {
                continue;
            };
            let names = compare::distinct_names([&caption, &theirs]);
            headings.extend(
                areas
                    .iter()
                    .zip(&names)
                    .filter(|_| apart == 1.0)
                    .flat_map(|(area, name)| compare::heading(&frame, *area, name)),
            );
            if !sheet_state.is_leaving() {
                caption = compare::joint_caption(
                    &caption,
                    &theirs,
                    sheet_state.pose.beside,
                    content.marks.is_some(),
                );
            }
            [_, content.name] = names;
        }
        let flaps =
            self.stack.draw(&frame, &page, contents, canvas.is_live, &self.workers, &mut marks);
        self.stack.add_to_legend(&frame, &mut caption);
        let ([title, subtitle], hints) = (
            [self.stack.thumbnails_width(), self.stack.whole_tab_width()],
            if canvas.is_live { 0.42 * page.body.width() } else { 0.0 },
        );
        page.draw(&frame, &caption, [title, subtitle.max(title), hints], &mut marks);
        marks.extend(headings.into_iter().chain(flaps));

        self.title = caption.title.into_iter().map(|(text, _)| text).collect();
        (self.page, self.scale, self.theme) = (page, frame.scale, theme);
        self.is_moving = [self.apart, self.darkness].iter().any(|tween| tween.is_moving(now))
            || self.stack.is_moving(now)
            || self.open_pictures().any(|live| live.view.status().is_moving)
            || item_at(self) != pointed_item;
        Scene { size: canvas.size, paper: self.theme.paper, marks }
    }

    /// The page and the frame of the last scene, for drawing more on it.
    pub fn surroundings<'a>(&'a self, now: Seconds, measure: &'a dyn Measure) -> (Page, Frame<'a>) {
        (self.page, Frame { now, scale: self.scale, theme: &self.theme, measure })
    }

    pub fn scale_on(&self, canvas: Canvas) -> f32 {
        canvas.scale(self.workspace.scale)
    }
}
