//! Widgets that several panels share.

use egui::{
    Align, Button, Id, Layout, Popup, PopupCloseBehavior, Response, RichText, Role, ScrollArea,
    Sense, Stroke, TextEdit, Ui, WidgetInfo, vec2,
};

use super::paint::to_egui;
use super::style::bold;
use crate::scene::Theme;
use crate::wording::fold;
use crate::wording::grouped;

const MOST_CHOICES: usize = 200;

pub fn section(ui: &mut Ui, title: &str) -> Id {
    ui.add_space(6.0);
    ui.label(RichText::new(title).font(bold(15.0))).id
}

pub fn note(ui: &mut Ui, text: impl Into<String>) {
    ui.add(egui::Label::new(RichText::new(text).small().weak()).wrap());
}

pub fn warning(ui: &mut Ui, theme: &Theme, text: &str) {
    let frame = egui::Frame::new()
        .fill(to_egui(theme.card.mix(theme.warning, 0.1)))
        .corner_radius(6)
        .inner_margin(12.0);
    frame.show(ui, |ui| {
        ui.add(egui::Label::new(RichText::new(text).color(to_egui(theme.warning))).wrap())
    });
}

/// A button that shows a sign, with a name for screen readers and on hover.
pub fn sign_button(ui: &mut Ui, sign: &str, name: &str, is_enabled: bool) -> bool {
    let response =
        ui.add_enabled(is_enabled, Button::new(sign).min_size(ui.spacing().interact_size));
    response.widget_info(|| WidgetInfo::labeled(Role::Button, is_enabled, name));
    response.on_hover_text(name).clicked()
}

/// A line of text with a button that removes it. Says whether that was clicked.
pub fn removable(ui: &mut Ui, text: &str) -> bool {
    let row = |ui: &mut Ui| {
        let is_removed = sign_button(ui, "×", &format!("Remove {text}"), true);
        ui.add(egui::Label::new(text).truncate());
        is_removed
    };
    ui.horizontal(row).inner
}

/// A row of buttons of which one is down. Says whether the choice changed.
pub fn segments<T: PartialEq + Copy>(ui: &mut Ui, chosen: &mut T, choices: &[(T, &str)]) -> bool {
    let before = *chosen;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(4.0, 4.0);
        for &(choice, name) in choices {
            if ui.add(Button::new(name).selected(*chosen == choice)).clicked() {
                *chosen = choice;
            }
        }
    });
    *chosen != before
}

pub fn text_box(ui: &mut Ui, id: Id, text: &mut String, hint: &str, width: f32) -> Response {
    let visuals = ui.visuals();
    let border = if ui.memory(|memory| memory.has_focus(id)) {
        visuals.text_color()
    } else {
        visuals.window_stroke.color
    };
    let frame = egui::Frame::new()
        .fill(visuals.extreme_bg_color)
        .stroke(Stroke::new(1.0, border))
        .corner_radius(6)
        .inner_margin(vec2(8.0, 5.0));
    let output = TextEdit::singleline(text)
        .id(id)
        .hint_text(hint.to_owned())
        .frame(frame)
        .desired_width(width)
        .show(ui);
    // egui paints a selection into its own glyph mesh, which is not drawn.
    if let Some(range) =
        output.cursor_range.filter(|range| !range.is_empty() && output.response.has_focus())
    {
        let [from, to] = range.sorted_cursors().map(|cursor| output.galley.pos_from_cursor(cursor));
        let selected = from.union(to).translate(output.galley_pos.to_vec2());
        ui.painter_at(output.text_clip_rect).rect_filled(
            selected,
            2.0,
            ui.visuals().text_color().gamma_multiply(0.2),
        );
    }
    output.response.response
}

