//! Runs one pass of egui over the window, for the panels or for a full-window page.

use egui::{Context, RawInput};
use glam::Vec2;

use super::{paint, style};
use crate::scene::{Frame, Mark, Seconds};

/// The size of a fingertip, in points.
const TOUCH_TARGET_SIZE: f32 = 44.0;
/// A longer delay means that egui does not need another frame.
const MAX_REPAINT_DELAY: Seconds = 60.0;
/// In points, each way.
const MIN_PAGE_SIZE: f32 = 200.0;

pub struct PassOutput {
    pub marks: Vec<Mark>,
    /// The time until egui needs another frame, if it does.
    pub repaint_delay: Option<Seconds>,
    pub platform: egui::PlatformOutput,
}

/// Runs one pass of egui at the frame's scale and in its theme.
pub fn run_pass(
    context: &Context,
    mut input: RawInput,
    size_px: Vec2,
    frame: &Frame,
    mut content: impl FnMut(&Context),
) -> PassOutput {
    let native_scale = input.viewport().native_pixels_per_point.unwrap_or(1.0);
    context.options_mut(|options| options.zoom_factor = frame.scale / native_scale);
    input.screen_rect =
        Some(egui::Rect::from_min_max(egui::Pos2::ZERO, paint::in_points(size_px, frame.scale)));
    input.time = Some(frame.now);
    if input.events.iter().any(|event| matches!(event, egui::Event::Touch { .. })) {
        // From the first touch on, every widget is large enough for a finger.
        let size = egui::Vec2::splat(TOUCH_TARGET_SIZE);
        context.all_styles_mut(|style| style.spacing.interact_size = size);
    }
    context.set_visuals(style::visuals(frame.theme));

    let mut output = context.run_ui(input, |ui| content(ui.ctx()));
    // Our renderer draws the text, so egui's glyph atlas is not needed.
    output.textures_delta.clear();
    let delays =
        output.viewport_output.values().map(|viewport| viewport.repaint_delay.as_secs_f64());
    PassOutput {
        repaint_delay: delays.reduce(f64::min).filter(|delay| *delay < MAX_REPAINT_DELAY),
        marks: paint::to_marks(output.shapes, frame),
        platform: output.platform_output,
    }
}

/// Fills the window with a scrolling column, up to `max_width` points across.
pub fn page(context: &Context, name: &str, max_width: f32, content: impl FnOnce(&mut egui::Ui)) {
    let screen = context.content_rect();
    let margin = egui::vec2(
        ((screen.width() - max_width) / 2.0).max(36.0),
        (screen.height() / 16.0).min(64.0),
    );
    let area = egui::Area::new(egui::Id::unique(name))
        .accessible_name(name)
        .fixed_pos(screen.min)
        .constrain(false)
        .fade_in(false);
    area.show(context, |ui| {
        ui.set_min_size(screen.size());
        ui.set_max_size(screen.size());
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let inside = ui.max_rect().shrink2(margin);
            let column = inside
                .with_max_x(inside.max.x.max(inside.min.x + MIN_PAGE_SIZE))
                .with_max_y(inside.max.y.max(inside.min.y + MIN_PAGE_SIZE));
            ui.scope_builder(egui::UiBuilder::new().max_rect(column), content);
            ui.add_space(margin.y);
        });
    });
}
