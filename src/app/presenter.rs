//! Presents a story: stepping through slides, exploring one, the spotlight, and the kiosk's loop.

use egui::{Event, Key, RawInput, TouchPhase};
use glam::Vec2;

use super::overlay::KeyList;
use super::wall::{Explored, FrameState, WallRole};
use super::{FrameOutput, PROGRESS_INTERVAL, Session, earliest};
use crate::scene::{Color, Mark, Pace, Rect, RoundedRect, Seconds, TextMeasure, Tween};
use crate::work::Workers;
use crate::workspace::{Canvas, Player, Stage};

pub const KEYS: KeyList = &[
    ("→, Page Down, Space", "The next slide"),
    ("←, Page Up", "The slide before"),
    ("Home, End", "The first slide, the last"),
    ("Wheel, drag, click", "Explore this slide"),
    ("Esc", "Return to the slide as it was"),
    ("O", "The spotlight"),
    ("Ctrl+Q", "Quit"),
];
/// As a fraction of the canvas's height.
const SPOTLIGHT_RADIUS: f32 = 0.14;

pub struct Presenter {
    pub player: Player,
    pub session: Session,
    /// For a kiosk: how long after the last visitor the story advances automatically.
    pub kiosk_idle_time: Option<Seconds>,
    /// What this machine does in a wall of several.
    pub wall_role: Option<WallRole>,
    /// Whether Esc was pressed with nothing to return to.
    wants_exit: bool,
    /// Minus infinity while no visitor is at the kiosk.
    last_input: Seconds,
    /// When the kiosk began to count the current slide's time.
    hold_start: Option<Seconds>,
    has_spotlight: bool,
    spotlight_strength: Tween,
    spotlight_centre: Vec2,
    next_frame: Option<Seconds>,
}

impl Presenter {
    pub fn new(context: egui::Context, player: Player, stage: Stage) -> Self {
        Self {
            player,
            session: Session::for_presentation(context, stage),
            kiosk_idle_time: None,
            wall_role: None,
            wants_exit: false,
            last_input: f64::NEG_INFINITY,
            hold_start: None,
            has_spotlight: false,
            spotlight_strength: Tween::at_rest(0.0),
            spotlight_centre: Vec2::ZERO,
            next_frame: None,
        }
    }

    pub fn set_workers(&mut self, workers: Workers) {
        self.session.stage.set_workers(workers.clone());
        self.player.workers = workers;
    }

    pub fn next_frame(&self) -> Option<Seconds> {
        self.next_frame
    }

    /// Whether the user has asked to leave the presentation since the last call.
    pub fn take_exit_request(&mut self) -> bool {
        std::mem::take(&mut self.wants_exit)
    }

    pub fn frame(
        &mut self,
        mut input: RawInput,
        canvas: Canvas,
        local_time: Seconds,
        measure: &dyn TextMeasure,
    ) -> FrameOutput {
        // A follower ignores its own input, and runs on the leader's clock.
        let mut now = local_time;
        let mut update = None;
        if let Some(WallRole::Follower(follower)) = &mut self.wall_role {
            input.events.clear();
            update = follower.poll(local_time);
            now += follower.clock_offset;
        }
        input.events.retain(|event| !self.handle_event(event, canvas, now));
        if let Some(update) = &update {
            if update.is_new_run {
                self.restart_animations();
            }
            self.follow_leader(&update.state);
        }
        let next_kiosk_step = self.run_kiosk(now);
        // The leader's exploring can be applied only once its slide is the current one.
        if self.advance(canvas, now)
            && let Some(update) = &update
        {
            self.follow_leader(&update.state);
        }

        let output = self.draw(input, canvas, now, measure);
        self.publish_state(now);
        let is_moving = self.player.is_in_transition()
            || self.spotlight_strength.is_moving(now)
            || self.wants_exit;
        let next_frame = earliest([
            is_moving.then_some(now),
            self.player.pending_progress().map(|_| now + PROGRESS_INTERVAL),
            next_kiosk_step,
            self.session.next_frame(now),
        ]);
        self.next_frame = next_frame.map(|next| local_time + (next - now).max(0.0));
        output
    }

