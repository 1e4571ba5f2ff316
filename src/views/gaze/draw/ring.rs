//! Draws a figure at any size, with less detail where it is small, and finds its parts.

use std::f32::consts::TAU;

use glam::Vec2;

use super::colors;
use super::figure::{Arc, Figure, Sector};
use super::graph::Route;
use crate::scene::{Color, Frame, Mark, Panel, Rect};

/// As shares of the radius, for one graph and for a diff: the areas' band, and the anchors.
const BAND: [[f32; 2]; 2] = [[0.85, 1.0], [0.785, 0.915]];
const ANCHORS: [f32; 2] = [0.85, 0.685];
/// The inner and the outer ring of a diff.
const RINGS: [[f32; 2]; 2] = [[0.715, 0.77], [0.93, 0.985]];
const THICKEST: f32 = 0.05;
/// In points: the least radius that has anchors, and a diff's rings.
const ANCHORED: f32 = 58.0;
const RINGED: f32 = 44.0;
const NAMES: Vec2 = Vec2::new(104.0, 40.0);

/// What stands out, with the rest dimmed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lit {
    Area(u16),
    Route(Route),
}

impl Lit {
    pub fn has_area(self, area: u16) -> bool {
        match self {
            Self::Area(lit) => lit == area,
            Self::Route(route) => route.contains(&area),
        }
    }

