//! A story in the window: stepping, exploring a slide and returning, the spotlight, and the kiosk's loop.

use egui::{Event, Key, RawInput, TouchPhase};
use glam::Vec2;

use super::Session;
use super::wall::{Moment, Part};
use crate::scene::{Color, Mark, Measure, Pace, Panel, Rect, Scene, Seconds, Tween};
use crate::work::Workers;
use crate::workspace::{Canvas, Player, Stage};

pub const KEYS: &[(&str, &str)] = &[
    ("→, Page Down, Space", "The next slide"),
    ("←, Page Up", "The slide before"),
    ("Home, End", "The first slide, the last"),
    ("Wheel, drag, click", "Explore this slide"),
    ("Esc", "Return to it"),
    ("O", "The spotlight"),
    ("Ctrl+Q", "Quit"),
];
/// Of the canvas's height.
const SPOT_RADIUS: f32 = 0.14;

pub struct Presenter {
    pub player: Player,
    pub session: Session,
    /// For a kiosk: how long after the last visitor the story goes on by itself.
    pub idle: Option<Seconds>,
    pub part: Option<Part>,
    /// Whether Esc was pressed with nothing to return to.
    pub wants_out: bool,
    last_input: Seconds,
    /// When the slide on show began to be held.
    held_since: Option<Seconds>,
    has_spotlight: bool,
    spotlight: Tween,
    spot: Vec2,
    next_frame: Option<Seconds>,
}

impl Presenter {
    pub fn new(context: egui::Context, player: Player, stage: Stage) -> Self {
        Self {
            player,
            session: Session::bare(context, stage),
            idle: None,
            part: None,
            wants_out: false,
            last_input: f64::NEG_INFINITY,
            held_since: None,
            has_spotlight: false,
            spotlight: Tween::at_rest(0.0),
            spot: Vec2::ZERO,
            next_frame: None,
        }
    }

    pub fn set_workers(&mut self, workers: Workers) {
        self.session.stage.set_workers(workers.clone());
        self.player.workers = workers;
    }

    fn is_explored(&self) -> bool {
        self.session.stage.workspace() != self.player.home()
    }

    fn return_to_slide(&mut self, now: Seconds) {
        self.session.stage.adopt(self.player.home(), Pace::Eased, now);
        self.session.start_afresh();
    }

    /// Slides that failed to open are passed over. Only a kiosk goes round.
    fn step(&mut self, by: isize) {
        let (count, from) =
            (self.player.story.slides.len() as isize, self.player.heading_for() as isize);
        let onward = (1..count)
            .map(|steps| from + by * steps)
            .map(|slide| if self.idle.is_some() { slide.rem_euclid(count) } else { slide });
        let next = onward
            .take_while(|slide| (0..count).contains(slide))
            .find(|&slide| !self.player.has_failed(slide as usize));
        next.into_iter().for_each(|slide| self.player.go(slide as usize, None));
    }

