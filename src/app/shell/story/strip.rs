//! The slide strip at the bottom of the window, where slides are ordered, captioned and deleted.

use std::path::Path;

use egui::{
    Area, Button, Context, Id, Order, Role, ScrollArea, Sense, Ui, UiBuilder, WidgetInfo, vec2,
};

use super::thumbnail::SlidePreview;
use super::{StoryEditor, StoryRequest};
use crate::app::panels::paint;
use crate::app::panels::widgets::{icon_button, picker, text_box};
use crate::app::shell::paths;
use crate::export;
use crate::scene::Frame;
use crate::workspace::{Slide, Story, Transition, Workspace};

/// In points.
pub const STRIP_HEIGHT: f32 = 190.0;
const THUMBNAIL_SIZE: egui::Vec2 = vec2(176.0, 99.0);
const TRANSITIONS: [(Transition, &str); 3] =
    [(Transition::Morph, "Morph"), (Transition::Fade, "Fade"), (Transition::Fold, "Fold")];

#[derive(Default)]
pub struct StripState {
    is_shown: bool,
    /// The story's file, as typed.
    typed_path: String,
    scrolls_to_last: bool,
}

/// A change to the list of slides, by index.
#[derive(Clone, Copy)]
enum ListEdit {
    SwapWithNext(usize),
    Delete(usize),
}

impl StripState {
    /// For a story that has just been opened.
    pub fn opened(file: Option<&Path>) -> Self {
        let typed_path = file.map(|path| path.display().to_string()).unwrap_or_default();
        Self { is_shown: true, typed_path, scrolls_to_last: false }
    }

    pub fn reveal_last_slide(&mut self) {
        self.is_shown = true;
        self.scrolls_to_last = true;
    }
}

impl StoryEditor {
    pub fn shows_strip(&self) -> bool {
        self.strip.is_shown
    }

    pub fn toggle_strip(&mut self) {
        self.strip.is_shown = !self.strip.is_shown;
    }

    /// `current` is the session's workspace.
    pub fn show_strip(
        &mut self,
        context: &Context,
        frame: &Frame,
        current: &Workspace,
    ) -> Option<StoryRequest> {
        let screen = context.content_rect();
        let rect = screen.with_min_y(screen.bottom() - STRIP_HEIGHT);
        if self.strip.typed_path.is_empty() {
            self.strip.typed_path = export::unused_name("story", "toml").display().to_string();
        }
        let area = Area::new(Id::unique("Slides"))
            .accessible_name("Slides")
            .order(Order::Middle)
            .fixed_pos(rect.min)
            .constrain(false)
            .fade_in(false);
        let content = |ui: &mut Ui| {
            ui.set_clip_rect(rect);
            ui.advance_cursor_after_rect(rect);
            let border = ui.visuals().widgets.noninteractive.bg_stroke;
            ui.painter().rect_filled(rect, 0.0, ui.visuals().panel_fill);
            ui.painter().hline(rect.x_range(), rect.top() + 0.5, border);
            let mut ui = ui.new_child(UiBuilder::new().max_rect(rect.shrink2(vec2(16.0, 8.0))));
            let from_toolbar = ui.horizontal(|ui| self.toolbar(ui, current)).inner;
            let list =
                |ui: &mut Ui| ui.horizontal_top(|ui| self.slide_list(ui, frame, current)).inner;
            let from_list = ScrollArea::horizontal().show(&mut ui, list).inner;
            from_toolbar.or(from_list)
        };
        area.show(context, content).inner
    }