/// A button that opens a list, with a box to search it where it is long. Gives what was picked.
pub fn picker<'a>(
    ui: &mut Ui,
    name: &str,
    current: &str,
    choices: impl Iterator<Item = &'a str> + Clone,
) -> Option<&'a str> {
    let button = ui.add(
        Button::new(current)
            .right_text("▼")
            .truncate()
            .min_size(vec2(ui.available_width().min(260.0), 30.0)),
    );
    button.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, format!("{name}: {current}")));
    let id = button.id.with("typed");
    let popup = Popup::menu(&button)
        .width(button.rect.width())
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    let list = |ui: &mut Ui| {
        let mut typed: String =
            ui.data(|data| data.get_temp(id)).filter(|_| !button.clicked()).unwrap_or_default();
        if choices.clone().nth(12).is_some() {
            let search =
                text_box(ui, id.with("box"), &mut typed, "Type to search", button.rect.width());
            if !search.has_focus() && ui.memory(|memory| memory.focused().is_none()) {
                search.request_focus();
            }
        }
        let wanted = fold(&typed);
        ui.data_mut(|data| data.insert_temp(id, typed));
        ui.spacing_mut().item_spacing.y = 0.0;
        let matching = choices
            .filter(|choice| wanted.is_empty() || fold(choice).contains(&wanted))
            .take(MOST_CHOICES);
        let rows = |ui: &mut Ui| {
            matching
                .filter(|choice| {
                    ui.add(Button::selectable(*choice == current, *choice).truncate()).clicked()
                })
                .last()
        };
        let picked = ScrollArea::vertical().max_height(380.0).show(ui, rows).inner;
        picked.inspect(|_| ui.close())
    };
    popup.show(list)?.inner
}

/// A clickable row, as wide as there is room, whose content is laid out from the right.
pub fn row(
    ui: &mut Ui,
    name: &str,
    height: f32,
    is_chosen: bool,
    content: impl FnOnce(&mut Ui),
) -> Response {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_chosen, name));
    if is_chosen || response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect, 6.0, ui.visuals().widgets.inactive.weak_bg_fill);
    }
    if ui.is_rect_visible(rect) {
        let inside = egui::UiBuilder::new()
            .max_rect(rect.shrink2(vec2(6.0, 0.0)))
            .layout(Layout::right_to_left(Align::Center));
        content(&mut ui.new_child(inside.id_salt(response.id)));
    }
    response
}

/// Fills what is left of a [`row`] with a name, and under it a remark if there is one.
pub fn row_name(ui: &mut Ui, name: &str, remark: &str) {
    let rect = ui.available_rect_before_wrap();
    let lines = [(RichText::new(name), -9.0), (RichText::new(remark).small().weak(), 10.0)];
    for (text, below) in lines.into_iter().filter(|(text, _)| !text.is_empty()) {
        let line = rect.translate(vec2(0.0, if remark.is_empty() { 0.0 } else { below }));
        ui.new_child(
            egui::UiBuilder::new().max_rect(line).layout(Layout::left_to_right(Align::Center)),
        )
        .add(egui::Label::new(text).truncate());
    }
}

/// Two counts as a bar in the streams' colours, with the numbers on it.
pub fn split_bar(ui: &mut Ui, theme: &Theme, counts: [u64; 2]) {
    let (rect, _) = ui.allocate_exact_size(vec2(124.0, 20.0), Sense::hover());
    let total = counts[0] + counts[1];
    let (left, right) = rect.split_left_right_at_fraction(counts[0] as f32 / total.max(1) as f32);
    let ends = [
        (left, rect.left_center() + vec2(4.0, 0.0), egui::Align2::LEFT_CENTER),
        (right, rect.right_center() - vec2(4.0, 0.0), egui::Align2::RIGHT_CENTER),
    ];
    for (side, (part, ..)) in ends.iter().enumerate() {
        ui.painter().rect_filled(
            *part,
            0.0,
            to_egui(if total == 0 { theme.wash } else { theme.pair_fill[side] }),
        );
    }
    for (count, (_, at, anchor)) in counts.into_iter().zip(ends) {
        ui.painter().text(
            at,
            anchor,
            grouped(count),
            egui::FontId::proportional(12.5),
            to_egui(theme.ink),
        );
    }
}
