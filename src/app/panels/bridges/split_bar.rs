//! A pair of counts as a small bar.

use egui::{Align2, FontId, Pos2, Sense, Ui, vec2};

use super::PanelContext;
use crate::app::panels::paint::to_egui;

/// The streams' counts as one bar in their colours, with the numbers on it.
pub fn split_bar(ui: &mut Ui, context: &PanelContext, [left_count, right_count]: [u64; 2]) {
    let theme = context.frame.theme;
    let is_single = context.explorer.is_single_stream();
    let width = if is_single { 72.0 } else { 124.0 };
    let (rect, _) = ui.allocate_exact_size(vec2(width, 20.0), Sense::hover());
    let painter = ui.painter();
    let total = left_count + right_count;
    let (left, right) = rect.split_left_right_at_fraction(left_count as f32 / total.max(1) as f32);
    for (side, part) in [left, right].into_iter().enumerate() {
        let color = if total == 0 { theme.tint } else { theme.pair_fill[side] };
        painter.rect_filled(part, 0.0, to_egui(color));
    }
    let draw_count = |count: u64, position: Pos2, align: Align2| {
        let text = context.explorer.format_amount(count);
        painter.text(position, align, text, FontId::proportional(12.5), to_egui(theme.ink));
    };
    let right_end = rect.right_center() - vec2(4.0, 0.0);
    if is_single {
        draw_count(left_count, right_end, Align2::RIGHT_CENTER);
    } else {
        draw_count(left_count, rect.left_center() + vec2(4.0, 0.0), Align2::LEFT_CENTER);
        draw_count(right_count, right_end, Align2::RIGHT_CENTER);
    }
}
