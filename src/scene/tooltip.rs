//! A card of figures beside the pointer.

use glam::{Vec2, vec2};

use super::{Align, Color, Frame, Mark, Rect, Weight};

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

impl Tooltip {
    pub fn draw(&self, frame: &Frame, pointer: Vec2, bounds: Rect, marks: &mut Vec<Mark>) {
        let (theme, s) = (frame.theme, frame.scale);
        let title_font = frame.font(17.0, Weight::Bold);
        let [plain, bold] = [Weight::Regular, Weight::Bold].map(|weight| frame.font(14.0, weight));
        let (padding, gap, swatch, row_height, heading_lead) =
            (14.0 * s, 14.0 * s, 18.0 * s, 21.0 * s, 6.0 * s);
        let longest = 380.0 * s;
        let title = frame.fitted(&self.title, title_font, longest);
        let mut columns = [0.0_f32; 3];
        let mut size = vec2(frame.width(&title, title_font), row_height);
        for row in &self.rows {
            size.y += row_height;
            match row {
                TooltipRow::Heading(text) => {
                    size = vec2(size.x.max(frame.width(text, plain)), size.y + heading_lead)
                }
                TooltipRow::Figure { name, value, remark, .. } => {
                    let widths = [
                        frame.width(name, plain).min(longest),
                        frame.width(value, bold),
                        frame.width(remark, plain),
                    ];
                    columns = [0, 1, 2].map(|c| columns[c].max(widths[c]));
                }
            }
        }
        let value_end = swatch + columns[0] + gap + columns[1];
        size.x =
            size.x.max(value_end + if columns[2] > 0.0 { gap / 2.0 + columns[2] } else { 0.0 });
        size += 2.0 * padding;

        let offset = Vec2::splat(18.0 * s);
        let flips = (pointer + offset + size).cmpgt(bounds.max);
        let card =
            Rect::sized(Vec2::select(flips, pointer - offset - size, pointer + offset), size)
                .kept_inside(bounds);
        let mut at = card.min + vec2(padding, padding + row_height / 2.0);
        let mut labels = vec![frame.label(title, at, Align::Left, title_font, theme.ink)];
        marks.extend(Mark::card(frame, card, 1.0));
        for row in &self.rows {
            at.y += row_height;
            let mut put = |text: &str, at: Vec2, align, font, color: Color| {
                labels.push(frame.label(text, at, align, font, color))
            };
            match row {
                TooltipRow::Heading(text) => {
                    at.y += heading_lead;
                    put(text, at, Align::Left, plain, theme.muted_ink);
                }
                TooltipRow::Figure { side, name, value, remark } => {
                    if let Some(side) = side {
                        let square = Rect::centred(at + Vec2::X * 6.0 * s, Vec2::splat(12.0 * s));
                        marks.push(Mark::rounded(square, 2.0 * s, theme.pair_fill[*side]));
                    }
                    put(
                        &frame.fitted(name, plain, longest),
                        at + Vec2::X * swatch,
                        Align::Left,
                        plain,
                        theme.ink,
                    );
                    put(value, at + Vec2::X * value_end, Align::Right, bold, theme.ink);
                    put(
                        remark,
                        at + Vec2::X * (value_end + gap / 2.0),
                        Align::Left,
                        plain,
                        theme.muted_ink,
                    );
                }
            }
        }
        marks.extend(labels.into_iter().map(Mark::from));
    }
}