    /// Whether the user has changed the current slide's workspace.
    fn is_explored(&self) -> bool {
        self.session.stage.workspace() != self.player.original_workspace()
    }

    fn return_to_slide(&mut self, now: Seconds) {
        self.session.stage.reset_to(self.player.original_workspace(), Pace::Eased, now);
        self.session.reset_input();
    }

    /// Moves forward (1) or back (-1), skipping slides that failed to open. A kiosk wraps around.
    fn step(&mut self, direction: isize) {
        let count = self.player.story.slides.len() as isize;
        let from = self.player.target_slide() as isize;
        for steps in 1..count {
            let mut slide = from + direction * steps;
            if self.kiosk_idle_time.is_some() {
                slide = slide.rem_euclid(count);
            }
            if !(0..count).contains(&slide) {
                return;
            }
            if !self.player.has_failed(slide as usize) {
                self.player.go_to(slide as usize, None);
                return;
            }
        }
    }

    /// Returns whether the event was for the story, and so is not for the session.
    fn handle_event(&mut self, event: &Event, canvas: Canvas, now: Seconds) -> bool {
        if matches!(
            event,
            Event::Key { .. }
                | Event::PointerMoved(_)
                | Event::PointerButton { .. }
                | Event::MouseWheel { .. }
                | Event::Touch { .. }
        ) {
            self.last_input = now;
        }
        match *event {
            Event::Key { key, pressed: true, modifiers, .. } => {
                !modifiers.shift && !modifiers.command && self.handle_key(key, now)
            }
            Event::Text(ref text) => matches!(text.as_str(), " " | "o" | "O"),
            Event::PointerButton { pos, pressed: true, .. }
            | Event::Touch { pos, phase: TouchPhase::Start, .. } => {
                let pixels_per_point = self.session.panels.context.pixels_per_point();
                let position = Vec2::new(pos.x, pos.y) * pixels_per_point;
                let Some(direction) = self.player.step_at(canvas, position) else { return false };
                self.step(direction);
                true
            }
            _ => false,
        }
    }

    /// Returns whether the key was for the story.
    fn handle_key(&mut self, key: Key, now: Seconds) -> bool {
        match key {
            Key::ArrowRight | Key::ArrowDown | Key::PageDown | Key::Space | Key::Enter => {
                self.step(1)
            }
            Key::ArrowLeft | Key::ArrowUp | Key::PageUp => self.step(-1),
            Key::Home => self.player.go_to(0, None),
            Key::End => self.player.go_to(self.player.story.slides.len() - 1, None),
            Key::O => self.has_spotlight = !self.has_spotlight,
            Key::Escape if self.session.close_help(now) => {}
            Key::Escape if self.is_explored() || self.has_spotlight => {
                self.has_spotlight = false;
                self.return_to_slide(now);
            }
            Key::Escape => self.wants_exit = true,
            _ => return false,
        }
        true
    }

    /// Advances a kiosk that has no visitor. Returns when it next has something to do.
    fn run_kiosk(&mut self, now: Seconds) -> Option<Seconds> {
        let resume_time = self.last_input + self.kiosk_idle_time?;
        let has_visitor = now < resume_time;
        let is_changing_slide = self.player.is_in_transition()
            || self.player.target_slide() != self.player.current_slide;
        if has_visitor || is_changing_slide {
            self.hold_start = None;
            return has_visitor.then_some(resume_time);
        }
        if self.hold_start.is_none() && self.last_input.is_finite() {
            // The visitor has just left.
            self.has_spotlight = false;
            self.last_input = f64::NEG_INFINITY;
            self.return_to_slide(now);
        }
        let hold = self.player.story.slides[self.player.current_slide].hold;
        let end_time = *self.hold_start.get_or_insert(now) + hold;
        if now >= end_time {
            self.step(1);
        }
        (self.player.story.slides.len() > 1).then_some(end_time)
    }

    /// Lets the player change slides. Returns whether a new slide has become the current one.
    fn advance(&mut self, canvas: Canvas, now: Seconds) -> bool {
        match self.player.advance(&mut self.session.stage, canvas, now) {
            Ok(true) => {
                self.session.reset_input();
                return true;
            }
            Ok(false) => {}
            Err(error) => {
                crate::host::report(&format!("warning: {error}"));
                self.session.notify(crate::wording::capitalise(&error.to_string()), now);
            }
        }
        if self.player.has_failed(self.player.target_slide()) {
            self.player.go_to(self.player.current_slide, None);
        }
        false
    }

