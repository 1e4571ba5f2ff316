//! The flap of a folded sheet: its shadow, and its back with the cells mirrored and the text upright.

use glam::{Vec2, vec2};

use super::Back;
use super::difference::Difference;
use super::fold::Crease;
use super::sheet_state::SheetState;
use crate::scene::{
    Align, CellEncoding, CellOutline, CellStyle, Frame, Grid, Group, Heat, Label, Mark, Rect,
    Scale, Shade, Weight, polygon_area, polygon_contains,
};
use crate::wording::signed;
use crate::work::Workers;

impl SheetState {
    /// The scale of the colours on the back, if it has any of its own.
    pub(super) fn back_scale(&self, back: Back) -> Option<Scale> {
        let difference = self.difference()?;
        match back {
            Back::Difference => Some(difference.scale),
            Back::Other => self
                .placed
                .as_ref()?
                .cells
                .grid()
                .is_none()
                .then(|| own_scale(difference, &self.patches)),
        }
    }

    pub(super) fn draw_flap(
        &mut self,
        frame: &Frame,
        back: Back,
        bounds: Rect,
        workers: &Workers,
        marks: &mut Vec<Mark>,
    ) {
        let Some(crease) = self.crease else { return };
        let (theme, s, paper) = (frame.theme, frame.scale, self.paper);
        let flap = crease.flap(paper);
        // Paper that is peeled right off goes away, leaving what lay beneath and nothing else.
        let remaining =
            (polygon_area(&crease.flat(paper)) / (paper.width() * paper.height()) * 12.0).min(1.0);
        let opacity = remaining
            * self.presence.value(frame.now) as f32
            * self.opacity(frame.now).max(0.0).powf(0.25);
        if polygon_area(&flap) < 1.0 || opacity < 0.004 {
            return;
        }
        let mut flat = Vec::new();
        self.draw_back(frame, back, Rect::around(&crease.peeled(paper)), workers, &mut flat);
        let mut face = vec![Mark::rect(Rect::around(&flap).grown(Vec2::ONE), theme.card)];
        let mut labels: Vec<Label> = Vec::new();
        flat.into_iter().for_each(|mark| mirror(mark, crease, &flap, &mut face, &mut labels));
        face.extend(labels.into_iter().map(Mark::from));

        // The further the paper is peeled, the higher it stands and the wider it bends.
        let height = (polygon_area(&flap).sqrt() / 14.0).clamp(2.0 * s, 26.0 * s);
        let (along, reach) = (crease.normal.perp(), paper.size().length() * 2.0);
        let behind = [(-reach, 0.0), (reach, 0.0), (reach, -reach), (-reach, -reach)]
            .map(|(x, y)| crease.point + along * x + crease.normal * y);
        face.push(Mark::Shade(Shade {
            polygon: behind.into(),
            blur: 1.6 * height,
            color: theme.shadow.faded(1.0),
        }));
        let cast = flap.iter().map(|&corner| corner + vec2(0.15, 0.35) * height).collect();
        let shadow = Mark::Shade(Shade {
            polygon: cast,
            blur: height,
            color: crate::scene::Color {
                alpha: (2.2 * theme.shadow.alpha).min(0.9) * opacity,
                ..theme.shadow
            },
        });
        let edge = Mark::outline(flap.clone(), s.max(1.0), theme.ink.faded(0.55 * opacity));
        let clip = Rect::around(&flap).grown(Vec2::ONE);
        marks.push(Mark::clipped(
            bounds,
            vec![
                shadow,
                Mark::Group(Group { clip, outline: Some(flap), opacity, marks: face.into() }),
                edge,
            ],
        ));
    }