    fn toolbar(&mut self, ui: &mut Ui, current: &Workspace) -> Option<StoryRequest> {
        let mut request = None;
        let slides = &self.story.slides;
        let has_slides = !slides.is_empty();
        if ui.add_enabled(has_slides, Button::new("Present").selected(true)).clicked() {
            // From the current slide, unless that is the last.
            let index = slides.iter().position(|slide| slide.workspace == *current);
            let first = index.filter(|index| index + 1 < slides.len()).unwrap_or(0);
            request = Some(StoryRequest::PresentFrom(first));
        }

        let typed_path = &mut self.strip.typed_path;
        text_box(ui, Id::unique("story path"), typed_path, "The story’s file", 260.0);
        let path = paths::parse_typed(typed_path).with_extension("toml");
        let is_other_story = self.file.as_ref() != Some(&path) && Story::is_story_file(&path);
        let label =
            if is_other_story { "Replace the story of that name" } else { "Save the story" };
        if ui.add_enabled(has_slides, Button::new(label)).clicked() {
            request = Some(StoryRequest::Notify(self.save(path)));
        }

        if self.last_deleted.is_some() && ui.button("Bring back the deleted slide").clicked() {
            self.restore_deleted();
        }
        if icon_button(ui, "×", "Hide the slides", true) {
            self.strip.is_shown = false;
        }
        ui.weak("Press A to add the current picture as a slide.");
        request
    }

    fn slide_list(
        &mut self,
        ui: &mut Ui,
        frame: &Frame,
        current: &Workspace,
    ) -> Option<StoryRequest> {
        let count = self.story.slides.len();
        let mut request = None;
        let mut edit = None;
        for (index, slide) in self.story.slides.iter_mut().enumerate() {
            let preview = SlidePreview {
                number: index + 1,
                slide,
                thumbnail: self.thumbnails[index].as_ref(),
                is_current: slide.workspace == *current,
            };
            let response = preview_button(ui, frame, &preview);
            if index + 1 == count && std::mem::take(&mut self.strip.scrolls_to_last) {
                ui.scroll_to_rect(response.rect.expand2(vec2(240.0, 0.0)), None);
            }
            if response.clicked() {
                request = Some(StoryRequest::ShowSlide(index));
            }
            edit = edit.or(ui.vertical(|ui| slide_controls(ui, slide, index, count)).inner);
            ui.add_space(12.0);
        }
        if let Some(edit) = edit {
            match edit {
                ListEdit::SwapWithNext(index) => self.swap_with_next(index),
                ListEdit::Delete(index) => self.delete_slide(index, current),
            }
            ui.ctx().request_repaint();
        }
        request
    }
}

fn preview_button(ui: &mut Ui, frame: &Frame, preview: &SlidePreview) -> egui::Response {
    let (rect, response) = ui.allocate_exact_size(THUMBNAIL_SIZE, Sense::click());
    let name = || format!("Show slide {}", preview.number);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name()));
    if ui.is_rect_visible(rect) {
        let marks = preview.marks(frame, paint::rect_px(rect, frame.scale));
        paint::add_marks(ui, rect.expand(2.0), marks);
    }
    response
}

/// A slide's caption, its transition, and the buttons that move and delete it.
fn slide_controls(ui: &mut Ui, slide: &mut Slide, index: usize, count: usize) -> Option<ListEdit> {
    let number = index + 1;
    ui.set_width(200.0);
    ui.spacing_mut().item_spacing = vec2(4.0, 3.0);
    text_box(ui, Id::unique(("caption", index)), &mut slide.caption, "Caption", 184.0);
    ui.push_id(index, |ui| transition_picker(ui, &mut slide.transition, number));
    let mut edit = None;
    ui.horizontal(|ui| {
        if icon_button(ui, "←", &format!("Move earlier: slide {number}"), index > 0) {
            edit = Some(ListEdit::SwapWithNext(index - 1));
        }
        if icon_button(ui, "→", &format!("Move later: slide {number}"), number < count) {
            edit = Some(ListEdit::SwapWithNext(index));
        }
        if icon_button(ui, "×", &format!("Delete: slide {number}"), true) {
            edit = Some(ListEdit::Delete(index));
        }
    });
    edit
}

fn transition_picker(ui: &mut Ui, current: &mut Transition, slide_number: usize) {
    let current_entry = TRANSITIONS.iter().find(|(transition, _)| transition == current);
    let current_name = current_entry.map_or("", |(_, name)| name);
    let names = TRANSITIONS.iter().map(|(_, name)| *name);
    let picked = picker(ui, &format!("Transition to slide {slide_number}"), current_name, names);
    if let Some((transition, _)) = TRANSITIONS.iter().find(|(_, name)| Some(*name) == picked) {
        *current = *transition;
    }
}