    fn has_route(self, route: Route) -> bool {
        match self {
            Self::Area(lit) => route.contains(&lit),
            Self::Route(lit) => lit == route,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Ring {
    pub centre: Vec2,
    pub radius: f32,
}

fn mix([a, b]: [f32; 2], amount: f32) -> f32 {
    a + (b - a) * amount
}

impl Ring {
    /// With room round it for the areas' names.
    pub fn inside(rect: Rect, scale: f32) -> Self {
        let radius = (rect.size() / 2.0 - NAMES * scale)
            .min_element()
            .max(rect.size().min_element() / 4.0)
            .max(1.0);
        Self { centre: rect.centre(), radius }
    }

    pub fn at(self, turn: f32, reach: f32) -> Vec2 {
        self.centre + Vec2::from_angle((turn - 0.25) * TAU) * self.radius * reach
    }

    pub fn disc(self, reach: f32, color: Color) -> Mark {
        Mark::rounded(
            Rect::centred(self.centre, Vec2::splat(2.0 * reach * self.radius)),
            reach * self.radius,
            color,
        )
    }

    /// Where transitions leave a sector, and where they arrive.
    fn anchors(self, figure: &Figure, area: u16) -> [Vec2; 2] {
        let Sector { start, sweep, .. } = figure.sectors[usize::from(area)];
        [1.0, -1.0].map(|side| {
            self.at(
                start + sweep / 2.0 + side * (sweep / 4.0).min(0.022),
                mix(ANCHORS, figure.diff),
            )
        })
    }

    pub fn curve(self, figure: &Figure, [from, to]: Route, segments: u8) -> Vec<Vec2> {
        let (a, b) = (
            self.anchors(figure, from)[0] - self.centre,
            self.anchors(figure, to)[1] - self.centre,
        );
        // Neighbours are joined near the ring, and distant areas through the middle.
        let pull = mix([0.78, 0.16], (a.distance(b) / (2.0 * a.length()).max(1e-6)).sqrt());
        let point = |step: u8| {
            let t = f32::from(step) / f32::from(segments);
            let u = 1.0 - t;
            self.centre + a * u * u * (u + 3.0 * t * pull) + b * t * t * (t + 3.0 * u * pull)
        };
        (0..=segments).map(point).collect()
    }

    pub fn width(self, arc: &Arc) -> f32 {
        THICKEST * self.radius * arc.weight
    }

    fn band(self, start: f32, sweep: f32, [inner, outer]: [f32; 2], color: Color) -> Option<Mark> {
        // Chords then stray from the circle by a fifth of a pixel.
        let segments = (sweep * 5.0 * self.radius.sqrt()).ceil().max(1.0) as u16;
        let point = |step: u16| {
            self.at(start + sweep * f32::from(step) / f32::from(segments), inner.midpoint(outer))
        };
        (sweep * self.radius > 0.02).then(|| {
            Mark::line(
                (0..=segments).map(point).collect::<Vec<_>>(),
                (outer - inner) * self.radius,
                color,
            )
        })
    }

    /// `palette` is by area. `ground` is the colour behind the ring.
    pub fn draw(
        self,
        frame: &Frame,
        figure: &Figure,
        palette: &[Color],
        lit: Option<Lit>,
        ground: Color,
        marks: &mut Vec<Mark>,
    ) {
        let (theme, points) = (frame.theme, self.radius / frame.scale);
        let (most_arcs, segments) =
            ((points * points / 70.0) as usize, (1.6 * self.radius.sqrt()).clamp(4.0, 40.0) as u8);
        let arcs = &figure.arcs[figure.arcs.len().saturating_sub(most_arcs)..];
        for is_front in [false, true] {
            for arc in arcs
                .iter()
                .filter(|arc| lit.is_some_and(|lit| lit.has_route(arc.route)) == is_front)
            {
                let color = palette[usize::from(arc.route[0])]
                    .mix(colors::of_lead(theme, arc.lead), figure.diff);
                let strength = if is_front {
                    1.0
                } else if lit.is_some() {
                    0.1
                } else {
                    0.8
                };
                marks.push(Mark::line(
                    self.curve(figure, arc.route, segments),
                    self.width(arc).max(0.7 * (10.0 * arc.weight).min(1.0)),
                    color.faded(strength),
                ));
            }
        }
        let has_rings = points >= RINGED;
        let band = if has_rings {
            [0, 1].map(|edge| mix([BAND[0][edge], BAND[1][edge]], figure.diff))
        } else {
            [mix(ANCHORS, figure.diff).max(0.78), 1.0]
        };
        for ((sector, color), area) in figure.sectors.iter().zip(palette).zip(0..) {
            let dimmed = |color: Color| {
                color.mix(ground, if lit.is_none_or(|lit| lit.has_area(area)) { 0.0 } else { 0.6 })
            };
            marks.extend(self.band(sector.start, sector.sweep, band, dimmed(*color)));
            for side in (0..2).filter(|_| has_rings && figure.diff > 0.0) {
                let color =
                    colors::of_side(theme, side).mix(ground, 0.5 * (1.0 - sector.depths[side]));
                marks.extend(self.band(
                    sector.start,
                    sector.rings[side],
                    RINGS[side],
                    dimmed(color).faded(figure.diff),
                ));
            }
        }
        if !has_rings {
            return;
        }
        // Lines of ground part the sectors, and smooth their ends.
        let parted =
            figure.sectors.iter().filter(|sector| sector.sweep > 0.0 && sector.sweep < 1.0);
        let reach = [mix([BAND[0][0], RINGS[0][0]], figure.diff) - 0.005, 1.005];
        marks.extend(parted.map(|sector| {
            Mark::line(
                reach.map(|reach| self.at(sector.start, reach)),
                (self.radius / 110.0).max(1.0),
                ground,
            )
        }));
        if points >= ANCHORED {
            self.draw_anchors(frame, figure, marks);
        }
    }

    fn draw_anchors(self, frame: &Frame, figure: &Figure, marks: &mut Vec<Mark>) {
        let mut used = vec![[false; 2]; figure.sectors.len()];
        figure
            .arcs
            .iter()
            .filter(|arc| arc.weight > 0.01)
            .for_each(|arc| (0..2).for_each(|end| used[usize::from(arc.route[end])][end] = true));
        for ((used, sector), area) in used.into_iter().zip(&figure.sectors).zip(0..) {
            let size =
                (0.062 * self.radius).min(2.6 * sector.sweep * self.radius).max(3.5 * frame.scale);
            for (end, at) in
                self.anchors(figure, area).into_iter().enumerate().filter(|(end, _)| used[*end])
            {
                marks.push(anchor(frame, Rect::centred(at, Vec2::splat(size)), end == 0));
            }
        }
    }

    pub fn pick(self, figure: &Figure, at: Vec2, slop: f32) -> Option<Lit> {
        let (reach, turn) = (
            at.distance(self.centre) / self.radius,
            ((at - self.centre).to_angle() / TAU + 0.25).rem_euclid(1.0),
        );
        if reach > mix(ANCHORS, figure.diff) {
            let area = figure
                .sectors
                .iter()
                .position(|sector| (sector.start..sector.start + sector.sweep).contains(&turn));
            return area.filter(|_| reach < 1.03).map(|area| Lit::Area(area as u16));
        }
        let gap = |arc: &Arc| {
            let to_side = |[a, b]: &[Vec2; 2]| {
                at.distance(a.lerp(
                    *b,
                    ((at - *a).dot(*b - *a) / a.distance_squared(*b).max(1e-6)).clamp(0.0, 1.0),
                ))
            };
            (self
                .curve(figure, arc.route, 16)
                .array_windows()
                .map(to_side)
                .fold(f32::MAX, f32::min)
                - self.width(arc) / 2.0)
                .max(0.0)
        };
        let near = figure
            .arcs
            .iter()
            .rev()
            .take(1000)
            .map(|arc| (gap(arc), arc.route))
            .filter(|(gap, _)| *gap < slop);
        near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, route)| Lit::Route(route))
    }
}

/// Black where transitions leave, and white where they arrive, on either paper.
pub fn anchor(frame: &Frame, rect: Rect, is_outgoing: bool) -> Mark {
    let [black, white] = [0x0c0e12, 0xffffff].map(Color::hex);
    let (fill, border) = if is_outgoing { (black, white) } else { (white, black) };
    let border_width = (rect.width() / 11.0).max(0.6 * frame.scale);
    Mark::Panel(Panel { rect, radius: rect.width() / 2.0, blur: 0.0, fill, border, border_width })
}