    /// For a new leader: the running animations were timed on another clock.
    fn restart_animations(&mut self) {
        if let Ok(mut stage) = self.session.stage.duplicate() {
            stage.set_workers(self.player.workers.clone());
            self.session.stage = stage;
            self.player.stop_transition();
        }
    }

    fn follow_leader(&mut self, state: &FrameState) {
        self.player.go_to(state.slide, Some(state.since.unwrap_or(f64::NEG_INFINITY)));
        if self.player.current_slide == state.slide {
            let slide_workspace = self.player.original_workspace();
            let explored =
                state.explored.as_ref().and_then(|explored| explored.resolve(slide_workspace));
            let workspace = match &explored {
                Some(explored) if self.session.stage.can_switch_to(explored) => explored,
                _ => slide_workspace,
            };
            self.session.stage.reset_to(workspace, state.pace, state.changed);
        }
        self.has_spotlight = state.has_spotlight;
        let pointer = state.pointer.map(Vec2::from).filter(|position| position.is_finite());
        self.session.mirror_pointer(pointer, state.is_touched);
    }

    /// Tells the followers what to show, if this machine leads a wall.
    fn publish_state(&self, now: Seconds) {
        let Some(WallRole::Leader(leader)) = &self.wall_role else { return };
        let stage = &self.session.stage;

        let state = FrameState {
            slide: self.player.current_slide,
            since: self.player.transition_start.is_finite().then_some(self.player.transition_start),
            explored: self
                .is_explored()
                .then(|| Explored::new(stage.workspace(), self.player.original_workspace())),
            pace: stage.last_change.pace,
            changed: stage.last_change.time,
            pointer: self.session.pointer_position().map(Into::into),
            is_touched: self.session.uses_touch(),
            has_spotlight: self.has_spotlight,
        };
        leader.publish(state, now);
    }

    fn draw(
        &mut self,
        input: RawInput,
        canvas: Canvas,
        now: Seconds,
        measure: &dyn TextMeasure,
    ) -> FrameOutput {
        self.session.shows_tooltips = !self.has_spotlight;
        let FrameOutput { scene, platform } =
            self.session.frame(input, self.player.picture_canvas(canvas), now, measure);
        let canvas = Canvas { is_interactive: self.session.shows_controls(), ..canvas };
        let mut scene = self.player.compose(scene, &self.session.stage, canvas, now, measure);
        self.draw_spotlight(canvas, now, &mut scene.marks);
        let (_, frame) = self.session.stage.page_and_frame(now, measure);
        if let Some(progress) = self.player.pending_progress() {
            let bar = Rect::new(0.0, 0.0, canvas.size.x * progress.max(0.03), 4.0 * frame.scale);
            scene.marks.push(Mark::rect(bar, frame.theme.pair_ink[0]));
        }
        if let Some(WallRole::Follower(follower)) = &self.wall_role {
            follower.draw_warning(&frame, &mut scene.marks);
        }
        FrameOutput { scene, platform }
    }

    /// Dims all but a circle at the pointer, with a ring whose border covers the canvas.
    fn draw_spotlight(&mut self, canvas: Canvas, now: Seconds, marks: &mut Vec<Mark>) {
        if let Some(position) = self.session.pointer_position() {
            self.spotlight_centre = position;
        } else if self.spotlight_centre == Vec2::ZERO {
            self.spotlight_centre = canvas.size / 2.0;
        }
        let strength = self.spotlight_strength.animate_to(self.has_spotlight.into(), now) as f32;
        if strength > 0.0 {
            let border_width = canvas.size.length();
            let radius = SPOTLIGHT_RADIUS * canvas.size.y + border_width;
            marks.push(Mark::RoundedRect(RoundedRect {
                rect: Rect::from_centre_size(self.spotlight_centre, Vec2::splat(2.0 * radius)),
                radius,
                blur: 0.0,
                fill: Color::TRANSPARENT,
                border: Color::from_hex(0x05070b).faded(0.62 * strength),
                border_width,
            }));
        }
    }
}
