//! The panels' fonts, spacing and colours.

use std::sync::Arc;

use egui::epaint::text::{FallbackRequest, FontInsert};
use egui::{
    Context, FontData, FontDefinitions, FontFamily, FontId, Stroke, TextStyle, Visuals, vec2,
};

use super::paint::to_egui;
use crate::render::Fonts;
use crate::scene::{Color, Theme, Weight};

const BOLD: &str = "bold";

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(BOLD.into()))
}

pub fn weight_of(family: &FontFamily) -> Weight {
    if matches!(family, FontFamily::Name(_)) { Weight::Bold } else { Weight::Regular }
}

pub fn context() -> Context {
    let context = Context::default();
    let mut fonts = FontDefinitions::empty();
    for (name, bytes) in [("regular", Fonts::REGULAR), (BOLD, Fonts::BOLD)] {
        fonts.font_data.insert(name.into(), Arc::new(FontData::from_static(bytes)));
    }
    for (family, name) in [
        (FontFamily::Proportional, "regular"),
        (FontFamily::Monospace, "regular"),
        (bold(1.0).family, BOLD),
    ] {
        fonts.families.insert(family, vec![name.into()]);
    }
    context.set_fonts(fonts);
    context.set_theme(egui::Theme::Light);
    // Those keys zoom the picture.
    context.options_mut(|options| options.zoom_with_keyboard = false);
    context.all_styles_mut(|style| {
        let plain = FontId::proportional;
        let sizes = [
            (TextStyle::Body, plain(15.0)),
            (TextStyle::Button, plain(15.0)),
            (TextStyle::Small, plain(13.0)),
            (TextStyle::Heading, bold(19.0)),
        ];
        style.text_styles.extend(sizes);
        style.interaction.selectable_labels = false;
        let spacing = &mut style.spacing;
        (spacing.item_spacing, spacing.button_padding, spacing.interact_size) =
            (vec2(8.0, 8.0), vec2(10.0, 5.0), vec2(30.0, 30.0));
        (spacing.icon_width, spacing.icon_width_inner, spacing.icon_spacing) = (18.0, 10.0, 7.0);
        spacing.scroll = egui::style::ScrollStyle::thin();
        spacing.scroll.fade.strength = 0.0;
    });
    context
}

/// Lets egui measure scripts that the bundled font lacks.
pub fn add_fallback(context: &Context, fonts: &Fonts) {
    let finder = fonts.finder();
    context.add_font_provider(Arc::new(move |request: &FallbackRequest| {
        let face = finder.face_for(request.cluster)?;
        let (name, index) = (face.name.clone(), face.index);
        Some(FontInsert::new(&name, FontData::from_blob(Arc::new(face), index), Vec::new()))
    }));
}

pub fn visuals(theme: &Theme) -> Visuals {
    let mut visuals = Visuals::light();
    let line = |color: Color| Stroke::new(1.0, to_egui(color));
    let tint = |amount: f32| to_egui(theme.card.mix(theme.ink, amount));
    let widgets = &mut visuals.widgets;
    let states = [
        (&mut widgets.noninteractive, 0.0),
        (&mut widgets.inactive, 0.07),
        (&mut widgets.hovered, 0.14),
        (&mut widgets.open, 0.14),
        (&mut widgets.active, 0.2),
    ];
    for (state, amount) in states {
        (state.bg_fill, state.weak_bg_fill) = (tint(1.6 * amount), tint(amount));
        (state.fg_stroke, state.bg_stroke) = (Stroke::new(1.5, to_egui(theme.ink)), Stroke::NONE);
        (state.corner_radius, state.expansion) = (6.into(), 0.0);
    }
    widgets.noninteractive.bg_stroke = line(theme.rule.faded(0.6));
    widgets.active.bg_stroke = line(theme.ink);
    visuals.selection.bg_fill = to_egui(theme.ink);
    visuals.selection.stroke = line(theme.paper);
    visuals.weak_text_color = Some(to_egui(theme.muted_ink));
    (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) =
        (tint(0.0), tint(0.0), tint(0.04));
    (visuals.window_stroke, visuals.menu_corner_radius) = (line(theme.rule), 8.into());
    visuals.popup_shadow =
        egui::Shadow { offset: [0, 4], blur: 16, spread: 0, color: to_egui(theme.shadow) };
    visuals.text_cursor.stroke = Stroke::new(2.0, to_egui(theme.ink));
    // A blinking cursor would keep an idle window drawing.
    visuals.text_cursor.blink = false;
    visuals
}
