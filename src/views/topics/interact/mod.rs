//! What lies under the pointer, and what gestures do.

use glam::Vec2;

use super::clouds::{Card, MOST_CLOUDS};
use super::settings::{Action, Cloud, Mode, Show, Split};
use super::{Topics, caption, threads};
use crate::scene::{Cursor, Gesture, Interval, Key, Pace, Pick, Tooltip};
use crate::wording::grouped;

/// The fewest bins that a zoom leaves in view.
const FEWEST_BINS: f64 = 8.0;

impl Topics {
    pub(super) fn topic_at(&self, at: Vec2) -> Option<usize> {
        let is_on_river = self.plot.river.contains(at) && self.dragged.is_none();
        self.strips.topic_at(at, 3.0 * self.scale).filter(|_| is_on_river)
    }

    fn thread_at(&self, at: Vec2) -> Option<&threads::Thread> {
        threads::thread_at(&self.threads, &self.strips, at, 2.5 * self.scale)
            .filter(|_| self.plot.river.contains(at))
    }

    fn card_at(&self, at: Vec2) -> Option<&(Cloud, Card)> {
        self.cards.iter().find(|(_, card)| card.rect.contains(at))
    }

    pub(super) fn word_at(
        &self,
        at: Vec2,
    ) -> Option<&(std::sync::Arc<str>, u64, crate::scene::Rect)> {
        self.card_at(at)?.1.words.iter().find(|(.., rect)| rect.contains(at))
    }

    pub(super) fn pick_at(&self, at: Vec2) -> Pick {
        let (time, model) = (self.plot.time(at.x), &self.model);
        let pick = |cursor, hint, tooltip| Pick { cursor, hint, tooltip };
        let volume = |topic| {
            self.volume
                .as_ref()
                .and_then(|volume| caption::volume_tooltip(model, volume, time, topic))
        };
        let river = self.river().filter(|river| river.course.span.contains(&time));
        let power = |topic| {
            river.map(|river| {
                caption::power_tooltip(model, &river.steps[river.course.nearest(time)], topic)
            })
        };
        match (self.word_at(at), self.thread_at(at), self.topic_at(at)) {
            _ if self.dragged.is_some() => pick(Cursor::Grabbing, "", None),
            (Some((word, count, _)), ..) => pick(
                Cursor::Hand,
                "Click to list only the posts with this word.",
                Some(Tooltip {
                    title: word.to_string(),
                    rows: vec![caption::figure("Posts", grouped(*count), "")],
                }),
            ),
            _ if self.card_at(at).is_some() => {
                pick(Cursor::Hand, "Click to list these posts.", None)
            }
            // A tooltip would hide the similarities.
            _ if self.plot.is_open_at(crate::scene::Rect::centred(at, Vec2::ONE))
                && self.plot.river.contains(at) =>
            {
                pick(Cursor::Hand, "Click another strip, or press Esc to close the river.", None)
            }
            (_, Some(thread), _) => {
                pick(Cursor::Hand, "Click for these leaders’ words and posts.", power(thread.topic))
            }
            (.., Some(topic)) if river.is_some() => pick(
                Cursor::Hand,
                "Click for its similar topics. Ctrl+click unfolds its two powers.",
                power(topic),
            ),
            (.., Some(topic)) => {
                pick(Cursor::Grab, "Scroll to zoom, drag to pan.", volume(Some(topic)))
            }
            _ if self.plot.volume.contains(at) => {
                pick(Cursor::Grab, "Scroll to zoom, drag to pan.", volume(None))
            }
            _ if self.plot.chart.contains(at) => {
                pick(Cursor::Grab, "U folds it away.", self.unfolded.and_then(power))
            }
            _ => pick(Cursor::Grab, "Scroll to zoom, drag to pan.", None),
        }
    }

    pub(super) fn look(&self, period: Interval) -> Action {
        let (home, axis) = (self.home(), &self.model.bins.axis);
        let period = period.kept_inside(home);
        Action::Look(
            (period.length() < home.length())
                .then(|| [period.start, period.end].map(|time| axis.write(time.round() as i64))),
        )
    }

