//! The strips on screen: smooth ribbons, with their names inside them.

use std::ops::Range;
use std::sync::Arc;

use glam::{Vec2, vec2};

use super::colors;
use super::course::{Course, Section};
use super::threads::Thread;
use crate::scene::{Align, Frame, Label, Mark, Rect, Ribbon, Weight};

/// In points: the least thickness, and the least distance between two names of one strip.
const THINNEST: f32 = 1.0;
const NAME_SPACING: f32 = 380.0;
const NAME_SIZES: [f32; 5] = [24.0, 19.0, 16.0, 13.5, 11.5];

#[derive(Clone, Default)]
pub struct Strips {
    pub xs: Vec<f32>,
    /// By topic and place, in pixels.
    pub sections: Vec<Vec<Section>>,
}

/// A course, and how far the picture reaches above and below its middle line.
#[derive(Clone)]
pub struct Scaled {
    pub course: Arc<Course>,
    pub reach: [f32; 2],
}

impl Scaled {
    pub fn at(&self, area: Rect, time: f64) -> impl Fn(usize) -> Section {
        let (section_of, [above, below]) = (self.course.at(time), self.reach);
        let y = move |value: f32| area.min.y + (above - value) * (area.height() / (above + below));
        move |topic| {
            let section = section_of(topic);
            Section { top: y(section.top), bottom: y(section.bottom), ..section }
        }
    }
}

impl Strips {
    /// Each course comes with how far the picture has morphed to it from those before.
    pub fn sample(
        xs: Vec<f32>,
        topics: usize,
        courses: &[(&Scaled, f32)],
        area: Rect,
        time: &dyn Fn(f32) -> f64,
    ) -> Self {
        let mut sections = vec![vec![Section::default(); xs.len()]; topics];
        for (order, (scaled, way)) in courses.iter().enumerate() {
            for (at, section_of) in xs.iter().map(|&x| scaled.at(area, time(x))).enumerate() {
                for (topic, own) in sections.iter_mut().map(|own| &mut own[at]).enumerate() {
                    *own = if order == 0 {
                        section_of(topic)
                    } else {
                        own.mix(section_of(topic), *way)
                    };
                }
            }
        }
        Self { xs, sections }
    }

    pub fn place(&self, x: f32) -> usize {
        self.xs.partition_point(|&own| own < x).min(self.xs.len().saturating_sub(1))
    }

    /// The thinnest strip within reach of a point, so that thin ones can be hit.
    pub fn topic_at(&self, at: Vec2, reach: f32) -> Option<usize> {
        let sections = self.sections.iter().map(|sections| sections[self.place(at.x)]).enumerate();
        let distance = |section: Section| {
            (at.y - section.middle()).abs() - (section.thickness() / 2.0).max(reach)
        };
        let near =
            sections.filter(|(_, section)| section.presence > 0.5 && distance(*section) <= 0.0);
        near.min_by(|a, b| (at.y - a.1.middle()).abs().total_cmp(&(at.y - b.1.middle()).abs()))
            .map(|(topic, _)| topic)
    }

