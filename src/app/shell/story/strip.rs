//! The strip of slides: it orders, captions and deletes them, and saves the story.

use std::path::PathBuf;

use egui::{Area, Button, Context, Id, Order, ScrollArea, Sense, Ui, vec2};
use glam::Vec2;

use crate::app::panels::paint;
use crate::app::panels::widgets::{picker, sign_button, text_box};
use crate::export;
use crate::scene::{Color, Frame, Mark, Placing, Rect, Scene, pieces};
use crate::workspace::{Slide, Story, Transition, Workspace};

/// In points.
pub const HEIGHT: f32 = 190.0;
const THUMBNAIL: egui::Vec2 = vec2(176.0, 99.0);
const TRANSITIONS: [(Transition, &str); 3] =
    [(Transition::Morph, "Morph"), (Transition::Fade, "Fade"), (Transition::Fold, "Fold")];

/// A picture's pieces, with its page and its paper.
pub type Thumbnail = (Vec<Mark>, Rect, Color);

pub enum Deed {
    Show(usize),
    Present(usize),
    Say(String),
}

#[derive(Default)]
pub struct Strip {
    pub story: Story,
    pub is_open: bool,
    /// By slide. One that was read from a file has none until it has been on show.
    thumbnails: Vec<Option<Thumbnail>>,
    /// As typed.
    path: String,
    /// Where the story was read from or last saved.
    own_file: Option<PathBuf>,
    deleted: Option<Deleted>,
    shows_last: bool,
    /// The slides as their file has them.
    saved: Vec<Slide>,
}

/// The last slide that was deleted.
struct Deleted {
    place: usize,
    slide: Slide,
    thumbnail: Option<Thumbnail>,
    /// What was on show then. Until that changes, the deletion is the last thing to undo.
    shown: Workspace,
}

pub fn thumbnail(scene: &Scene, page: Rect) -> Thumbnail {
    (
        pieces(&scene.marks, page, scene.paper)
            .into_iter()
            .map(|piece| Mark::fill(piece.corners, piece.color))
            .collect(),
        page,
        scene.paper,
    )
}

impl Strip {
    /// Takes in a story. Slides that were never saved stay, after its own.
    pub fn open(&mut self, mut story: Story, path: Option<PathBuf>) {
        let saved = path.iter().flat_map(|_| story.slides.clone()).collect();
        let mut thumbnails = vec![None; story.slides.len()];
        for (slide, thumbnail) in self.story.slides.drain(..).zip(self.thumbnails.drain(..)) {
            if !self.saved.contains(&slide) && !story.slides.contains(&slide) {
                story.slides.push(slide);
                thumbnails.push(thumbnail);
            }
        }
        *self = Self {
            path: path.as_ref().map(|path| path.display().to_string()).unwrap_or_default(),
            own_file: path,
            is_open: true,
            story,
            thumbnails,
            saved,
            ..Self::default()
        }
    }

    /// Brings back a deleted slide, if nothing has happened since.
    pub fn undo(&mut self, current: &Workspace) -> bool {
        let deleted = self.deleted.take_if(|deleted| self.is_open && deleted.shown == *current);
        deleted.map(|deleted| self.bring_back(deleted)).is_some()
    }

    fn bring_back(&mut self, Deleted { place, slide, thumbnail, .. }: Deleted) {
        let place = place.min(self.story.slides.len());
        self.story.slides.insert(place, slide);
        self.thumbnails.insert(place, thumbnail);
    }

    /// Gives what to say.
    fn save(&mut self, path: PathBuf) -> String {
        let mut story = self.story.clone();
        // Under a new name it must not depend on the slides' files of the old one.
        if self.own_file.as_ref() != Some(&path) {
            story.slides.iter_mut().for_each(|slide| slide.path = None);
        }
        if let Err(error) = export::save_story(&mut story, &path) {
            return format!("Not saved: {error}");
        }
        let said = format!("Saved {}", crate::app::shell::absolute(path.clone()));
        (self.saved, self.own_file) = (story.slides.clone(), Some(path));
        self.story = story;
        said
    }

