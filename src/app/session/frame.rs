//! One frame of a session: input, then the panels, the picture, and what lies over it.

use egui::{CursorIcon, RawInput};
use glam::Vec2;

use super::{Session, keys};
use crate::app::events::Input;
use crate::app::panels::{self, Request};
use crate::app::{FrameOutput, presenter};
use crate::interaction::pointer::Pointer;
use crate::interaction::{Modifiers, sheet_input};
use crate::scene::{
    Cursor, Frame, Mark, Pace, Pick, Rect, RoundedRect, Scene, Seconds, TextMeasure,
};
use crate::workspace::{Canvas, Hover, Layer};

impl Session {
    /// Takes the input since the last frame, and draws the next.
    pub fn frame(
        &mut self,
        input: RawInput,
        canvas: Canvas,
        now: Seconds,
        measure: &dyn TextMeasure,
    ) -> FrameOutput {
        self.frame_with(input, canvas, now, measure, &mut |_, _, _| {})
    }

    /// Like `frame`, with further panels that `extra_panels` lays out.
    pub fn frame_with(
        &mut self,
        input: RawInput,
        canvas: Canvas,
        now: Seconds,
        measure: &dyn TextMeasure,
        extra_panels: panels::ExtraPanels,
    ) -> FrameOutput {
        let pixels_per_point = self.panels.context.pixels_per_point();
        for event in &input.events {
            if let Some(input) = Input::from_event(event, pixels_per_point) {
                self.route_input(input, Rect::from_min_size(Vec2::ZERO, canvas.size), now);
            }
        }
        self.detect_long_presses(now);

        let canvas = Canvas { is_interactive: self.shows_controls(), ..canvas };
        let (_, frame) = self.stage.page_and_frame(now, measure);
        let frame = Frame { scale: self.stage.scale_on(canvas), ..frame };
        let panels = self.panels.run(input, canvas, &self.stage, &frame, extra_panels);
        for request in panels.requests {
            self.handle_request(request, now);
        }
        if self.stage.workspace().whole_sheet().is_none_or(|sheet| !sheet.pose.beside) {
            self.panels.layer = Layer::Picture;
        }
        self.inset = panels.inset;

        let is_covered = self.overlay.shows_help() || self.panels.has_menu_open();
        let pointer = if is_covered { None } else { self.pointer.position };
        let hover = Hover { pointer, item: panels.highlight };
        let mut scene = self.draw_stage(canvas, hover, now, measure);
        let cursor = self.draw_feedback(canvas, pointer, now, measure, &mut scene.marks);
        scene.marks.extend(panels.marks);
        let mut platform = panels.platform;
        if pointer.is_some() {
            platform.cursor_icon = cursor_icon(cursor);
        }
        FrameOutput { scene, platform }
    }

    /// The picture alone, to lie behind a dialog that takes all input.
    pub fn backdrop(&mut self, canvas: Canvas, now: Seconds, measure: &dyn TextMeasure) -> Scene {
        self.pointer = Pointer::default();
        self.modifiers = Modifiers::default();
        self.stage.scene(Canvas { inset: self.inset, ..canvas }, now, measure, Hover::default())
    }

    fn handle_request(&mut self, request: Request, now: Seconds) {
        match request {
            Request::Act(action) => self.stage.act(&action, Pace::Eased, now),
            Request::FlyTo(id, block) => self.stage.fly_to(id, block, now),
            Request::Save => self.save(now),
            Request::Key(key) => self.handle_key(key, now),
            Request::Command(command) => self.command = Some(command),
            Request::Undo => self.stage.undo(now),
            Request::Redo => self.stage.redo(now),
        }
    }

    /// Drawing is also when the stage takes its workers' results, which the panels have not seen.
    fn draw_stage(
        &mut self,
        canvas: Canvas,
        hover: Hover,
        now: Seconds,
        measure: &dyn TextMeasure,
    ) -> Scene {
        let had_matches = self.stage.stack.matches.is_some();
        let was_waiting = self.stage.pending_progress().is_some();
        let scene = self.stage.scene(Canvas { inset: self.inset, ..canvas }, now, measure, hover);
        self.are_panels_stale = (was_waiting && self.stage.pending_progress().is_none())
            || had_matches != self.stage.stack.matches.is_some();
        if let Some(error) = self.stage.take_error(now) {
            self.overlay.notify(error, now);
        }
        scene
    }

    /// Draws the gesture in progress, the tooltip and the overlay. Returns the cursor to show.
    fn draw_feedback(
        &mut self,
        canvas: Canvas,
        pointer: Option<Vec2>,
        now: Seconds,
        measure: &dyn TextMeasure,
        marks: &mut Vec<Mark>,
    ) -> Cursor {
        let pick = if self.sheet_input.lift_rect.is_some() {
            let hint = "Release to lift these as a sheet. Esc cancels.";
            Pick { cursor: Cursor::Crosshair, hint, tooltip: None }
        } else {
            pointer.map(|position| self.stage.pick(position)).unwrap_or_default()
        };
        let (page, frame) = self.stage.page_and_frame(now, measure);
        self.scale = frame.scale;
        self.sheet_input.draw(&frame, marks);
        let long_press = self.long_press_position();
        if let Some(position) = long_press {
            marks.push(long_press_ring(&frame, position));
        }
        if self.shows_tooltips
            && let Some(tooltip) = &pick.tooltip
            && let Some(position) = pointer
        {
            tooltip.draw(&frame, position, page.bounds, marks);
        }
        let hint = if long_press.is_some() {
            "Drag to lift a sheet."
        } else if self.uses_touch {
            "Tap to inspect, and again to select. Hold, then drag, to lift a sheet."
        } else {
            pick.hint
        };
        let key_lists = [
            self.stage.workspace().picture.view.info().keys,
            sheet_input::KEYS,
            if self.is_presenting { presenter::KEYS } else { keys::KEYS },
        ];
        let hint = canvas.is_interactive.then_some(hint);
        self.overlay.draw(&frame, &page, hint, self.stage.pending_progress(), &key_lists, marks);
        pick.cursor
    }
}

fn long_press_ring(frame: &Frame, centre: Vec2) -> Mark {
    let rect = Rect::from_centre_size(centre, Vec2::splat(96.0 * frame.scale));
    Mark::RoundedRect(RoundedRect {
        rect,
        radius: rect.width() / 2.0,
        blur: 0.0,
        fill: frame.theme.ink.faded(0.14),
        border: frame.theme.ink,
        border_width: 2.0 * frame.scale,
    })
}

fn cursor_icon(cursor: Cursor) -> CursorIcon {
    match cursor {
        Cursor::Arrow => CursorIcon::Default,
        Cursor::Grab => CursorIcon::Grab,
        Cursor::Grabbing => CursorIcon::Grabbing,
        Cursor::Crosshair => CursorIcon::Crosshair,
        Cursor::Hand => CursorIcon::PointingHand,
    }
}