    /// Says whether the event was for the story.
    fn take(&mut self, event: &Event, canvas: Canvas, now: Seconds) -> bool {
        let pixels =
            |at: egui::Pos2| Vec2::new(at.x, at.y) * self.session.panels.context.pixels_per_point();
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
            Event::Key { key, pressed: true, modifiers, .. }
                if !modifiers.shift && !modifiers.command =>
            {
                match key {
                    Key::ArrowRight | Key::ArrowDown | Key::PageDown | Key::Space | Key::Enter => {
                        self.step(1)
                    }
                    Key::ArrowLeft | Key::ArrowUp | Key::PageUp => self.step(-1),
                    Key::Home => self.player.go(0, None),
                    Key::End => self.player.go(self.player.story.slides.len() - 1, None),
                    Key::O => self.has_spotlight ^= true,
                    Key::Escape if self.session.close_help(now) => {}
                    Key::Escape if self.is_explored() || self.has_spotlight => {
                        self.has_spotlight = false;
                        self.return_to_slide(now);
                    }
                    Key::Escape => self.wants_out = true,
                    _ => return false,
                }
            }
            Event::Text(ref text) => return matches!(text.as_str(), " " | "o" | "O"),
            Event::PointerButton { pos, pressed: true, .. }
            | Event::Touch { pos, phase: TouchPhase::Start, .. } => {
                match self.player.step_at(canvas, pixels(pos)) {
                    Some(by) => self.step(by),
                    None => return false,
                }
            }
            _ => return false,
        }
        true
    }

    /// Gives the time at which the kiosk next does something.
    fn run_kiosk(&mut self, now: Seconds) -> Option<Seconds> {
        let resumes = self.last_input + self.idle?;
        if now < resumes || self.player.is_passing() || self.player.heading_for() != self.player.at
        {
            self.held_since = None;
            return Some(resumes).filter(|resumes| now < *resumes);
        }
        if self.held_since.is_none() && self.last_input.is_finite() {
            (self.has_spotlight, self.last_input) = (false, f64::NEG_INFINITY);
            self.return_to_slide(now);
        }
        let ends =
            *self.held_since.get_or_insert(now) + self.player.story.slides[self.player.at].hold;
        (now >= ends).then(|| self.step(1));
        Some(ends).filter(|_| self.player.story.slides.len() > 1)
    }

    /// Does as the leader has done.
    fn follow(&mut self, moment: &Moment, is_new_run: bool) {
        if is_new_run && let Ok(mut twin) = self.session.stage.twin() {
            // Its animations were on another clock.
            twin.set_workers(self.player.workers.clone());
            self.session.stage = twin;
            self.player.stop_passing();
        }
        self.player.go(moment.slide, Some(moment.since.unwrap_or(f64::NEG_INFINITY)));
        if self.player.at == moment.slide {
            let explored =
                moment.explored.as_ref().and_then(|explored| explored.on(self.player.home()));
            let workspace = explored
                .as_ref()
                .filter(|workspace| self.session.stage.can_adopt(workspace))
                .unwrap_or(self.player.home());
            self.session.stage.adopt(workspace, moment.pace, moment.changed);
        }
        self.has_spotlight = moment.has_spotlight;
        self.session
            .mirror(moment.pointer.map(Vec2::from).filter(|at| at.is_finite()), moment.is_touched);
    }

    fn moment(&self) -> Moment {
        let (stage, [_, is_touched]) = (&self.session.stage, self.session.liveliness());
        Moment {
            slide: self.player.at,
            since: Some(self.player.since).filter(|since| since.is_finite()),
            explored: self
                .is_explored()
                .then(|| super::wall::Explored::of(stage.workspace(), self.player.home())),
            pace: stage.changed.0,
            changed: stage.changed.1,
            pointer: self.session.pointer().map(Into::into),
            is_touched,
            has_spotlight: self.has_spotlight,
        }
    }

    pub fn frame(
        &mut self,
        mut raw: RawInput,
        canvas: Canvas,
        own_time: Seconds,
        measure: &dyn Measure,
    ) -> (Scene, egui::PlatformOutput) {
        let (mut now, mut heard) = (own_time, None);
        if let Some(Part::Follower(follower)) = &mut self.part {
            raw.events.clear();
            heard = follower.listen(own_time);
            now += follower.lead;
        }
        raw.events.retain(|event| !self.take(event, canvas, now));
        heard.iter().for_each(|(moment, is_new_run)| self.follow(moment, *is_new_run));
        let kiosk = self.run_kiosk(now);
        let has_arrived =
            self.player.advance(&mut self.session.stage, canvas, now).unwrap_or_else(|error| {
                crate::host::report(&format!("warning: {error}"));
                self.session.say(crate::wording::sentence(&error.to_string()), now);
                false
            });
        if has_arrived {
            self.session.start_afresh();
            heard.iter().for_each(|(moment, _)| self.follow(moment, false));
        } else if self.player.has_failed(self.player.heading_for()) {
            self.player.go(self.player.at, None);
        }

        self.session.has_tooltips = !self.has_spotlight;
        let (scene, platform) = self.session.frame(raw, self.player.inner(canvas), now, measure);
        let canvas = Canvas { is_live: self.session.liveliness()[0], ..canvas };
        let mut scene = self.player.compose(scene, &self.session.stage, canvas, now, measure);
        self.spot = self.session.pointer().unwrap_or(if self.spot == Vec2::ZERO {
            canvas.size / 2.0
        } else {
            self.spot
        });
        let (dimness, (_, frame)) = (
            self.spotlight.follow(self.has_spotlight.into(), now) as f32,
            self.session.stage.surroundings(now, measure),
        );
        if dimness > 0.0 {
            let (border_width, border) =
                (canvas.size.length(), Color::hex(0x05070b).faded(0.62 * dimness));
            let radius = SPOT_RADIUS * canvas.size.y + border_width;
            scene.marks.push(Mark::Panel(Panel {
                rect: Rect::centred(self.spot, Vec2::splat(2.0 * radius)),
                radius,
                blur: 0.0,
                fill: Color::CLEAR,
                border,
                border_width,
            }));
        }
        scene.marks.extend(self.player.waiting().map(|done| {
            Mark::rect(
                Rect::new(0.0, 0.0, canvas.size.x * done.max(0.03), 4.0 * frame.scale),
                frame.theme.pair_ink[0],
            )
        }));
        let moment = matches!(self.part, Some(Part::Leader(_))).then(|| self.moment());
        match (&mut self.part, moment) {
            (Some(Part::Leader(leader)), Some(moment)) => leader.publish(moment, now),
            (Some(Part::Follower(follower)), _) => follower.draw_trouble(&frame, &mut scene.marks),
            _ => {}
        }
        let is_moving = self.player.is_passing() || self.spotlight.is_moving(now) || self.wants_out;
        let times = [
            is_moving.then_some(now),
            self.player.waiting().map(|_| now + 0.1),
            kiosk,
            self.session.next_frame(now),
        ];
        self.next_frame = times
            .into_iter()
            .flatten()
            .reduce(f64::min)
            .map(|next| own_time + (next - now).max(0.0));
        (scene, platform)
    }

    pub fn next_frame(&self) -> Option<Seconds> {
        self.next_frame
    }
}
