//! The flap of a folded sheet: its shadow, and its back with mirrored cells and upright text.

use glam::{Vec2, vec2};

use super::Back;
use super::difference::{Difference, symmetric_scale};
use super::fold::Crease;
use super::sheet_state::SheetState;
use crate::scene::{
    Align, CellEncoding, CellOutline, CellStyle, Color, ColorScale, Frame, Grid, Group, HeatMap,
    Image, Label, Mark, Quad, Rect, Shadow, Weight, polygon_area, polygon_contains,
    with_line_styles,
};
use crate::wording::format_signed;
use crate::work::Workers;

impl SheetState {
    /// The colour scale of the back. `None` if it uses the picture's scale.
    pub(super) fn back_scale(&self, back: Back) -> Option<ColorScale> {
        let difference = self.difference()?;
        match back {
            Back::Difference => Some(difference.scale),
            Back::Other => {
                let is_keyed = self.placed.as_ref()?.cells.grid().is_none();
                is_keyed.then(|| sheet_value_scale(difference, &self.outlines))
            }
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
        let Frame { theme, scale, now, .. } = *frame;
        let paper = self.paper;
        let flap = crease.flap(paper);
        // The flap fades out over the last twelfth, so that a full peel leaves only the picture.
        let flat_share = polygon_area(&crease.flat(paper)) / (paper.width() * paper.height());
        let opacity = (flat_share * 12.0).min(1.0)
            * self.presence.value(now) as f32
            * self.opacity(now).max(0.0).powf(0.25);
        if polygon_area(&flap) < 1.0 || opacity < 0.004 {
            return;
        }
        let mut unmirrored = Vec::new();
        self.draw_back(
            frame,
            back,
            Rect::bounding(&crease.peeled(paper)),
            workers,
            &mut unmirrored,
        );
        let clip = Rect::bounding(&flap).grown(Vec2::ONE);
        let mut face = vec![Mark::rect(clip, theme.card)];
        let mut labels = Vec::new();
        for mark in unmirrored {
            mirror(mark, crease, &flap, &mut face, &mut labels);
        }
        face.extend(labels.into_iter().map(Mark::from));

        // A larger flap stands higher, so it has a wider bend and a longer shadow.
        let height = (polygon_area(&flap).sqrt() / 14.0).clamp(2.0 * scale, 26.0 * scale);
        face.push(Mark::Shadow(Shadow {
            polygon: crease.peeled_side(paper.size().length() * 2.0).into(),
            blur: 1.6 * height,
            color: theme.shadow.faded(1.0),
        }));
        let shadow = Mark::Shadow(Shadow {
            polygon: flap.iter().map(|&corner| corner + vec2(0.15, 0.35) * height).collect(),
            blur: height,
            color: Color { alpha: (2.2 * theme.shadow.alpha).min(0.9) * opacity, ..theme.shadow },
        });
        let edge = Mark::outline(flap.clone(), scale.max(1.0), theme.ink.faded(0.55 * opacity));
        let face =
            Mark::Group(Group { clip, clip_polygon: Some(flap), opacity, marks: face.into() });
        marks.push(Mark::clipped_group(bounds, vec![shadow, face, edge]));
    }

    /// Draws the back before mirroring, as if it were seen through the flat sheet.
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
                let encoding = if front.style.encoding == CellEncoding::Color {
                    CellEncoding::Bars
                } else {
                    CellEncoding::Color
                };
                HeatMap { style: CellStyle { encoding, ..front.style }, ..front }
            }
            (Some(front), Back::Difference, Some(difference)) => HeatMap {
                grid: with_line_styles(difference.cells.clone(), difference.line_styles.as_ref()),
                identity: difference.identity,
                block: front.block,
                style: CellStyle { scale: difference.scale, encoding: CellEncoding::Color },
                is_signed: true,
            },
            (None, _, Some(difference)) => {
                let color_scale = self.back_scale(back).unwrap_or(difference.scale);
                let peeled = self
                    .outlines
                    .iter()
                    .filter(|cell| Rect::bounding(&cell.corners).overlaps(clip));
                draw_keyed_cells(frame, peeled, difference, back, color_scale, marks);
                return;
            }
            (_, _, None) => return,
        };
        self.back_painter.draw(frame, &heat, &placed.layout, clip, workers, marks);
    }
}

