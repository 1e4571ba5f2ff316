//! The story being edited: its slides, its file, and loading it to be presented.

mod strip;
mod thumbnail;

use std::path::PathBuf;

pub use strip::STRIP_HEIGHT;
pub use thumbnail::Thumbnail;

use super::paths;
use crate::export;
use crate::work::{Task, Workers};
use crate::workspace::{Error, Player, Slide, Stage, Story, Workspace};

/// What the user asked for in the slide strip. Slides are given by index.
pub enum StoryRequest {
    ShowSlide(usize),
    PresentFrom(usize),
    Notify(String),
}

type Presentation = Result<(Player, Stage), Error>;

#[derive(Default)]
pub struct StoryEditor {
    story: Story,
    /// By slide. A slide that was read from a file has none until it has been shown.
    thumbnails: Vec<Option<Thumbnail>>,
    /// Where the story was read from or last saved.
    file: Option<PathBuf>,
    /// The slides as that file has them.
    saved_slides: Vec<Slide>,
    last_deleted: Option<DeletedSlide>,
    strip: strip::StripState,
    /// Loads a story to present.
    presentation: Option<Task<Presentation>>,
}

struct DeletedSlide {
    index: usize,
    slide: Slide,
    thumbnail: Option<Thumbnail>,
    /// The session's workspace at the time. Until that changes, the deletion is what Undo undoes.
    shown: Workspace,
}

impl StoryEditor {
    pub fn slides(&self) -> &[Slide] {
        &self.story.slides
    }

    /// The story, if it has slides and differs from its file.
    pub fn unsaved(&self) -> Option<&Story> {
        let slides = &self.story.slides;
        (!slides.is_empty() && *slides != self.saved_slides).then_some(&self.story)
    }

    /// Replaces the story. Slides that were never saved are kept, after the new ones.
    pub fn open(&mut self, mut story: Story, file: Option<PathBuf>) {
        let saved_slides = if file.is_some() { story.slides.clone() } else { Vec::new() };
        let mut thumbnails = vec![None; story.slides.len()];
        for (slide, thumbnail) in self.story.slides.drain(..).zip(self.thumbnails.drain(..)) {
            if !self.saved_slides.contains(&slide) && !story.slides.contains(&slide) {
                story.slides.push(slide);
                thumbnails.push(thumbnail);
            }
        }
        self.story = story;
        self.thumbnails = thumbnails;
        self.saved_slides = saved_slides;
        self.last_deleted = None;
        self.strip = strip::StripState::opened(file.as_deref());
        self.file = file;
    }

    pub fn add_slide(&mut self, workspace: Workspace, thumbnail: Thumbnail) {
        self.story.slides.push(Slide::new(workspace));
        self.thumbnails.push(Some(thumbnail));
        self.strip.reveal_last_slide();
    }

    /// Calls `create` if a slide of this workspace has no thumbnail yet.
    pub fn fill_missing_thumbnail(
        &mut self,
        workspace: &Workspace,
        create: impl FnOnce() -> Thumbnail,
    ) {
        for (slide, thumbnail) in self.story.slides.iter().zip(&mut self.thumbnails) {
            if thumbnail.is_none() && slide.workspace == *workspace {
                *thumbnail = Some(create());
                return;
            }
        }
    }

    /// Restores the last deleted slide, if nothing has changed since. Returns whether it did.
    pub fn undo_deletion(&mut self, current: &Workspace) -> bool {
        let is_last_change = self.shows_strip()
            && self.last_deleted.as_ref().is_some_and(|deleted| deleted.shown == *current);
        if is_last_change {
            self.restore_deleted();
        }
        is_last_change
    }

    /// Starts loading the story, to present it from the slide at `index`.
    pub fn load_presentation(&mut self, index: usize, workers: &Workers) {
        let story = self.story.clone();
        self.presentation = Some(
            workers.start(move |progress| Player::open(story, index, export::prewarm(), progress)),
        );
    }

    /// Starts loading the sample story, to present it.
    pub fn load_tour(&mut self, workers: &Workers) {
        self.presentation = Some(
            workers
                .start(|progress| Player::open(Story::sample()?, 0, export::prewarm(), progress)),
        );
    }

    /// The presentation, once, when it has loaded.
    pub fn poll_presentation(&mut self) -> Option<Presentation> {
        Task::take_finished(&mut self.presentation)
    }

    fn swap_with_next(&mut self, index: usize) {
        self.story.slides.swap(index, index + 1);
        self.thumbnails.swap(index, index + 1);
    }

    fn delete_slide(&mut self, index: usize, current: &Workspace) {
        self.last_deleted = Some(DeletedSlide {
            index,
            slide: self.story.slides.remove(index),
            thumbnail: self.thumbnails.remove(index),
            shown: current.clone(),
        });
    }

    fn restore_deleted(&mut self) {
        let Some(deleted) = self.last_deleted.take() else { return };
        let index = deleted.index.min(self.story.slides.len());
        self.story.slides.insert(index, deleted.slide);
        self.thumbnails.insert(index, deleted.thumbnail);
    }

    /// Returns the message to show.
    fn save(&mut self, path: PathBuf) -> String {
        let mut story = self.story.clone();
        // Under a new name, it must not depend on the slide files of the old one.
        if self.file.as_ref() != Some(&path) {
            for slide in &mut story.slides {
                slide.path = None;
            }
        }
        if let Err(error) = export::save_story(&mut story, &path) {
            return format!("Not saved: {error}");
        }
        self.saved_slides = story.slides.clone();
        self.story = story;
        self.file = Some(path.clone());
        format!("Saved {}", paths::display_absolute(path))
    }
}