    /// With a topic lit, the others step back.
    pub fn draw(&self, frame: &Frame, lit: Option<usize>, marks: &mut Vec<Mark>) {
        let (theme, s) = (frame.theme, frame.scale);
        let weight = |topic: usize| {
            self.sections[topic]
                .iter()
                .map(|section| section.thickness() * (0.2 + section.solidity))
                .sum::<f32>()
        };
        let mut order: Vec<(usize, f32)> = (0..self.sections.len())
            .map(|topic| (topic, if Some(topic) == lit { f32::MAX } else { weight(topic) }))
            .collect();
        order.sort_by(|a, b| a.1.total_cmp(&b.1));
        for (place, &(topic, _)) in order.iter().enumerate() {
            let sections = &self.sections[topic];
            let mut colors = Vec::with_capacity(sections.len());
            for alike in sections.chunk_by(|a, b| colors::shade(a) == colors::shade(b)) {
                colors.resize(
                    colors.len() + alike.len(),
                    colors::strip(theme, topic, alike[0]).faded(alike[0].presence),
                );
            }
            let mut edges = Vec::new();
            for run in runs(&colors).filter(|run| colors[run.start].alpha > 0.0) {
                let color = colors[run.start];
                let rung = |at: usize| {
                    let half = (sections[at].thickness().max(THINNEST * s)) / 2.0;
                    [-half, half].map(|offset| vec2(self.xs[at], sections[at].middle() + offset))
                };
                let rungs: Vec<[Vec2; 2]> =
                    (run.start..(run.end + 1).min(sections.len())).map(rung).collect();
                let (edge, width) = match Some(topic) == lit {
                    true => (theme.ink.faded(color.alpha), 1.6 * s),
                    // Lines of paper part the strips, but would eat a thin one.
                    false
                        if sections[run.clone()]
                            .iter()
                            .any(|section| section.thickness() > 9.0 * s)
                            && sections[run.start]
                                .solidity
                                .max(1.0 - sections[run.start].power_mode)
                                > 0.5 =>
                    {
                        (theme.paper.faded(color.alpha), 1.3 * s)
                    }
                    false => (color.mix(theme.ink.faded(color.alpha), 0.1), 0.9 * s),
                };
                if rungs.len() > 1 {
                    // A neighbour that comes later would draw over a shared edge.
                    let is_bare = |&side: &usize| {
                        !order[place + 1..].iter().any(|&(later, _)| {
                            adjoins(&rungs, side, &self.sections[later][run.start..], s)
                        })
                    };
                    edges.extend([0, 1].into_iter().filter(is_bare).map(|side| {
                        Mark::line(
                            rungs.iter().map(|rung| rung[side]).collect::<Vec<_>>(),
                            width.max(0.8),
                            edge,
                        )
                    }));
                    marks.push(Mark::Ribbon(Ribbon::new(rungs, color)));
                }
            }
            marks.extend(edges);
        }
    }

    /// Names go where they fit largest, clear of `taken`. A strip that is too thin everywhere has
    /// its name on a slip of paper, where it is thickest.
    pub fn draw_names(
        &self,
        frame: &Frame,
        names: &[Arc<str>],
        threads: &[Thread],
        area: Rect,
        taken: &[Rect],
        marks: &mut Vec<Mark>,
    ) {
        let (theme, s) = (frame.theme, frame.scale);
        let mut labels: Vec<(usize, Label)> = Vec::new();
        let is_free = |labels: &[(usize, Label)], topic: usize, rect: Rect| {
            rect.kept_inside(area) == rect
                && !taken.iter().any(|other| other.overlaps(rect))
                && labels.iter().all(|(own, other)| {
                    !other.rect.grown(Vec2::splat(3.0 * s)).overlaps(rect)
                        && (*own != topic
                            || (other.rect.centre().x - rect.centre().x).abs()
                                > NAME_SPACING * s * (other.rect.height() / rect.height()).max(1.0))
                })
        };
        let name = |topic: usize, points: f32| {
            let font =
                frame.font(points, if points > 14.0 { Weight::Bold } else { Weight::Regular });
            frame.label(
                frame.fitted(&names[topic], font, 12.0 * font.size_px),
                Vec2::ZERO,
                Align::Centre,
                font,
                theme.ink,
            )
        };
        let free: Vec<_> =
            (0..names.len()).map(|topic| self.between_threads(topic, threads)).collect();
        for (points, topic) in NAME_SIZES
            .into_iter()
            .flat_map(|points| (0..names.len()).map(move |topic| (points, topic)))
        {
            let label = name(topic, points);
            let needed = label.rect.height() * if points > 14.0 { 1.25 } else { 0.95 };
            for centre in self.rooms(&free[topic], vec2(label.rect.width() + 6.0 * s, needed)) {
                let rect = label.rect.moved(centre);
                if is_free(&labels, topic, rect) {
                    labels.push((topic, Label { rect, ..label.clone() }));
                }
            }
        }
        for topic in 0..names.len() {
            let label = name(topic, NAME_SIZES[4]);
            let is_named = labels.iter().any(|(own, _)| *own == topic);
            let rooms = if is_named {
                Vec::new()
            } else {
                self.rooms(&self.sections[topic], vec2(12.0 * s, f32::MIN))
            };
            if let Some(rect) = rooms
                .into_iter()
                .map(|centre| label.rect.moved(centre))
                .find(|&rect| is_free(&labels, topic, rect))
            {
                marks.push(Mark::rounded(
                    rect.grown(vec2(3.0 * s, 0.0)),
                    3.0 * s,
                    theme.paper.faded(0.8),
                ));
                labels.push((topic, Label { rect, ..label }));
            }
        }
        marks.extend(labels.into_iter().map(|(_, label)| Mark::from(label)));
    }

