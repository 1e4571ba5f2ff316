//! Puts one frame of the view together.

use glam::{Vec2, vec2};

use super::strips::{Scaled, Strips};
use super::{Topics, colors, guides, playfair, split, threads};
use crate::scene::{CellLayout, Frame, Mark, ROWS, Rect, Tween};
use crate::views::topics::DrawContext;

/// In seconds. Longer than other changes, since the eye must follow a dozen strips.
const MORPH: f64 = 0.8;

impl Topics {
    /// Starts a morph when the course or its scale changes.
    fn follow_course(&mut self, now: f64, context: &DrawContext) -> Option<Scaled> {
        // While new data is fitted, the last course stays.
        let course = self.course().or(self.courses.last().map(|(last, _)| last.course.clone()))?;
        let peers = context.peers.iter();
        let alike = peers.filter(|peer| peer.unit == self.shared_scale().unit);
        let reach = alike
            .fold(course.reach, |reach, peer| [0, 1].map(|side| reach[side].max(peer.reach[side])));
        let scaled = Scaled { course, reach };
        let is_new = |last: &Scaled| {
            !std::sync::Arc::ptr_eq(&last.course, &scaled.course) || last.reach != scaled.reach
        };
        if self.courses.last().is_none_or(|(last, _)| is_new(last)) {
            let way = if self.courses.is_empty() {
                Tween::at_rest(1.0)
            } else {
                Tween::rising(now).taking(MORPH)
            };
            self.courses.push((scaled.clone(), way));
        }
        let settled = self.courses.iter().rposition(|(_, way)| !way.is_moving(now)).unwrap_or(0);
        self.courses.drain(..settled);
        Some(scaled)
    }

    /// The strips and their threads, wherever `time` puts them.
    fn draw_river(
        &mut self,
        frame: &Frame,
        xs: Vec<f32>,
        area: Rect,
        lit: Option<usize>,
        time: &dyn Fn(f32) -> f64,
        marks: &mut Vec<Mark>,
    ) -> f32 {
        let courses: Vec<_> = self
            .courses
            .iter()
            .map(|(scaled, way)| (scaled, way.value(frame.now) as f32))
            .collect();
        self.strips = Strips::sample(xs, self.model.posts.topics.len(), &courses, area, time);
        self.strips.draw(frame, lit, marks);
        let is_shown = self.settings.show.threads && self.shows_power();
        let opacity = self
            .thread_opacity
            .get_or_insert(Tween::at_rest(is_shown.into()))
            .follow(is_shown.into(), frame.now) as f32;
        let river = self.fitting.shown.as_ref().filter(|_| opacity > 0.0);
        self.threads = river
            .map(|river| threads::trace(river, &self.strips, frame.scale, time))
            .unwrap_or_default();
        threads::draw(frame, &self.threads, &self.strips, opacity, marks);
        opacity
    }

    pub(super) fn draw_whole(
        &mut self,
        frame: &Frame,
        context: &DrawContext,
        marks: &mut Vec<Mark>,
    ) {
        let Some(scaled) = self.follow_course(frame.now, context) else { return };
        let (plot, model) = (self.plot.clone(), self.model.clone());
        self.pointed = context.pointer.and_then(|at| self.topic_at(at));
        let is_open = |tween: Tween| tween.target() == 1.0;
        let lit = self
            .pointed
            .or(context
                .highlight
                .filter(|_| context.pointer.and_then(|at| self.word_at(at)).is_none())
                .and_then(|name| model.posts.topic(name)))
            .or(self.split.filter(|_| is_open(self.openings[0])).map(|(topic, _)| topic))
            .or(self.unfolded.filter(|_| is_open(self.openings[1])));
        let (mut river, mut around) = (Vec::new(), Vec::new());
        guides::axis(frame, &model, &plot, marks, &mut around);
        self.volume
            .iter()
            .for_each(|volume| guides::volume(frame, &model, volume, &plot, lit, marks));
        self.draw_span(frame, context.pointer, marks);
        let opacity = self.draw_river(
            frame,
            plot.samples(frame.scale),
            plot.river,
            lit,
            &|x| plot.time(x),
            &mut river,
        );
        let settled = self.courses.last().map_or(1.0, |(_, way)| way.value(frame.now) as f32);
        let mut taken = vec![Rect::new(
            plot.opening().start,
            plot.river.min.y,
            plot.opening().end,
            plot.river.max.y,
        )];
        taken.retain(|opening| opening.width() > 0.0);
        if let Some(shown) = self.river() {
            threads::draw_moves(
                frame,
                shown,
                &self.threads,
                &self.strips,
                &plot,
                opacity * settled,
                &mut river,
            );
            taken.extend(guides::parts(frame, &scaled, plot.river, settled, &mut around));
        }
        self.strips.draw_names(
            frame,
            &model.posts.topics,
            &self.threads,
            plot.river,
            &taken,
            &mut river,
        );
        marks.push(Mark::clipped(plot.river, river));
        marks.extend(around);
        if let Some(river) = self.fitting.shown.as_deref() {
            if let Some((topic, time)) = self.split {
                split::draw(
                    frame,
                    &plot,
                    &self.strips,
                    &river.steps[river.course.nearest(time)],
                    &model.posts.topics,
                    topic,
                    marks,
                );
            }
            self.unfolded.into_iter().for_each(|topic| {
                playfair::draw(frame, &plot, river, topic, &model.posts.topics[topic], marks)
            });
        }
        self.draw_clouds(frame, context.highlight, marks);
    }

