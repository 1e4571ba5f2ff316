//! The panels' fonts, spacing and colours.

use std::sync::Arc;

use egui::epaint::text::{FallbackRequest, FontInsert};
use egui::{
    Context, FontData, FontDefinitions, FontFamily, FontId, Stroke, Style, TextStyle, Visuals, vec2,
};

use super::paint::to_egui;
use crate::render::Fonts;
use crate::scene::{Color, Theme, Weight};

const REGULAR: &str = "regular";
const BOLD: &str = "bold";

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(BOLD.into()))
}

/// Bold is the only named family.
pub fn weight_of(family: &FontFamily) -> Weight {
    if matches!(family, FontFamily::Name(_)) { Weight::Bold } else { Weight::Regular }
}

/// A new egui context with our fonts and spacing.
pub fn new_context() -> Context {
    let context = Context::default();
    context.set_fonts(bundled_fonts());
    context.set_theme(egui::Theme::Light);
    // egui's zoom keys zoom the picture instead.
    context.options_mut(|options| options.zoom_with_keyboard = false);
    context.all_styles_mut(customise_style);
    context
}

fn bundled_fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::empty();
    for (name, bytes) in [(REGULAR, Fonts::REGULAR), (BOLD, Fonts::BOLD)] {
        fonts.font_data.insert(name.into(), Arc::new(FontData::from_static(bytes)));
    }
    fonts.families.insert(FontFamily::Proportional, vec![REGULAR.into()]);
    fonts.families.insert(FontFamily::Monospace, vec![REGULAR.into()]);
    fonts.families.insert(FontFamily::Name(BOLD.into()), vec![BOLD.into()]);
    fonts
}

fn customise_style(style: &mut Style) {
    style.text_styles.extend([
        (TextStyle::Body, FontId::proportional(15.0)),
        (TextStyle::Button, FontId::proportional(15.0)),
        (TextStyle::Small, FontId::proportional(13.0)),
        (TextStyle::Heading, bold(19.0)),
    ]);
    style.interaction.selectable_labels = false;
    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(8.0, 8.0);
    spacing.button_padding = vec2(10.0, 5.0);
    spacing.interact_size = vec2(30.0, 30.0);
    spacing.icon_width = 18.0;
    spacing.icon_width_inner = 10.0;
    spacing.icon_spacing = 7.0;
    spacing.scroll = egui::style::ScrollStyle::thin();
    spacing.scroll.fade.strength = 0.0;
}

/// Lets egui measure scripts that the bundled font lacks.
pub fn add_fallback_fonts(context: &Context, fonts: &Fonts) {
    let finder = fonts.fallback_finder();
    context.add_font_provider(Arc::new(move |request: &FallbackRequest| {
        let face = finder.face_for(request.cluster)?;
        let name = face.name.clone();
        let index = face.index;
        Some(FontInsert::new(&name, FontData::from_blob(Arc::new(face), index), Vec::new()))
    }));
}

/// egui's colours for one of our themes.
pub fn visuals(theme: &Theme) -> Visuals {
    let thin_stroke = |color: Color| Stroke::new(1.0, to_egui(color));
    let tint = |amount: f32| to_egui(theme.card.mix(theme.ink, amount));
    let mut visuals = Visuals::light();

    let widgets = &mut visuals.widgets;
    let states = [
        (&mut widgets.noninteractive, 0.0),
        (&mut widgets.inactive, 0.07),
        (&mut widgets.hovered, 0.14),
        (&mut widgets.open, 0.14),
        (&mut widgets.active, 0.2),
    ];
    for (state, amount) in states {
        state.bg_fill = tint(1.6 * amount);
        state.weak_bg_fill = tint(amount);
        state.fg_stroke = Stroke::new(1.5, to_egui(theme.ink));
        state.bg_stroke = Stroke::NONE;
        state.corner_radius = 6.into();
        state.expansion = 0.0;
    }
    widgets.noninteractive.bg_stroke = thin_stroke(theme.rule.faded(0.6));
    widgets.active.bg_stroke = thin_stroke(theme.ink);

    visuals.selection.bg_fill = to_egui(theme.ink);
    visuals.selection.stroke = thin_stroke(theme.paper);
    visuals.weak_text_color = Some(to_egui(theme.muted_ink));
    visuals.panel_fill = tint(0.0);
    visuals.window_fill = tint(0.0);
    visuals.extreme_bg_color = tint(0.04);
    visuals.window_stroke = thin_stroke(theme.rule);
    visuals.menu_corner_radius = 8.into();
    visuals.popup_shadow =
        egui::Shadow { offset: [0, 4], blur: 16, spread: 0, color: to_egui(theme.shadow) };
    visuals.text_cursor.stroke = Stroke::new(2.0, to_egui(theme.ink));
    // A blinking cursor would keep an idle window drawing.
    visuals.text_cursor.blink = false;
    visuals
}
