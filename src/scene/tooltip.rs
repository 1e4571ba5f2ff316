//! A card of figures beside the pointer.

use glam::{Vec2, vec2};

use super::{Align, Font, Frame, Mark, Rect, Weight};

// Sizes in points.
const PADDING: f32 = 14.0;
const COLUMN_GAP: f32 = 14.0;
const SWATCH_COLUMN_WIDTH: f32 = 18.0;
const ROW_HEIGHT: f32 = 21.0;
const SPACE_ABOVE_HEADING: f32 = 6.0;
/// A longer title or name is truncated.
const MAX_TEXT_WIDTH: f32 = 380.0;
const POINTER_OFFSET: f32 = 18.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tooltip {
    pub title: String,
    pub rows: Vec<TooltipRow>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TooltipRow {
    Heading(String),
    /// `side` picks one of the theme's paired colours for a swatch.
    Figure {
        side: Option<usize>,
        name: String,
        value: String,
        remark: String,
    },
}

/// A tooltip's fonts and measurements, in pixels.
struct TooltipLayout {
    /// Truncated to fit.
    title: String,
    title_font: Font,
    regular: Font,
    bold: Font,
    /// The right edge of the value column, from the left edge of the contents.
    value_right: f32,
    /// Of the card, with its padding.
    size: Vec2,
}

impl Tooltip {
    pub fn draw(&self, frame: &Frame, pointer: Vec2, bounds: Rect, marks: &mut Vec<Mark>) {
        let theme = frame.theme;
        let scale = frame.scale;
        let TooltipLayout { title, title_font, regular, bold, value_right, size } =
            self.layout(frame);
        let card = place_card(size, pointer, POINTER_OFFSET * scale, bounds);
        marks.extend(Mark::card(frame, card, 1.0));

        let padding = PADDING * scale;
        let row_height = ROW_HEIGHT * scale;
        let mut row_start = card.min + vec2(padding, padding + row_height / 2.0);
        let mut labels = vec![frame.label(title, row_start, Align::Left, title_font, theme.ink)];
        let mut add_label = |text: &str, anchor, align, font, color| {
            labels.push(frame.label(text, anchor, align, font, color));
        };
        for row in &self.rows {
            row_start.y += row_height;
            match row {
                TooltipRow::Heading(text) => {
                    row_start.y += SPACE_ABOVE_HEADING * scale;
                    add_label(text, row_start, Align::Left, regular, theme.muted_ink);
                }
                TooltipRow::Figure { side, name, value, remark } => {
                    if let Some(side) = side {
                        let centre = row_start + Vec2::X * 6.0 * scale;
                        let swatch = Rect::from_centre_size(centre, Vec2::splat(12.0 * scale));
                        marks.push(Mark::rounded_rect(swatch, 2.0 * scale, theme.pair_fill[*side]));
                    }
                    let anchor = |x: f32| row_start + Vec2::X * x;
                    let name = frame.truncate_to_width(name, regular, MAX_TEXT_WIDTH * scale);
                    let name_left = SWATCH_COLUMN_WIDTH * scale;
                    let remark_left = value_right + COLUMN_GAP * scale / 2.0;
                    add_label(&name, anchor(name_left), Align::Left, regular, theme.ink);
                    add_label(value, anchor(value_right), Align::Right, bold, theme.ink);
                    add_label(remark, anchor(remark_left), Align::Left, regular, theme.muted_ink);
                }
            }
        }
        marks.extend(labels.into_iter().map(Mark::from));
    }

    fn layout(&self, frame: &Frame) -> TooltipLayout {
        let scale = frame.scale;
        let title_font = frame.font(17.0, Weight::Bold);
        let regular = frame.font(14.0, Weight::Regular);
        let bold = frame.font(14.0, Weight::Bold);
        let row_height = ROW_HEIGHT * scale;
        let max_text_width = MAX_TEXT_WIDTH * scale;
        let title = frame.truncate_to_width(&self.title, title_font, max_text_width);

        let mut size = vec2(frame.text_width(&title, title_font), row_height);
        let mut name_width = 0.0_f32;
        let mut value_width = 0.0_f32;
        let mut remark_width = 0.0_f32;
        for row in &self.rows {
            size.y += row_height;
            match row {
                TooltipRow::Heading(text) => {
                    size.x = size.x.max(frame.text_width(text, regular));
                    size.y += SPACE_ABOVE_HEADING * scale;
                }
                TooltipRow::Figure { name, value, remark, .. } => {
                    name_width =
                        name_width.max(frame.text_width(name, regular).min(max_text_width));
                    value_width = value_width.max(frame.text_width(value, bold));
                    remark_width = remark_width.max(frame.text_width(remark, regular));
                }
            }
        }
        let gap = COLUMN_GAP * scale;
        let value_right = SWATCH_COLUMN_WIDTH * scale + name_width + gap + value_width;
        let remark_column = if remark_width > 0.0 { gap / 2.0 + remark_width } else { 0.0 };
        size.x = size.x.max(value_right + remark_column);
        size += 2.0 * (PADDING * scale);
        TooltipLayout { title, title_font, regular, bold, value_right, size }
    }
}

/// Below and to the right of the pointer, or on its other side where that would leave `bounds`.
fn place_card(size: Vec2, pointer: Vec2, offset: f32, bounds: Rect) -> Rect {
    let overflows = (pointer + offset + size).cmpgt(bounds.max);
    let top_left = Vec2::select(overflows, pointer - offset - size, pointer + offset);
    Rect::from_min_size(top_left, size).clamped_to(bounds)
}