    /// The window that the step under the pointer was fitted to.
    fn draw_span(&self, frame: &Frame, pointer: Option<Vec2>, marks: &mut Vec<Mark>) {
        let plot = &self.plot;
        if let Some((river, at)) = self.river().zip(pointer).filter(|_| self.pointed.is_some()) {
            let period = &river.steps[river.course.nearest(plot.time(at.x))].period;
            let [left, right] = [period.start, period.end].map(|time| plot.x(time as f64));
            let span =
                Rect::new(left, plot.river.min.y, right, plot.river.max.y).intersection(plot.river);
            marks.push(Mark::rect(span, frame.theme.ink.faded(0.045)));
            marks.push(Mark::rect(
                Rect { min: span.min.with_y(span.max.y - 3.0 * frame.scale), ..span },
                frame.theme.muted_ink,
            ));
        }
    }

    /// In order of time, each tied to the thread that it came from.
    fn draw_clouds(&mut self, frame: &Frame, highlight: Option<&str>, marks: &mut Vec<Mark>) {
        let (area, s) = (self.plot.clouds, frame.scale);
        let mut all: Vec<_> =
            self.conversations.iter().filter(|_| area.height() > 50.0 * s).collect();
        all.sort_by_key(|conversation| {
            (conversation.period.start, conversation.topic, conversation.group)
        });
        let each = ((area.width() + 16.0 * s) / all.len() as f32).min(640.0 * s);
        let first = area.centre().x - (each * all.len() as f32 - 16.0 * s) / 2.0;
        self.cards.clear();
        for (conversation, place) in all.into_iter().zip(0_u8..) {
            let left = first + each * f32::from(place);
            let rect = Rect::new(left, area.min.y + 12.0 * s, left + each - 16.0 * s, area.max.y);
            let (x, color) = (
                self.plot.x(conversation.period.start.midpoint(conversation.period.end) as f64),
                colors::group(frame.theme, conversation.group),
            );
            let thread = self.threads.iter().find(|thread| {
                (thread.topic, thread.group) == (conversation.topic, conversation.group)
            });
            if let Some(pin) = thread
                .map(|thread| vec2(x, thread.line[self.strips.place(x)][0]))
                .filter(|pin| self.plot.river.contains(*pin))
            {
                let foot =
                    vec2(x.max(rect.min.x + 12.0 * s).min(rect.max.x - 12.0 * s), rect.min.y);
                marks.push(Mark::line(
                    [pin, vec2(x, area.min.y + 4.0 * s), foot.with_y(area.min.y + 4.0 * s), foot],
                    1.2 * s,
                    color,
                ));
                marks.extend([(7.0, frame.theme.card), (5.0, color)].map(|(radius, color)| {
                    Mark::rounded(
                        Rect::centred(pin, Vec2::splat(2.0 * radius * s)),
                        radius * s,
                        color,
                    )
                }));
            }
            self.cards.push((
                conversation.cloud.clone(),
                conversation.draw(frame, rect, highlight, marks),
            ));
        }
    }

    /// The lifted periods, wherever the board has them.
    pub(super) fn draw_excerpt(
        &mut self,
        frame: &Frame,
        board: &CellLayout,
        context: &DrawContext,
        marks: &mut Vec<Mark>,
    ) {
        let Some(((bins, from), _)) =
            self.lifted.clone().zip(self.follow_course(frame.now, context))
        else {
            return;
        };
        let whole = board.rect(from);
        let area = Rect {
            min: whole.min.with_x(whole.min.x.max(board.viewport.min.x)),
            max: whole.max.with_x(whole.max.x.min(board.viewport.max.x)),
        };
        let count = (area.width() / (3.0 * frame.scale.max(1.0))).ceil().clamp(1.0, 4000.0) as u16;
        let xs = (0..=count)
            .map(|at| area.min.x + area.width().max(0.0) * f32::from(at) / f32::from(count))
            .collect();
        let lit = context.highlight.and_then(|name| self.model.posts.topic(name));
        self.draw_river(
            frame,
            xs,
            area,
            lit,
            &|x| bins.time_at(board.place(Vec2::X * x)[ROWS]),
            marks,
        );
        self.strips.draw_names(frame, &self.model.posts.topics, &self.threads, area, &[], marks);
        self.excerpt_board = Some(board.clone());
    }
}