    pub fn unsaved(&self) -> Option<&Story> {
        Some(&self.story).filter(|story| !story.slides.is_empty() && story.slides != self.saved)
    }

    pub fn add(&mut self, workspace: Workspace, thumbnail: Thumbnail) {
        self.story.slides.push(Slide::of(workspace));
        self.thumbnails.push(Some(thumbnail));
        (self.is_open, self.shows_last) = (true, true);
    }

    /// The place of a slide's missing thumbnail, if the workspace on show is that slide's.
    pub fn lacking(&mut self, workspace: &Workspace) -> Option<&mut Option<Thumbnail>> {
        self.story
            .slides
            .iter()
            .zip(&mut self.thumbnails)
            .find(|(slide, thumbnail)| thumbnail.is_none() && slide.workspace == *workspace)
            .map(|(_, thumbnail)| thumbnail)
    }

    pub fn show(&mut self, context: &Context, frame: &Frame, current: &Workspace) -> Option<Deed> {
        let screen = context.content_rect();
        let rect = screen.with_min_y(screen.bottom() - HEIGHT);
        if self.path.is_empty() {
            self.path = export::unused_name("story", "toml").display().to_string();
        }
        let content = |ui: &mut Ui| {
            ui.set_clip_rect(rect);
            ui.advance_cursor_after_rect(rect);
            ui.painter().rect_filled(rect, 0.0, ui.visuals().panel_fill);
            ui.painter().hline(
                rect.x_range(),
                rect.top() + 0.5,
                ui.visuals().widgets.noninteractive.bg_stroke,
            );
            let mut ui =
                ui.new_child(egui::UiBuilder::new().max_rect(rect.shrink2(vec2(16.0, 8.0))));
            let phase = ui.horizontal(|ui| self.buttons(ui, current)).inner;
            phase.or(ScrollArea::horizontal()
                .show(&mut ui, |ui| ui.horizontal_top(|ui| self.slides(ui, frame, current)).inner)
                .inner)
        };
        Area::new(Id::unique("Slides"))
            .accessible_name("Slides")
            .order(Order::Middle)
            .fixed_pos(rect.min)
            .constrain(false)
            .fade_in(false)
            .show(context, content)
            .inner
    }

    fn buttons(&mut self, ui: &mut Ui, current: &Workspace) -> Option<Deed> {
        let has_slides = !self.story.slides.is_empty();
        let first = self
            .story
            .slides
            .iter()
            .position(|slide| slide.workspace == *current)
            .filter(|at| at + 1 < self.story.slides.len())
            .unwrap_or(0);
        let mut phase = ui
            .add_enabled(has_slides, Button::new("Present").selected(true))
            .clicked()
            .then_some(Deed::Present(first));
        text_box(ui, Id::unique("story path"), &mut self.path, "The story’s file", 260.0);
        let path = crate::app::shell::typed_path(&self.path).with_extension("toml");
        let is_taken = self.own_file.as_ref() != Some(&path) && Story::is_file(&path);
        let label = if is_taken { "Replace the story of that name" } else { "Save the story" };
        if ui.add_enabled(has_slides, Button::new(label)).clicked() {
            phase = Some(Deed::Say(self.save(path)));
        }
        if let Some(deleted) =
            self.deleted.take_if(|_| ui.button("Bring back the deleted slide").clicked())
        {
            self.bring_back(deleted);
        }
        self.is_open &= !sign_button(ui, "×", "Hide the slides", true);
        ui.weak("A adds what is on show as a slide.");
        phase
    }