    fn between_threads(&self, topic: usize, threads: &[Thread]) -> Vec<Section> {
        let mut free = self.sections[topic].clone();
        for thread in threads.iter().filter(|thread| thread.topic == topic) {
            for ((free, whole), &[y, width]) in free
                .iter_mut()
                .zip(&self.sections[topic])
                .zip(&thread.line)
                .filter(|(_, [_, width])| *width > 1.0)
            {
                if y < whole.middle() {
                    free.top = free.top.max(y + width / 2.0)
                } else {
                    free.bottom = free.bottom.min(y - width / 2.0)
                }
            }
        }
        free
    }

    /// The centre of each box of this size that fits in a strip, the one with most room first.
    fn rooms(&self, free: &[Section], size: Vec2) -> Vec<Vec2> {
        let pitch = self.xs.get(1).map_or(1.0, |second| second - self.xs[0]).max(0.01);
        let length = (size.x / pitch) as usize + 2;
        let tops = greatest(free.iter().map(|section| section.top).collect(), length);
        let bottoms = greatest(free.iter().map(|section| -section.bottom).collect(), length);
        let room = |at: usize| {
            let (top, bottom, last) = (tops[at], -bottoms[at], at + length - 1);
            (bottom - top >= size.y && free[at].presence.min(free[last].presence) > 0.5).then(
                || (bottom - top, vec2(self.xs[at].midpoint(self.xs[last]), top.midpoint(bottom))),
            )
        };
        let boxes = (0..tops.len()).step_by(2);
        let mut rooms: Vec<_> = boxes.filter_map(room).collect();
        rooms.sort_by(|a, b| b.0.total_cmp(&a.0));
        rooms.into_iter().map(|(_, centre)| centre).collect()
    }
}

/// Whether another strip runs along one side of these rungs, 0 for the top, all the way.
fn adjoins(rungs: &[[Vec2; 2]], side: usize, other: &[Section], scale: f32) -> bool {
    rungs.iter().zip(other).all(|(rung, other)| {
        let facing = [other.bottom, other.top][side];
        other.presence == 1.0 && (rung[side].y - facing).abs() <= THINNEST * scale / 2.0
    })
}

/// The greatest of each `length` values in a row. Each pass doubles what a value stands for.
fn greatest(mut values: Vec<f32>, length: usize) -> Vec<f32> {
    let mut covered = 1;
    while covered < length && !values.is_empty() {
        let step = covered.min(length - covered);
        values = values
            .iter()
            .zip(values.get(step..).unwrap_or(&[]))
            .map(|(&a, &b)| if a > b { a } else { b })
            .collect();
        covered += step;
    }
    values
}

/// The ranges of equal neighbours.
pub fn runs<T: PartialEq>(values: &[T]) -> impl Iterator<Item = Range<usize>> {
    values
        .chunk_by(|a, b| a == b)
        .scan(0, |start, run| Some(std::mem::replace(start, *start + run.len())..*start))
}

#[cfg(test)]
mod tests {
    proptest::proptest! {
        #[test]
        fn the_greatest_are_those_of_every_window(
            values in proptest::collection::vec(-9.0_f32..9.0, 0..30),
            length in 1_usize..35,
        ) {
            let expected: Vec<f32> =
                values.windows(length).map(|run| run.iter().copied().fold(f32::MIN, f32::max)).collect();
            proptest::prop_assert_eq!(super::greatest(values, length), expected);
        }
    }
}
