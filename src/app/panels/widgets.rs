//! Widgets that several panels share.

use egui::{
    Align, Area, Button, Id, InnerResponse, Key, Layout, Popup, PopupCloseBehavior, Response,
    RichText, Role, ScrollArea, Sense, Stroke, TextEdit, Ui, UiBuilder, WidgetInfo, vec2,
};

use super::paint::to_egui;
use super::style::bold;
use crate::scene::Theme;
use crate::wording::match_key;

const MAX_LISTED_CHOICES: usize = 200;
const MAX_CHOICES_WITHOUT_SEARCH: usize = 12;

/// A heading. Returns its id, so that it can label a widget for screen readers.
pub fn section(ui: &mut Ui, title: &str) -> Id {
    ui.add_space(6.0);
    ui.label(RichText::new(title).font(bold(15.0))).id
}

/// A paragraph of small, muted text.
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

/// A button that shows an icon, with a name for screen readers and on hover. Returns whether it
/// was clicked.
pub fn icon_button(ui: &mut Ui, icon: &str, name: &str, is_enabled: bool) -> bool {
    let response =
        ui.add_enabled(is_enabled, Button::new(icon).min_size(ui.spacing().interact_size));
    response.widget_info(|| WidgetInfo::labeled(Role::Button, is_enabled, name));
    response.on_hover_text(name).clicked()
}

/// A line of text with a Remove button. Returns whether that was clicked.
pub fn removable_row(ui: &mut Ui, text: &str) -> bool {
    let content = |ui: &mut Ui| {
        let is_removed = icon_button(ui, "×", &format!("Remove {text}"), true);
        ui.add(egui::Label::new(text).truncate());
        is_removed
    };
    ui.horizontal(content).inner
}

/// A row of buttons of which one is selected. Returns whether the selection changed.
pub fn segmented_control<T: PartialEq + Copy>(
    ui: &mut Ui,
    selected: &mut T,
    choices: &[(T, &str)],
) -> bool {
    let previous = *selected;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(4.0, 4.0);
        for &(choice, label) in choices {
            if ui.add(Button::new(label).selected(*selected == choice)).clicked() {
                *selected = choice;
            }
        }
    });
    *selected != previous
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
    // egui paints a selection into its own glyph mesh, which we do not draw.
    if let Some(range) = output.cursor_range
        && !range.is_empty()
        && output.response.has_focus()
    {
        let [start, end] =
            range.sorted_cursors().map(|cursor| output.galley.pos_from_cursor(cursor));
        let selection = start.union(end).translate(output.galley_pos.to_vec2());
        let color = ui.visuals().text_color().gamma_multiply(0.2);
        ui.painter_at(output.text_clip_rect).rect_filled(selection, 2.0, color);
    }
    output.response.response
}

/// Whether the user has just pressed Enter in a [`text_box`].
pub fn is_submitted(ui: &Ui, text_box: &Response) -> bool {
    text_box.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
}

/// A popup under a search box, for its suggestions.
pub fn suggestion_popup<R>(
    ui: &Ui,
    id: Id,
    search_box: &Response,
    content: impl FnOnce(&mut Ui) -> R,
) -> InnerResponse<R> {
    Area::new(id)
        .order(egui::Order::Tooltip)
        .fade_in(false)
        .fixed_pos(search_box.rect.left_bottom() + vec2(0.0, 4.0))
        .show(ui.ctx(), |ui| egui::Frame::popup(ui.style()).show(ui, content).inner)
}

/// A drop-down list, with a search box if it is long. Returns the choice that was picked.
pub fn picker<'a>(
    ui: &mut Ui,
    name: &str,
    current: &str,
    choices: impl Iterator<Item = &'a str> + Clone,
) -> Option<&'a str> {
    let min_size = vec2(ui.available_width().min(260.0), 30.0);
    let button = ui.add(Button::new(current).right_text("▼").truncate().min_size(min_size));
    button.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, format!("{name}: {current}")));
    let popup = Popup::menu(&button)
        .width(button.rect.width())
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    let mut picked = None;
    popup.show(|ui| {
        let is_long = choices.clone().nth(MAX_CHOICES_WITHOUT_SEARCH).is_some();
        let search = picker_search(ui, &button, is_long);
        let matching =
            choices.filter(|choice| search.is_empty() || match_key(choice).contains(&search));
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().max_height(380.0).show(ui, |ui| {
            for choice in matching.take(MAX_LISTED_CHOICES) {
                if ui.add(Button::selectable(choice == current, choice).truncate()).clicked() {
                    picked = Some(choice);
                }
            }
        });
        if picked.is_some() {
            ui.close();
        }
    });
    picked
}

/// Returns the search text of an open picker, normalised for matching. egui's memory holds the text
/// until the picker's button is clicked again.
fn picker_search(ui: &mut Ui, button: &Response, has_search_box: bool) -> String {
    let id = button.id.with("typed");
    let mut typed: String = if button.clicked() {
        String::new()
    } else {
        ui.data(|data| data.get_temp(id)).unwrap_or_default()
    };
    if has_search_box {
        let width = button.rect.width();
        let search_box = text_box(ui, id.with("box"), &mut typed, "Type to search", width);
        if !search_box.has_focus() && ui.memory(|memory| memory.focused().is_none()) {
            search_box.request_focus();
        }
    }
    let normalised = match_key(&typed);
    ui.data_mut(|data| data.insert_temp(id, typed));
    normalised
}

/// A clickable row of full width, whose content is laid out from the right.
pub fn row(
    ui: &mut Ui,
    name: &str,
    height: f32,
    is_selected: bool,
    content: impl FnOnce(&mut Ui),
) -> Response {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_selected, name));
    if is_selected || response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect, 6.0, ui.visuals().widgets.inactive.weak_bg_fill);
    }
    if ui.is_rect_visible(rect) {
        let inside = UiBuilder::new()
            .max_rect(rect.shrink2(vec2(6.0, 0.0)))
            .layout(Layout::right_to_left(Align::Center));
        content(&mut ui.new_child(inside.id_salt(response.id)));
    }
    response
}

/// Fills the rest of a [`row`] with a title, and under it a subtitle unless that is empty.
pub fn row_title(ui: &mut Ui, title: &str, subtitle: &str) {
    let rect = ui.available_rect_before_wrap();
    let mut add_line = |text: RichText, offset_y: f32| {
        let line = UiBuilder::new()
            .max_rect(rect.translate(vec2(0.0, offset_y)))
            .layout(Layout::left_to_right(Align::Center));
        ui.new_child(line).add(egui::Label::new(text).truncate());
    };
    if !title.is_empty() {
        add_line(RichText::new(title), if subtitle.is_empty() { 0.0 } else { -9.0 });
    }
    if !subtitle.is_empty() {
        add_line(RichText::new(subtitle).small().weak(), 10.0);
    }
}