    pub(super) fn answer(&mut self, gesture: Gesture) -> Option<(Action, Pace)> {
        let (target, width) = (self.camera.target(), f64::from(self.plot.river.width().max(1.0)));
        let mut show = self.settings.show.clone();
        match gesture {
            Gesture::Zoom { at, factor, .. } => {
                let fraction = at.map_or(0.5, |at| {
                    self.plot.period.fraction_of(self.plot.time(at.x)).clamp(0.0, 1.0)
                });
                let length = (target.length() / factor)
                    .max(FEWEST_BINS * self.model.bins.unit.length() as f64);
                return Some((
                    self.look(Interval::around(target.at(fraction), fraction, length)),
                    Pace::Eased,
                ));
            }
            Gesture::Step(direction) => {
                return Some((
                    self.look(target.moved(f64::from(direction.x) * target.length() / 5.0)),
                    Pace::Eased,
                ));
            }
            Gesture::Drag { from, to, phase } => {
                let start = phase.track(&mut self.dragged, self.plot.period)?;
                let (by, pace) = phase.pan(to - from);
                return Some((
                    self.look(start.moved(-f64::from(by.x) / width * start.length())),
                    pace,
                ));
            }
            Gesture::Key(Key::Home) => return Some((Action::Look(None), Pace::Eased)),
            Gesture::Key(Key::Escape) => {
                (show.split, show.unfold, show.clouds) = (None, None, Vec::new())
            }
            Gesture::Key(Key::Character(' ')) => show.threads ^= true,
            Gesture::Key(Key::Character('v')) if self.model.obstacle.is_none() => {
                show.mode = Some(if self.shows_power() { Mode::Volume } else { Mode::Power })
            }
            Gesture::Key(Key::Character('u')) => {
                let pointed = self.pointed.map(|topic| self.model.posts.topics[topic].to_string());
                let wanted = pointed.or(show.split.as_ref().map(|split| split.topic.clone()));
                show.unfold = wanted.filter(|topic| Some(topic) != show.unfold.as_ref());
            }
            Gesture::Key(_) => return None,
            Gesture::Click { at, beside } => self.click(at, beside, &mut show)?,
        }
        Some((Action::Show(Box::new(show)), Pace::Eased))
    }

    fn click(&self, at: Vec2, unfolds: bool, show: &mut Show) -> Option<()> {
        let (posts, time) = (&self.model.posts, self.plot.time(at.x));
        let is_same = |a: &Cloud, b: &Cloud| {
            (&a.topic, &a.group, &a.period) == (&b.topic, &b.group, &b.period)
        };
        if let Some((cloud, card)) = self.card_at(at) {
            let word = self
                .word_at(at)
                .map(|(word, ..)| word.to_string())
                .filter(|word| Some(word) != cloud.word.as_ref());
            show.clouds.retain(|other| !is_same(other, cloud));
            show.clouds.extend((!card.close.contains(at)).then(|| Cloud { word, ..cloud.clone() }));
            return Some(());
        }
        let river = self.river()?;
        let (step, write) =
            (&river.steps[river.course.nearest(time)], |time| posts.records.axis.write(time));
        let topic = self.topic_at(at).map(|topic| posts.topics[topic].to_string());
        match self.thread_at(at) {
            _ if unfolds => show.unfold = topic.filter(|topic| Some(topic) != show.unfold.as_ref()),
            Some(thread) if !self.plot.opening().contains(&at.x) && !posts.table.is_reduced() => {
                let cloud = Cloud {
                    topic: posts.topics[thread.topic].to_string(),
                    group: posts.leaders.groups[thread.group].to_string(),
                    period: [step.period.start, step.period.end].map(write),
                    word: None,
                };
                show.clouds.retain(|other| !is_same(other, &cloud));
                show.clouds.push(cloud);
                show.clouds.drain(..show.clouds.len().saturating_sub(MOST_CLOUDS));
            }
            _ => {
                show.split = topic
                    .map(|topic| Split { topic, time: write(step.middle) })
                    .filter(|split| Some(split) != show.split.as_ref())
            }
        }
        Some(())
    }
}