    /// The back as if it were seen through the flat sheet.
    fn draw_back(
        &mut self,
        frame: &Frame,
        back: Back,
        clip: Rect,
        workers: &Workers,
        marks: &mut Vec<Mark>,
    ) {
        let Some(placed) = &self.placed else { return };
        let heat = match (placed.heat(), back, self.difference()) {
            (Some(front), Back::Other, _) => {
                let encoding = if front.look.encoding == CellEncoding::Color {
                    CellEncoding::Bars
                } else {
                    CellEncoding::Color
                };
                Heat { look: CellStyle { encoding, ..front.look }, ..front }
            }
            (Some(front), _, Some(difference)) => {
                let look = CellStyle { scale: difference.scale, encoding: CellEncoding::Color };
                Heat {
                    grid: difference.cells.clone(),
                    identity: difference.identity,
                    block: front.block,
                    look,
                    is_signed: true,
                }
            }
            (None, _, Some(difference)) => {
                let scale = self.back_scale(back).unwrap_or(difference.scale);
                let peeled =
                    self.patches.iter().filter(|patch| Rect::around(&patch.corners).overlaps(clip));
                return patches(frame, peeled, difference, back, scale, marks);
            }
            (_, _, None) => return,
        };
        self.back.draw(frame, &heat, &placed.board, clip, workers, marks);
    }
}

fn own_value(difference: &Difference, patch: &CellOutline) -> Option<f64> {
    Some(difference.pair(difference.cell_of(patch.row, &patch.key)?)[0])
}

fn own_scale(difference: &Difference, patches: &[CellOutline]) -> Scale {
    let size = patches
        .iter()
        .filter_map(|patch| own_value(difference, patch))
        .map(f64::abs)
        .fold(0.0, f64::max);
    Scale::of_differences(crate::scene::Spread::new(-size, size, [size].into_iter()))
}

fn patches<'a>(
    frame: &Frame,
    patches: impl Iterator<Item = &'a CellOutline>,
    difference: &Difference,
    back: Back,
    scale: Scale,
    marks: &mut Vec<Mark>,
) {
    let font = frame.font(12.5, Weight::Regular);
    // Marks of one kind are kept together, so that they share a draw.
    let (mut outlines, mut labels) = (Vec::new(), Vec::new());
    for patch in patches {
        let value = match back {
            Back::Difference => {
                difference.cell_of(patch.row, &patch.key).map(|cell| difference.cells.value(cell))
            }
            Back::Other => own_value(difference, patch),
        };
        let (value, bounds) = (value.unwrap_or(0.0), Rect::around(&patch.corners));
        // A patch can lie just outside the periods that were compared.
        if value.is_nan() {
            continue;
        }
        let color = scale.color(frame.theme, value);
        marks.push(Mark::fill(patch.corners, color));
        outlines.push(Mark::outline(patch.corners, 2.0 * frame.scale, frame.theme.card));
        let text = format!(
            "{} {}",
            frame.fitted(
                &patch.key,
                font,
                (bounds.size().max_element() - 24.0 * frame.scale).max(44.0 * frame.scale)
            ),
            signed(value)
        );
        labels.push((
            value.abs(),
            frame.label(text, bounds.centre(), Align::Centre, font, color.legible_ink()),
        ));
    }
    marks.extend(outlines);
    // Where labels collide on the flap, the first stays.
    labels.sort_by(|a, b| b.0.total_cmp(&a.0));
    marks.extend(labels.into_iter().map(|(_, label)| Mark::from(label)));
}

fn mirror(
    mark: Mark,
    crease: Crease,
    flap: &[Vec2],
    marks: &mut Vec<Mark>,
    labels: &mut Vec<Label>,
) {
    let mirrored = |corners: [Vec2; 4]| corners.map(|corner| crease.mirror(corner));
    match mark {
        Mark::Quad(quad) => {
            marks.push(Mark::Quad(crate::scene::Quad { corners: mirrored(quad.corners), ..quad }))
        }
        Mark::Image(image) => marks
            .push(Mark::Image(crate::scene::Image { corners: mirrored(image.corners), ..image })),
        Mark::Line(mut line) => {
            line.points.iter_mut().for_each(|point| *point = crease.mirror(*point));
            marks.push(Mark::Line(line));
        }
        Mark::Label(label) => {
            let rect = Rect::centred(crease.mirror(label.rect.centre()), label.rect.size());
            if rect.corners().into_iter().all(|corner| polygon_contains(flap, corner))
                && !labels.iter().any(|other| other.rect.overlaps(rect))
            {
                labels.push(Label { rect, ..label });
            }
        }
        // Only tiles that stand in for others are grouped, and they may as well overlap.
        Mark::Group(group) => {
            group.marks.iter().for_each(|mark| mirror(mark.clone(), crease, flap, marks, labels))
        }
        Mark::Panel(_) | Mark::Ribbon(_) | Mark::Shape(_) | Mark::Shade(_) => {}
    }
}