fn sheet_value(difference: &Difference, outline: &CellOutline) -> Option<f64> {
    let cell = difference.keyed_cell(outline.row, &outline.key)?;
    Some(difference.values_at(cell).sheet)
}

fn sheet_value_scale(difference: &Difference, outlines: &[CellOutline]) -> ColorScale {
    let values = outlines.iter().filter_map(|outline| sheet_value(difference, outline));
    symmetric_scale(values.map(f64::abs).fold(0.0, f64::max))
}

/// Fills each outline with the colour of its value, and labels it.
fn draw_keyed_cells<'a>(
    frame: &Frame,
    outlines: impl Iterator<Item = &'a CellOutline>,
    difference: &Difference,
    back: Back,
    color_scale: ColorScale,
    marks: &mut Vec<Mark>,
) {
    let font = frame.font(12.5, Weight::Regular);
    // Marks of one kind are kept together, so that they share a draw call.
    let mut borders = Vec::new();
    let mut labels = Vec::new();
    for outline in outlines {
        let value = match back {
            Back::Difference => difference
                .keyed_cell(outline.row, &outline.key)
                .map(|cell| difference.cells.value(cell)),
            Back::Other => sheet_value(difference, outline),
        };
        let value = value.unwrap_or(0.0);
        // An outline can lie just outside the periods that were compared.
        if value.is_nan() {
            continue;
        }
        let color = color_scale.color(frame.theme, value);
        marks.push(Mark::filled_quad(outline.corners, color));
        borders.push(Mark::outline(outline.corners, 2.0 * frame.scale, frame.theme.card));
        let bounds = Rect::bounding(&outline.corners);
        let key_width = (bounds.size().max_element() - 24.0 * frame.scale).max(44.0 * frame.scale);
        let text = format!(
            "{} {}",
            frame.truncate_to_width(&outline.key, font, key_width),
            format_signed(value)
        );
        let label =
            frame.label(text, bounds.centre(), Align::Centre, font, color.contrasting_text_color());
        labels.push((value.abs(), label));
    }
    marks.extend(borders);
    // Largest values first, because `mirror` keeps the first of two labels that collide.
    labels.sort_by(|a, b| b.0.total_cmp(&a.0));
    marks.extend(labels.into_iter().map(|(_, label)| Mark::from(label)));
}

/// Reflects a mark in the crease. A label stays upright, and is dropped if it leaves the flap or
/// overlaps another.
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
            marks.push(Mark::Quad(Quad { corners: mirrored(quad.corners), ..quad }));
        }
        Mark::Image(image) => {
            marks.push(Mark::Image(Image { corners: mirrored(image.corners), ..image }));
        }
        Mark::Line(mut line) => {
            for point in &mut line.points {
                *point = crease.mirror(*point);
            }
            marks.push(Mark::Line(line));
        }
        Mark::Label(label) => {
            let rect =
                Rect::from_centre_size(crease.mirror(label.rect.centre()), label.rect.size());
            if rect.corners().into_iter().all(|corner| polygon_contains(flap, corner))
                && !labels.iter().any(|other| other.rect.overlaps(rect))
            {
                labels.push(Label { rect, ..label });
            }
        }
        // Only placeholder tiles are grouped. They may overlap, so the group's clip is not needed.
        Mark::Group(group) => {
            for mark in group.marks.iter() {
                mirror(mark.clone(), crease, flap, marks, labels);
            }
        }
        Mark::RoundedRect(_) | Mark::Ribbon(_) | Mark::Shape(_) | Mark::Shadow(_) => {}
    }
}