    fn slides(&mut self, ui: &mut Ui, frame: &Frame, current: &Workspace) -> Option<Deed> {
        let (count, mut phase, mut swap, mut deleted) = (self.story.slides.len(), None, None, None);
        for (at, (slide, thumbnail)) in
            self.story.slides.iter_mut().zip(&self.thumbnails).enumerate()
        {
            let (rect, response) = ui.allocate_exact_size(THUMBNAIL, Sense::click());
            response.widget_info(|| {
                egui::WidgetInfo::labeled(
                    egui::Role::Button,
                    true,
                    format!("Show slide {}", at + 1),
                )
            });
            (at + 1 == count && std::mem::take(&mut self.shows_last))
                .then(|| ui.scroll_to_rect(rect.expand2(vec2(240.0, 0.0)), None));
            phase = phase.or(response.clicked().then_some(Deed::Show(at)));
            if ui.is_rect_visible(rect) {
                paint::add(
                    ui,
                    rect.expand(2.0),
                    picture(
                        frame,
                        paint::rect_px(rect, frame.scale),
                        at,
                        slide,
                        thumbnail.as_ref(),
                        slide.workspace == *current,
                    ),
                );
            }
            ui.vertical(|ui| {
                ui.set_width(200.0);
                ui.spacing_mut().item_spacing = vec2(4.0, 3.0);
                text_box(ui, Id::unique(("caption", at)), &mut slide.caption, "Caption", 184.0);
                let name = TRANSITIONS
                    .iter()
                    .find(|(transition, _)| *transition == slide.transition)
                    .map_or("", |(_, name)| name);
                let picked = ui
                    .push_id(at, |ui| {
                        picker(
                            ui,
                            &format!("How slide {} arrives", at + 1),
                            name,
                            TRANSITIONS.iter().map(|(_, name)| *name),
                        )
                    })
                    .inner;
                slide.transition = TRANSITIONS
                    .iter()
                    .find(|(_, name)| Some(*name) == picked)
                    .map_or(slide.transition, |(transition, _)| *transition);
                ui.horizontal(|ui| {
                    let [earlier, later, delete] = [
                        ("←", "Move earlier", at > 0),
                        ("→", "Move later", at + 1 < count),
                        ("×", "Delete", true),
                    ]
                    .map(|(sign, phase, can)| {
                        sign_button(ui, sign, &format!("{phase}: slide {}", at + 1), can)
                    });
                    (swap, deleted) = (
                        swap.or(earlier.then(|| at - 1)).or(later.then_some(at)),
                        deleted.or(delete.then_some(at)),
                    );
                });
            });
            ui.add_space(12.0);
        }
        if let Some(at) = swap {
            self.story.slides.swap(at, at + 1);
            self.thumbnails.swap(at, at + 1);
        }
        self.deleted = deleted
            .map(|place| Deleted {
                place,
                slide: self.story.slides.remove(place),
                thumbnail: self.thumbnails.remove(place),
                shown: current.clone(),
            })
            .or(self.deleted.take());
        (swap.or(deleted).is_some()).then(|| ui.ctx().request_repaint());
        phase
    }
}

fn picture(
    frame: &Frame,
    rect: Rect,
    at: usize,
    slide: &Slide,
    thumbnail: Option<&Thumbnail>,
    is_current: bool,
) -> Vec<Mark> {
    let (theme, s) = (frame.theme, frame.scale);
    let mut marks = vec![Mark::rect(rect, thumbnail.map_or(theme.wash, |(.., paper)| *paper))];
    marks.extend(
        thumbnail
            .into_iter()
            .flat_map(|(pieces, page, _)| Placing::fitting(*page, rect).marks(pieces.clone())),
    );
    let text = if thumbnail.is_some() {
        (at + 1).to_string()
    } else {
        format!("{}  {}", at + 1, slide.workspace.picture.view.name())
    };
    let number = frame.label(
        text,
        rect.min + Vec2::new(7.0, 11.0) * s,
        crate::scene::Align::Left,
        frame.font(13.0, crate::scene::Weight::Bold),
        theme.paper,
    );
    marks
        .extend([Mark::rect(number.rect.grown(Vec2::new(7.0, 3.0) * s), theme.ink), number.into()]);
    marks.push(if is_current {
        Mark::outline(rect.corners(), 2.5 * s, theme.ink)
    } else {
        Mark::outline(rect.corners(), s, theme.rule)
    });
    marks
}
